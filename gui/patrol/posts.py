"""The map's layers for the defender: how often each post is held, and who holds which in this shift."""

from collections.abc import Iterator, Mapping
from functools import lru_cache, partial
from itertools import islice, pairwise

from rallypoint.gui import theme
from rallypoint.gui.map import drawing
from rallypoint.gui.map.layer import Command, Label, Mark, Rank, Scene, Subject
from rallypoint.gui.map.sprites import Sprite
from rallypoint.gui.model import MissionModel
from rallypoint.maps.ground import Position
from rallypoint.scenarios.patrol.model import PatrolBriefing, Post
from rallypoint.scenarios.words import agent_in_words, sentence, spoken
from rallypoint.simulator.patrol.facts import TERMS, Terms, latest_plan, stops_made
from rallypoint.simulator.patrol.mixes import coverage
from rallypoint.simulator.patrol.sheets import shift_of

MOST_DRAWN = 400
MOST_LABELLED = 30
BARRIER_METRES = 110.0
"""How far a barrier is drawn from the junction where its unit stands, if the road is long enough."""


def shares_of(model: MissionModel) -> Mapping[str, float]:
    plan = latest_plan(model.picture)
    return coverage(plan.solution.mix) if plan else {}


@lru_cache(maxsize=4096)
def roads_of(briefing: PatrolBriefing, post: Post) -> tuple[int, ...]:
    if post.road is not None:
        return (post.road,)
    routes = (briefing.network.route(*hop) for hop in pairwise(post.stops))
    return tuple(leg >> 1 for route in routes if route for leg in route.legs)


def barrier_of(briefing: PatrolBriefing, road: int) -> Position:
    network = briefing.network
    return network.point_on(2 * road, min(0.5, BARRIER_METRES / network.metres[road]))


def orders_for(model: MissionModel, post: str) -> tuple[Command, ...]:
    terms = model.picture.get(Terms, TERMS)
    verbs = ["unpin"] if post in terms.pinned else ["allow"] if post in terms.forbidden else ["pin", "forbid"]
    return tuple(Command(sentence(f"{verb} {spoken(post)}"), f"{verb} {post}") for verb in verbs)


class _PostLayer:
    def __init__(self, model: MissionModel) -> None:
        self._model, self._briefing = model, model.briefing_as(PatrolBriefing)

    def _subject(self, post: Post) -> Subject:
        entry = Command("Add an entry here", f"add entry {post.name}")
        return Subject(partial(self._describe, post), commands=(*orders_for(self._model, post.name), entry))

    def _describe(self, post: Post) -> list[str]:
        share = shares_of(self._model).get(post.name, 0)
        return [sentence(spoken(post.name)), post.title, f"Held in {share:.0%} of shifts"]


class Coverage(_PostLayer):
    """Roads are the wider the more often they are closed, or toured."""

    def sketch(self, scene: Scene) -> None:
        briefing, colours, shares = self._briefing, theme.current(), shares_of(self._model)
        roads: dict[int, float] = {}
        for name, share in islice(shares.items(), MOST_DRAWN):
            post = briefing.posts[name]
            for road in () if post.effects else roads_of(briefing, post):
                roads[road] = min(roads.get(road, 0.0) + share, 1.0)
            if post.road is not None and len(shares) <= MOST_LABELLED:
                at = scene.camera.pixel(barrier_of(briefing, post.road))
                tag = drawing.tag(f"{share:.0%}", colours.accent.name())
                scene.labels.append(Label(name, Rank.NOTICE, at, (tag,), 9, self._subject(post)))
        for road, share in roads.items():
            drawing.roads(scene, briefing.network, [road], theme.faded(colours.accent, 0.55), 3 + 11 * share)
        terms = self._model.picture.get(Terms, TERMS)
        for names, icon in ((terms.pinned, "pin"), (terms.forbidden, "close")):
            for post in (briefing.posts[name] for name in names if name in briefing.posts):
                if post.road is not None:
                    at = scene.camera.pixel(barrier_of(briefing, post.road))
                    scene.marks.append(Mark(_sign(icon), at, self._subject(post)))

    def legend(self) -> Iterator[tuple[Sprite, str]]:
        if self._briefing.kind != "operations":
            yield (
                drawing.line_swatch(theme.faded(theme.current().accent, 0.55), 8),
                "Coverage: wider is likelier",
            )
        if self._briefing.entries:
            yield _sign("pin"), "Pinned"
            yield _sign("close"), "Forbidden"


def _sign(icon: str) -> Sprite:
    return drawing.pin("", theme.current().muted.name(), icon=icon, hollow=True)


class Today(_PostLayer):
    """Each unit's post in its own colour: hollow while it is on the way, and solid once it is held."""

    def sketch(self, scene: Scene) -> None:
        briefing, model = self._briefing, self._model
        if not (shift := shift_of(model.moment)):
            return
        for agent, name in shift.postings:
            post, colour = briefing.posts[name], theme.agent_colour(briefing, agent)
            is_held = stops_made(model.picture, agent, int(shift.name)) == len(post.stops)
            drawing.roads(scene, briefing.network, roads_of(briefing, post), colour, 3, dashed=not is_held)
            if post.road is not None:
                barrier = drawing.pin("", colour.name(), icon="block", hollow=not is_held)
                at = scene.camera.pixel(barrier_of(briefing, post.road))
                scene.marks.append(Mark(barrier, at, self._subject(post)))
            elif post.effects:
                at = scene.camera.pixel(briefing.network.positions[post.stops[-1]])
                lines = [post.title, f"Run by {agent_in_words(agent)}"]
                subject = Subject(lines.copy, commands=orders_for(model, name))
                tag = drawing.tag(post.title, colour.name())
                scene.labels.append(Label(name, Rank.PLACE, at, (tag,), 14, subject))

    def legend(self) -> Iterator[tuple[Sprite, str]]:
        colour = theme.current().others[0]
        if self._briefing.entries:
            yield (
                drawing.pin("", colour.name(), icon="block"),
                "This shift's checkpoint, hollow until it is held",
            )
        else:
            yield drawing.line_swatch(colour, 3), "A unit's round in this shift, dashed until it is done"


class EveryPost(_PostLayer):
    """A handle on each road in sight, for orders about those that the plan doesn't use."""

    def sketch(self, scene: Scene) -> None:
        camera, briefing = scene.camera, self._briefing
        spots = (
            (post, camera.pixel(barrier_of(briefing, post.road or 0))) for post in briefing.posts.values()
        )
        for post, at in islice(((post, at) for post, at in spots if camera.sees(at, 4)), MOST_DRAWN):
            scene.marks.insert(0, Mark(drawing.speck(theme.current().muted.name()), at, self._subject(post)))

    def legend(self) -> Iterator[tuple[Sprite, str]]:
        yield drawing.speck(theme.current().muted.name()), "A possible checkpoint"
