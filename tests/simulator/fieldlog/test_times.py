"""However a log spells its times, and whatever its clocks said, the minutes are the same."""

import pytest
from field_logs import RESCUE, imported, minutes_of
from hypothesis import given, settings
from hypothesis import strategies as st

from rallypoint.maps.files import InputError
from rallypoint.simulator.fieldlog.clocks import read_stamp
from rallypoint.simulator.fieldlog.events import Noted


def minutes(tmp_path, *times, header="time", **hints):
    rows = "".join(f"{time};medic;note\n" for time in times)
    return minutes_of(imported(tmp_path, f"{header};who;what\n{rows}", **hints), Noted)


@pytest.mark.parametrize(
    "times",
    [
        ("11:50", "12:05"),
        ("1150", "1205 hrs"),
        ("11.50", "12h05"),
        ("11:50 AM", "12:05 p.m."),
        ("11:50 PM", "12:05 AM"),
        ("00:05", "23:50"),
        ("2024-05-18 23:50", "00:05"),
        ("2024-05-18T23:50:00", "2024-05-19T00:05:00,000"),
        ("20240518T2350", "20240519T0005"),
        ("18/05/2024 23:50", "19/05/2024 00:05"),
        ("5/18/24 11:50 PM", "5/19/24 12:05 AM"),
        ("31.12.2024 23:50", "01.01.2025 00:05"),
        ("Sat, 18 May 2024 23:50", "May 19th, 2024 at 00:05"),
        ("18-Mai-24 23:50", "2024/05/19 0:05"),
        ("2024-05-18T09:50Z", "2024-05-18 12:05 +02:00"),
        ("45430,99305556", "45431,00347222"),
    ],
)
def test_a_quarter_of_an_hour(tmp_path, times):
    assert minutes(tmp_path, *times) == [0, 15]


def test_a_column_of_dates_may_be_filled_in_once(tmp_path):
    assert minutes(tmp_path, "18 May 2024;23:50", ";00:05", header="Date;Time") == [0, 15]


def test_minutes_from_the_start_need_no_clock(tmp_path):
    assert minutes(tmp_path, "2,5", "17", header="Minute") == [2.5, 17]


def test_a_date_that_reads_two_ways_names_the_option(tmp_path):
    with pytest.raises(InputError, match=r"could be 5 June or 6 May.*--dates dmy"):
        minutes(tmp_path, "05/06/2024 09:00")
    log = "time,who,what\n05/06/2024 09:00,medic,note\n"
    assert imported(tmp_path, log, dates="mdy").revealed.began.month == 5


def test_the_night_that_the_clocks_go_forward_is_an_hour_short(tmp_path):
    assert minutes(tmp_path, "2024-03-31 01:50", "2024-03-31 03:05", zone="Europe/Berlin") == [0, 15]


def test_an_hour_that_comes_twice_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 3: the clocks changed"):
        minutes(tmp_path, "2024-10-27 01:50", "2024-10-27 02:30", zone="Europe/Berlin")


def test_each_device_has_its_own_offset(tmp_path):
    rows = "09:00;A", "09:12;B", "09:14;C"
    offsets = {"b": "2m", "C": "-1:30"}
    assert minutes(tmp_path, *rows, header="time;device", offsets=offsets) == [0, 10, 15.5]
    with pytest.raises(InputError, match="--offset names 'd'"):
        minutes(tmp_path, *rows, header="time;device", offsets={"D": "1s"})


def test_rows_outside_the_exercise_are_listed(tmp_path):
    exercise = imported(tmp_path, RESCUE + "08:30,medic,,note: briefing\n11:00,medic,,note: lunch\n")
    assert [line.split(", which")[0] for line in exercise.revealed.left_out] == [
        "row 9: minute -30.0 is before the start",
        "row 10: minute 120.0 is after the end at minute 90",
    ]


def test_a_mistyped_date_does_not_push_the_whole_log_past_the_end(tmp_path):
    with pytest.raises(InputError, match="2 rows can't be used"):
        minutes(tmp_path, "2024-05-18 09:00", "2024-05-17 09:05", "2024-05-18 09:10")


def test_a_drill_for_a_simulated_earthquake_is_real(tmp_path):
    assert not imported(tmp_path, "Simulated earthquake\n" + RESCUE).revealed.simulated


@pytest.mark.parametrize(
    "respell",
    [
        lambda text: text.replace(";", "|").replace(",", ";").encode("cp1252"),
        lambda text: text.replace("site 1", "1.0"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: "Übung, day 1\n\n" + text.upper().replace("\n", "\r\n,,,,\r\n"),
        lambda text: "\n".join([text.splitlines()[0], *text.splitlines()[:0:-1]]),
        lambda text: text.replace("time,who,where,what", "Timestamp,Call sign,Location,Activity"),
    ],
)
def test_the_way_that_a_table_was_saved_does_not_matter(tmp_path, respell):
    assert imported(tmp_path, respell(RESCUE)).chronicle.digest == imported(tmp_path, RESCUE).chronicle.digest


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.text("0123456789:./-+ ,TZhapm", max_size=24))
def test_any_text_is_a_time_of_day_or_is_refused(text):
    try:
        stamp = read_stamp(text)
    except InputError:
        return
    assert 0 <= stamp.clock.total_seconds() <= 86_400
