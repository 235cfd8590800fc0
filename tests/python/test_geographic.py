"""Hulls on the globe, against Qhull in a gnomonic projection and spherical trigonometry."""

import numpy as np
import pytest
from scipy import spatial
from scipy.spatial.transform import Rotation
from surehull import ConvexHull

RADIUS = 6371.0088


def lon_lat(vectors):
    x, y, z = vectors.T
    return np.degrees(np.c_[np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])


def girard_area(ring):
    before, after = np.cross(np.roll(ring, 1, 0), ring), np.cross(ring, np.roll(ring, -1, 0))
    turns = np.arctan2(np.linalg.norm(np.cross(before, after), axis=1), (before * after).sum(1))
    return (2 * np.pi - turns.sum()) * RADIUS**2


@pytest.mark.parametrize("spread", [0.01, 0.5, 30])
def test_any_place_on_the_globe(spread):
    for seed in range(60):
        flat = np.random.default_rng(seed).normal(size=(200, 2)) * spread
        vectors = np.c_[flat, np.ones(200)]
        vectors /= np.linalg.norm(vectors, axis=1)[:, None]
        if seed > 1:
            vectors = Rotation.random(random_state=seed).apply(vectors)
        elif seed == 1:
            vectors *= (1, -1, -1)
        ring = spatial.ConvexHull(flat).vertices
        hull = ConvexHull(lon_lat(vectors), geographic=True)
        assert np.roll(ring, -ring.tolist().index(hull.vertices[0])).tolist() == list(hull.vertices)
        assert hull.volume == pytest.approx(girard_area(vectors[ring]), rel=1e-7)
        sides = np.arccos((vectors[ring] * np.roll(vectors[ring], 1, 0)).sum(1))
        assert hull.area == pytest.approx(sides.sum() * RADIUS, rel=1e-7)
        assert hull.contains(lon_lat(vectors)).all()
        assert not hull.contains(lon_lat(-vectors)).any()


def test_an_octant_and_its_other_names():
    hull = ConvexHull([[0, 0], [90, 0], [12, 90], [360, 0], [-77, 90], [45, 0]], geographic=True)
    assert sorted(hull.vertices) == [0, 1, 2]
    assert hull.volume == pytest.approx(np.pi * RADIUS**2 / 2, rel=1e-15)
    assert hull.classify([[30, 0], [30, 1e-9], [30, -1e-9]]).tolist() == [0, -1, 1]


@pytest.mark.parametrize(
    ("points", "dimension"),
    [
        (np.empty((0, 2)), -1),
        ([[180, 5], [-180, 5]], 0),
        ([[170, 0], [180, 0], [-170, 0]], 1),
        ([[0, 80], [180, 80], [55, 90]], 1),
    ],
)
def test_fewer_dimensions(points, dimension):
    hull = ConvexHull(points, geographic=True)
    assert (hull.dimension, hull.volume) == (dimension, 0)
    assert hull.area == pytest.approx(np.radians(40) * RADIUS * (dimension == 1))


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([[0, 0], [180, 0]], "hemisphere"),
        ([[0, 0], [120, 0], [-120, 0], [0, 50]], "hemisphere"),
        ([[0, -20], [120, -20], [-120, -20], [0, 90]], "hemisphere"),
        ([[0, 0], [5, 91]], "point 1.*latitude"),
        ([[0, 0, 0]], "longitude"),
    ],
)
def test_what_has_no_hull(points, cause):
    with pytest.raises(ValueError, match=cause):
        ConvexHull(points, geographic=True)
