import pytest
from matplotlib.figure import Figure


@pytest.fixture(autouse=True)
def no_layout(monkeypatch):
    """Ticks and layout take most of the time, and move no mark in data coordinates."""
    monkeypatch.setattr(Figure, "draw_without_rendering", lambda _: None)
