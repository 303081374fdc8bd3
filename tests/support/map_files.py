"""One small village, written in each format that maps come in.

It lies on the equator, where a thousandth of a degree is 111.32 m east and 110.57 m north.
"""

import json

EAST_METRES, NORTH_METRES = 111.32, 110.57
STREETS = {"High Street": [(0, 0), (2, 0), (4, 0)], "Mill Lane": [(2, 0), (2, 3)]}
STREETS_KM = (4 * EAST_METRES + 3 * NORTH_METRES) / 1000
HALL = [(1, 1), (1.2, 1), (1.2, 1.2), (1, 1.2), (1, 1)]
WELL = (2, 3)


def degrees(x, y):
    return [9 + x / 1000, y / 1000]


def feature(kind, coordinates, **properties):
    return {
        "type": "Feature",
        "properties": properties,
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", **more, "features": features}, ensure_ascii=False)


def village_features(place=degrees):
    return [
        *(feature("LineString", [place(*at) for at in line], name=name) for name, line in STREETS.items()),
        feature("Polygon", [[place(*at) for at in HALL]]),
        feature("Point", place(*WELL), name="Café"),
    ]


def village_kml():
    def at(vertices):
        return (
            "<coordinates>" + "\n".join("{}, {},12".format(*degrees(*v)) for v in vertices) + "</coordinates>"
        )

    high, mill = STREETS.values()
    fixes = "".join("<gx:coord>{} {} 5</gx:coord>".format(*degrees(*v)) for v in mill)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>Streets</name>
<Placemark><name>High Street</name><MultiGeometry>
<LineString>{at(high)}</LineString></MultiGeometry></Placemark>
<Placemark><name>Mill Lane</name><gx:Track>{fixes}</gx:Track></Placemark></Folder>
<Placemark><Polygon><outerBoundaryIs><LinearRing>{at(HALL)}</LinearRing></outerBoundaryIs></Polygon></Placemark>
<Placemark><name><![CDATA[Café]]></name><Point>{at([WELL])}</Point></Placemark></Document></kml>"""


def village_gpx():
    def at(tag, vertex, inner=""):
        return '<{0} lon="{2}" lat="{3}">{1}</{0}>'.format(tag, inner, *degrees(*vertex))

    high, mill = STREETS.values()
    well = at("wpt", WELL, "<name>Café</name>")
    fixes = at("trkpt", mill[0], "<time>2024-05-18T23:59:30+02:00</time>") + "\n"
    fixes += at("trkpt", mill[1], "<time>2024-05-18T22:01:00.5</time>")
    return f"""<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1">{well}
<rte><name>High Street</name>{"".join(at("rtept", vertex) for vertex in high)}</rte>
<trk><name>Mill Lane</name><trkseg>{fixes}</trkseg></trk></gpx>"""


def grid_geojson(side):
    """Streets 111 m apart that cross with no vertex in common."""
    lines = [[(at, -0.5), (at, side - 0.5)] for at in range(side)]
    lines += [[(y, x) for x, y in line] for line in lines]
    return collection(feature("MultiLineString", [[degrees(*at) for at in line] for line in lines]))


def graphml(nodes, edges, crs="epsg:4326", direction="directed"):
    """Nodes are {id: (x, y)}, and edges (source, target, attributes). networkx writes it, as for OSMnx."""
    import networkx as nx

    graph = (nx.MultiDiGraph if direction == "directed" else nx.MultiGraph)(crs=crs)
    graph.add_nodes_from((node, {"x": str(x), "y": str(y)}) for node, (x, y) in nodes.items())
    graph.add_edges_from(edges)
    return "\n".join(nx.generate_graphml(graph))


def grid_graphml(side):
    nodes = {x * side + y: degrees(x, y) for x in range(side) for y in range(side)}
    pairs = [
        (a, b) for a in nodes for b in nodes if abs(a // side - b // side) + abs(a % side - b % side) == 1
    ]
    return graphml(nodes, [(a, b, {"highway": "residential"}) for a, b in pairs])


def robocup_city(side):
    """Squares of 50 m. Those in an even row or column are roads, and the rest buildings. Ids are x_y."""
    cells = [(x, y) for x in range(side) for y in range(side)]
    nodes = "".join(
        f'<gml:Node gml:id="n{x}_{y}"><gml:pointProperty><gml:Point><gml:coordinates>{50 * x},{50 * y}'
        "</gml:coordinates></gml:Point></gml:pointProperty></gml:Node>\n"
        for x in range(side + 1)
        for y in range(side + 1)
    )
    edges = "".join(
        f'<gml:Edge gml:id="{way}{x}_{y}"><gml:directedNode orientation="-" xlink:href="#n{x}_{y}"/>'
        f'<gml:directedNode orientation="+" xlink:href="#n{x + east}_{y + 1 - east}"/></gml:Edge>\n'
        for x in range(side + 1)
        for y in range(side + 1)
        for way, east in (("e", 1), ("u", 0))
        if x + east <= side and y + 1 - east <= side
    )
    faces = {"road": "", "building": ""}
    for x, y in cells:
        kind = "building" if x % 2 and y % 2 else "road"
        sides = [
            ("+", f"e{x}_{y}", (x, y - 1)),
            ("+", f"u{x + 1}_{y}", (x + 1, y)),
            ("-", f"e{x}_{y + 1}", (x, y + 1)),
            ("-", f"u{x}_{y}", (x - 1, y)),
        ]
        face = "".join(
            f'<gml:directedEdge orientation="{sign}" xlink:href="#{edge}"'
            + ' rcr:neighbour="{}_{}"'.format(*beside) * (beside in cells)
            + "/>"
            for sign, edge, beside in sides
        )
        faces[kind] += f'<rcr:{kind} gml:id="{x}_{y}"><gml:Face>{face}</gml:Face></rcr:{kind}>\n'
    lists = {"node": nodes, "edge": edges, **faces}
    body = "".join(f"<rcr:{name}list>{content}</rcr:{name}list>" for name, content in lists.items())
    return f'<rcr:map xmlns:rcr="urn:roborescue:map:gml">{body}</rcr:map>'


def robocup_scenario(**locations):
    entries = (
        f'<scenario:{kind} scenario:location="{at}"/>' for kind, ats in locations.items() for at in ats
    )
    namespace = 'xmlns:scenario="urn:roborescue:map:scenario"'
    return f"<scenario:scenario {namespace}>{''.join(entries)}</scenario:scenario>"
