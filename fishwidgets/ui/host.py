"""What a page needs of the widget that it shows, and of the workbench that it may stand in."""

from collections.abc import Sequence
from typing import Any, Protocol

from ..analysis import Analysis
from ..analysis.entries import Entries
from ..analysis.method import Method
from ..analysis.uncertainty import Uncertainty
from ..files import saved


class Host(Method):
    """The widget, as its page sees it. Only for type checking."""

    analysis: Analysis
    uncertainty: Uncertainty
    lock: Any

    def update(self, **inputs: Any) -> None: ...
    def enter(self, entries: Entries) -> None: ...


class Hub(Protocol):
    """What a page can do when it stands among others, in the workbench."""

    def receivers(self, sender: Any, result: Any) -> list[dict[str, str]]: ...
    def hand_off(self, sender: Any, method: str) -> None: ...
    def joint_draws(self, receiver: Any) -> dict[str, dict[str, list[float]]]: ...
    def save_all(self) -> bytes: ...
    def restore(self, analyses: Sequence[saved.Analysis], file_name: str) -> None: ...
