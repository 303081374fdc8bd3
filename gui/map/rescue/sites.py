"""The layer of a rescue exercise's sites: a numbered pin for each, and a card of what is known there."""

from collections.abc import Iterator
from functools import lru_cache, partial

from rallypoint.gui import theme
from rallypoint.gui.map import badges, drawing, sprites
from rallypoint.gui.map.layer import Label, Mark, Rank, Scene, Sending, Subject
from rallypoint.gui.map.movement import base_flag
from rallypoint.gui.map.placing import Room, rect_of
from rallypoint.gui.map.rescue import symbols
from rallypoint.gui.map.rescue.summary import Hurt, Summary, describe, summarise
from rallypoint.gui.map.rescue.symbols import Condition
from rallypoint.gui.map.sprites import Sprite
from rallypoint.gui.model import MissionModel
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import RescueBriefing, Site
from rallypoint.scenarios.words import sentence, site_in_words

TITLE_PIXELS = (120, 64)
"""The most that a title takes on a full card, and on a narrow one."""
URGENT_MINUTES = 15
MOST_CARDS = 40
"""With more sites than this on show, only the selected one has a card."""


class SiteLayer:
    def __init__(self, model: MissionModel) -> None:
        self._model = model
        briefing = self._briefing = model.briefing_as(RescueBriefing)
        self._subjects = {
            name: Subject(partial(self._describe, site), site=name, commands=_commands(name))
            for name, site in briefing.sites.items()
        }
        self._numbers = {name: site_in_words(name).removeprefix("site ") for name in briefing.sites}

    def sketch(self, scene: Scene) -> None:
        model, camera, picture = self._model, scene.camera, self._model.picture
        briefing, selected = self._briefing, model.selection.site
        spots = [
            (site, at)
            for site in sorted(briefing.sites.values(), key=lambda site: site.name != selected)
            if camera.sees(at := camera.pixel(briefing.network.positions[site.junction]), drawing.PIN_PIXELS)
        ]
        dark = theme.current().dark
        room, marks = Room(camera, ()), []
        for site, at in spots:
            summary, subject = summarise(briefing, picture, site, model.now), self._subjects[site.name]
            pin = symbols.pin(self._numbers[site.name], summary.surveyed)
            if room.is_taken(rect := rect_of(pin, at)):
                marks.append(Mark(drawing.speck(theme.current().text.name()), at, subject))
                continue
            room.set(rect, True)
            marks.append(Mark(pin, at, subject))
            if chosen := site.name == selected:
                marks.append(Mark(badges.halo(pin.width / 2 + 3.5, 6), at, passing=True))
            if chosen or len(spots) <= MOST_CARDS:
                forms = _cards(summary, chosen, dark)
                rank = Rank.SELECTED if chosen else Rank.PLACE
                scene.labels.append(Label(site.name, rank, at, forms, pin.width / 2, subject))
        scene.marks += reversed(marks)

    def legend(self) -> Iterator[tuple[Sprite, str]]:
        colours = theme.current()
        yield symbols.pin("4", False), "Site, not surveyed"
        yield symbols.pin("4", True), "Site, surveyed"
        yield symbols.casualties("?", colours.muted), "Casualties not surveyed"
        yield _hurt(Hurt(2, False, 40, False)), "Casualties, minutes left"
        yield _hurt(Hurt(2, True, 40, False)), "Some are critical"
        yield sprites.row([symbols.utility(trade, Condition.ON) for trade in Trade]), "Gas, power, water: on"
        for condition in Condition:
            if condition is not Condition.ON and (
                condition is not Condition.HIDDEN_DAMAGE or self._model.shows_truth
            ):
                yield symbols.utility(Trade.POWER, condition), sentence(condition)
        yield symbols.main_station(Trade.POWER, Condition.ON), "Main station"
        yield symbols.hospital(), "Hospital"
        yield sprites.row([symbols.clinic(False), symbols.clinic(True)]), "Clinic: closed, working"
        yield symbols.kits(((Trade.WATER, 2),)), "Kits in stock"

    def _describe(self, site: Site) -> list[str]:
        return describe(self._briefing, self._model.picture, site, self._model.now)


def _commands(name: str) -> tuple[Sending, ...]:
    site = site_in_words(name)
    return (
        Sending(f"Send to {site} now", f"task_{name}", True),
        Sending(f"Send to {site} next", f"task_{name}", False),
        Sending(f"Hold at {site} now", f"task_hold_{name}", True),
    )


def _hurt(hurt: Hurt) -> Sprite:
    colours = theme.current()
    colour = colours.truth if hurt.hidden else colours.danger
    urgent = hurt.minutes_left <= URGENT_MINUTES
    left = sprites.text(f"{hurt.minutes_left}'", colour if urgent else colours.text, 9, bold=urgent)
    return sprites.row([symbols.casualties(str(hurt.number), colour, critical=hurt.critical), left])


def _chips(summary: Summary) -> Iterator[Sprite]:
    if summary.base:
        yield base_flag()
    if summary.hospital:
        yield symbols.hospital()
    if summary.unsearched:
        yield symbols.casualties("?", theme.current().muted)
    if summary.hurt:
        yield _hurt(summary.hurt)
    if summary.substations:
        yield sprites.row([symbols.utility(*substation) for substation in summary.substations], 0)
    for main in summary.mains:
        yield symbols.main_station(*main)
    if summary.clinic_works is not None:
        yield symbols.clinic(summary.clinic_works)
    if summary.kits is not None:
        yield symbols.kits(summary.kits)


@lru_cache(sprites.SPRITES_KEPT)
def _cards(summary: Summary, selected: bool, dark: bool) -> tuple[Sprite, ...]:
    """From the fullest to the shortest, each of a different size. `dark` keeps the themes apart."""
    cards: dict[tuple[int, int], Sprite] = {}
    for title_pixels in (*TITLE_PIXELS, 0):
        card = _card(summary, title_pixels, selected)
        cards.setdefault((card.width, card.height), card)
    return tuple(cards.values())


def _card(summary: Summary, title_pixels: int, selected: bool) -> Sprite:
    """With no pixels for the title, it holds the symbols alone."""
    colours = theme.current()
    chips = list(_chips(summary))
    rows = [sprites.row(chips, 3)] if chips else []
    if title_pixels or not rows:
        most = max(title_pixels, rows[0].width if rows else TITLE_PIXELS[-1])
        rows.insert(0, sprites.text(summary.title, colours.text, most=most))
    return sprites.card(sprites.column(rows), colours.accent if selected else None)
