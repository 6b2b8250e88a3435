"""GeoSPARQL against Shapely and pyproj, on a server that this script starts.

After `npm run build`, and `pip install -r test/clients/requirements.txt`, run it with Python.
"""

import itertools
import json
import random
import subprocess
import unittest
from pathlib import Path
from urllib.request import Request, urlopen

import numpy as np
import shapely
from pyproj import Geod
from shapely.geometry import Point, mapping, shape

HERE = Path(__file__).parent
GEOD = Geod(ellps="WGS84")
EPSG = "<http://www.opengis.net/def/crs/EPSG/0/4326>"
PREFIXES = """PREFIX geo: <http://www.opengis.net/ont/geosparql#>
PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/>
"""
RELATIONS = "equals disjoint intersects touches within contains overlaps crosses".split()
SMALL = shapely.from_wkt([
    "POINT EMPTY", "POLYGON EMPTY", "GEOMETRYCOLLECTION EMPTY",
    "POINT(0 0)", "POINT(1 1)", "POINT(3 3)", "POINT(2 3)", "POINT(9 9)", "MULTIPOINT(1 1, 9 9)", "MULTIPOINT(1 1, 3 3)",
    "LINESTRING(0 0, 6 0)", "LINESTRING(3 0, 9 0)", "LINESTRING(-1 -1, 7 7)", "LINESTRING(0 6, 6 0)",
    "LINESTRING(2 2, 4 2, 4 4, 2 4, 2 2)", "MULTILINESTRING((1 5, 1 1), (1 1, 0 0))",
    "POLYGON((0 0, 6 0, 6 6, 0 6, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2))", "POLYGON((2 2, 2 4, 4 4, 4 2, 2 2))",
    "POLYGON((0 0, 6 0, 6 6, 0 6, 0 0))", "POLYGON((3 3, 9 3, 9 9, 3 3))",
    "MULTIPOLYGON(((0 0, 1 0, 1 1, 0 0)), ((6 6, 8 6, 8 8, 6 6)))",
    "GEOMETRYCOLLECTION(POLYGON((0 0, 4 0, 4 6, 0 6, 0 0)), POLYGON((2 0, 6 0, 6 6, 2 6, 2 0)))",
    "GEOMETRYCOLLECTION(POINT(9 9), LINESTRING(7 0, 7 8), POLYGON((1 3, 1 5, 5 5, 5 3, 1 3)))",
]).tolist()  # fmt: skip
# GEOS 3.14 relates a collection of overlapping polygons unlike their union, so it is given the union.
MERGED = [*SMALL[:-2], shapely.union_all(SMALL[-2]), SMALL[-1]]


def cut_at_antimeridian(geometry):
    """The atlas lets rings jump from 180 to -180, where the standards want them cut."""
    if geometry.bounds[2] - geometry.bounds[0] < 350 or geometry.bounds[1] < -80:
        return geometry
    whole = shapely.make_valid(shapely.transform(geometry, lambda at: np.c_[at[:, 0] % 360, at[:, 1]]))
    west = shapely.transform(whole & shapely.box(180, -90, 360, 90), lambda at: at - (360, 0))
    return (whole & shapely.box(0, -90, 180, 90)) | west


def setUpModule():
    global endpoint, NAMES, COUNTRIES, PLACES
    server = subprocess.Popen(["node", HERE / "serve.js"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    unittest.addModuleCleanup(server.communicate)
    endpoint = server.stdout.readline().decode().strip()
    program = "import('../support/atlas.js').then((m) => console.log(JSON.stringify(m.atlas('countries'))))"
    features = json.loads(subprocess.check_output(["node", "-e", program], cwd=HERE))["features"]
    NAMES = [feature["properties"]["name"] for feature in features]
    COUNTRIES = [cut_at_antimeridian(shape(feature["geometry"])).buffer(0) for feature in features]
    dice = random.Random(1)
    corners = shapely.get_coordinates(COUNTRIES)[::20]
    middles = (shapely.get_coordinates(COUNTRIES)[1::20][: len(corners) - 1] + corners[:-1]) / 2
    anywhere = [(dice.uniform(-180, 180), dice.uniform(-90, 90)) for _ in range(2000)]
    PLACES = shapely.points([*corners, *middles, *anywhere]).tolist()
    for name, geometries in {"small": SMALL, "country": COUNTRIES, "place": PLACES}.items():
        triples = (f"<urn:{i}> <urn:{name}> {literal(one, i)} ." for i, one in enumerate(geometries))
        post("update", "INSERT DATA {" + "\n".join(triples) + "}")


def literal(geometry, notation=0):
    """In turn: WKT, WKT with the latitude first, and GeoJSON."""
    if notation % 3 == 2:
        return json.dumps(json.dumps(mapping(geometry))) + "^^geo:geoJSONLiteral"
    if notation % 3 == 1:
        return f'"{EPSG} {exact_wkt(swapped(geometry))}"^^geo:wktLiteral'
    return f'"{exact_wkt(geometry)}"^^geo:wktLiteral'


def exact_wkt(geometry):
    if geometry.is_empty or geometry.geom_type == "GeometryCollection":
        return geometry.wkt
    def text(nested):
        if isinstance(nested[0], float):
            return " ".join(map(repr, nested))
        return f"({', '.join(map(text, nested))})"
    coordinates = mapping(geometry)["coordinates"]
    return geometry.geom_type + text([coordinates] if geometry.geom_type == "Point" else coordinates)


def swapped(geometry):
    return shapely.transform(geometry, lambda positions: positions[:, ::-1])


def post(kind, text):
    headers = {"Content-Type": f"application/sparql-{kind}", "Accept": "application/sparql-results+json"}
    with urlopen(Request(endpoint, (PREFIXES + text).encode(), headers)) as response:
        return response.read()


def value(term):
    text, datatype = term["value"], term.get("datatype", "").split("#")[-1]
    if datatype == "wktLiteral":
        geometry = shapely.from_wkt(text.removeprefix(EPSG))
        return swapped(geometry) if text.startswith(EPSG) else geometry
    readers = {"geoJSONLiteral": shapely.from_geojson, "double": float, "boolean": json.loads}
    return readers[datatype](text) if datatype else int(text.removeprefix("urn:"))


def select(columns, where=""):
    head = " ".join(f"({column} AS ?c{i})" for i, column in enumerate(columns))
    rows = json.loads(post("query", f"SELECT {head} {{ {where} }}"))["results"]["bindings"]
    return [tuple(row.get(f"c{i}") and value(row[f"c{i}"]) for i in range(len(columns))) for row in rows]


def pairs(first, second, condition="true"):
    return f"?i <urn:{first}> ?a . ?j <urn:{second}> ?b FILTER ({condition})"


def country(name):
    return COUNTRIES[NAMES.index(name)]


def distance(a, b, step):
    """By brute force over positions `step` degrees apart, so it is a little too long."""
    ours, theirs = (shapely.get_coordinates(shapely.segmentize(one, step)) for one in (a, b))
    starts, ends = np.repeat(ours, len(theirs), axis=0), np.tile(theirs, (len(ours), 1))
    return GEOD.inv(*starts.T, *ends.T)[2].min()


class Relations(unittest.TestCase):
    def test_every_kind_of_geometry_with_every_other(self):
        for name in RELATIONS:
            call = f"geof:sf{name.title()}(?a, ?b)"
            expected = {
                (i, j, bool(getattr(shapely, name)(a, b)))
                for (i, a), (j, b) in itertools.product(enumerate(MERGED), repeat=2)
            }
            with self.subTest(name):
                self.assertEqual(set(select(["?i", "?j", call], pairs("small", "small"))), expected)
                joined = select(["?i", "?j"], pairs("small", "small", call))
                self.assertEqual(sorted(joined), sorted((i, j) for i, j, holds in expected if holds))

    def test_whole_matrices(self):
        cases = itertools.product(enumerate(MERGED), repeat=2)
        rows = " ".join(f'(<urn:{i}> <urn:{j}> "{a.relate(b)}")' for (i, a), (j, b) in cases)
        where = f"VALUES (?i ?j ?m) {{ {rows} }} " + pairs("small", "small", "!COALESCE(geof:relate(?a, ?b, ?m), false)")
        self.assertEqual(select(["?i", "?j"], where), [])

    def test_joins_of_countries_and_places_on_and_near_their_borders(self):
        tree = shapely.STRtree(COUNTRIES)
        cases = [("place", PLACES, name) for name in ("within", "touches", "intersects")]
        for first, geometries, name in [*cases, ("country", COUNTRIES, "touches")]:
            found = select(["?i", "?j"], pairs(first, "country", f"geof:sf{name.title()}(?a, ?b)"))
            expected = sorted(map(tuple, tree.query(geometries, predicate=name).T.tolist()))
            self.assertGreater(len(expected), 500)
            self.assertEqual(sorted(found), expected, name)


class Constructions(unittest.TestCase):
    def assert_same(self, found, expected, case):
        if expected.is_empty or found.is_empty:
            return self.assertEqual(found.is_empty, expected.is_empty, case)
        self.assertLess(shapely.hausdorff_distance(found, expected), 1e-9, case)
        self.assertAlmostEqual(shapely.union_all([found]).area, shapely.union_all([expected]).area, 7, case)

    def test_of_one_geometry(self):
        names = ["centroid", "envelope", "convexHull", "asWKT", "asGeoJSON"]
        for kind, geometries in {"small": SMALL, "country": COUNTRIES}.items():
            for i, *found in select(["?i", *(f"geof:{name}(?a)" for name in names)], f"?i <urn:{kind}> ?a"):
                one = geometries[i]
                for name, ours, theirs in zip(names, found, [one.centroid, one.envelope, one.convex_hull, one, one]):
                    self.assert_same(ours, theirs, (name, kind, i))

    def test_overlays(self):
        names = ["intersection", "union", "difference"]
        columns = ["?i", "?j", *(f"geof:{name}(?a, ?b)" for name in names)]
        for kind, geometries in {"small": SMALL, "country": COUNTRIES}.items():
            for i, j, *found in select(columns, pairs("small", kind, "true" if kind == "small" else "geof:sfIntersects(?a, ?b)")):
                # GEOS fails on some overlays of an empty geometry with a collection.
                a, b = (Point(50, 89) if one.is_empty else one for one in (SMALL[i], geometries[j]))
                for name, ours in zip(names, found):
                    parts = shapely.get_parts(getattr(shapely, name)(a, b))
                    expected = shapely.GeometryCollection([part for part in parts if part != Point(50, 89)])
                    self.assert_same(ours, expected, (name, kind, i, j))

    def test_buffers_in_degrees(self):
        for i, found in select(["?i", "geof:buffer(?a, 0.5, uom:degree)"], "?i <urn:small> ?a"):
            self.assertLess((found ^ SMALL[i].buffer(0.5)).area, 1e-3, i)

    def test_a_buffer_in_metres_keeps_its_distance_across_the_antimeridian_and_around_a_pole(self):
        line = shapely.from_wkt("LINESTRING(170 60, 179.9 62)")
        cases = [(Point(16, 48), 100), (Point(179.5, -17), 2e5), (Point(30, 89), 5e5), (line, 5e4)]
        for geometry, radius in [*cases, (country("Fiji"), 3e4), (country("Austria"), -2e4)]:
            [(found,)] = select([f"geof:buffer({literal(geometry)}, {radius}, uom:metre)"])
            self.assertTrue(found.is_valid and -180 <= found.bounds[0] and found.bounds[2] <= 180)
            self.assertTrue(found.covers(geometry) if radius > 0 else geometry.covers(found))
            outline = [at for at in shapely.get_coordinates(found) if abs(at[0]) < 180 and at[1] < 90]
            for at in outline[:: len(outline) // 10]:
                self.assertAlmostEqual(distance(Point(at), geometry, 0.02) / abs(radius), 1, delta=0.005)


class Measures(unittest.TestCase):
    def test_areas_and_lengths(self):
        for kind, geometries in {"small": SMALL[:-2], "country": COUNTRIES}.items():
            rows = select(["?i", "geof:metricArea(?a)", "geof:metricLength(?a)"], f"?i <urn:{kind}> ?a")
            for i, area, length in (row for row in rows if row[0] < len(geometries)):
                one = shapely.orient_polygons(geometries[i])
                is_area = one.area > 0
                self.assertAlmostEqual(area, GEOD.geometry_area_perimeter(one)[0] if is_area else 0, delta=1)
                lines = one.boundary if is_area else one
                self.assertAlmostEqual(length, GEOD.geometry_length(lines) if one.length else 0, delta=1e-3)

    def test_a_ring_that_jumps_the_antimeridian_is_measured_the_short_way(self):
        ring = shapely.from_wkt("POLYGON((179 0, -179 0, -179 1, 179 1, 179 0))")
        [(area,)] = select([f"geof:metricArea({literal(ring)})"])
        self.assertAlmostEqual(area, abs(GEOD.geometry_area_perimeter(ring)[0]), delta=1)

    def test_places_within_a_distance(self):
        positions = shapely.get_coordinates(PLACES)
        for x, y, radius in [(16, 48, 9e5), (179.9, -17, 1e6), (-180, 66, 8e5), (0, 89, 7e5), (10, 0, 1.5e7)]:
            call = f"geof:metricDistance(?a, {literal(Point(x, y), 1)})"
            found = dict(select(["?i", call], f"?i <urn:place> ?a FILTER ({call} < {radius})"))
            metres = GEOD.inv(*positions.T, *np.full(positions.shape, (x, y)).T)[2]
            self.assertEqual(sorted(found), np.flatnonzero(metres < radius).tolist())
            np.testing.assert_allclose(list(found.values()), metres[list(found)], atol=1e-6)

    def test_distances_to_edges(self):
        places = [Point(-179, -20), Point(0, 90), Point(-30, 40), Point(28.3, -29.6)]
        names = ["Fiji", "Iceland", "South Africa"]
        cases = [(place, country(name), 0.005) for place in places for name in names]
        for a, b in [("Iceland", "Ireland"), ("Fiji", "Vanuatu"), ("Cyprus", "Jamaica")]:
            cases.append((country(a), country(b), 0.1))
        for a, b, step in cases:
            [(found,)] = select([f"geof:distance({literal(a)}, {literal(b, 2)}, uom:metre)"])
            expected = distance(a, b, step)
            self.assertTrue(expected - (step * 111e3) ** 2 / expected <= found <= expected + 1e-3, (found, expected))


if __name__ == "__main__":
    unittest.main()
