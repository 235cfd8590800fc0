"""--tolerance, --max-vertices and --geographic, and the notes that point to them."""

import json

import numpy as np
import pytest
import shapely
from support import DATA, hull, run
from support.measures import closes_up

GEOMETRY = DATA / "geometry"


@pytest.mark.parametrize(
    ("name", "dimension", "vertices", "faces"),
    [("rotated-cube", 3, 8, 6), ("rotated-lattice", 3, 8, 6), ("tilted-rectangle", 2, 4, 1)],
)
def test_auto(name, dimension, vertices, faces, tmp_path):
    path = GEOMETRY / f"{name}.txt"
    result = hull(path, "--tolerance", "auto")
    assert (result["dimension"], len(result["vertices"])) == (dimension, vertices)
    assert [len(face) for face in result["faces"]] == [4] * faces
    assert result["distance"] <= result["tolerance"] < 1e-13
    for suffix in "off", "ply", "obj":
        out = tmp_path / f"hull.{suffix}"
        assert not run("hull", path, "--tolerance=auto", "--faces=polygons", "-o", out).stderr
        run("verify", path, out, status=1)
        run("verify", path, out, "--tolerance", "auto")
    assert (tmp_path / "hull.obj").read_text().count("\nf ") == faces


def test_auto_goes_by_the_type_in_the_file(tmp_path):
    points = np.loadtxt(GEOMETRY / "rotated-lattice.txt").astype("f4")
    np.save(tmp_path / "single.npy", points)
    np.save(tmp_path / "double.npy", points.astype("f8"))
    header = f"ply\nformat binary_big_endian 1.0\nelement vertex {len(points)}\n"
    header += "".join(f"property float {axis}\n" for axis in "xyz") + "end_header\n"
    (tmp_path / "single.ply").write_bytes(header.encode() + points.astype(">f4").tobytes())
    for name in "single.npy", "single.ply", "double.npy":
        assert (len(hull(tmp_path / name, "--tolerance=auto")["faces"]) == 6) == ("single" in name)


def test_a_noisy_hull_takes_a_tolerance_too():
    assert (
        len(hull(GEOMETRY / "rotated-lattice.txt", "--tolerance=auto", "--noise=0.1")["faces"]) == 6
    )


def test_halfspaces():
    path = GEOMETRY / "icosahedron.halfspaces.txt"
    exact, merged = (
        json.loads(run("halfspace", path, "--format=json", *flags).stdout)
        for flags in ([], ["--tolerance=auto"])
    )
    assert closes_up(exact["faces"])
    assert closes_up(merged["faces"])
    assert (len(merged["corners"]), len(merged["faces"])) == (12, 20)
    assert merged["volume"] == pytest.approx(10 / 3 * (3 + 5**0.5))


def test_budget():
    result = hull(GEOMETRY / "round-part.txt", "--max-vertices", 64)
    assert len(result["vertices"]) == 64
    assert result["distance"] < 0.9 * 0.0568


@pytest.mark.parametrize(
    ("points", "parts", "inside", "outside"),
    [
        ("177 -18\n179 -16\n-178 -18\n", 2, [(179.9, -17.5), (-179.9, -17.5)], [(0, -17.5)]),
        ("170 0\n180 0\n180 10\n", 1, [(179, 1)], [(-179, 1)]),
        ("-170 0\n180 0\n180 10\n", 1, [(-179, 1)], [(179, 1)]),
        ("350 0\n10 0\n0 10\n", 1, [(-1, 1), (1, 1)], [(179, 1)]),
        ("0 70\n120 70\n-120 70\n", 1, [(179, 89), (-179, 89), (0, 71)], [(60, 75)]),
        ("5 -70\n125 -70\n-115 -70\n", 1, [(179, -89), (5, -71)], [(65, -75), (0, 89)]),
        ("0 90\n170 60\n-170 60\n", 2, [(175, 89), (-175, 89)], [(0, 89)]),
        ("0 60\n90 60\n180 60\n", 1, [(90, 89), (1, 89)], [(-90, 89)]),
        ("-60 50\n60 50\n0 0\n", 1, [(0, 66)], [(0, 68)]),
    ],
)
def test_geojson_follows_rfc_7946(points, parts, inside, outside):
    for form in "geojson", "wkt":
        text = run("hull", "--geographic", "--format", form, stdin=points).stdout
        read = shapely.from_geojson if form == "geojson" else shapely.from_wkt
        polygons = shapely.get_parts(shapely.get_parts(read(text)))
        assert len(polygons) == parts
        assert all(polygon.is_valid and polygon.exterior.is_ccw for polygon in polygons)
        whole = shapely.union_all(polygons)
        assert shapely.box(-180, -90, 180, 90).covers(whole)
        assert shapely.contains_xy(whole, inside).all()
        assert not shapely.contains_xy(whole, outside).any()


def test_round_the_pole():
    result = hull(GEOMETRY / "ring-at-80N.csv", "--geographic")
    cap = 2 * np.pi * 6371.0088**2 * (1 - np.sin(np.radians(80)))
    assert len(result["vertices"]) == 36
    assert 0.99 * cap < result["area"] < cap


@pytest.mark.parametrize(
    ("command", "name", "option"),
    [
        ("hull", "tilted-rectangle.txt", "--tolerance"),
        ("hull", "ring-at-80N.csv", "--geographic"),
        ("hull", "fiji.geojson", "--geographic"),
        ("hull", "nanoseconds.csv", "integers"),
        ("delaunay", "grid-3x3x2.txt", "only in height"),
        ("hull", "rotated-cube.txt", None),
        ("hull", "round-part.txt", None),
        ("delaunay", "rotated-grid.txt", None),
    ],
)
def test_notes(command, name, option):
    notes = run(command, GEOMETRY / name).stderr
    assert option in notes if option else not notes


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--tolerance=-1", "at least 0"),
        ("--tolerance=nan", "at least 0"),
        ("--max-vertices=0", "--max-vertices"),
        ("--geographic --tolerance=1", "tolerance"),
        ("--geographic --noise=0.1", "noise"),
        ("--geographic --format=stl", "mesh"),
        ("--geographic", "hemisphere"),
    ],
)
def test_refusals(flags, cause):
    assert cause in run("hull", *flags.split(), stdin="0 0\n120 0\n240 0\n", status=2).stderr
