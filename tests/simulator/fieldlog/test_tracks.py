"""GPS tracks say which roads were taken, and when."""

import random
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from field_logs import imported, of_kind, street

from rallypoint.maps.files import InputError
from rallypoint.maps.gis.gpx import read_tracks
from rallypoint.maps.reading import read_map
from rallypoint.scenarios.loading import build_scenario
from rallypoint.simulator.events import Paced
from rallypoint.simulator.exports.source import NOWHERE
from rallypoint.simulator.fieldlog.importing import import_log
from rallypoint.strategies.cbr.logbook import tracked_experience

LOG = "time,who,where,what\n09:00,command post,,exercise starts\n09:40,medic,site 2,found nobody\n"
ROUND_THE_BYPASS = [
    (0, 0, 0),
    (4, 0, 0),
    (8, 2000, 0),
    (14, 2000, 3000),
    (16, 3000, 3000),
    (22, 3000, 0),
    (26, 5000, 0),
    (45, 5000, 0),
]
"""Minute, x and y. The medic sets off at minute 4, at half the map's speed."""


def gpx(path, course=ROUND_THE_BYPASS, noise=0.0, hour=7):
    dice, (minutes, *axes), points = random.Random(1), np.array(course).T, []
    for minute in np.arange(0, minutes[-1], 1 / 12):
        lat, lon = NOWHERE.to_lat_lon(
            [np.interp(minute, minutes, each) + dice.gauss(0, noise) for each in axes]
        )
        time = datetime(2024, 5, 18, hour, tzinfo=UTC) + timedelta(minutes=minute)
        points.append(f'<trkpt lat="{lat:.7f}" lon="{lon:.7f}"><time>{time.isoformat()}</time></trkpt>')
    path.write_text(f"<gpx><trk><name>Morning walk</name><trkseg>{''.join(points)}</trkseg></trk></gpx>")
    return [("", path)]


@pytest.mark.parametrize("noise", [0, 6])
def test_a_track_gives_the_detour_and_the_time_at_each_junction(tmp_path, noise):
    exercise = imported(tmp_path, LOG, gpx(tmp_path / "medic.gpx", noise=noise), zone="Europe/Berlin")
    (trip,) = of_kind(exercise, Paced)
    assert trip.track.times == pytest.approx([4, 6, 8, 22, 24, 26], abs=0.3)
    assert exercise.revealed.began.isoformat() == "2024-05-18T09:00:00+02:00"


def test_the_case_base_learns_from_tracked_trips_alone(tmp_path):
    log = LOG + "09:01,surveyor,site 1,arrived\n"
    exercise = imported(tmp_path, log, gpx(tmp_path / "medic.gpx"), zone="+02:00")
    cases = tracked_experience(street().briefing, exercise.chronicle.field, exercise.revealed.timed).cases
    assert [case.trips for case in cases] == [1] * 5


def test_a_track_needs_a_zone_and_an_owner(tmp_path):
    with pytest.raises(InputError, match="--zone"):
        imported(tmp_path, LOG, gpx(tmp_path / "medic.gpx"))
    with pytest.raises(InputError, match=r"'Morning walk'.*--track ROLE=phone.gpx"):
        imported(tmp_path, LOG, gpx(tmp_path / "phone.gpx"), zone="+02:00")


def test_a_track_from_the_wrong_hours_is_told_of_until_its_offset_is_given(tmp_path):
    tracks = gpx(tmp_path / "medic.gpx", hour=9)
    assert "runs from minute 120" in " ".join(
        imported(tmp_path, LOG, tracks, zone="+02:00").revealed.inferred
    )
    assert imported(tmp_path, LOG, tracks, zone="+02:00", offsets={"medic.gpx": "2h"}).revealed.timed


def test_a_real_drive_is_timed_by_its_track(tmp_path, data):
    path = data / "tracks" / "around-visnjan-with-car.gpx"
    fixes, ground = read_tracks(path)[0].fixes, read_map(path)
    places = [ground.frame.to_local(fix.lat, fix.lon) for fix in fixes]
    far = int(np.argmax(np.hypot(*(np.array(places) - places[0]).T)))
    sites = {
        "site_01": {"at": list(places[0]), "hospital": True},
        "site_02": {"at": list(places[far]), "population": True},
    }
    scenario = build_scenario({"team": {"driver": []}, "sites": sites, "travel": "all"}, ground)
    rows = f"{fixes[0].time.isoformat()},driver,1,waiting\n{fixes[far].time.isoformat()},driver,2,arrived\n"
    (tmp_path / "log.csv").write_text(f"time,who,where,what\n{rows}")
    exercise = import_log(scenario, tmp_path / "log.csv", [("driver", path)])
    (trip,) = of_kind(exercise, Paced)
    driven = np.hypot(*np.diff(places[: far + 1], axis=0).T).sum()
    assert exercise.revealed.timed
    assert sum(scenario.briefing.network.metres[leg >> 1] for leg in trip.track.legs) == pytest.approx(
        driven, rel=0.15
    )
