"""Hulls and regions above three dimensions."""

import pickle
import subprocess
from fractions import Fraction
from itertools import permutations, product
from math import comb, factorial

import numpy as np
import pytest
import scipy.spatial
import surehull
from scipy.stats import special_ortho_group
from support import rational
from surehull import ConvexHull, HalfspaceIntersection

pytestmark = pytest.mark.filterwarnings("ignore::surehull.GeometryWarning")


def awkward(seed):
    """A few points with ties, near ties, copies, a lower span, or wild scales."""
    random = np.random.default_rng(seed)
    dim = 4 + seed % 2
    points = random.integers(0, 2 + seed % 3, (dim + 1 + seed % 7, dim)).astype(float)
    match seed // 2 % 6:
        case 1:
            points = points / 10 + 1e9
        case 2:
            points = points @ special_ortho_group.rvs(dim, random_state=random)
        case 3:
            points = points[:, : seed % dim + 1] @ random.integers(-2, 3, (seed % dim + 1, dim))
        case 4:
            points = (points - 1) * 2.0 ** random.choice([-1074, -500, 0, 1020], dim)
        case 5:
            points *= 2.0 ** random.integers(-300, 300, points.shape)
    return points


def cube(dim, side=2):
    return np.array(list(product(range(side), repeat=dim)), float)


def check_facets(hull, exact):
    for facet, (simplex, neighbors) in enumerate(zip(hull.simplices, hull.neighbors, strict=True)):
        for vertex, other in zip(simplex, neighbors, strict=True):
            assert set(simplex) - set(hull.simplices[other]) == {vertex}
            assert facet in hull.neighbors[other]
    cones = [rational.volume([*(exact[i] for i in s), exact[0]]) for s in hull.simplices]
    assert max(cones) <= 0
    if Fraction(1e-300) < -sum(cones) < Fraction(1e300):
        assert hull.volume == pytest.approx(float(-sum(cones)), rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(48))
def test_beside_brute_force(seed):
    points = awkward(seed)
    exact = rational.exact(points)
    dimension, vertices, faces = rational.hull(exact)
    hull = ConvexHull(points)
    assert (hull.dimension, hull.vertices.tolist()) == (dimension, vertices)
    assert ConvexHull(points, vertices_only=True).vertices.tolist() == vertices
    assert hull.verify()
    assert hull.contains(points).all()
    if dimension == hull.ndim:
        assert set(map(frozenset, hull.faces)) == faces
        check_facets(hull, exact)
        on = set().union(*rational.supporting(exact))
        assert set(np.flatnonzero(hull.classify(points) == 0)) == on
    elif dimension == hull.ndim - 1:
        assert hull.faces == [vertices]


def permutohedron(n):
    return np.array(list(permutations(range(n))), float)


@pytest.mark.parametrize(
    ("points", "vertices", "faces", "volume"),
    [
        (cube(4, 5), 16, 8, 256),
        (cube(7), 128, 14, 1),
        (np.r_[np.eye(9), -np.eye(9)], 18, 512, 2**9 / factorial(9)),
        (np.r_[np.eye(16), np.zeros((1, 16))], 17, 17, 1 / factorial(16)),
        (permutohedron(6)[:, 1:], 720, 62, 6**4),
        (np.arange(30.0)[:, None] ** [1, 2, 3, 4], 30, comb(28, 2) + 27, None),
    ],
    ids=["grid", "cube", "cross", "simplex", "permutohedron", "cyclic"],
)
def test_known_polytopes(points, vertices, faces, volume):
    hull = ConvexHull(points)
    assert (len(hull.vertices), len(hull.faces)) == (vertices, faces)
    assert volume is None or hull.volume == pytest.approx(volume, rel=1e-10)
    assert hull.verify()
    assert np.array_equal(ConvexHull(points, threads=1).simplices, hull.simplices)
    assert np.array_equal(ConvexHull(points, vertices_only=True).vertices, hull.vertices)


def test_points_in_a_subspace():
    points = permutohedron(5)
    hull = ConvexHull(points)
    assert (hull.dimension, len(hull.vertices), hull.volume) == (4, 120, 0)
    assert hull.area == pytest.approx(5**3 * 5**0.5)
    assert hull.classify([[2] * 5, [2, 2, 2, 2, 2.1], [10, 0, 0, 0, 0]]).tolist() == [0, 1, 1]
    planes = hull.bounding_planes
    assert (points @ planes[:, :-1].T + planes[:, -1]).max() < 1e-12
    assert (planes @ [10, 0, 0, 0, 0, 1]).max() > 1


@pytest.mark.parametrize(("dim", "count"), [(4, 40_000), (5, 10_000), (6, 500), (8, 40)])
def test_beside_scipy(dim, count):
    random = np.random.default_rng(dim)
    points = random.normal(size=(count, dim))
    ours, theirs = ConvexHull(points), scipy.spatial.ConvexHull(points)
    assert np.array_equal(ours.vertices, theirs.vertices)
    mine, other = (np.lexsort(np.sort(hull.simplices).T) for hull in (ours, theirs))
    assert np.array_equal(np.sort(ours.simplices[mine]), np.sort(theirs.simplices[other]))
    assert np.allclose(ours.equations[mine], theirs.equations[other])
    assert (ours.volume, ours.area) == pytest.approx((theirs.volume, theirs.area))
    queries = 1.5 * random.normal(size=(500, dim))
    heights = (np.c_[queries, np.ones(500)] @ theirs.equations.T).max(axis=1)
    assert np.array_equal(ours.classify(queries), np.sign(heights))


def cddlib(kind, rows):
    """Its exact program turns vertices into inequalities, or the reverse."""
    lines = "\n".join(" ".join(map(str, row)) for row in rows)
    text = f"{kind}-representation\nbegin\n{len(rows)} {len(rows[0])} rational\n{lines}\nend\n"
    out = subprocess.run(
        ["cddexec_gmp", "--rep"], input=text, text=True, capture_output=True
    ).stdout
    table = out[out.rindex("begin") : out.rindex("end")].splitlines()[2:]
    return [[Fraction(x) for x in line.split()] for line in table]


@pytest.mark.parametrize("dim", [4, 5, 6, 7])
def test_beside_cddlib(dim):
    points = np.unique(
        np.random.default_rng(dim).integers(0, 3 if dim < 6 else 2, (40, dim)), axis=0
    )
    hull = ConvexHull(points)
    planes = cddlib("V", np.c_[np.ones(len(points), int), points].tolist())
    heights = np.c_[np.ones(len(points), int), points].astype(object) @ np.array(planes).T
    faces = {frozenset(np.flatnonzero(on)) & set(hull.vertices) for on in (heights == 0).T}
    assert set(map(frozenset, hull.faces)) == faces
    rows = np.c_[points - 1, -np.full(len(points), 3)]
    rows = np.r_[rows, np.c_[np.r_[np.eye(dim), -np.eye(dim)], np.full(2 * dim, -2)].astype(int)]
    corners = [tuple(map(float, row[1:])) for row in cddlib("H", (-np.roll(rows, 1, 1)).tolist())]
    assert HalfspaceIntersection(rows).intersections.tolist() == sorted(map(list, corners))


@pytest.mark.parametrize("seed", range(40))
def test_regions_beside_brute_force(seed):
    random = np.random.default_rng(seed)
    rows = random.integers(-2, 3, (5 + seed % (7 if seed % 5 else 3), 5)).astype(float)
    rows[:, -1] -= seed % 3
    if seed % 4 == 0:
        rows = np.r_[rows, -rows[:1]]
    region = HalfspaceIntersection(rows * (0.1 if seed % 5 == 0 else 1))
    corners = rational.corners(rational.exact(region.halfspaces))
    assert region.intersections.tolist() == sorted([float(x) for x in c] for c in corners)
    assert (rows[:, :-1] @ region.rays.T <= 1e-12).all()
    if corners and region.status == "bounded":
        assert region.dimension == rational.hull(sorted(corners))[0]
        assert region.volume == pytest.approx(ConvexHull(region.intersections).volume, abs=1e-9)
    queries = random.integers(-2, 3, (200, 4))
    if seed % 5:
        assert np.array_equal(
            region.contains(queries), (queries @ rows.T[:4] <= -rows[:, 4]).all(1)
        )
        needed = HalfspaceIntersection(rows[region.dual_vertices])
        assert np.array_equal(needed.intersections, region.intersections)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("dim", [4, 5])
def test_a_tolerance_gives_a_rotated_grid_its_corners(dim, dtype):
    for seed in range(6):
        rotation = special_ortho_group.rvs(dim, random_state=seed)
        points = (cube(dim, 7 - dim) @ rotation + seed).astype(dtype)
        hull = ConvexHull(points, tolerance="auto")
        assert (len(hull.vertices), len(hull.faces)) == (2**dim, 2 * dim)
        assert hull.distance <= hull.tolerance
        assert hull.verify()
    region = HalfspaceIntersection(
        np.c_[np.r_[rotation, -rotation], -np.ones(2 * dim)], tolerance="auto"
    )
    assert (len(region.intersections), len(region.faces)) == (2**dim, 2 * dim)


def test_compositions_are_flat_within_a_tolerance():
    points = np.r_[np.eye(6), np.random.default_rng(0).dirichlet(np.ones(6), 300)]
    with pytest.warns(surehull.GeometryWarning, match="flat to within rounding"):
        ConvexHull(points)
    hull = ConvexHull(points, tolerance="auto")
    assert (hull.dimension, hull.vertices.tolist()) == (5, list(range(6)))
    assert hull.area == pytest.approx(6**0.5 / 120)


def test_verify_finds_faults():
    points = np.random.default_rng(0).normal(size=(40, 4))
    hull = ConvexHull(points)
    assert surehull.verify(points, hull.simplices)
    assert surehull.verify(np.r_[points, [[9] * 4]], hull.simplices).fault == "outside"
    assert surehull.verify(points, hull.simplices[1:]).fault == "hole"
    flipped = hull.simplices.copy()
    flipped[3, :2] = flipped[3, 1::-1]
    assert surehull.verify(points, flipped).fault == "flipped"
    dented = points.copy()
    dented[hull.vertices[0]] *= 0.1
    assert not surehull.verify(dented, hull.simplices)


def test_the_limit_on_facets_leaves_the_vertices():
    points = np.random.default_rng(0).normal(size=(300, 14))
    with pytest.raises(surehull.FacetLimitError, match="limit of 20000 facets"):
        ConvexHull(points, max_facets=20_000)
    hull = ConvexHull(np.r_[points, points[:9] / 2 + points[1:10] / 4], vertices_only=True)
    assert set(range(300)) >= set(hull.vertices) > set(np.abs(points).argmax(axis=0))


def test_growing_and_pickling():
    points = np.random.default_rng(0).random((60, 5))
    hull = ConvexHull(points[:3], incremental=True)
    hull.add_points(points[3:])
    again = pickle.loads(pickle.dumps(hull))
    assert np.array_equal(again.simplices, ConvexHull(points).simplices)
    assert np.array_equal(again.max_bound, points.max(axis=0))
    assert repr(again).startswith("<ConvexHull of 60 points in 5D: a polytope")
