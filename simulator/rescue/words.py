"""Jobs and casualties in a commander's words. Everything here is plain text."""

from rallypoint.scenarios.guidance.words import block_in_words, station_in_words
from rallypoint.scenarios.words import site_in_words
from rallypoint.simulator.rescue import work
from rallypoint.simulator.rescue.facts import Casualty, Job


def problem_in_words(name: str) -> str:
    return name.replace("_", " ")


def casualty_in_words(casualty: Casualty) -> str:
    return f"a {casualty.severity} casualty from {site_in_words(casualty.site)}"


_DOINGS = {
    work.SurveyCasualties: "surveying for casualties",
    work.Load: "loading a casualty",
    work.Unload: "delivering a casualty",
    work.Recover: "recovering",
    work.FixVehicle: "repairing the vehicle",
}


def job_in_words(job: Job) -> str:
    """Such as "surveying the gas main station at site 1"."""
    match doing := job.work:
        case work.TurnOff():
            what = f"turning off {station_in_words(doing.station)}"
        case work.SurveyDamage():
            what = f"surveying {station_in_words(doing.station)}"
        case work.Repair():
            what = f"repairing {station_in_words(doing.station)} ({problem_in_words(doing.problem)})"
        case work.PickUp():
            what = f"picking up a {doing.trade} kit"
        case work.DropOff():
            what = f"dropping off a {doing.trade} kit"
        case work.Clear():
            what = f"clearing {block_in_words(doing.block)}"
        case _:
            what = _DOINGS[type(doing)]
    return f"{what} at {site_in_words(job.site)}" if job.site else what
