import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from mgrs import MGRS
from pyproj import Geod

from rallypoint.maps.files import InputError
from rallypoint.maps.frame import Frame
from rallypoint.maps.positions import Notation, read_lat_lon, read_position, show_lat_lon, show_position

GEOTRANS = MGRS()


def metres_apart(one, other):
    return Geod(ellps="WGS84").inv(*one[::-1], *other[::-1])[2]


@given(st.integers(-7999, 8399), st.integers(-17999, 17999))
@example(6039, 532)  # Bergen, in the widened zone 32.
@example(7892, 1193)  # Svalbard.
@example(7892, 850)
@example(-1, -7850)
def test_grid_references_agree_with_geotrans(lat, lon):
    place = lat / 100 + 0.00137, lon / 100 + 0.00171
    theirs = GEOTRANS.toMGRS(*place)
    assert show_lat_lon(*place, Notation.mgrs).replace(" ", "").zfill(15) == theirs
    zone, _, east, north = GEOTRANS.MGRSToUTM(theirs)
    ours = show_lat_lon(*place, Notation.utm).split()
    assert ours[0] == f"{zone}{theirs[2]}"
    assert [int(metres) for metres in ours[1:]] == pytest.approx([east, north], abs=1)
    for text in theirs, *(show_lat_lon(*place, notation) for notation in Notation):
        assert metres_apart(read_lat_lon(text), place) < 1.5


@pytest.mark.parametrize(
    "text",
    [
        "-33.8575, 151.215",
        "(−33.8575 151.215)",
        "-33,8575; 151,215",
        "-33,8575 151,215",
        "33°51'27\"S 151°12'54\"E",
        "S 33° 51.45\u2032, E 151° 12.9\u2032",
        "151.215e 33.8575s",
        "-33 51 27 151 12 54",
    ],
)
def test_latitude_and_longitude_are_read_as_people_type_them(text):
    assert read_lat_lon(text) == pytest.approx((-33.8575, 151.215))


def test_grid_references_are_read_as_people_type_them():
    on_the_meridian = 0, 9  # Zone 32's, at the equator.
    for text in (
        "32N 500000 0",
        "zone 32 north 500000mE 0mN",
        "32 south 500000, 10000000",
        "32n nf 00000 00000",
    ):
        assert metres_apart(read_lat_lon(text), on_the_meridian) < 1
    assert metres_apart(read_lat_lon("32NNF0000"), on_the_meridian) == pytest.approx(707, abs=1)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("151.2, -33.8", "latitude comes first"),
        ("56S 334873 6252266", "southern hemisphere"),
        ("32T 4843980 373090", "easting has six digits"),
        ("32T AP 73090 43980", "no square AP"),
        ("32T LP 7308 439", "as many digits"),
        ("61T 373090 4843980", "1 to 60"),
        ("43 61 0, 7 0 0", "not a position"),
        ("the old mill", "not a position"),
    ],
)
def test_a_wrong_position_gets_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_lat_lon(text)


def test_a_map_gives_positions_only_if_it_has_a_place_on_earth():
    assert show_position((0, 0), Frame(43.738, 7.424)) == "43.73800, 7.42400"
    assert read_position("43.738 7.424", Frame(43.738, 7.424)) == pytest.approx((0, 0))
    assert show_position((0, 0), Frame(88, 1), Notation.mgrs) == "88.00000, 1.00000"
    assert show_position((3, 4), None) == "x 3 m, y 4 m (this map has no place on Earth)"
    with pytest.raises(InputError, match="no place on Earth"):
        read_position("43.738 7.424", None)
