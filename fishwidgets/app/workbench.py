"""The workbench: every method by topic, each built when first opened."""

import gc
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

import ipywidgets

from ..analysis import handoff
from ..core.errors import InputError
from ..files import saved
from ..ui import MethodWidget
from ..ui.browser import Channel, bundle, styles
from ..ui.requests import saved_entries
from ..widgets import method_named, methods, topics
from ..widgets.common import KINDS_OF_DATA

_STATIC = Path(__file__).parent / "static"
_FIRST_METHOD = "length_catch_curve"
_SLOWEST_TO_OPEN = "assessment"


class Navigation(Channel):
    _esm = bundle(_STATIC / "navigation.js")
    _css = styles(_STATIC / "workbench.css")


class Workbench(ipywidgets.Box):
    """`workbench["vpa"]` is that method's widget, and `show("vpa")` brings it forward."""

    def __init__(self) -> None:
        self._opened: dict[str, MethodWidget] = {}
        self._prepared: dict[str, MethodWidget] = {}
        self._navigation = Navigation(self._handle, most_bytes=0)
        self._stage = ipywidgets.Box()
        self._stage.add_class("fw-workbench-stage")
        self.current = ""
        super().__init__(children=[self._navigation, self._stage])
        self.add_class("fw-workbench")
        self._use_spare_time()

    def _use_spare_time(self) -> None:
        """Work that a preheated kernel can do before its visitor comes."""
        preheated = os.environ.get("VOILA_PREHEAT")
        names = [_FIRST_METHOD, _SLOWEST_TO_OPEN] if preheated == "True" else [_FIRST_METHOD]
        for name in names:
            self._prepared[name] = _opened(name)
            self._prepared[name].page.warm_up()
        if preheated is not None:
            # Under Voila the kernel is ours alone. Its collector would stall a page now and then,
            # to search the libraries' objects again.
            gc.collect()
            gc.freeze()

    def __getitem__(self, name: str) -> MethodWidget:
        if name not in self._opened:
            prepared = name in self._prepared
            self._opened[name] = self._prepared.pop(name) if prepared else _opened(name)
            self._opened[name].page.hub = self
        return self._opened[name]

    def show(self, name: str, notice: str = "") -> None:
        self._stage.children, self.current = [self[name]], name
        self._navigation.push({"current": name, "notice": notice})

    def _handle(self, request: dict[str, Any], payload: bytes) -> None:
        name = str(request.get("method") or self.current or _FIRST_METHOD)
        if request["type"] == "hello":
            self._navigation.push({"catalogue": _catalogue()})
        if name in methods():
            self.show(name)
        else:
            self.show(self.current or _FIRST_METHOD, f"There is no method named {name[:60]!r}.")

    def receivers(self, sender: MethodWidget, result: Any) -> list[dict[str, str]]:
        shared = handoff.offered(sender.analysis, result)
        return [
            {"name": name, "title": method.title, "what": ", ".join(labels)}
            for name, method in methods().items()
            if name != sender.name
            and (labels := handoff.wanted_labels(sender.analysis, shared, method))
        ]

    def hand_off(self, sender: MethodWidget, method: str) -> None:
        receiver = self[method]
        receiver.page.replace(handoff.received(sender.analysis, receiver.analysis))
        self.show(method)

    def joint_draws(self, receiver: MethodWidget) -> dict[str, dict[str, list[float]]]:
        senders = [widget for widget in self._opened.values() if widget is not receiver]
        return {
            sender.title if sender.entries.has_own_data else f"{sender.title} (example)": draws
            for sender in senders
            if (draws := handoff.joint_draws(sender.analysis, receiver.analysis))
        }

    def save_all(self) -> bytes:
        names = sorted(self._opened, key=lambda name: name != self.current)
        return saved.dumps([self._opened[name].as_saved() for name in names])

    def restore(self, analyses: Sequence[saved.Analysis], file_name: str) -> None:
        """All of them or, if any is damaged, none."""
        if unknown := [
            analysis.method for analysis in analyses if analysis.method not in methods()
        ]:
            raise InputError(
                f"{file_name} has an analysis for {unknown[0]!r}, which this version of fishwidgets "
                "does not have. Nothing was changed."
            )
        entries = {a.method: saved_entries(methods()[a.method], a, file_name) for a in analyses}
        for name, restored in entries.items():
            self[name].page.replace(restored)
        self.show(analyses[0].method)


def _opened(name: str) -> MethodWidget:
    return cast(MethodWidget, method_named(name)())


def _catalogue() -> dict[str, Any]:
    return {
        "kinds": [
            [kind, label]
            for kind, label in KINDS_OF_DATA.items()
            if any(kind in method.suits for method in methods().values())
        ],
        "topics": [
            {
                "name": topic.name,
                "title": topic.title,
                "methods": [
                    {"name": m.name, "title": m.title, "summary": m.summary(), "suits": m.suits}
                    for m in topic.methods
                ],
            }
            for topic in topics()
        ],
    }
