"""What a click on the editor's map does. The tools that place things come from the kind's schema."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from rallypoint.gui.editor.session import Session
from rallypoint.gui.editor.wording import key_in_words
from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Position
from rallypoint.scenarios.editing import paths
from rallypoint.scenarios.editing.design import FACILITIES, place_at, singular
from rallypoint.scenarios.editing.slots import Sort
from rallypoint.scenarios.values import KeyPath
from rallypoint.scenarios.words import sentence, spoken

ICONS = {
    "hospital": "casualty",
    "clinic": "shield",
    "warehouse": "kit",
    "base": "holding",
    "blocks": "block",
    "dead_zones": "no-signal",
    "target": "target",
    "entry": "travelling",
}
USUAL_SIZES = {"radius": 150, "height": 50}
"""In metres, for a new thing that must have one."""
USUAL_VALUE = 10
_FINISHING = "Double-click or press Return to finish."


class Tool:
    """It selects. `trail` holds the points of a shape that is not yet finished."""

    title, icon, hint = "Select", "follow", "Click a thing to edit it, or drag it to move it."
    grabs = True
    """Whether a press on a thing picks that up, and is no click."""
    is_used_up = False

    def __init__(self, session: Session) -> None:
        self._session = session
        self.trail: list[Position] = []

    def click(self, position: Position, reach: float) -> None:
        """`reach` is how many metres count as being on something, at this zoom."""
        self._session.select(())

    def finish(self) -> None:
        self.trail = []


class Placing(Tool):
    def __init__(self, session: Session, key: str, name: str, preset: Mapping[str, Any]) -> None:
        super().__init__(session)
        self.key, self._preset = key, preset
        self.title, self.icon = sentence(spoken(name)), ICONS.get(name, ICONS.get(key, "pin"))
        self.hint = f"Click to place each {spoken(name)}."

    def click(self, position: Position, reach: float) -> None:
        entry = {"at": place_at(position), **self._preset}
        self._session.change(*self._session.design.added((self.key,), entry))


class Entering(Placing):
    """Places a site, and lists it as a way in."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, "sites", "entry", {})

    def click(self, position: Position, reach: float) -> None:
        design, path = self._session.design.added(("sites",), {"at": place_at(position)})
        self._session.change(design.listing(("entries",), str(path[-1])), path)


class Picking(Tool):
    """Sets one place, and is then put down."""

    grabs = False

    def __init__(self, session: Session, path: KeyPath) -> None:
        super().__init__(session)
        self._path = path
        self.title, self.icon = key_in_words(path), ICONS.get(str(path[-1]), "target")
        self.hint = f"Click where the {self.title.lower()} is to be."

    def click(self, position: Position, reach: float) -> None:
        self._session.change(self._session.design.put(self._path, place_at(position)), self._path)
        self.is_used_up = True


class Outlining(Tool):
    title, icon, hint = "Zone outline", "template", f"Click each corner of the dead zone. {_FINISHING}"
    grabs = False

    def click(self, position: Position, reach: float) -> None:
        self.trail.append(position)

    def finish(self) -> None:
        corners, self.trail = [place_at(corner) for corner in self.trail], []
        if len(corners) >= 3:
            self._session.change(*self._session.design.added(("dead_zones",), {"corners": corners}))


class Drawing(Tool):
    icon, grabs = "edit", False

    def __init__(self, session: Session, title: str, kind: str) -> None:
        super().__init__(session)
        self.title, self._kind = title, kind
        self.hint = f"Click along the {title.lower()}. {_FINISHING}"

    def click(self, position: Position, reach: float) -> None:
        self.trail.append(paths.snapped(self._session.design.ground, position, reach))

    def finish(self) -> None:
        points, self.trail = self.trail, []
        self._session.change(paths.with_path(self._session.design, points, self._kind))


class Erasing(Tool):
    title, icon, hint = "Erase", "trash", "Click a stretch of road or path to erase it."
    grabs = False

    def click(self, position: Position, reach: float) -> None:
        design = self._session.design
        if (number := paths.road_near(design.ground, position, reach)) is not None:
            self._session.change(paths.without_road(design, number))


class Scaling(Tool):
    title, icon, hint = "Set scale", "fit", "Click two points of the picture whose distance you know."
    grabs = False

    def __init__(self, session: Session, ask_metres: Callable[[], float | None]) -> None:
        super().__init__(session)
        self._ask_metres = ask_metres

    def click(self, position: Position, reach: float) -> None:
        self.trail.append(position)
        if len(self.trail) < 2:
            return
        metres = self._ask_metres()
        (first, second), self.trail = self.trail, []
        if metres is not None:
            try:
                self._session.change(paths.rescaled(self._session.design, first, second, metres))
                self.is_used_up = True
            except InputError as fault:
                self._session.refused.emit(f"{sentence(fault.cause)}.")


def placing_tools(session: Session) -> Iterator[Tool]:
    """One for each top key that is a place, and for each collection of things that must have one."""
    tops = session.design.slot.fields
    for key, slot in sorted(tops.items(), key=lambda top: (top[0] == "dead_zones", top[0] != "sites")):
        inner = slot.entry.fields if slot.entry else {}
        if slot.sort is Sort.PLACE:
            yield Picking(session, (key,))
        elif "at" in inner and (inner["at"].is_required or key == "dead_zones"):
            preset: dict[str, Any] = {size: USUAL_SIZES[size] for size in USUAL_SIZES if size in inner}
            if "value" in inner:
                yield Placing(session, key, "target", {"value": USUAL_VALUE})
            preset |= {"population": True} if "population" in inner else {}
            is_way_in = key == "sites" and "entries" in tops
            yield Entering(session) if is_way_in else Placing(session, key, singular(key), preset)
            yield from (Placing(session, key, each, {each: True}) for each in FACILITIES if each in inner)
    yield Outlining(session)
