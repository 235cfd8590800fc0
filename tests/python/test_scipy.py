"""The three classes beside SciPy's, attribute by attribute."""

import numpy as np
import pytest
import scipy.spatial
import surehull
from numpy.testing import assert_allclose, assert_array_equal

CUBE = np.array([[i & 1, i >> 1 & 1, i >> 2] for i in range(8)], float)
BOX = np.c_[np.r_[np.eye(3), -np.eye(3)], -np.ones(6)]
LIBRARIES = surehull, scipy.spatial


def cloud(seed, ndim):
    return np.random.default_rng(seed).normal(size=(8 + 97 * seed, ndim))


def check_kinds(ours, theirs, left_out=()):
    for name in {name for name in dir(theirs) if name[0] != "_"} - set(left_out):
        a, b = getattr(ours, name), getattr(theirs, name)
        if isinstance(b, np.ndarray):
            assert (a.shape, a.dtype, a.flags.writeable) == (b.shape, b.dtype, True), name
        else:
            assert callable(a) if callable(b) else type(a) is type(b), name


def check_close(ours, theirs, names):
    for name in names.split():
        assert_allclose(getattr(ours, name), getattr(theirs, name), rtol=1e-9, err_msg=name)


def order_of(rows):
    return sorted(range(len(rows)), key=lambda i: sorted(rows[i]))


def adjacency(mesh):
    simplices = [frozenset(row) for row in mesh.simplices.tolist()]
    return {
        (simplices[i], vertex): simplices[other] if other >= 0 else None
        for i in range(len(simplices))
        for vertex, other in zip(mesh.simplices[i], mesh.neighbors[i], strict=True)
    }


def check_hull(ours, theirs):
    check_kinds(ours, theirs)
    check_close(ours, theirs, "points npoints ndim nsimplex area volume min_bound max_bound")
    start = theirs.vertices.tolist().index(ours.vertices[0])
    assert_array_equal(ours.vertices, np.roll(theirs.vertices, -start))
    assert adjacency(ours) == adjacency(theirs)
    assert_allclose(*(h.equations[order_of(h.simplices)] for h in (ours, theirs)), atol=1e-9)


@pytest.mark.parametrize("ndim", [2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_convex_hull(seed, ndim):
    points = cloud(seed, ndim)
    ours = surehull.ConvexHull(points)
    check_hull(ours, scipy.spatial.ConvexHull(points))
    assert (np.linalg.det(points[ours.simplices] - points.mean(axis=0)) > 0).all()


@pytest.mark.parametrize("ndim", [2, 3])
def test_add_points(ndim):
    first, *rest = np.array_split(cloud(9, ndim), [10, 11, 50, 400])
    hulls = [library.ConvexHull(first, incremental=True) for library in LIBRARIES]
    for part in rest:
        buffer = part.copy()
        for hull in hulls:
            hull.add_points(buffer)
        buffer[:] = 0
        check_hull(*hulls)
    with pytest.raises(ValueError, match="point 1 "):
        hulls[0].add_points([[99] * ndim, [np.nan] * ndim])
    check_hull(*hulls)
    for hull in hulls:
        hull.close()
        with pytest.raises(RuntimeError):
            hull.add_points(first)
    check_hull(*hulls)


def test_coplanar_points():
    points = np.r_[CUBE, [[0.5, 0.5, 0.5], [0.1, 0.2, 1], [0.9, 0, 0.7]]]
    ours, theirs = (library.ConvexHull(points, qhull_options="Qc") for library in LIBRARIES)
    assert ours.coplanar[:, 0].tolist() == sorted(theirs.coplanar[:, 0]) == [9, 10]
    assert ours.equations[ours.coplanar[:, 1]].tolist() == [[0, 0, 1, -1], [0, -1, 0, 0]]
    assert ours.coplanar[:, 2].tolist() == [4, 5]


def check_region(ours, theirs):
    check_kinds(ours, theirs)
    check_close(ours, theirs, "halfspaces interior_point nineq ndim min_bound max_bound")
    check_close(ours, theirs, "dual_points dual_vertices dual_area dual_volume")
    assert sorted(ours.dual_facets) == sorted(map(sorted, theirs.dual_facets))
    for name in "intersections", "dual_equations":
        a, b = (getattr(region, name)[order_of(region.dual_facets)] for region in (ours, theirs))
        assert_allclose(a, b, atol=1e-9)


@pytest.mark.parametrize("ndim", [2, 3])
@pytest.mark.parametrize("seed", range(1, 5))
def test_halfspace_intersection(seed, ndim):
    normals, inside = cloud(seed, ndim), np.arange(ndim) + 0.5
    rows = np.c_[normals, -1 - normals @ inside]
    check_region(*(library.HalfspaceIntersection(rows, inside) for library in LIBRARIES))
    grown = surehull.HalfspaceIntersection(rows[:50], inside, True)
    grown.add_halfspaces(rows[50])
    assert len(grown.dual_points) == 51
    grown.add_halfspaces(rows[51:])
    check_region(grown, scipy.spatial.HalfspaceIntersection(rows, inside))


@pytest.mark.parametrize("seed", range(6))
def test_delaunay(seed):
    points, queries = cloud(seed, 2), 2 * np.random.default_rng(99).normal(size=(50, 60, 2))
    ours, theirs = surehull.Delaunay(points[:5], incremental=True), scipy.spatial.Delaunay(points)
    assert len(ours.convex_hull) <= 5
    ours.add_points(points[5:])
    lifted = "equations", "paraboloid_scale", "paraboloid_shift", "lift_points", "plane_distance"
    check_kinds(ours, theirs, [*lifted, "coplanar", "good"])
    check_close(ours, theirs, "points npoints ndim nsimplex min_bound max_bound")
    assert adjacency(ours) == adjacency(theirs)
    assert sorted(map(sorted, ours.convex_hull)) == sorted(map(sorted, theirs.convex_hull))
    for k in range(len(points)):
        pairs = ours.vertex_neighbor_vertices, theirs.vertex_neighbor_vertices
        a, b = (sorted(others[starts[k] : starts[k + 1]]) for starts, others in pairs)
        assert a == b
        assert k in ours.simplices[ours.vertex_to_simplex[k]]

    found, expected = ours.find_simplex(queries), theirs.find_simplex(queries)
    assert (found.shape, found.dtype) == (expected.shape, expected.dtype)
    assert_array_equal(found < 0, expected < 0)
    inside = found >= 0
    triangles = ours.simplices[found[inside]]
    assert_array_equal(np.sort(triangles), np.sort(theirs.simplices[expected[inside]]))
    maps = ours.transform[found[inside]]
    weights = np.einsum("qij,qj->qi", maps[:, :2], queries[inside] - maps[:, 2])
    weights = np.c_[weights, 1 - weights.sum(axis=1)]
    assert_allclose(np.einsum("qi,qij->qj", weights, points[triangles]), queries[inside])
    assert ours.find_simplex(points[0]).shape == theirs.find_simplex(points[0]).shape == ()


def test_find_simplex_is_exact_on_a_grid():
    grid = np.mgrid[:30, :30].reshape(2, -1).T.astype(float)
    mesh = surehull.Delaunay(grid)
    assert (mesh.simplices[mesh.find_simplex(grid)] == np.arange(900)[:, None]).any(axis=1).all()
    assert mesh.find_simplex([[-5e-324, 3], [np.nan, 1], [np.inf, 1]]).tolist() == [-1] * 3
    assert surehull.Delaunay(grid[:30]).find_simplex(grid[0]) == -1


@pytest.mark.parametrize("library", LIBRARIES)
def test_the_same_exceptions(library):
    for points in CUBE * np.nan, np.ma.masked_equal(CUBE, 0), CUBE[:, :1]:
        with pytest.raises(ValueError):  # noqa: PT011
            library.ConvexHull(points)
    with pytest.raises(library.QhullError):
        library.ConvexHull(np.r_[CUBE, [[np.inf, 0, 0]]])
    with pytest.raises(library.QhullError):
        library.ConvexHull(CUBE, qhull_options="Qnonsense")
    with pytest.raises(library.QhullError):
        library.HalfspaceIntersection(BOX, np.ones(3))
    with pytest.raises(ValueError):  # noqa: PT011
        library.HalfspaceIntersection(BOX, np.zeros(2))
    with pytest.raises(RuntimeError):
        library.ConvexHull(CUBE).add_points(CUBE)


def test_options_and_dimensions():
    options = "Qt QJ QJ1e-8 Qx Qs Q12 QbB Qbb Pp C-0 A-0.99 E1e-9"
    assert surehull.ConvexHull(CUBE, qhull_options=options).volume == 1
    for option in "QG4", "Qb0:0B0:0", "Qu", "Qi":
        with pytest.raises(surehull.QhullError, match=option):
            surehull.ConvexHull(CUBE, qhull_options=f"Qt {option}")
    with pytest.raises(ValueError, match="16"):
        surehull.ConvexHull(np.eye(18, 17))
