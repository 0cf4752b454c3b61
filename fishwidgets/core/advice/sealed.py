"""Numbers that a game's script can carry without showing them to the player."""

import base64
import struct

from ..errors import InputError


class Sealed(float):
    """A number that is written as a call of `unseal`. That stops a glance, not a cheat."""

    def __repr__(self) -> str:
        text = base64.b64encode(struct.pack(">d", self)).decode()
        return f'advice.unseal("{text}")'

    def __str__(self) -> str:
        return str(float(self))


def unseal(text: str) -> float:
    """The number that `text` stands for, in the script of a quota game that is under way."""
    try:
        return float(struct.unpack(">d", base64.b64decode(text))[0])
    except (ValueError, TypeError, struct.error):
        raise InputError(f"{text!r} is not a sealed number. Copy the script again.") from None
