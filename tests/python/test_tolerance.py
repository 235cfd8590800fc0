"""Hulls and regions at a tolerance, and under a budget of vertices."""

import pickle
from fractions import Fraction
from itertools import product

import dask.array
import numpy as np
import pytest
import surehull.dask
from scipy import spatial
from scipy.spatial.transform import Rotation
from support import DATA
from support.measures import (
    closes_up,
    edges_of,
    enclosed,
    farthest,
    farthest_first,
    from_triangles,
    width,
)
from surehull import ConvexHull, HalfspaceIntersection, convex_hulls, verify

PHI = (1 + 5**0.5) / 2
SLACK = 1e-9


def cyclic(*point):
    signed = {tuple(np.multiply(point, signs) + 0.0) for signs in product((1, -1), repeat=3)}
    return np.array([np.roll(corner, shift) for corner in sorted(signed) for shift in range(3)])


def prism(sides, layers=2, steps=1):
    """With points along its edges, on its sides and on its caps."""
    angles = 2 * np.pi * np.arange(sides + 1) / sides
    ring = np.c_[np.cos(angles), np.sin(angles)]
    rim = np.concatenate([ring[:-1] + (ring[1:] - ring[:-1]) * i / steps for i in range(steps)])
    layer = np.r_[rim, rim / 2] if steps > 1 else rim
    return np.concatenate(
        [np.c_[layer, np.full(len(layer), z)] for z in np.linspace(-1, 1, layers)]
    )


def lattice(*sizes):
    return np.array(list(product(*map(range, sizes))), np.float64)


def on_sphere(count, seed, ndim=3):
    points = np.random.default_rng(seed).normal(size=(count, ndim))
    return points / np.linalg.norm(points, axis=1)[:, None]


SOLIDS = {  # with their vertices and faces
    "tetrahedron": (np.array([[1.0, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]), 4, 4),
    "cube": (lattice(2, 2, 2), 8, 6),
    "octahedron": (cyclic(1, 0, 0), 6, 8),
    "dodecahedron": (np.r_[2 * lattice(2, 2, 2) - 1, cyclic(0, 1 / PHI, PHI)], 20, 12),
    "icosahedron": (cyclic(0, 1, PHI), 12, 20),
    "lattice": (lattice(5, 6, 7), 8, 6),
    "thin lattice": (lattice(9, 9, 2) * (1, 1, 0.05), 8, 6),
    "prism": (prism(7), 14, 9),
    "filled prism": (prism(5, 4, 4), 10, 7),
    "cylinder": (prism(48, 9), 96, 50),
    "tall cylinder": (prism(24, 20, 2) * (1, 1, 10), 48, 26),
}


def placed(points, seed, dtype):
    """Rotated, scaled and moved in that type's own arithmetic, as far as leaves it resolved."""
    random = np.random.default_rng(seed)
    ndim = points.shape[1]
    rotation = np.linalg.qr(random.normal(size=(ndim, ndim)))[0]
    offset = random.normal(size=ndim) * 10.0 ** random.uniform(-2, 1.5 if dtype == "f4" else 9)
    scale = 10.0 ** random.uniform(-6, 6)
    moved = points.astype(dtype) @ rotation.astype(dtype) + offset.astype(dtype)
    return random.permutation(moved * np.array(scale, dtype))


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize("name", SOLIDS)
def test_a_solid_has_its_true_vertices_and_faces(name, dtype):
    points, vertices, faces = SOLIDS[name]
    for seed in range(200):
        hull = ConvexHull(placed(points, seed, dtype), tolerance="auto")
        assert (len(hull.vertices), len(hull.faces)) == (vertices, faces), seed
        assert closes_up(hull.faces)
        assert 0 <= hull.distance <= hull.tolerance


@pytest.mark.parametrize("dtype", ["f4", "f8"])
@pytest.mark.parametrize(
    ("points", "dimension", "vertices"),
    [
        (lattice(7, 5, 1), 2, 4),
        (prism(30, 1, 3), 2, 30),
        (lattice(20, 1, 1), 1, 2),
        (lattice(7, 5), 2, 4),
        (lattice(20, 1), 1, 2),
    ],
)
def test_a_flat_shape_has_its_true_dimension(points, dimension, vertices, dtype):
    for seed in range(200):
        hull = ConvexHull(placed(points, seed, dtype), tolerance="auto")
        assert (hull.dimension, len(hull.vertices)) == (dimension, vertices), seed
        assert len(hull.faces) == dimension - 1
        assert hull.verify()


def test_the_distance_is_proved_far_below_rounding():
    for seed in range(5):
        points = placed(lattice(3, 3, 3), seed, "f8")
        hull = ConvexHull(points, tolerance="auto")
        exact = np.array([[Fraction(x) for x in point] for point in points])
        for a, b, c in exact[hull.simplices]:
            u, v = b - a, c - a
            normal = np.roll(u, -1) * np.roll(v, 1) - np.roll(u, 1) * np.roll(v, -1)
            height = max(0, *((exact - a) @ normal))
            assert height**2 <= Fraction(hull.distance) ** 2 * (normal @ normal)


def clouds():
    random = np.random.default_rng(1)
    yield "sphere", on_sphere(300, 0)
    yield "circle", on_sphere(400, 0, 2)
    yield "ellipsoid", on_sphere(300, 1) * (5, 1, 0.3)
    yield "gauss", random.normal(size=(3000, 3))
    yield "rough box", lattice(8, 8, 8) / 4 + random.normal(size=(512, 3)) * 0.003
    yield "rough cylinder", prism(40, 5) + random.normal(size=(200, 3)) * 0.002
    yield "integers", np.round(on_sphere(300, 2) * 8) / 8
    yield "cone", np.r_[prism(60, 1), [[0, 0, -0.98]], [[0, 0, -2]]]
    yield "flat", np.c_[on_sphere(100, 3, 2), np.zeros(100)]


CLOUDS = dict(clouds())


@pytest.mark.parametrize("tolerance", [0.002, 0.02, 0.125])
@pytest.mark.parametrize("name", CLOUDS)
def test_every_point_is_near_and_every_vertex_needed(name, tolerance):
    points = CLOUDS[name]
    hull = ConvexHull(points, tolerance=tolerance)
    corners = points[ConvexHull(points).vertices]
    distance = farthest(points, hull.coordinates)
    assert distance - SLACK <= hull.distance <= tolerance
    for i, vertex in enumerate(hull.coordinates):
        others = np.delete(hull.coordinates, i, axis=0)
        assert farthest([vertex], others) > tolerance or farthest(corners, others) > tolerance
    own = ConvexHull(points[np.sort(hull.vertices)])
    assert np.array_equal(np.sort(hull.vertices)[own.simplices], hull.simplices)
    assert verify(points, hull.simplices, tolerance=tolerance)
    assert verify(points, hull.faces, tolerance=3 * tolerance)
    assert distance < SLACK or not verify(points, hull.simplices, tolerance=distance * 0.99)


@pytest.mark.parametrize("tolerance", [0.002, 0.02])
@pytest.mark.parametrize("name", ["sphere", "ellipsoid", "gauss", "rough box", "integers"])
def test_faces_are_flat_and_none_could_be_joined(name, tolerance):
    points = CLOUDS[name]
    hull = ConvexHull(points, tolerance=tolerance)
    assert closes_up(hull.faces)
    assert enclosed(points, hull.faces) == pytest.approx(hull.volume, abs=2 * tolerance * hull.area)
    face_at = {edge: face for face in hull.faces for edge in edges_of(face)}
    for (a, b), face in face_at.items():
        if (a, b) == tuple(face[:2]):
            assert width(points[face]) <= 2 * tolerance + SLACK
        if a < b:
            assert width(points[list({*face, *face_at[b, a]})]) > 2 * tolerance


def test_a_distance_that_equals_the_tolerance_is_within_it():
    house = [[0, 0], [10, 0], [10, 10], [3, 11], [0, 10]]
    assert ConvexHull(house, tolerance=1).distance == 1
    assert len(ConvexHull(house, tolerance=np.nextafter(1, 0)).vertices) == 5
    roof = np.r_[lattice(2, 2, 2) * 10, [[3, 4, 11]]]
    assert ConvexHull(roof, tolerance=1).vertices.tolist() == list(range(8))


@pytest.mark.parametrize("seed", range(10))
def test_the_least_dimension_is_found_among_all_points(seed):
    rotation = Rotation.random(random_state=seed).as_matrix()
    rod = np.r_[prism(12, 5) * (0.95, 0.95, 20), [[0, 0, -19.9], [0, 0, 19.9]]]
    plate = lattice(9, 9, 3) * (5, 5, 0.95)
    for points, dimension in (
        (np.r_[on_sphere(200, seed) * 0.99, [[0, 0, 0]]], 0),
        (rod, 1),
        (plate, 2),
    ):
        hull = ConvexHull(points @ rotation, tolerance=1)
        assert (hull.dimension, len(hull.vertices)) == (dimension, 2**dimension)
        assert farthest(points, points[hull.vertices]) <= hull.distance + SLACK <= 1
    assert ConvexHull(lattice(9, 9, 2) * (5, 5, 1.5) @ rotation, tolerance=1).dimension == 3


@pytest.mark.parametrize("noise", [1e-5, 2e-3, 4e-3])
def test_a_rough_disk_is_a_polygon_with_no_spare_vertex(noise):
    random = np.random.default_rng(4)
    flat = on_sphere(1500, 4, 2) * random.random((1500, 1)) ** 0.1
    points = (
        np.c_[flat, random.uniform(-noise, noise, 1500)]
        @ Rotation.random(random_state=1).as_matrix()
    )
    hull = ConvexHull(points, tolerance=0.01)
    assert hull.dimension == 2
    assert from_triangles(points, points[hull.simplices]).max() <= hull.distance <= 0.01
    for i in range(len(hull.vertices)):
        assert farthest(points, np.delete(hull.coordinates, i, axis=0)) > 0.0099
    assert hull.classify(hull.coordinates).tolist() == [0] * len(hull.vertices)


@pytest.mark.parametrize("scale", [1e-300, 1e-150, 1e150, 1e300])
def test_any_scale(scale):
    points = lattice(4, 4, 4) @ Rotation.random(random_state=0).as_matrix() * scale
    assert len(ConvexHull(points, tolerance="auto").faces) == 6
    assert ConvexHull(points, tolerance=1e308).dimension == 0
    small = ConvexHull(on_sphere(500, 0) * scale, max_vertices=20)
    assert 0.1 < small.distance / scale < 0.3


@pytest.mark.parametrize("count", [8, 32, 64])
def test_a_budget_beats_farthest_first(count):
    shapes = [np.loadtxt(DATA / "geometry/round-part.txt")]
    shapes += [CLOUDS[name] for name in ("circle", "ellipsoid", "rough cylinder")]
    ratios = []
    for points in shapes:
        hull = ConvexHull(points, max_vertices=count)
        assert len(hull.vertices) <= count
        assert farthest(points, hull.coordinates) == pytest.approx(hull.distance, abs=SLACK)
        ratios.append(hull.distance / farthest_first(points, count))
    assert max(ratios) <= 1 + SLACK
    assert np.mean(ratios) < 0.9


def test_budgets_of_any_size():
    points = CLOUDS["sphere"]
    for count in range(1, 7):
        hull = ConvexHull(points, max_vertices=count)
        assert len(hull.vertices) == count
        assert farthest(points, hull.coordinates) == pytest.approx(hull.distance, abs=SLACK)
    assert ConvexHull(points, max_vertices=300).distance == 0
    assert ConvexHull(points, max_vertices=20, tolerance=1e-3).distance > 0.1
    assert len(ConvexHull(placed(lattice(9, 9, 9), 0, "f8"), max_vertices=12).vertices) == 8
    disk = placed(prism(100, 1), 0, "f8")
    assert len(ConvexHull(disk, max_vertices=10, tolerance="auto").faces[0]) == 10


def test_the_options_go_with_every_way_to_make_a_hull():
    points = placed(lattice(5, 5, 5), 3, "f4")
    whole = ConvexHull(points, tolerance="auto")
    grown = ConvexHull(points[:50], incremental=True, tolerance="auto")
    grown.add_points(points[50:])
    parted = surehull.dask.convex_hull(dask.array.from_array(points, (40, 3)), tolerance="auto")
    for hull in grown, parted, *convex_hulls([points], tolerance="auto"):
        assert hull.faces == whole.faces
        again = pickle.loads(pickle.dumps(hull))
        assert (again.faces, again.distance) == (whole.faces, whole.distance)
    for keywords in {"tolerance": -1}, {"tolerance": "tight"}, {"max_vertices": 0}:
        with pytest.raises(ValueError, match=next(iter(keywords))):
            ConvexHull(points, **keywords)


def test_verify_at_a_tolerance_finds_each_fault():
    points = placed(lattice(3, 3, 3), 1, "f8")
    faces = ConvexHull(points, tolerance="auto").faces
    assert not verify(points, faces)
    assert verify(points, faces, tolerance="auto")
    assert verify(points, [face[::-1] for face in faces], tolerance="auto").inward
    assert verify(points, faces, points.astype("f4"), tolerance="auto")
    centre = np.linalg.norm(points - points.mean(0), axis=1).argmin()
    dent = [[a, b, centre] for a, b in edges_of(faces[0])]
    for surface, fault in (
        (faces[1:], "hole"),
        ([faces[0][::-1], *faces[1:]], "flipped"),
        (faces * 2, "double cover"),
        (dent + faces[1:], "reflex"),
        (faces[:1], "outside"),
    ):
        assert verify(points, surface, tolerance="auto").fault == fault
    assert (
        verify(
            points, faces, points.mean(0) + (points - points.mean(0)) * 1.01, tolerance="auto"
        ).fault
        == "beyond"
    )
    ring = [[0, 0], [5, 0.001], [10, 0], [10, 10], [0, 10]]
    assert verify(ring, None, tolerance=0.01)
    assert verify(ring, None, tolerance=1e-4).fault == "reflex"


@pytest.mark.parametrize("name", SOLIDS)
def test_a_solids_own_planes_give_it_back(name):
    points, vertices, faces = SOLIDS[name]
    for seed in range(30):
        moved = points @ Rotation.random(random_state=seed).as_matrix() + seed % 3 * 5
        hull = ConvexHull(moved, tolerance="auto")
        for planes in hull.equations, spatial.ConvexHull(moved).equations:
            exact = HalfspaceIntersection(planes)
            assert closes_up(exact.faces)
            assert exact.volume == pytest.approx(hull.volume)
            assert enclosed(exact.intersections, exact.faces) == pytest.approx(hull.volume)
            region = HalfspaceIntersection(planes, tolerance="auto")
            assert (len(region.intersections), len(region.faces)) == (vertices, faces), seed
            assert closes_up(region.faces)
            assert enclosed(region.intersections, region.faces) == pytest.approx(hull.volume)


@pytest.mark.parametrize("seed", range(20))
def test_a_clouds_own_planes_give_its_hull_back(seed):
    points = np.random.default_rng(seed).normal(size=(300, 3)) if seed % 2 else on_sphere(300, seed)
    hull = ConvexHull(points)
    for planes in hull.equations, spatial.ConvexHull(points).equations:
        region = HalfspaceIntersection(planes, tolerance="auto")
        distances, nearest = spatial.KDTree(hull.coordinates).query(region.intersections)
        assert sorted(nearest) == list(range(len(hull.vertices)))
        assert distances.max() < 1e-9
        assert len(region.faces) == len(hull.faces)
        assert sum(map(len, region.dual_facets)) == 3 * len(planes)


def test_an_unbounded_region_has_its_corners_merged():
    normals = prism(9, 1) * (1, 1, -1) @ Rotation.random(random_state=2).as_matrix()
    cone = np.c_[normals, -normals @ (0.1, 0.7, 0.3)]
    assert len(HalfspaceIntersection(cone).intersections) > 1
    region = HalfspaceIntersection(cone, tolerance="auto")
    np.testing.assert_allclose(region.intersections, [[0.1, 0.7, 0.3]])
    assert (region.dual_facets, region.faces) == ([list(range(9))], [[0]] * 9)
    assert region.volume == np.inf
