"""A ready-made layer of sites: a pin and a label for each. A kind overrides what it draws differently."""

import re
from collections.abc import Iterable
from functools import partial

from rallypoint.gui import theme
from rallypoint.gui.map import badges, drawing
from rallypoint.gui.map.layer import Label, Mark, Rank, Scene, Subject
from rallypoint.gui.map.placing import Room, rect_of
from rallypoint.gui.map.sprites import Sprite
from rallypoint.gui.model import MissionModel
from rallypoint.scenarios.model import Location
from rallypoint.scenarios.words import sentence, site_in_words

MOST_LABELS = 40
"""With more sites than this on show, only the selected one has a label."""


class PlainSites:
    def __init__(self, model: MissionModel) -> None:
        self.model = model

    def sites(self) -> Iterable[Location]:
        """Those to show now. Where pins would overlap, the earlier is drawn and the later is a speck."""
        return self.model.briefing.sites.values()

    def pin(self, site: Location) -> Sprite:
        return drawing.pin(short_name(site.name), theme.current().text.name(), hollow=True)

    def caption(self, site: Location) -> str:
        """The words beside the pin, if any."""
        return site.title

    def describe(self, site: Location) -> list[str]:
        """Its tooltip: a heading, and further lines."""
        heading = sentence(site_in_words(site.name)) + (f": {site.title}" if site.title else "")
        return [heading, *self.model.kind.describe_site(self.model.moment, site.name)]

    def legend(self) -> Iterable[tuple[Sprite, str]]:
        yield drawing.pin("4", theme.current().text.name(), hollow=True), "Site"

    def sketch(self, scene: Scene) -> None:
        camera, selected = scene.camera, self.model.selection.site
        positions = self.model.briefing.network.positions
        spots = [
            (site, at)
            for site in sorted(self.sites(), key=lambda site: site.name != selected)
            if camera.sees(at := camera.pixel(positions[site.junction]), drawing.PIN_PIXELS)
        ]
        room, marks = Room(camera, ()), []
        for site, at in spots:
            pin, subject = self.pin(site), Subject(partial(self.describe, site), site=site.name)
            if room.is_taken(rect := rect_of(pin, at)):
                marks.append(Mark(drawing.speck(theme.current().text.name()), at, subject))
                continue
            room.set(rect, True)
            marks.append(Mark(pin, at, subject))
            if chosen := site.name == selected:
                marks.append(Mark(badges.halo(pin.width / 2 + 3.5, 6), at, passing=True))
            if (chosen or len(spots) <= MOST_LABELS) and (words := self.caption(site)):
                rank = Rank.SELECTED if chosen else Rank.PLACE
                scene.labels.append(Label(site.name, rank, at, (drawing.tag(words),), pin.width / 2, subject))
        scene.marks += reversed(marks)


def short_name(name: str) -> str:
    """What fits on a pin: "7" for `site_07`, and "DE" for `depot`."""
    number = re.search(r"0*(\d+)$", name)
    return number[1] if number else name[:2].upper()
