"""Delaunay triangulations in any dimension, and Voronoi cells."""

from itertools import combinations, product

import numpy as np
import pytest
import scipy.spatial
from scipy.stats import special_ortho_group
from support import rational
from surehull import ConvexHull, Delaunay, Voronoi

pytestmark = pytest.mark.filterwarnings("ignore::surehull.GeometryWarning")


def grid(dim, side):
    return np.array(list(product(range(side), repeat=dim)), float)


def rotated(points, seed):
    return points @ special_ortho_group.rvs(points.shape[1], random_state=seed)


def as_set(simplices):
    return set(map(frozenset, simplices.tolist()))


@pytest.mark.parametrize("furthest", [False, True])
@pytest.mark.parametrize("seed", range(18))
def test_spheres_are_empty_and_simplices_fill_the_hull(seed, furthest):
    dim = 2 + seed % 3
    points = np.random.default_rng(seed).integers(0, 2 + seed % 2, (14, dim)).astype(float)
    points = [points, rotated(points, seed), points * 1e-200][seed // 6]
    exact, mesh = rational.exact(points), Delaunay(points, furthest_site=furthest)
    simplices = [[exact[i] for i in simplex] for simplex in mesh.simplices]
    _, corners, _ = rational.hull(exact)
    assert set(mesh.simplices.flat) == set(corners if furthest else map(exact.index, exact))
    assert min(map(rational.volume, simplices)) > 0
    sign = -1 if furthest else 1
    assert all(sign * rational.power(s, point) <= 0 for s in simplices for point in set(exact))
    for simplex, neighbors in zip(mesh.simplices, mesh.neighbors, strict=True):
        for vertex, other in zip(simplex, neighbors, strict=True):
            assert other < 0 or set(simplex) - set(mesh.simplices[other]) == {vertex}
    faces = rational.supporting(exact)
    assert all(any(face.issuperset(side) for face in faces) for side in mesh.convex_hull.tolist())


@pytest.mark.parametrize(("dim", "count"), [(2, 500), (3, 20_000), (4, 500), (6, 40)])
@pytest.mark.parametrize("furthest", [False, True])
def test_beside_scipy(dim, count, furthest):
    random = np.random.default_rng(dim)
    points = random.normal(size=(count, dim))
    ours, theirs = Delaunay(points, furthest), scipy.spatial.Delaunay(points, furthest)
    assert as_set(ours.simplices) == as_set(theirs.simplices)
    assert np.array_equal(ours.vertex_neighbor_vertices[0], theirs.vertex_neighbor_vertices[0])
    queries = random.normal(size=(500, dim))
    found = ours.find_simplex(queries)
    assert np.array_equal(found >= 0, ConvexHull(points).contains(queries))
    maps = ours.transform[found[found >= 0]]
    weights = np.einsum("ijk,ik->ij", maps[:, :-1], queries[found >= 0] - maps[:, -1])
    assert weights.min() >= 0
    assert weights.sum(axis=1).max() <= 1


@pytest.mark.parametrize("points", [grid(3, 18), grid(3, 17) / 10, rotated(grid(3, 9), 0)])
def test_a_grid_has_one_triangulation_on_any_threads(points):
    meshes = [Delaunay(points, threads=threads) for threads in (1, 2, 5)]
    assert all(np.array_equal(mesh.simplices, meshes[0].simplices) for mesh in meshes)
    assert len(np.unique(meshes[0].simplices)) == len(points)
    corners = points[meshes[0].simplices]
    volume = np.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / 6
    assert volume == pytest.approx(ConvexHull(points).volume)


@pytest.mark.parametrize("dim", [3, 4])
def test_the_points_of_a_rotated_grid_get_sound_simplices(dim):
    for seed in range(5):
        points = rotated(grid(dim, 7 - dim), seed)
        mesh = Delaunay(points)
        queries = rotated(grid(dim, 13 - 2 * dim) / 2, seed)
        found = mesh.find_simplex(queries, tol=1e-13)
        maps = mesh.transform[found]
        weights = np.einsum("ijk,ik->ij", maps[:, :-1], queries - maps[:, -1])
        assert found.min() >= 0
        assert np.c_[weights, 1 - weights.sum(axis=1)].min() >= -1e-13


def check_cells(voronoi, box):
    points = voronoi.points
    assert voronoi.volumes.sum() == pytest.approx(np.prod(np.diff(box, axis=0)))
    for site, cell in enumerate(voronoi.cells):
        distances = scipy.spatial.distance.cdist(cell.corners, points)
        assert np.allclose(distances[:, site], distances.min(axis=1))
        assert all(site in voronoi.neighbors[other] for other in cell.neighbors)
        if len(cell.corners) > 0:
            assert cell.volume == pytest.approx(ConvexHull(cell.corners).volume, abs=1e-9)
        for across, face in cell.faces:
            a, b, c = cell.corners[face[:3]]
            assert across < 0 or np.cross(b - a, c - a) @ (points[across] - points[site]) > -1e-12


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize("seed", range(16))
def test_clipped_cells_tile_the_box(seed, dim):
    random = np.random.default_rng(seed)
    points = random.integers(0, 5, ([1, 2, 5, 90][seed % 4], dim)).astype(float)
    points = [
        points,
        points + random.random(points.shape),
        points * [1, 1, 0][-dim:],
        points[:, :1] * np.ones(dim),
    ][seed // 4]
    box = [[-1, 0.5, 0][:dim], [3.5, 6, 4][:dim]]
    check_cells(Voronoi(points, box=box), box)


@pytest.mark.parametrize("dim", [2, 3])
def test_cells_beside_scipy(dim):
    points = np.random.default_rng(dim).random((300, dim))
    ours, theirs = Voronoi(points), scipy.spatial.Voronoi(points)
    assert len(ours.vertices) == len(theirs.vertices)
    pairs = [(site, other) for site, others in enumerate(ours.neighbors) for other in others]
    edges = scipy.spatial.Delaunay(points).simplices[:, list(combinations(range(dim + 1), 2))]
    assert as_set(np.array(pairs)) == as_set(edges.reshape(-1, 2))
    for site, cell in enumerate(ours.cells):
        region = theirs.regions[theirs.point_region[site]]
        assert (len(cell.rays) > 0) == (-1 in region) == (cell.volume == np.inf)
        corners = theirs.vertices[[vertex for vertex in region if vertex >= 0]]
        assert np.allclose(np.sort(cell.corners, axis=0), np.sort(corners, axis=0))
        assert ((points - points[site]) @ cell.rays.T <= 1e-12).all()


def test_corners_are_correctly_rounded():
    points = np.random.default_rng(0).random((4, 3)) + 1e6
    first, *others = rational.exact(points)
    rows = [
        [
            *(2 * (x - y) for x, y in zip(p, first, strict=True)),
            sum(x * x for x in p) - sum(x * x for x in first),
        ]
        for p in others
    ]
    assert Voronoi(points).vertices.tolist() == [
        [float(row[3]) for row in rational.reduced(rows)[0]]
    ]


@pytest.mark.parametrize("dim", [2, 3])
def test_cospherical_sites_have_one_corner(dim):
    voronoi = Voronoi(np.r_[grid(dim, 4), grid(dim, 4)])
    assert len(voronoi.vertices) == 3**dim
    assert max(map(len, voronoi.neighbors)) == 2 * dim
    assert voronoi.volumes[np.isfinite(voronoi.volumes)].tolist() == [1] * 2**dim + [0] * 4**dim


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize("seed", range(5))
def test_a_tolerance_gives_a_rotated_grid_its_cubes(seed, dim):
    lattice = grid(dim, 5) - 2
    box = [[-4] * dim, [4] * dim]
    voronoi = Voronoi(rotated(lattice, seed), box=box, tolerance="auto")
    check_cells(voronoi, box)
    for site in np.flatnonzero(np.abs(lattice).max(axis=1) < 2):
        cell = voronoi.cells[site]
        assert (len(cell.corners), len(cell.neighbors)) == (2**dim, 2 * dim)
        assert all(len(face) == 4 for _, face in cell.faces)
