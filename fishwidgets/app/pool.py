"""Kernels that have run the workbench before their visitors come."""

import asyncio
import os
import time
from typing import Any

from . import capacity
from .room import Room

# A kernel that starts would compete with a page that is loading, or with a class at work.
_SECONDS_AFTER_ARRIVAL = 4
_SECONDS_OF_QUIET = 300


class Pool:
    """Fills Voila's pool, which by itself would start all at once and replace each when taken.

    With no `ready`, one kernel waits for the next visitor.
    """

    def __init__(self, room: Room, notebook: str, ready: int | None) -> None:
        self.room, self.notebook, self.ready = room, notebook, ready

    @property
    def waiting(self) -> list[Any]:
        return self.room.kernels._pools.setdefault(self.notebook, [])

    def is_short(self) -> bool:
        if self.ready is None:
            return not self.waiting
        return len(self.waiting) + len(self.room.seats) < self.ready

    def is_a_good_time(self) -> bool:
        room = self.room
        if room.loading or time.monotonic() - room.last_arrival < _SECONDS_AFTER_ARRIVAL:
            return False
        return self.ready is None or room.seconds_quiet() > _SECONDS_OF_QUIET

    async def keep_filled(self) -> None:
        if self.ready:
            await self.prepare(self.ready)
        while True:
            if self.is_short() and self.is_a_good_time() and capacity.memory_holds(1):
                await self._warm_one()
            await asyncio.sleep(0.5)

    async def prepare(self, wanted: int) -> None:
        """Before the class: as many at a time as there are cores."""
        warmed = starting = 0

        async def work() -> None:
            nonlocal warmed, starting
            while self.is_short() and capacity.memory_holds(starting + 1):
                starting += 1
                if not await self._warm_one():
                    return
                warmed, starting = warmed + 1, starting - 1
                print(f"Warming up: {warmed} of {wanted}", flush=True)

        print(f"Warming up {wanted} kernels. Wait for this before the class comes in.", flush=True)
        await asyncio.gather(*(work() for _ in range(os.cpu_count() or 1)))
        places = min(wanted, len(self.waiting) + len(self.room.seats))
        if places < wanted and not capacity.memory_holds(1):
            print(f"The memory holds only {places} of {wanted}. Close other programs, or pair up.")
        taken, free = capacity.memory_taken() / 2**30, capacity.free_memory() / 2**30
        print(
            f"The room is ready for {places}. It takes {taken:.1f} GB of memory; "
            f"{free:.1f} GB is free.",
            flush=True,
        )

    async def _warm_one(self) -> bool:
        kernels = self.room.kernels
        kernels.kernel_pools_config[self.notebook] = {"pool_size": len(self.waiting) + 1}
        kernels.fill_if_needed(delay=0, notebook_name=self.notebook)
        kernels.kernel_pools_config[self.notebook] = {"pool_size": 0}
        entry, started = self.waiting[-1], None
        try:
            started = await asyncio.shield(entry)
            await asyncio.shield(started["task"])
        except Exception as error:
            print(f"A kernel could not be started: {error}", flush=True)
            if entry in self.waiting:
                self.waiting.remove(entry)
                if started and started["kernel_id"] in kernels:
                    await kernels.shutdown_kernel(started["kernel_id"], now=True)
            await asyncio.sleep(_SECONDS_AFTER_ARRIVAL)
            return False
        return True
