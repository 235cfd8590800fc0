"""The noisy functions of the Python package."""

import multiprocessing
import operator
import pickle
import random
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import numpy as np
import pytest
import surehull
from surehull import noisy_hull, noisy_max, noisy_search, noisy_sort

ITEMS = [random.Random(i).randrange(40) for i in range(60)]


class Flaky:
    """Lies one time in ten, counts its answers, and raises once it has given `most`."""

    def __init__(self, truth, most=None):
        self.truth, self.most, self.answers = truth, most, 0
        self.random, self.lock = np.random.default_rng(0), threading.Lock()

    def __call__(self, *arguments):
        truths = np.asarray(self.truth(*arguments))
        with self.lock:
            if self.most is not None and self.answers >= self.most:
                raise ZeroDivisionError("mine")
            self.answers += truths.size
            return truths ^ (self.random.random(truths.shape) < 0.1)


def geometry(points):
    def truth(kind, *indices):
        if not isinstance(kind, str):
            return [truth(str(own), *row) for own, row in zip(kind, indices[0], strict=True)]
        if kind == "before":
            return tuple(points[indices[0]]) < tuple(points[indices[1]])
        b, c, d = (points[i] - points[indices[0]] for i in (*indices[1:], 0)[:3])
        normal = np.cross(*(np.r_[step, 0][:3] for step in (b, c)))
        if kind == "above":
            return normal @ d > 0
        return normal[{"left": 2, "left-yz": 0, "left-zx": 1}[kind]] > 0

    return truth


@pytest.mark.parametrize("mode", [{}, {"vectorized": True}, {"vectorized": True, "chunksize": 7}])
def test_sort_max_and_search(mode):
    less, reports = Flaky(operator.lt), []
    result = noisy_sort(iter(ITEMS), less, error_rate=0.1, progress=reports.append, **mode)
    assert result.indices == sorted(range(60), key=ITEMS.__getitem__)
    assert result.items == sorted(ITEMS)
    assert result.stats.calls == less.answers == sum(result.stats.calls_by_stage.values())
    assert reports[-1].rounds == result.stats.rounds - 1

    best = noisy_max(ITEMS, less, error_rate="auto", **mode)
    assert (best.item, best.index) == (max(ITEMS), ITEMS.index(max(ITEMS)))
    assert (best.stats.error_rate, best.proved, best.candidates) == (0.5, True, [best.index])

    first = noisy_search(range(5, 10**9, 5), Flaky(lambda x: x > 12345), error_rate=0.1, **mode)
    assert (first.item, first.index) == (12350, 2469)
    none = noisy_search(ITEMS, Flaky(lambda x: x < 0), error_rate=0.1, **mode)
    assert (none.item, none.index) == (None, 60)


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(("ndim", "reach"), [(2, 6), (3, 4), (3, (1, 4, 4))])
def test_hull(ndim, reach, vectorized):
    points = np.random.default_rng(1).integers(reach, size=(25, ndim))
    ask, exact = Flaky(geometry(points)), surehull.ConvexHull(points)
    hull = noisy_hull(25, ndim, ask, error_rate=0.1, vectorized=vectorized)
    hull = pickle.loads(pickle.dumps(hull))
    for name in "dimension", "vertices", "simplices", "neighbors":
        assert np.array_equal(getattr(hull, name), getattr(exact, name))
    assert (hull.faces, hull.stats.calls) == (exact.faces, ask.answers)


@pytest.mark.parametrize("mode", [{}, {"vectorized": True, "chunksize": 5}])
@pytest.mark.parametrize("workers", [0, 4])
def test_an_exception_loses_no_answer(tmp_path, mode, workers):
    with ThreadPoolExecutor(4) as pool:
        executor = pool if workers else None
        job = {"error_rate": 0.1, "journal": tmp_path / "log", "executor": executor, **mode}
        first, second = Flaky(operator.lt, most=333), Flaky(operator.lt)
        with pytest.raises(ZeroDivisionError, match="mine"):
            noisy_sort(ITEMS, first, **job)
        result = noisy_sort(ITEMS, second, **job)
        assert result.items == sorted(ITEMS)
        assert first.answers + second.answers == result.stats.calls
        with pytest.raises(surehull.JournalError, match="log"):
            noisy_sort(ITEMS[::-1], second, **job)


def test_a_limit_can_be_raised(tmp_path):
    less, job = Flaky(operator.lt), {"error_rate": 0.1, "journal": tmp_path / "log"}
    with pytest.raises(surehull.CallLimitError):
        noisy_max(ITEMS, less, max_calls=200, **job)
    assert 0 < less.answers <= 200
    assert noisy_max(ITEMS, less, **job).stats.calls == less.answers


def test_forked_workers_do_not_keep_the_journal_locked(tmp_path):
    with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
        job = {"error_rate": 0.1, "journal": tmp_path / "log", "executor": pool}
        with pytest.raises(surehull.CallLimitError):
            noisy_max(range(9), operator.lt, max_calls=30, **job)
        assert noisy_max(range(9), operator.lt, **job).item == 8


@pytest.mark.parametrize("kind", [Decimal, date.fromordinal, np.longdouble, bytes])
def test_a_journal_knows_its_items(tmp_path, kind):
    job = {"error_rate": 0, "journal": tmp_path / "log"}
    noisy_sort(map(kind, [1, 2, 3]), operator.lt, **job)
    assert noisy_sort(map(kind, [1, 2, 3]), lambda a, b: 1 / 0, **job).indices == [0, 1, 2]
    with pytest.raises(surehull.JournalError):
        noisy_sort(map(kind, [9, 8, 7]), operator.lt, **job)
    with pytest.raises(ValueError, match="label="):
        noisy_sort([object(), object()], operator.is_, **job)


def test_ctrl_c_keeps_the_answers_that_have_come(tmp_path):
    class Interrupted(Executor):
        def submit(self, function, *arguments):
            if less.answers == 200:
                raise KeyboardInterrupt
            future = Future()
            future.set_result(function(*arguments))
            return future

    less, job = Flaky(operator.lt), {"error_rate": 0.1, "journal": tmp_path / "log"}
    with pytest.raises(KeyboardInterrupt):
        noisy_max(range(900), less, executor=Interrupted(), **job)
    assert noisy_max(range(900), less, **job).stats.stages["calls replayed"] == 200


def test_arrays_hold_the_items_as_they_are():
    job = {"error_rate": 0, "vectorized": True}
    for items in [2**63 + 1, 2**63, -1], [(2, "a"), (10, "b"), (1, "c")], [[2], [1, 5], []]:
        assert noisy_sort(items, operator.lt, **job).items == sorted(items)
    found = noisy_search(range(0, 2**64, 2**40), lambda a: a > 2**63, **job)
    assert found.item == 2**63 + 2**40


def test_calls_run_side_by_side():
    threads, overlapped = set(), threading.Event()

    def less(a, b):
        threads.add(threading.get_ident())
        if len(threads) > 1:
            overlapped.set()
        assert overlapped.wait(20)
        return a < b

    with ThreadPoolExecutor(2) as pool:
        assert noisy_max(ITEMS, less, error_rate=0.1, executor=pool).item == max(ITEMS)
    with ProcessPoolExecutor(2) as pool:
        assert noisy_sort("cab", operator.lt, error_rate=0.1, executor=pool).items == list("abc")


def test_faults_are_named():
    coin = random.Random(0)
    with pytest.raises(TypeError, match="True or False, not None"):
        noisy_sort(ITEMS, lambda a, b: None, error_rate=0.1)
    with pytest.raises(TypeError, match="True or False, not -"):
        noisy_sort(ITEMS, lambda a, b: -1 - a, error_rate=0.1, vectorized=True)
    with pytest.raises(ValueError, match=r"answers, not the shape \(\)"):
        noisy_sort(ITEMS, lambda a, b: True, error_rate=0.1, vectorized=True)
    with pytest.raises(surehull.NoiseError):
        noisy_sort(ITEMS, lambda a, b: coin.random() < 0.5, error_rate=0.1)
    with pytest.raises(ZeroDivisionError):
        noisy_sort(ITEMS, operator.lt, error_rate=0.1, progress=lambda _: 1 / 0)
    with pytest.raises(ValueError, match="only a search"):
        noisy_max(ITEMS, operator.lt, error_rate=(0, "auto"))
    with pytest.raises(TypeError, match="True or False, not 'skip'"):
        noisy_max(ITEMS, lambda a, b: surehull.SKIP)
    with pytest.raises(ValueError, match="error_rate"):
        noisy_sort(ITEMS, operator.lt, error_rate=0.5)
    with pytest.raises(ValueError, match="constructed points"):
        noisy_hull(9, 3, print, error_rate=0.1, algorithm="paper")


def test_a_price_on_rounds_takes_fewer():
    chance = random.Random(0)

    def less(a, b):
        return (a < b) != (chance.random() < 0.1)

    items = chance.sample(range(100), 100)
    result = surehull.noisy_sort(items, less, error_rate=0.1, round_cost=1000)
    assert result.items == sorted(items)
    assert result.stats.rounds < 30
    assert surehull.estimate("sort", 100, error_rate=0.1, round_cost=1000).rounds[0] < 16
    with pytest.raises(ValueError, match="round_cost is -1"):
        surehull.noisy_max(items, less, round_cost=-1)
