"""How each kind of mission looks in the window, by name. See `rallypoint.gui.look` for what a kind gives."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rallypoint.gui.look import Look

_MODULES: Mapping[str, str] = {
    "rescue": "rescue.look",
    "flood": "flood.look",
    "checkpoints": "patrol.look",
    "tours": "patrol.look",
    "operations": "patrol.look",
    "courier": "courier.look",
    "wildfire": "wildfire.look",
}
"""The module that holds each one, in its `LOOKS`. It is imported when it is first wanted."""


@cache
def look_of(kind: str) -> "Look":
    """A kind that is not listed has the plain look."""
    if kind not in _MODULES:
        from rallypoint.gui.look import Look  # It draws the model, which imports this module.

        return Look()
    looks: Mapping[str, Look] = import_module(f"rallypoint.gui.{_MODULES[kind]}").LOOKS
    return looks[kind]
