"""Joins points to polygons with Shapely's STRtree. Its arguments are two files of WKT lines, and the runs."""

import json
import statistics
import sys
import time
from pathlib import Path

import shapely


def timed(work):
    wall, cpu = time.perf_counter(), time.process_time()
    result = work()
    return result, 1000 * (time.perf_counter() - wall), 1000 * (time.process_time() - cpu)


texts = [Path(path).read_text().splitlines() for path in sys.argv[1:3]]
(points, polygons), reading, _ = timed(lambda: [shapely.from_wkt(lines) for lines in texts])
# A tree of the points is the quick way round: the polygons that query it are prepared.
tree = shapely.STRtree(points)
first = timed(lambda: shapely.STRtree(points).query(polygons, predicate="contains").shape[1])
again = [timed(lambda: tree.query(polygons, predicate="contains")) for _ in range(int(sys.argv[3]))]
result = {"pairs": first[0], "reading": reading, "first": first[1], "firstCpu": first[2]}
result |= {name: statistics.median(run[i] for run in again) for i, name in [(1, "again"), (2, "againCpu")]}
print(json.dumps({"name": f"Shapely {shapely.__version__}", **result}))
