"""What exact results do about rounded input: their warnings, and their safe attributes."""

import warnings
from fractions import Fraction

import numpy as np
import pytest
from support import DATA
from surehull import ConvexHull, Delaunay, GeometryWarning, HalfspaceIntersection

RANDOM = np.random.default_rng(0)
SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]


def geometry(name, **keywords):
    return np.loadtxt(DATA / "geometry" / name, **keywords)


@pytest.mark.parametrize(
    ("make", "option"),
    [
        (lambda: ConvexHull(geometry("tilted-rectangle.txt")), "tolerance"),
        (lambda: ConvexHull(geometry("tilted-rectangle.txt", dtype="f4")), "tolerance"),
        (lambda: ConvexHull(geometry("ring-at-80N.csv", delimiter=",", skiprows=1)), "geographic"),
        (lambda: ConvexHull([[179, 1], [178, 3], [-179, 2], [-177, 5], [176, 9]]), "geographic"),
        (lambda: ConvexHull(np.array(SQUARE) * 2**60 + 1), "rounded"),
        (lambda: ConvexHull([*SQUARE, [Fraction(1, 3), 2]]), "rounded"),
        (lambda: ConvexHull(SQUARE, qhull_options="C-0.01"), "tolerance"),
        (lambda: ConvexHull(SQUARE, qhull_options="Qt A-0.99"), "tolerance"),
        (lambda: ConvexHull([[0, 0], [1, 1]]).equations, "bounding_planes"),
    ],
)
def test_a_warning_names_what_helps(make, option):
    with pytest.warns(GeometryWarning, match=option) as caught:
        make()
    assert [warning.filename for warning in caught] == [__file__]


def test_ordinary_input_gets_none():
    with warnings.catch_warnings(action="error"):
        for scale in 1, 60, 180, 360, 1e20:
            for count in 3, 5, 30, 1000:
                for ndim in 2, 3:
                    points = RANDOM.uniform(-1, 1, (count + ndim, ndim)) * scale
                    assert ConvexHull(points, qhull_options="Qt C-0").equations.size
        assert ConvexHull(RANDOM.uniform(-1, 1, (500, 2)) * (180, 90)).volume
        assert ConvexHull([[-180, -90], [180, -90], [180, 90], [-180, 90]]).volume
        assert ConvexHull(np.array(SQUARE) * 2**60).volume
        assert ConvexHull([*SQUARE, [Fraction(1, 4), 2]]).volume
        assert ConvexHull(np.c_[SQUARE, [1] * 4]).dimension == 2


@pytest.mark.parametrize(
    ("ndim", "dimension"), [(2, 0), (2, 1), (2, 2), (3, 0), (3, 1), (3, 2), (3, 3)]
)
def test_bounding_planes_bound_it(ndim, dimension):
    basis = RANDOM.permutation(np.triu(RANDOM.integers(1, 4, (ndim, ndim))))[:dimension]
    points = RANDOM.integers(-2, 3, (30, dimension)) @ basis + 1
    hull = ConvexHull(points)
    queries = np.indices([41] * ndim).reshape(ndim, -1).T - 20
    heights = queries @ hull.bounding_planes[:, :-1].T + hull.bounding_planes[:, -1]
    assert hull.dimension == dimension
    assert np.array_equal(heights.max(1) < 1e-9, hull.contains(queries))


def test_the_faces_of_a_region_close_where_corners_round_alike():
    region = HalfspaceIntersection(geometry("icosahedron.halfspaces.txt"))
    edges = [edge for face in region.faces for edge in zip(face, np.roll(face, 1), strict=True)]
    assert sorted(edges) == sorted((b, a) for a, b in edges)


def weights(mesh, points, **keywords):
    found = mesh.find_simplex(points, **keywords)
    transform = mesh.transform[found]
    two = np.einsum("ijk,ik->ij", transform[:, :2], points - transform[:, 2])
    return found, np.c_[two, 1 - two.sum(1)]


def test_weights_come_from_well_shaped_triangles():
    points = geometry("rotated-grid.txt")
    mesh = Delaunay(points)
    found, own = weights(mesh, points)
    is_own = mesh.simplices[found] == np.arange(len(points))[:, None]
    assert own == pytest.approx(1.0 * is_own, abs=1e-9)
    middles = points[mesh.simplices[:, :2]].mean(1)
    found, halves = weights(mesh, middles, tol=1e-9)
    assert (found >= 0).all()
    assert np.einsum("ij,ijk->ik", halves, points[mesh.simplices[found]]) == pytest.approx(middles)
    assert halves.min() > -1e-9


def test_tol_widens_the_triangles():
    mesh = Delaunay(SQUARE)
    assert [mesh.find_simplex([0.5, -0.01], tol=tol) >= 0 for tol in (None, 0.005, 0.02)] == [
        0,
        0,
        1,
    ]
