"""Records written by hand on a short street, where every trip and job takes a round number of minutes.

hospital and warehouse -- village and clinic -- gas main -- (block) -- end of the street
             \\______________ one way ___________/
"""

from dataclasses import dataclass, replace

import pytest
from shapely import LineString

from rallypoint.maps.ground import Ground, Road
from rallypoint.scenarios.loading import build_scenario
from rallypoint.scenarios.rescue.capabilities import Trade
from rallypoint.scenarios.rescue.model import Severity
from rallypoint.simulator.audit.referee import audit
from rallypoint.simulator.events import Arrived, Ended, Event, Heard, Opened, Paced, Scored, SetOff, Turned
from rallypoint.simulator.facts import Score, Track, Whereabouts
from rallypoint.simulator.rescue import events as did
from rallypoint.simulator.rescue import work
from rallypoint.simulator.rescue.events import Mishap
from rallypoint.simulator.rescue.facts import Casualty, HiddenBlock, HiddenSite, Job, Responder, SiteState

BASE, VILLAGE, MAIN = "site_base", "site_village", "site_main"
GAS, POWER, WATER = "gas_substation", "power_substation", "water_substation"
TO_VILLAGE, TO_BASE, TO_MAIN, PAST_BLOCK, WRONG_WAY = 0, 1, 2, 4, 7
PATCH, SLEEVE, BRACE, WELD = range(4)
JOBS = "turn_off casualty_survey damage_survey load unload kit clear_block recover fix_vehicle"

SERIOUS = Casualty("sam", VILLAGE, Severity.SERIOUS, 80, 100)
CRITICAL = Casualty("cal", VILLAGE, Severity.CRITICAL, 40, 200)


def _briefing():
    street = Ground.from_lines([[(x, 0), (x + 1000, 0)] for x in (0, 1000, 2000)], kmh=60).roads
    bypass = Road(LineString([(0, 0), (1000, 750), (2000, 0)]), 0, 2, "residential", "", (60, 0), (5, 5))
    minor = {"skill": "gas_minor", "minutes": 1}
    leak = {
        "patch": {"sequence": [minor, minor | {"failure": 0.5}]},
        "sleeve": minor | {"kit": True},
        "brace": {"together": [minor, minor]},
        "weld": {"any_order": [minor | {"skill": "gas_major"}, minor]},
    }
    data = {
        "team": {"ana": ["gas_major", "power_minor", "survey"], "ben": ["gas_minor"], "doc": ["medical"]},
        "sites": {
            BASE: {"at": [0, 0], "hospital": True, "warehouse": {"gas": 1}},
            VILLAGE: {"at": [1000, 0], "population": {"casualties": 2}, "clinic": True},
            MAIN: {"at": [2000, 0], "mains": ["gas"]},
        },
        "defaults": {"substation": {"damage": "0-1"}, "main": {"damage": "0-1"}},
        "problems": {GAS: {"leak": leak}},
        "durations": dict.fromkeys(JOBS.split(), 1),
        "roads": {"slowdown": "1-2", "pace": 1},
    }
    return build_scenario(data, Ground((*street, bypass))).briefing


BRIEFING = _briefing()


class Story:
    """It writes whatever it is told to, one thing after another."""

    def __init__(self):
        hidden = HiddenSite(VILLAGE, (SERIOUS, CRITICAL), {GAS: ("leak",)})
        self.events = [Opened(0, ()), did.Drawn(0, (hidden,), (HiddenBlock("rubble", 2),))]
        self.now = 0
        self.sites = dict.fromkeys(BRIEFING.team, BASE)

    def then(self, kind, *fields, after=0):
        self.now += after
        self.events.append(kind(self.now, *fields))
        return self

    def go(self, agent, leg, minutes=1):
        junction = BRIEFING.network.head[leg]
        site = self.sites[agent] = (BASE, VILLAGE, MAIN, None)[junction]
        self.then(SetOff, agent, (leg,), "")
        self.then(Paced, Track(agent, (leg,), (self.now, self.now + minutes)))
        return self.then(Arrived, agent, 1, junction, site, after=minutes)

    def start(self, crew, what):
        agents = tuple(crew.split())
        self.job = Job(what, agents, self.sites[agents[0]], self.now)
        return self.then(did.Started, self.job, (), "")

    def do(self, crew, what, kind, *outcome, minutes=1):
        return self.start(crew, what).then(kind, self.job, *outcome, after=minutes)

    def turn_off(self, station, agent="ana"):
        return self.do(agent, work.TurnOff(station), did.TurnedOff, station)

    def survey(self, station, *problems, agent="ana", mishap=None):
        return self.do(agent, work.SurveyDamage(station), did.FoundDamage, mishap, station, problems)

    def count(self, *casualties):
        return self.do("ana", work.SurveyCasualties(), did.FoundCasualties, None, casualties)

    def load(self, crew, casualty):
        return self.do(crew, work.Load(casualty.name), did.Loaded, casualty)

    def unload(self, agent, casualty):
        return self.do(agent, work.Unload(), did.Delivered, casualty)

    def pick_up(self, agent):
        return self.do(agent, work.PickUp(Trade.GAS), did.PickedUp, Trade.GAS)

    def drop_off(self, agent):
        return self.do(agent, work.DropOff(Trade.GAS), did.DroppedOff, Trade.GAS)

    def use_kit(self, agent, *, carried, option=SLEEVE):
        repair = work.Repair(GAS, "leak", option, (0,))
        return self.then(did.UsedKit, agent, VILLAGE, repair, Trade.GAS, carried)

    def repair(self, crew, option, *actions, succeeded=True, solved=False):
        repair = work.Repair(GAS, "leak", option, actions)
        return self.do(crew, repair, did.TriedRepair, repair, succeeded, solved)

    def clear(self, crew):
        return self.do(crew, work.Clear("rubble"), did.Cleared, "rubble")


def arrived():
    """Everyone is in the village, and Ben has brought the only kit."""
    return Story().pick_up("ben").go("ana", TO_VILLAGE).go("ben", TO_VILLAGE).go("doc", TO_VILLAGE)


def safe():
    return arrived().turn_off(GAS).turn_off(POWER)


def surveyed():
    return safe().count(SERIOUS, CRITICAL).survey(GAS, "leak")


def delivered():
    return surveyed().load("doc", CRITICAL).go("doc", TO_BASE).unload("doc", CRITICAL)


def at_the_block():
    return arrived().go("ana", TO_MAIN).go("ben", TO_MAIN).then(did.FoundBlock, "ana", "rubble", 2)


def patched():
    return surveyed().repair("ben", PATCH, 0).repair("ben", PATCH, 1, solved=True)


def lit():
    """All of the village's substations are sound, but there is no gas until the main is."""
    story = patched().survey(POWER).then(Scored, 70, f"{VILLAGE}/{POWER}")
    return story.survey(WATER).then(Scored, 70, f"{VILLAGE}/{WATER}")


def supplied():
    story = lit().go("ana", TO_MAIN).turn_off("gas_main").survey("gas_main")
    return story.then(Scored, 200, f"{MAIN}/gas_main")


def opening(*facts, at=10):
    story = Story()
    story.events, story.now = [Opened(at, facts)], at
    return story


def drawing(*casualties, problems=()):
    return opening(at=0).then(did.Drawn, (HiddenSite(VILLAGE, casualties, {GAS: problems}),), ())


@dataclass(frozen=True)
class Flooded(Event):
    depth: float


HONEST = {
    "a rescue in time": lambda: delivered().then(Scored, 200, "cal").then(Heard, 2, after=1),
    "a record cut just before its points": delivered,
    "two lift a critical casualty": lambda: surveyed().load("ana ben", CRITICAL),
    "a late delivery scores nothing": lambda: (
        surveyed()
        .load("doc", CRITICAL)
        .then(did.Expired, CRITICAL, after=31)
        .go("doc", TO_BASE)
        .unload("doc", CRITICAL)
        .then(Heard, 2, after=1)
    ),
    "a failed action is tried again": lambda: (
        surveyed()
        .repair("ben", PATCH, 0)
        .repair("ben", PATCH, 1, succeeded=False)
        .repair("ana", PATCH, 1, solved=True)
    ),
    "actions in any order": lambda: surveyed().repair("ben", WELD, 1).repair("ana", WELD, 0, solved=True),
    "actions together": lambda: surveyed().repair("ana ben", BRACE, 0, 1, solved=True),
    "a kit left for another": lambda: (
        surveyed().drop_off("ben").use_kit("ana", carried=False).repair("ana", SLEEVE, 0, solved=True)
    ),
    "a working clinic": lambda: (
        supplied().then(Scored, 70, f"{VILLAGE}/{GAS}").load("doc", SERIOUS).unload("doc", SERIOUS)
    ),
    "a cleared road": lambda: at_the_block().clear("ana ben").go("ana", PAST_BLOCK),
    "a slow trip": lambda: Story().go("ana", TO_VILLAGE, minutes=2),
    "recovery": lambda: (
        safe()
        .survey(GAS, "leak", mishap=Mishap.INJURY)
        .go("ana", TO_BASE)
        .do("ana", work.Recover(), did.Recovered)
        .go("ana", TO_VILLAGE)
        .repair("ana", PATCH, 0)
    ),
    "an event of an unknown type": lambda: Story().then(Flooded, 1.5, after=3),
}

BROKEN = [
    ("time", "runs backwards", lambda: arrived().then(Flooded, 1.5, after=-1)),
    ("time", "no earlier event", lambda: Story().then(Heard, 99)),
    ("end", "after the end", lambda: opening().then(Ended, after=80).then(Heard, 0)),
    ("end", "after the end", lambda: opening().then(Flooded, 1.5, after=81)),
    ("end", "should end at minute 90", lambda: opening().then(Ended, after=5)),
    ("opening", "start where it should", lambda: opening(Whereabouts("ana", 1, 0), at=0)),
    ("opening", "before the start", lambda: opening(Responder("ana", injured=True), at=0)),
    ("score", "opens with 50", lambda: opening(Score(50))),
    ("score", "is worth 200", lambda: delivered().then(Scored, 250, "cal")),
    ("score", "second time", lambda: delivered().then(Scored, 200, "cal").then(Scored, 200, "cal")),
    ("score", "not scored", lambda: delivered().then(Heard, 2, after=1)),
    ("score", f"{GAS} earned 70", lambda: supplied().then(Heard, 2, after=1)),
    ("score", "earned nothing", lambda: patched().then(Scored, 70, f"{VILLAGE}/{GAS}")),
    ("score", "earned nothing", lambda: HONEST["a late delivery scores nothing"]().then(Scored, 200, "cal")),
    ("route", "jumps", lambda: Story().go("ana", TO_MAIN)),
    (
        "route",
        "not 1",
        lambda: Story().then(SetOff, "ana", (0,), "").then(Arrived, "ana", 1, 2, MAIN, after=1),
    ),
    (
        "route",
        "stops short",
        lambda: Story().then(SetOff, "ana", (0, 2), "").then(Arrived, "ana", 1, 1, VILLAGE, after=1),
    ),
    (
        "route",
        "not its next",
        lambda: (
            Story()
            .then(SetOff, "ana", (0, 2), "")
            .then(Paced, Track("ana", (0, 2), (0, 1, 2)))
            .then(Turned, "ana", 1, "", after=1.5)
        ),
    ),
    ("one-way", "wrong way", lambda: at_the_block().then(SetOff, "ana", (WRONG_WAY,), "")),
    ("travel time", "takes 0.90", lambda: Story().go("ana", TO_VILLAGE, minutes=0.9)),
    ("travel time", "takes 2.10", lambda: Story().go("ana", TO_VILLAGE, minutes=2.1)),
    ("travel time", "never arrives", lambda: Story().then(SetOff, "ana", (0,), "").then(Heard, 2, after=3)),
    (
        "travel time",
        "0.50 minutes over road 0",
        lambda: Story().then(SetOff, "ana", (0, 2), "").then(Paced, Track("ana", (0, 2), (0, 0.5, 2.5))),
    ),
    (
        "travel time",
        "does not last",
        lambda: Story().go("ana", TO_VILLAGE, minutes=1.2).go("ben", TO_VILLAGE, minutes=1.8),
    ),
    ("one thing at a time", "on the road", lambda: Story().then(SetOff, "ana", (0,), "").go("ana", 0)),
    ("one thing at a time", "second job", lambda: arrived().start("ana", work.TurnOff(GAS)).turn_off(POWER)),
    (
        "one thing at a time",
        "middle of a job",
        lambda: arrived().start("ana", work.TurnOff(GAS)).go("ana", 1),
    ),
    ("jobs", "other hands", lambda: arrived().start("ana", work.TurnOff(GAS)).turn_off(GAS, "ben")),
    ("jobs", "does not end as", lambda: arrived().do("ana", work.TurnOff(GAS), did.TurnedOff, POWER)),
    ("jobs", "not under way", lambda: (s := safe()).then(did.TurnedOff, s.job, POWER)),
    (
        "durations",
        "takes 0.50",
        lambda: arrived().do("ana", work.TurnOff(GAS), did.TurnedOff, GAS, minutes=0.5),
    ),
    ("durations", "never ends", lambda: arrived().start("ana", work.TurnOff(GAS)).then(Heard, 2, after=2)),
    ("place", "ben is not at", lambda: surveyed().go("ben", TO_BASE).load("ana ben", CRITICAL)),
    ("place", "doc is not at rubble", lambda: at_the_block().clear("ana doc")),
    ("place", "not at rubble", lambda: arrived().then(did.FoundBlock, "ana", "rubble", 2)),
    ("skills", "turn off", lambda: arrived().turn_off(POWER, "ben")),
    ("skills", "survey", lambda: safe().survey(WATER, agent="ben")),
    ("skills", "ben lacks gas_major", lambda: surveyed().repair("ben", WELD, 0)),
    ("turn-offs", f"{POWER} is on", lambda: arrived().turn_off(GAS).count(SERIOUS, CRITICAL)),
    ("turn-offs", f"{GAS} is on", lambda: arrived().turn_off(POWER).survey(WATER)),
    ("turn-offs", "surveyed while it is on", lambda: at_the_block().survey("gas_main")),
    ("turn-offs", "off already", lambda: safe().turn_off(GAS)),
    ("surveys", "casualties who are there", lambda: safe().count(SERIOUS)),
    ("surveys", "problems that are there", lambda: safe().survey(GAS)),
    ("surveys", "surveyed already", lambda: surveyed().survey(GAS, "leak")),
    ("surveys", "surveyed already", lambda: surveyed().count(SERIOUS, CRITICAL)),
    ("published ranges", "1 casualties, not 2", lambda: drawing(SERIOUS)),
    ("published ranges", "cal's", lambda: drawing(SERIOUS, CRITICAL._replace(deadline=85))),
    ("published ranges", "cal's", lambda: drawing(SERIOUS, CRITICAL._replace(points=900))),
    ("published ranges", "can't have rust", lambda: drawing(SERIOUS, CRITICAL, problems=("rust",))),
    ("mishaps", "injured", lambda: safe().survey(GAS, "leak", mishap=Mishap.INJURY).repair("ana", PATCH, 0)),
    ("mishaps", "broken vehicle", lambda: safe().survey(GAS, "leak", mishap=Mishap.BREAKDOWN).go("ana", 1)),
    ("mishaps", "not injured", lambda: Story().do("ana", work.Recover(), did.Recovered)),
    ("mishaps", "not broken", lambda: Story().do("ana", work.FixVehicle(), did.FixedVehicle)),
    ("care", "no hospital", lambda: lit().load("doc", SERIOUS).unload("doc", SERIOUS)),
    (
        "care",
        "no hospital",
        lambda: safe().survey(GAS, "leak", mishap=Mishap.INJURY).do("ana", work.Recover(), did.Recovered),
    ),
    ("loading", "2 agents, not 1", lambda: surveyed().load("ana", CRITICAL)),
    ("loading", "one agent, not 2", lambda: surveyed().load("ana doc", SERIOUS)),
    ("carrying", "a gas kit", lambda: surveyed().load("ben", SERIOUS)),
    ("carrying", "carries sam", lambda: surveyed().load("doc", SERIOUS).load("doc", CRITICAL)),
    ("carrying", "carries sam", lambda: surveyed().drop_off("ben").load("doc", SERIOUS).pick_up("doc")),
    ("casualties", "not been found", lambda: safe().load("doc", SERIOUS)),
    ("casualties", "being carried", lambda: surveyed().load("doc", SERIOUS).load("ana", SERIOUS)),
    (
        "casualties",
        "not carry sam",
        lambda: surveyed().load("doc", CRITICAL).go("doc", 1).unload("doc", SERIOUS),
    ),
    ("casualties", "have changed", lambda: surveyed().load("doc", CRITICAL._replace(deadline=79))),
    (
        "casualties",
        "two places",
        lambda: opening(Responder("ana", casualty=SERIOUS), Responder("ben", casualty=SERIOUS)),
    ),
    ("deadlines", "is 40.00", lambda: Story().then(did.Expired, CRITICAL, after=39)),
    ("deadlines", "unmarked", lambda: Story().then(Heard, 0, after=41)),
    (
        "deadlines",
        "been delivered",
        lambda: delivered().then(Scored, 200, "cal").then(did.Expired, CRITICAL, after=29),
    ),
    ("kits", "no gas kit at", lambda: Story().pick_up("ana").pick_up("ben")),
    ("kits", "no gas kit at", lambda: Story().start("ana", work.PickUp(Trade.GAS)).pick_up("ben")),
    ("kits", "no gas kit at", lambda: surveyed().use_kit("ana", carried=False)),
    ("kits", "ana carries no", lambda: arrived().drop_off("ana")),
    ("kits", "ben carries no", lambda: surveyed().use_kit("ben", carried=True).drop_off("ben")),
    ("kits", "without its kit", lambda: surveyed().repair("ben", SLEEVE, 0, solved=True)),
    ("kits", "takes none", lambda: surveyed().use_kit("ben", carried=True, option=PATCH)),
    ("kits", "2 are accounted for", lambda: opening(Responder("ana", kit=Trade.GAS))),
    ("kits", "0 are accounted for", lambda: opening(SiteState(BASE, {}, {}, None))),
    ("repairs", "no survey has found", lambda: safe().repair("ben", PATCH, 0)),
    ("repairs", "out of sequence", lambda: surveyed().repair("ben", PATCH, 1)),
    ("repairs", "each action once", lambda: surveyed().repair("ben", WELD, 1).repair("ben", WELD, 1)),
    ("repairs", "at once", lambda: surveyed().repair("ben", BRACE, 0)),
    ("repairs", "2 agents, not 1", lambda: surveyed().repair("ben", BRACE, 0, 1, solved=True)),
    ("repairs", "actions left", lambda: surveyed().repair("ben", PATCH, 0, solved=True)),
    ("repairs", "solved already", lambda: patched().repair("ben", WELD, 1)),
    (
        "repairs",
        "though it can't",
        lambda: surveyed().use_kit("ben", carried=True).repair("ben", SLEEVE, 0, succeeded=False),
    ),
    ("blocks", "while it is closed", lambda: at_the_block().go("ana", PAST_BLOCK)),
    ("blocks", "2 agents, not 1", lambda: at_the_block().clear("ana")),
    ("blocks", "not there", lambda: arrived().then(did.FoundBlock, "ana", "mirage", 1)),
    ("blocks", "nobody has found", lambda: arrived().go("ana", 2).go("ben", 2).clear("ana ben")),
    ("nonsense", "no agent named 'zed'", lambda: Story().then(SetOff, "zed", (0,), "")),
    ("nonsense", "no leg number -1", lambda: Story().then(SetOff, "ana", (-1,), "")),
    ("nonsense", "no option of leak number 9", lambda: surveyed().use_kit("ben", carried=True, option=9)),
    ("nonsense", "not a time", lambda: Story().then(Heard, 0, after=float("nan"))),
    ("nonsense", "open already", lambda: Story().then(Opened, ())),
    ("nonsense", "wrong kind", lambda: Story().then(SetOff, "ana", ("north",), "")),
]


@pytest.mark.parametrize("story", HONEST.values(), ids=HONEST)
def test_a_story_that_keeps_the_rules_passes(story):
    assert audit(BRIEFING, story().events) == []


@pytest.mark.parametrize(
    ("rule", "words", "story"), BROKEN, ids=[f"{rule}: {words}" for rule, words, _ in BROKEN]
)
def test_one_breach_is_named_and_nothing_else_is_blamed(rule, words, story):
    violations = audit(BRIEFING, story().events)
    assert {violation.rule for violation in violations} == {rule}
    assert any(words in violation.message for violation in violations), violations


def test_a_violation_says_when_it_happened():
    # One minute for the kit and three for the trips come first.
    (violation,) = audit(BRIEFING, arrived().turn_off(POWER, "ben").events)
    assert violation.time == 4


def test_a_record_must_begin_with_the_opening():
    assert [violation.rule for violation in audit(BRIEFING, Story().events[1:])] == ["opening"]


def test_a_mishap_needs_a_chance():
    careful = replace(BRIEFING, mishaps=replace(BRIEFING.mishaps, injury=0))
    events = safe().survey(GAS, "leak", mishap=Mishap.INJURY).events
    assert [violation.rule for violation in audit(careful, events)] == ["mishaps"]
