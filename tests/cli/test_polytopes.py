"""The commands above three dimensions, and voronoi."""

import json
import sys
from itertools import product
from math import factorial

import numpy as np
import pytest
import scipy.spatial
import shapely
import trimesh
from support import ROOT, hull, run


def text(rows):
    return "".join(" ".join(map(repr, row)) + "\n" for row in np.asarray(rows).tolist())


def result(command, rows, *arguments):
    return json.loads(run(command, "--format", "json", *arguments, stdin=text(rows)).stdout)


GRID = list(product(range(3), repeat=4))
CLOUD = np.random.default_rng(0).normal(size=(60, 4))


def test_a_wide_table_needs_dim():
    path = ROOT / "tests/data/geometry/simplex-10d.txt"
    assert "--dim" in run("hull", path).stderr
    simplex = hull(path, "--dim", 10)
    assert len(simplex["vertices"]) == 11
    assert simplex["volume"] == pytest.approx(2 / factorial(10))


def test_a_hull_is_written_verified_and_queried(tmp_path):
    points, mesh = tmp_path / "grid.txt", tmp_path / "hull.off"
    points.write_text(text(GRID))
    run("hull", points, "--dim", 4, "-o", mesh)
    assert "yes" in run("verify", points, mesh, "--dim", 4).stdout
    wrong = run("verify", "-", mesh, "--dim", 4, stdin=text([*GRID, (1, 1, 1, 3)]), status=1)
    assert "point 81 lies outside, by 1" in wrong.stdout
    places = run("classify", points, "-", "--dim", 4, stdin="1 1 1 1\n1 1 1 2\n1 1 1 2.1\n")
    assert places.stdout.split() == ["inside", "on", "outside"]


def test_halfspaces():
    rows = [(*signs, -1) for signs in product((-1, 1), repeat=5)]
    region = result("halfspace", [*rows, (1, 0, 0, 0, 0, -1)], "--dim", 5)
    assert (len(region["corners"]), region["redundant"]) == (10, [32])
    assert region["volume"] == pytest.approx(2**5 / factorial(5))


ORACLE = """
import random, sys, numpy
points = numpy.loadtxt(sys.argv[1])
random.seed(0)
for line in sys.stdin:
    kind, *indices = line.split()
    assert kind == "orient"
    first, *rest = points[list(map(int, indices))]
    print(int((numpy.linalg.det(rest - first) > 1e-9) != (random.random() < 0.05)), flush=True)
"""


def test_an_oracle_process_and_its_journal(tmp_path):
    (tmp_path / "oracle.py").write_text(ORACLE)
    (tmp_path / "points").write_text(text(CLOUD[:20]))
    job = ["--count", 20, "--dim", 4, "--error-rate", 0.05, "--journal", tmp_path / "journal"]
    exact = result("hull", CLOUD[:20], "--dim", 4)["facets"]
    for oracle in f"{sys.executable} {tmp_path}/oracle.py {tmp_path}/points", "false":
        assert hull("--oracle", oracle, *job)["facets"] == exact
    assert result("hull", CLOUD[:20], "--dim", 4, "--noise", 0.2)["facets"] == exact


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("hull --dim 4 --max-facets 20", "limit of 20 facets"),
        ("hull --dim 4 --format ply", "cannot hold"),
        ("hull --dim 4 --max-vertices 8", "two or three dimensions"),
        ("hull --dim 4 --noise 0.1 --algorithm paper", "paper"),
        ("voronoi --dim 4", "2D or 3D"),
        ("voronoi --box 0,0,1,1", "points are 3D"),
        ("voronoi --dim 2 --box 1,1,0,0", "from 1 to 0 in x"),
    ],
)
def test_refusals(arguments, message):
    status = 4 if "max-facets" in arguments else 2
    assert message in run(*arguments.split(), stdin=text(CLOUD), status=status).stderr


@pytest.mark.parametrize("furthest", [[], ["--furthest-site"]])
def test_delaunay_in_all_axes(furthest):
    ours = result("delaunay", CLOUD[:, :3], "--all-axes", *furthest)["facets"]
    theirs = scipy.spatial.Delaunay(CLOUD[:, :3], bool(furthest)).simplices
    assert sorted(map(sorted, ours)) == sorted(map(sorted, theirs.tolist()))


def test_cells_of_equal_and_collinear_sites():
    sites = [(0, 0), (2, 0), (0, 0), (4, 0)]
    cells = result("voronoi", sites, "--box", "0,0,4,1")["cells"]
    assert [cell["area"] for cell in cells] == [1, 2, 0, 1]
    assert [cell["neighbors"] for cell in cells] == [[1], [0, 3], [], [1]]
    assert [cell["area"] for cell in result("voronoi", sites)["cells"]] == [None, None, 0, None]


def test_geojson_cells_tile_the_box():
    done = run("voronoi", "--box", "-4,-4,4,4", "--format", "geojson", stdin=text(CLOUD[:, :2]))
    cells = shapely.from_geojson(done.stdout).geoms
    assert all(cell.contains(shapely.Point(p[:2])) for cell, p in zip(cells, CLOUD, strict=True))
    assert shapely.union_all(cells).area == pytest.approx(64) == sum(cell.area for cell in cells)


def test_a_mesh_of_cells_fills_the_box(tmp_path):
    run("voronoi", "--box", "-4,-4,-4,4,4,4", "-o", tmp_path / "c.ply", stdin=text(CLOUD[:, :3]))
    assert trimesh.load(tmp_path / "c.ply", process=False).volume == pytest.approx(512)
