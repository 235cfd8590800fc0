"""Long, thin triangles and faces, beside arithmetic on integers."""

import numpy as np
import pytest
import shapely
from surehull import ConvexHull, Delaunay, verify


def parabola(count):
    steps = np.arange(-count, count + 1)
    return np.c_[steps, steps**2]


def solid(name):
    ring = parabola(150)
    base = np.c_[ring, np.zeros(len(ring), int)]
    return {
        "cone": np.r_[base, [[0, 9000, 64]]],
        "prism": np.r_[base, base + np.array([0, 0, 64])],
        "spindle": np.r_[base, [[0, 9000, 64], [8, 8000, -64]]],
        "moment curve": np.c_[ring, ring[:, 0] ** 3],
    }[name]


def near(points, simplices, random):
    """Four times: the vertices, points on edges and facets and inside, and all those moved by 1."""
    corners = points[simplices[random.integers(len(simplices), size=1500)]]
    mixed = corners[np.arange(1500)[:, None], random.integers(corners.shape[1], size=(1500, 4))]
    across = points[random.integers(len(points), size=(1500, 4))]
    on = np.r_[4 * points, mixed.sum(axis=1), across.sum(axis=1)]
    return random.permutation(np.r_[on, on + random.integers(-1, 2, on.shape)])


@pytest.mark.parametrize("turn", range(3))
@pytest.mark.parametrize("name", ["cone", "prism", "spindle", "moment curve"])
def test_classify(name, turn):
    random = np.random.default_rng(turn)
    points = random.permutation(np.roll(solid(name), turn, axis=1))
    hull = ConvexHull(points)
    queries = near(points, hull.simplices, random)
    a, b, c = points[hull.simplices.T]
    normals = np.cross(b - a, c - a)
    heights = queries @ normals.T - 4 * (normals * a).sum(axis=1)
    assert np.array_equal(hull.classify(queries / 4), np.sign(heights.max(axis=1)))


@pytest.mark.parametrize("turn", range(2))
@pytest.mark.parametrize("name", ["parabola", "two rows"])
def test_find_simplex(name, turn):
    random = np.random.default_rng(turn)
    rows = np.c_[np.tile(np.arange(400), 2), np.repeat([0, 10**6], 400)]
    points = np.roll(parabola(400) if name == "parabola" else rows, turn, axis=1)
    mesh = Delaunay(points)
    queries = near(points, mesh.simplices, random)
    found = mesh.find_simplex(queries / 4, tol=0)
    assert np.array_equal(found, Delaunay(points, threads=1).find_simplex(queries / 4, tol=0))
    assert np.array_equal(found >= 0, ConvexHull(points).contains(queries / 4))
    steps = 4 * points[mesh.simplices[found[found >= 0]]] - queries[found >= 0, None]
    ahead = np.roll(steps, -1, axis=1)
    assert (steps[..., 0] * ahead[..., 1] >= steps[..., 1] * ahead[..., 0]).all()
    assert (mesh.find_simplex(queries / 4, tol=1e-3) >= 0).sum() >= (found >= 0).sum()


def split_square(cut, side):
    """A path of whole numbers from (0, 0) to (side, side) parts a square into two faces."""
    points = np.r_[[[0, 0]], cut, [[side, side], [0, side], [side, 0]]].astype(float)
    path = list(range(len(cut) + 2))
    return points, [[*path, len(cut) + 2], [*path[::-1], len(cut) + 3]]


@pytest.mark.parametrize("seed", range(60))
def test_verify_takes_any_simple_face(seed):
    random = np.random.default_rng(seed)
    side = [9, 30, 10**6][seed % 3]
    cut = np.unique(random.integers(1, side, (5 + seed, 2)), axis=0)
    cut = cut[np.argsort(cut @ random.random(2))]
    points, faces = split_square(cut, side)
    is_simple = all(shapely.Polygon(points[face]).is_valid for face in faces)
    points = points @ [[[1, 0], [0, 1]], [[0, 1], [-1, 0]], [[2, 1], [-3, 1]]][seed // 3 % 3]
    verdict = verify(points, faces, points)
    assert verdict or not is_simple
    faces[0][1:3] = faces[0][2:0:-1]
    assert side < 100 or not verify(points, faces, points)


@pytest.mark.parametrize("axes", [[0, 1], [1, 0]])
def test_verify_is_not_quadratic_in_a_comb(axes):
    count = 100_000
    steps = np.arange(1, count)
    points, faces = split_square(np.c_[steps, np.where(steps % 2, count - 1, 1)], count)
    assert verify(points[:, axes], faces, points[:, axes])


def test_a_sliver_as_long_as_the_doubles():
    end, height = 2.0**1023, 2.0**-40
    points = [[0, 0], [-end * (1 - 2.0**-45), 0], [end * (1 + 2.0**-45), height]]
    points += [[0, 0.9 * height], [0, -height]] + [[0, 0]] * 30
    with pytest.warns(UserWarning, match="flat to within rounding"):
        assert ConvexHull(points).vertices.tolist() == [1, 4, 2, 3]
