"""Time and weigh importing GeoJSON at 10 MB and ten times that, and a city beside OSMnx.

Each import runs in a process of its own. Seconds are the processor's, with the loading of libraries.
The city is Porto Alegre, if RALLYPOINT_DATA is set; OSMnx comes with the `bench` extra.
Give `geojson` or `city` to run only that part.
"""

import json
import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path
from random import Random

import osmium

OURS = "from rallypoint.maps.reading import read_map; read_map(path)"
BARE = (
    "import json, shapely.geometry as g; [g.shape(f['geometry']) for f in json.load(open(path))['features']]"
)
OSMNX = "import osmnx; osmnx.graph_from_xml(path, retain_all=True)"
GAUGE = (
    "import resource, sys, time; path = sys.argv[1]; {}; "
    "print(time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
)
PEAK_UNITS_PER_MB = 1 << 20 if sys.platform == "darwin" else 1 << 10


def row(what, code, path):
    seconds, peak = subprocess.check_output([sys.executable, "-c", GAUGE.format(code), path]).split()
    size = path.stat().st_size / 1e6
    print(
        f"{what:44}{size:8.1f} MB file{float(seconds):8.2f} s{int(peak) / PEAK_UNITS_PER_MB:8.0f} MB peak",
        flush=True,
    )


def write_town(path, side):
    """Each block has two winding streets of five points, and a house."""
    dice = Random(1)

    def at(x, y):
        return [round(9 + x / 1000, 7), round(45 + y / 1000, 7)]

    def features():
        for x in range(side):
            for y in range(side):
                for east, north in (1, 0), (0, 1):
                    bends = [
                        at(x + east * t + dice.random() / 20, y + north * t + dice.random() / 20)
                        for t in (0.25, 0.5, 0.75)
                    ]
                    tags = {"highway": "residential", "name": f"Street {x if north else y}"}
                    yield "LineString", [at(x, y), *bends, at(x + east, y + north)], tags
                corners = (0.3, 0.3), (0.5, 0.3), (0.5, 0.5), (0.3, 0.5), (0.3, 0.3)
                yield "Polygon", [[at(x + east, y + north) for east, north in corners]], {"building": "yes"}

    with path.open("w") as stream:
        stream.write('{"type": "FeatureCollection", "features": [')
        for number, (kind, coordinates, tags) in enumerate(features()):
            feature = {
                "type": "Feature",
                "properties": tags,
                "geometry": {"type": kind, "coordinates": coordinates},
            }
            stream.write("," * bool(number) + json.dumps(feature, separators=(",", ":")))
        stream.write("]}")


def write_streets(city, path):
    """The city's whole streets as XML. OSMnx reads no PBF, and refuses a way that lacks a node."""
    nodes = {node.id for node in osmium.FileProcessor(city, osmium.osm.NODE)}
    ways = osmium.FileProcessor(city, osmium.osm.WAY).with_filter(osmium.filter.KeyFilter("highway"))
    streets = {way.id: [node.ref for node in way.nodes] for way in ways}
    streets = {way: refs for way, refs in streets.items() if nodes.issuperset(refs)}
    used = set().union(*streets.values())
    with osmium.SimpleWriter(path) as writer:
        for each in osmium.FileProcessor(city, osmium.osm.NODE | osmium.osm.WAY):
            if each.id in (used if each.is_node() else streets):
                writer.add(each)


def main(parts):
    with tempfile.TemporaryDirectory() as folder:
        for side in (126, 398) if "geojson" in parts else ():
            write_town(town := Path(folder, "town.geojson"), side)
            row(f"GeoJSON, {3 * side * side:,} features", OURS, town)
            row("  json and shapely, with nothing joined", BARE, town)
        if "city" in parts and (data := os.environ.get("RALLYPOINT_DATA")):
            row("Porto Alegre, PBF", OURS, city := Path(data, "maps", "porto-alegre.osm.pbf"))
            write_streets(city, streets := Path(folder, "streets.osm"))
            row("its streets, XML", OURS, streets)
            if find_spec("osmnx"):
                row("  OSMnx", OSMNX, streets)


if __name__ == "__main__":
    main(sys.argv[1:] or ["geojson", "city"])
