"""Noisy hulls above three dimensions."""

from itertools import product

import numpy as np
import pytest
import surehull
from surehull import ConvexHull, noisy_hull


def judge(points, rate, seed=0):
    """The points must be small integers, or in general position."""
    random = np.random.default_rng(seed)

    def ask(kinds, indices):
        assert set(kinds) == {"orient"}
        truths = np.linalg.det(points[indices[:, 1:]] - points[indices[:, :1]]) > 1e-11
        return truths ^ (random.random(len(truths)) < rate)

    return ask


def find(points, rate=0.1, ask=None, **settings):
    settings = {"error_rate": rate, "vectorized": True, **settings}
    return noisy_hull(*points.shape, ask or judge(points, rate), **settings)


def gaussian(count, dim):
    return np.random.default_rng(dim).normal(size=(count, dim))


CLOUDS = {
    "4D": gaussian(400, 4),
    "6D": gaussian(25, 6),
    "8D": gaussian(13, 8),
    "simplex": gaussian(6, 5),
    "grid": np.array(list(product(range(3), repeat=4)), float),
    "copies": np.random.default_rng(0).integers(0, 2, (150, 5)).astype(float),
    "pyramid": np.r_[np.c_[np.round(3 * gaussian(80, 3)), np.zeros(80)], [[0, 0, 0, 1]]],
}


@pytest.mark.parametrize("algorithm", ["sift", "repeat"])
@pytest.mark.parametrize("name", CLOUDS)
def test_it_is_the_exact_hull(name, algorithm):
    hull, exact = find(CLOUDS[name], algorithm=algorithm), ConvexHull(CLOUDS[name])
    assert hull.proved
    assert hull.faces == exact.faces
    for attribute in "vertices", "simplices", "neighbors":
        assert np.array_equal(getattr(hull, attribute), getattr(exact, attribute))
    assert np.array_equal(hull.candidates, exact.vertices)


@pytest.mark.parametrize(
    ("rate", "bound"), [(0, 0), (0.1, "auto"), (0.05, (0.05, 0.2)), (0.3, 0.3)]
)
def test_any_model_of_the_errors(rate, bound):
    points = gaussian(60, 4)
    assert find(points, rate, error_rate=bound).faces == ConvexHull(points).faces


def test_calls_per_point():
    points = gaussian(10_000, 4)
    hull = find(points)
    assert np.array_equal(hull.vertices, ConvexHull(points).vertices)
    assert hull.stats.calls <= 150 * len(points)


def test_wrong_hulls_stay_under_delta():
    points = gaussian(12, 4)
    wrong = 0
    for seed in range(100):
        try:
            hull = find(points, 0.2, judge(points, 0.2, seed), delta=0.3)
            wrong += hull.faces != ConvexHull(points).faces
        except surehull.NoiseError:
            wrong += 1
    assert wrong <= 30


def test_a_journal_resumes_and_replays(tmp_path):
    points = gaussian(40, 5)
    with pytest.raises(surehull.CallLimitError):
        find(points, journal=tmp_path / "j", max_calls=5000)
    assert len((tmp_path / "j").read_text().splitlines()[2].split()) == 10
    hull = find(points, ask=judge(points, 0.1, 1), journal=tmp_path / "j")
    assert hull.stats.stages["calls replayed"] > 4000
    assert (
        find(points, ask=pytest.fail, journal=tmp_path / "j").faces
        == hull.faces
        == ConvexHull(points).faces
    )


@pytest.mark.parametrize("calls", [5, 2000, 30_000])
def test_candidates_hold_wherever_it_stops(calls):
    points = CLOUDS["4D"]
    hull = find(points, max_calls=calls, best_effort=True)
    assert not hull.proved
    assert set(hull.candidates) >= set(ConvexHull(points).vertices)


def test_flat_points_are_refused():
    with pytest.raises(ValueError, match="span 4 dimensions"):
        find(np.c_[gaussian(9, 3), np.zeros(9)])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("bound", [0, 0.1])
def test_errors_that_persist_do_not_pass(seed, bound):
    points = gaussian(60, 4 + seed % 2)
    honest = judge(points, 0)

    def ask(kinds, indices):
        return honest(kinds, indices) ^ (
            (indices**2).sum(axis=1) % (19 if seed < 6 else 3) == seed % 3
        )

    with pytest.raises(surehull.NoiseError):
        find(points, bound, ask, max_calls=1_000_000)
