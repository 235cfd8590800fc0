"""The Python package on oracles with no known rate, and its results that are not proved."""

import pickle
import random

import numpy as np
import pytest
import surehull
from surehull import SKIP, noisy_hull, noisy_max, noisy_search, noisy_sort


@pytest.mark.parametrize("rate", [{}, {"error_rate": (0, "auto")}, {"error_rate": [0, 0.8]}])
def test_a_flaky_test(rate):
    chance = random.Random(0)
    found = noisy_search(range(1000), lambda i: i >= 617 and chance.random() < 0.3, jobs=3, **rate)
    assert (found.item, found.proved, found.candidates) == (617, True, [617])
    assert found.stats.calls >= 3 * found.stats.rounds


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_skip_is_an_error_without_best_effort(vectorized):
    def fails(i):
        return [fails(one) for one in i] if np.ndim(i) else SKIP if 10 <= i < 13 else i >= 11

    settings = {"error_rate": 0.1, "vectorized": vectorized, "jobs": 4}
    with pytest.raises(surehull.OracleError, match="from 10 to 13"):
        noisy_search(range(50), fails, **settings)
    found = noisy_search(range(50), fails, best_effort=True, **settings)
    assert (found.proved, found.stats.open) == (False, "skipped")
    assert (found.candidate_ranges, found.item) == ([range(10, 14)], 13)


def test_a_judge_with_a_budget():
    chance = np.random.default_rng(0)
    scores = chance.normal(size=40)

    def less(a, b):
        return b - a + chance.normal(scale=0.1, size=len(a)) > 0

    with pytest.raises(surehull.CallLimitError):
        noisy_sort(scores, less, vectorized=True, max_calls=1000)
    result = noisy_sort(scores, less, vectorized=True, max_calls=8000, best_effort=True)
    places = scores.argsort().argsort()
    assert (result.proved, result.stats.open, result.stats.delta) == (False, "limit", 1e-6)
    assert all(
        low <= place <= high for place, (low, high) in zip(places, result.ranks, strict=True)
    )
    assert np.mean([high - low for low, high in result.ranks]) < 20
    assert np.abs(places[result.indices] - np.arange(40)).mean() < 0.5


def test_a_tie_at_the_top_is_a_close_call():
    chance = random.Random(0)

    def less(a, b):
        return a < b if a != b else chance.random() < 0.5

    with pytest.raises(surehull.NoiseError, match="too close to call"):
        noisy_max([1, 5, 2, 5], less)
    assert noisy_max([1, 5, 2, 5], less, best_effort=True).candidates == [1, 3]


def test_a_point_on_an_edge_stays_a_candidate():
    points = np.array([[0, 0], [4, 1], [1, 4], [2, 0.5], [1.5, 1.5]])
    chance = np.random.default_rng(0)

    def ask(kinds, indices):
        a, b, c = (
            points[indices[:, i]] + chance.normal(0, 0.01, (len(kinds), 2)) for i in range(3)
        )
        (ux, uy), (vx, vy) = (b - a).T, (c - a).T
        return np.where(kinds == "before", ux, ux * vy - uy * vx) > 0

    hull = pickle.loads(pickle.dumps(noisy_hull(5, 2, ask, vectorized=True, best_effort=True)))
    assert (hull.proved, hull.stats.open) == (False, "close call")
    assert hull.candidates.tolist() == [0, 1, 2, 3]
    assert {0, 1, 2} <= set(hull.vertices.tolist())


def test_estimates():
    least, most = surehull.estimate("search", 1024, error_rate=(0, "auto"), delta=0.01).calls
    assert 10 < least < 30 < 300 < most < 600
    assert surehull.estimate("max", 0).calls == (0, 0)
    with pytest.raises(ValueError, match="task"):
        surehull.estimate("median", 5)
