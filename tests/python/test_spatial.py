"""surehull.spatial beside scipy.spatial."""

import pickle
import sys
from itertools import product

import numpy as np
import pytest
import scipy.interpolate
import scipy.spatial
import surehull
from scipy.stats import special_ortho_group
from support import output
from surehull import spatial

pytestmark = pytest.mark.filterwarnings("error")
CLASSES = spatial.ConvexHull, spatial.Delaunay, spatial.Voronoi


def cloud(count, dim):
    return np.random.default_rng(dim).normal(size=(count, dim))


def lattice(dim, side, seed):
    points = np.array(list(product(range(side), repeat=dim)), float)
    return points @ special_ortho_group.rvs(dim, random_state=seed) + seed


def ascending(rows):
    return np.array(sorted(np.round(rows, 7).tolist()))


def halfspaces(normals):
    return np.c_[normals, -np.ones(len(normals))], np.full(normals.shape[1], 0.01)


@pytest.mark.parametrize("name", ["ConvexHull", "Delaunay", "Voronoi", "HalfspaceIntersection"])
@pytest.mark.parametrize("dim", [2, 3, 4])
def test_it_has_scipys_attributes(name, dim):
    arguments = halfspaces(cloud(40, dim)) if name[0] == "H" else [cloud(40, dim)]
    ours, theirs = (getattr(library, name)(*arguments) for library in (spatial, scipy.spatial))
    for made in ours, pickle.loads(pickle.dumps(ours)):
        for attribute in (a for a in dir(theirs) if a[0] != "_"):
            mine, other = getattr(made, attribute), getattr(theirs, attribute)
            if isinstance(other, np.ndarray):
                assert (mine.shape, mine.dtype.kind) == (other.shape, other.dtype.kind), attribute
            elif isinstance(other, list | dict):
                assert (type(mine), len(mine)) == (type(other), len(other)), attribute
            elif isinstance(other, int | float) and "paraboloid" not in attribute:
                assert mine == pytest.approx(other), attribute


@pytest.mark.parametrize("dim", [2, 3, 4])
@pytest.mark.parametrize("seed", range(6))
def test_rounding_is_merged_away(dim, seed):
    side = 7 - dim
    points = lattice(dim, side, seed)
    hull = spatial.ConvexHull(points, qhull_options="Qc Qi")
    assert (len(hull.vertices), len(np.unique(hull.equations, axis=0))) == (2**dim, 2 * dim)
    assert len(hull.coplanar) == len(points) - 2**dim
    assert len(spatial.ConvexHull(points, qhull_options="Qi").coplanar) == (side - 2) ** dim
    on = spatial.ConvexHull(points, qhull_options="Qc").coplanar
    assert len(on) == side**dim - (side - 2) ** dim - 2**dim
    assert (hull.simplices[on[:, 1]] == on[:, 2:]).any(axis=1).all()

    mesh = spatial.Delaunay(points)
    assert len(np.unique(mesh.simplices)) == len(points)
    assert dim > 2 or mesh.nsimplex == 2 * (side - 1) ** 2
    assert np.isfinite(mesh.transform[mesh.find_simplex(points)]).all()
    assert np.abs(mesh.plane_distance(points).max(axis=0)).max() < 1e-9
    slopes, queries = np.arange(dim), points[:-1] * 0.3 + points[1:] * 0.7
    linear = scipy.interpolate.LinearNDInterpolator(mesh, points @ slopes)
    assert np.allclose(linear(queries), queries @ slopes)

    voronoi = spatial.Voronoi(points)
    assert len(voronoi.vertices) == (side - 1) ** dim
    assert (
        sorted(len(r) for r in voronoi.regions if r and -1 not in r) == [2**dim] * (side - 2) ** dim
    )


@pytest.mark.parametrize("furthest", [False, True])
@pytest.mark.parametrize("dim", [2, 3, 4])
def test_voronoi_beside_scipy(dim, furthest):
    points = np.r_[cloud(60, dim), cloud(3, dim)]
    ours, theirs = spatial.Voronoi(points, furthest), scipy.spatial.Voronoi(points[:60], furthest)
    distances, places = scipy.spatial.KDTree(theirs.vertices).query(ours.vertices)
    assert distances.max() < 1e-8
    places = np.append(places, -1)
    ridges = {frozenset(pair): set(ridge) for pair, ridge in theirs.ridge_dict.items()}
    assert {frozenset(p): set(places[r]) for p, r in ours.ridge_dict.items()} == ridges
    for point in range(60):
        mine, other = ours.point_region[point], theirs.point_region[point]
        assert mine == other == -1 or set(places[ours.regions[mine]]) == set(theirs.regions[other])
    assert furthest or np.array_equal(ours.point_region[60:], ours.point_region[:3])
    for polygon in ours.regions if dim == 2 else ours.ridge_vertices if dim == 3 else []:
        if polygon and -1 not in polygon:
            corners = np.c_[ours.vertices[polygon], np.zeros((len(polygon), 3 - dim))]
            edges = np.roll(corners, 1, axis=0) - corners
            turns = np.cross(edges, np.roll(edges, 1, axis=0))
            assert (turns @ turns[0] > 0).all()


@pytest.mark.parametrize("kind", CLASSES)
@pytest.mark.parametrize("dim", [2, 3, 4])
def test_flat_input_raises_unless_it_is_joggled(kind, dim):
    flat = np.c_[cloud(12, dim - 1), np.zeros(12)]
    for points in flat, flat @ special_ortho_group.rvs(dim, random_state=0), np.ones((9, dim)):
        for error in scipy.spatial.QhullError, spatial.QhullError, surehull.QhullError:
            with pytest.raises(error, match="flat"):
                kind(points)
        assert np.array_equal(kind(points, qhull_options="QJ").points, points)
    with pytest.raises(scipy.spatial.QhullError, match="not enough points"):
        kind(flat[:dim], qhull_options="QJ")
    for bad in np.nan, np.inf:
        with pytest.raises(ValueError, match="point 12"):
            kind(np.r_[cloud(12, dim), [[bad] * dim]])


@pytest.mark.parametrize("offset", [1e7, 1e12, 2.0**52])
@pytest.mark.parametrize("dim", [2, 3])
def test_points_far_from_the_origin_all_stay(offset, dim):
    points = np.unique(np.random.default_rng(0).integers(0, 12, (80, dim)), axis=0)
    far = points + offset
    assert len(np.unique(spatial.Delaunay(far).simplices)) == len(points)
    assert len(spatial.Voronoi(far).vertices) == len(scipy.spatial.Voronoi(points).vertices)
    assert spatial.ConvexHull(far).volume == pytest.approx(scipy.spatial.ConvexHull(points).volume)


def test_a_failed_addition_changes_nothing():
    for kind in CLASSES:
        made = kind(cloud(9, 3), incremental=True)
        with pytest.raises(ValueError, match="point 9"):
            made.add_points([[0, 0, np.nan]])
        made.add_points([[9, 0, 0]])
        assert (made.npoints, made.max_bound[0]) == (10, 9)


@pytest.mark.parametrize("dim", [2, 3, 4])
def test_what_a_point_sees(dim):
    points = np.r_[cloud(30, dim), [[4] * dim]]
    for option in "QG30", "QG-30":
        hulls = [lib.ConvexHull(points, qhull_options=option) for lib in (spatial, scipy.spatial)]
        ours, theirs = (set(map(frozenset, h.simplices[h.good].tolist())) for h in hulls)
        assert ours == theirs


@pytest.mark.parametrize("dim", [2, 3, 4])
def test_options_that_coarsen(dim):
    sphere = cloud(300, dim) / np.linalg.norm(cloud(300, dim), axis=1)[:, None]
    assert len(spatial.ConvexHull(sphere, qhull_options="TA5").vertices) == dim + 6
    merged = spatial.ConvexHull(sphere, qhull_options="C-0.1")
    assert len(merged.vertices) < 300
    assert merged.distance <= 0.1
    bent = spatial.ConvexHull(sphere, qhull_options="A-0.8")
    assert len(bent.vertices) < 200
    assert bent.volume > 0.3 * merged.volume
    box = lattice(dim, 3, 0) + 1e-6 * cloud(3**dim, dim)
    assert len(spatial.ConvexHull(box, qhull_options="A-0.99").vertices) == 2**dim


def test_other_options_are_passed_over_or_refused_by_name():
    assert spatial.ConvexHull(cloud(9, 2), qhull_options="Qt i Pp FA Qx Q12 Tv C-0 QbB").area > 0
    for option in "Qb0:0B0:0", "QV3", "TC4", "R1e-3", "Qu", "nonsense":
        with pytest.raises(scipy.spatial.QhullError, match=option):
            spatial.ConvexHull(cloud(9, 2), qhull_options=f"Qt {option}")


@pytest.mark.parametrize("dim", [2, 3, 4])
def test_halfspaces_beside_scipy(dim):
    for normals in (
        cloud(40, dim),
        np.abs(cloud(40, dim)),
        lattice(dim, 2, 0) - lattice(dim, 2, 0).mean(0),
    ):
        ours = spatial.HalfspaceIntersection(*halfspaces(normals))
        theirs = scipy.spatial.HalfspaceIntersection(*halfspaces(normals))
        assert np.allclose(ascending(ours.intersections), ascending(theirs.intersections))
        assert sorted(map(sorted, ours.dual_facets)) == sorted(map(sorted, theirs.dual_facets))
        for corner, facet in zip(ours.intersections, ours.dual_facets, strict=True):
            assert np.allclose(ours.halfspaces[facet] @ np.append(corner, 1), 0)


@pytest.mark.parametrize("gap", [1e-9, 1e-17, 1e-200])
def test_an_interior_point_beside_a_wall(gap):
    rows = np.r_[np.c_[-np.eye(3), np.zeros(3)], [[1, 2, 4, -4]]]
    region = spatial.HalfspaceIntersection(rows, [gap, 0.3, 0.3])
    assert sorted(region.intersections.tolist()) == [[0, 0, 0], [0, 0, 1], [0, 2, 0], [4, 0, 0]]


def test_patching():
    original = scipy.spatial.Delaunay
    with spatial.patch():
        with spatial.patch():
            pass
        assert scipy.spatial.Voronoi is spatial.Voronoi
        made = scipy.interpolate.CloughTocher2DInterpolator(cloud(9, 2), np.ones(9))
        assert type(made.tri) is spatial.Delaunay
    assert scipy.spatial.Delaunay is original
    spatial.patch()
    assert scipy.spatial.Delaunay is spatial.Delaunay
    spatial.unpatch()
    assert scipy.spatial.Delaunay is original


def test_scipy_is_optional():
    program = """
import sys; sys.modules["scipy"] = None
from surehull import spatial
try:
    spatial.Voronoi([[0, 0], [1, 1], [2, 2]])
except spatial.QhullError:
    print(spatial.Delaunay([[0, 0], [1, 1], [2, 0]]).find_simplex([1, 0.5]))
"""
    assert output(sys.executable, "-c", program) == "0\n"


@pytest.mark.parametrize("angle", [0, 2])
@pytest.mark.parametrize("far", [1e15, 1e20])
def test_one_far_side_leaves_the_near_corners(angle, far):
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    rows = np.c_[np.r_[np.eye(2), -np.eye(2)] @ turn, [-1, -1, -2, -far]]
    corners = spatial.HalfspaceIntersection(rows, [0, 0]).intersections @ turn.T
    assert np.allclose(ascending(corners[corners[:, 1] > 0]), [[-2, 1], [1, 1]])
    assert np.allclose(corners[corners[:, 1] < 0, 1], [-far, -far])


@pytest.mark.parametrize("dim", [2, 3])
def test_every_point_is_found_among_near_copies(dim):
    random = np.random.default_rng(0)
    for _ in range(20):
        points = np.tile(random.random((8, dim)), (3, 1)) + 4e-16 * random.normal(size=(24, dim))
        assert spatial.Delaunay(points).find_simplex(points).min() >= 0


def test_a_long_strip_keeps_its_triangles():
    points = np.random.default_rng(0).random((3000, 2)) * [1e9, 1e-3]
    assert spatial.Delaunay(points).nsimplex == surehull.Delaunay(points).nsimplex


def test_tsearch():
    points, queries = cloud(30, 3), 0.5 * cloud(60, 3)[30:]
    meshes = spatial.Delaunay(points), scipy.spatial.Delaunay(points)
    found = spatial.tsearch(meshes[0], queries), scipy.spatial.tsearch(meshes[1], queries)
    assert np.array_equal(found[0] < 0, found[1] < 0)
    ours, theirs = (np.sort(m.simplices[f[f >= 0]]) for m, f in zip(meshes, found, strict=True))
    assert len(ours) > 20
    assert np.array_equal(ours, theirs)


def test_options_that_stand_for_others():
    points = cloud(200, 2)
    furthest = spatial.Delaunay(points, furthest_site=True).simplices
    assert np.array_equal(spatial.Delaunay(points, qhull_options="Qu").simplices, furthest)
    assert spatial.ConvexHull(points, qhull_options="W0.3").tolerance == 0.3
    moved = spatial.ConvexHull(points, qhull_options="QJ1e-4")
    assert 1e-6 < np.abs(moved.coordinates - points[moved.vertices]).max() <= 1e-4
