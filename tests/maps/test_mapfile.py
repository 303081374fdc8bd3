import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rallypoint.maps import packing
from rallypoint.maps.files import InputError
from rallypoint.maps.ground import Frame, Ground, Landmark
from rallypoint.maps.reading import ground_from_data, ground_to_data, read_map, write_map

SAMPLE = Path(__file__).parents[1] / "samples" / "map-v1.json"


def sample():
    return json.loads(SAMPLE.read_bytes())


def test_a_file_of_version_1_opens():
    ground = read_map(SAMPLE)
    lane = ground.roads[0]
    assert list(lane.line.coords) == [(0, 0), (300, 0), (300, 400.5)]
    assert (lane.name, lane.drive_kmh) == ("Mill Lane", (30, 0))
    assert [building.area for building in ground.buildings] == [99.5]
    assert (ground.water[0].length, ground.water[1].area) == (50, 50)
    assert (ground.points, ground.frame) == ((Landmark("Mill", (1.25, -2.5), "hamlet"),), Frame(43.7, 7.4))
    assert ground_to_data(ground) == sample()


@pytest.mark.parametrize("source", [SAMPLE, SAMPLE.with_name("hamlet.osm")])
def test_saving_loses_nothing_and_always_gives_the_same_bytes(source, tmp_path):
    first, second = tmp_path / "first.json.gz", tmp_path / "second.json.gz"
    write_map(read_map(source), first)
    write_map(read_map(first), second)
    assert read_map(second) == read_map(source)
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes()[4:8] == bytes(4)  # Where gzip notes the time.


def test_bare_ground_can_be_saved():
    assert ground_from_data(ground_to_data(Ground())) == Ground()


def test_reading_needs_none_of_the_importers_libraries():
    script = (
        "import sys; from rallypoint.maps.reading import read_map; read_map(sys.argv[1]);"
        "print([name for name in ('osmium', 'pyproj', 'scipy') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script, SAMPLE], text=True).strip() == "[]"


def road(start=0, kmh=30, line=(0, 0, 100, 0)):
    return [start, 1, "road", "", [kmh, kmh], [5, 5], list(line)]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2, "hills": []}, "version 2, newer"),
        ({"version": "1"}, "version: should be a whole number"),
        ({"format": "other"}, "not a Rallypoint map"),
        ({"frame": [91, 0]}, r"frame\[0\]: should be less than"),
        ({"roads": [road(), road(line=(0, 0))]}, r"roads\[1\]\[6\]: list should have at least 4"),
        ({"roads": [road(line=(0, 0, 1, 1, 1))]}, "roads: a line has an x without its y"),
        ({"roads": [road(line=(0, 0, 10**30, 0))]}, r"roads\[0\]\[6\]\[2\]: should be less"),
        ({"roads": [road(kmh=float("nan"))]}, r"roads\[0\]\[4\]\[0\]"),
        ({"roads": [road(kmh=1e-320)]}, "a speed should be 0, or at least"),
        ({"roads": [road(), road(start=2, line=(5, 5, 1, 1))]}, "junction 1 somewhere else"),
    ],
)
def test_a_faulty_map_is_refused_with_the_place_and_the_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        ground_from_data(sample() | change)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "map: the file is empty"),
        (b'{\n"format": }', "map:2:11: broken JSON"),
        (b'{\n"format": "\xc4\xee\xec\xe0"}', "map:2: is neither UTF-8"),
        (b'{"a":' * 100_000, "nested too deeply"),
        (b'{"a": ' + b"1" * 10_000 + b"}", "number too long"),
        (b'{"type": "FeatureCollection"}', "not a map that Rallypoint reads"),
        (bytes(range(256)), "not a map that Rallypoint reads"),
        (b"PK\x03\x04", "zip archive"),
        (gzip.compress(SAMPLE.read_bytes())[:-20], "damaged or cut short"),
        (b"BZh91AY&SY and no more", "damaged or cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_refused(content, cause, tmp_path):
    (tmp_path / "map").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_map(tmp_path / "map")


@pytest.mark.parametrize("name", ["absent.osm", "."])
def test_what_is_no_file_is_refused(name, tmp_path):
    with pytest.raises(InputError, match="can't be read"):
        read_map(tmp_path / name)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_limit_on_size_holds_once_unpacked(pack, tmp_path, monkeypatch):
    monkeypatch.setattr(packing, "MOST_BYTES", 1 << 20)
    (tmp_path / "map").write_bytes(pack(b" " * (2 << 20)))
    with pytest.raises(InputError, match="may hold 1 MB"):
        read_map(tmp_path / "map")


scraps = st.recursive(st.none() | st.integers() | st.floats() | st.text(max_size=2), st.lists, max_leaves=8)


@given(st.data(), scraps)
def test_a_map_with_any_value_replaced_is_refused_or_can_be_saved_again(choices, scrap):
    data = parent = sample()
    key = choices.draw(st.sampled_from(sorted(data)))
    while isinstance(parent[key], list) and parent[key] and choices.draw(st.integers(0, 5)):
        parent, key = parent[key], choices.draw(st.integers(0, len(parent[key]) - 1))
    parent[key] = scrap
    try:
        ground = ground_from_data(data)
    except InputError:
        return
    assert ground_from_data(ground_to_data(ground)) == ground
