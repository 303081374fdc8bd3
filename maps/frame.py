"""Tie a map's local metres to the globe."""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from rallypoint.maps.geometry import Floats, Position

if TYPE_CHECKING:
    from pyproj import Proj

TRUE_TO_SCALE_KM = 500


@dataclass(frozen=True, slots=True)
class Frame:
    """The WGS84 latitude and longitude of position (0, 0).

    The projection is azimuthal equidistant about that point, so lengths within 50 km of it
    are right to about one part in 100,000, at the poles and across the date line too.
    """

    lat: float
    lon: float

    def to_local(self, lat: float, lon: float) -> Position:
        x, y = _projection(self)(lon, lat)
        return float(x), float(y)

    def to_lat_lon(self, position: Position) -> tuple[float, float]:
        lon, lat = _projection(self)(*position, inverse=True)
        return float(lat), float(lon)

    def project(self, lon_lats: Floats) -> Floats:
        """Turn rows of (longitude, latitude) into rows of (x, y)."""
        return np.column_stack(_projection(self)(lon_lats[:, 0].tolist(), lon_lats[:, 1].tolist()))

    def unproject(self, positions: Floats) -> Floats:
        """Turn rows of (x, y) into rows of (longitude, latitude)."""
        x, y = positions.T.tolist()
        return np.column_stack(_projection(self)(x, y, inverse=True))


def frame_amid(lon_lats: Floats) -> Frame:
    """The mean direction from the Earth's centre, which is right across the date line too."""
    lon, lat = np.radians(lon_lats).T
    x, y, z = (np.cos(lat) * np.cos(lon)).mean(), (np.cos(lat) * np.sin(lon)).mean(), np.sin(lat).mean()
    return Frame(*np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)]).round(3).tolist())


def scale_warnings(metres: Floats) -> list[str]:
    reach_km = np.abs(metres).max() / 1000
    if reach_km <= TRUE_TO_SCALE_KM:
        return []
    return [f"the map reaches {reach_km:,.0f} km from its middle, so lengths near its edges are too long"]


@lru_cache(maxsize=8)
def _projection(frame: Frame) -> "Proj":
    from pyproj import Proj  # Slow to import, and playing a mission never needs it.

    return Proj(proj="aeqd", lat_0=frame.lat, lon_0=frame.lon, ellps="WGS84")
