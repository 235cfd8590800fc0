"""Hull, sort, max and search through a function that is sometimes wrong."""

import hashlib
import json
import operator
import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Generic, Literal, NotRequired, TypedDict, TypeVar, Unpack, cast

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._mesh import NoisyHull
from ._options import Algorithm, Options, PaperConstants, Progress, Stats
from ._rates import ErrorRate, noisy_options
from ._rounds import ORIENT_QUESTION, Arguments, Calls, Judge

T = TypeVar("T")

_KINDS = "before", "left", "left-yz", "left-zx", "above"
_WIDTHS = 2, 3, 3, 3, 4


class Settings(TypedDict):
    """The keywords of all four functions; `noisy_sort` describes them."""

    error_rate: NotRequired[ErrorRate]
    delta: NotRequired[float]
    seed: NotRequired[int]
    max_calls: NotRequired[int | None]
    best_effort: NotRequired[bool]
    jobs: NotRequired[int]
    round_cost: NotRequired[float]
    journal: NotRequired[str | os.PathLike[str] | None]
    label: NotRequired[str | None]
    progress: NotRequired[Callable[[Progress], object] | None]
    vectorized: NotRequired[bool]
    chunksize: NotRequired[int | None]
    executor: NotRequired[Executor | None]


@dataclass(frozen=True)
class Sorted(Generic[T]):
    """The items in order, their places in the input, and the cost. But for a chance of `delta`, the
    true place of input item i is from `ranks[i][0]` to `ranks[i][1]`, proved or not."""

    items: list[T]
    indices: list[int]
    stats: Stats
    ranks: list[tuple[int, int]] = field(default_factory=list, repr=False)

    @property
    def proved(self) -> bool:
        """False if the order is only a best guess; `stats.open` then says why."""
        return self.stats.open is None


@dataclass(frozen=True)
class Found(Generic[T]):
    """An item, its place in the input, and the cost. If a search finds none, `item` is None and
    `index` is the number of items. But for a chance of `delta`, the true index is in one of the
    `candidate_ranges`, proved or not."""

    item: T | None
    index: int
    stats: Stats
    candidate_ranges: list[range] = field(default_factory=list, repr=False)

    @property
    def proved(self) -> bool:
        """False if the item is only a best guess; `stats.open` then says why."""
        return self.stats.open is None

    @property
    def candidates(self) -> list[int]:
        """The indices in those ranges, ascending."""
        return [index for indices in self.candidate_ranges for index in indices]


def _plain(value: object) -> object:
    """What tells an object from others, and is the same when the program is run again."""
    if isinstance(value, np.ndarray):
        return value.tolist()
    if " at 0x" in repr(value):
        raise TypeError(f"{value!r} is known only by its address")
    return repr(value)


def _fingerprint(items: object) -> bytes:
    try:
        return hashlib.sha256(json.dumps(items, default=_plain).encode()).digest()
    except TypeError as error:
        raise ValueError(f"give label= to tie the journal to these items: {error}") from None


def _check_keywords(name: str, settings: Settings) -> None:
    if unknown := sorted(settings.keys() - Settings.__annotations__.keys()):
        raise TypeError(f"{name}() got an unexpected keyword argument {unknown[0]!r}")


def _request(
    function: Callable[..., Any],
    one: Callable[[int, list[int]], Arguments],
    many: Callable[[Calls], Arguments],
    items: object,
    algorithm: Algorithm = "sift",
    paper_constants: PaperConstants = "tuned",
    /,
    *,
    error_rate: ErrorRate = None,
    delta: float = 1e-6,
    seed: int = 0,
    max_calls: int | None = None,
    best_effort: bool = False,
    jobs: int = 1,
    round_cost: float = 0,
    journal: str | os.PathLike[str] | None = None,
    label: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    vectorized: bool = False,
    chunksize: int | None = None,
    executor: Executor | None = None,
) -> tuple[Judge, bytes, bytes, Options]:
    """The last four arguments of `_core.run_oracle_job`."""
    options = noisy_options(error_rate, delta, jobs, round_cost, algorithm, paper_constants)
    for name, value in ("max_calls", max_calls), ("chunksize", chunksize):
        if value is not None and not 1 <= value < 2**64:
            raise ValueError(f"{name} is {value}; it must be at least 1, or None")
    if chunksize is not None and not vectorized:
        raise ValueError("chunksize needs vectorized=True")
    if journal == "":
        raise ValueError("the journal's path is empty")
    options = options._replace(
        seed=operator.index(seed),
        best_effort=bool(best_effort),
        max_calls=int(max_calls or 0),
        progress=None if progress is None else lambda *fields: progress(Progress(*fields)),
    )
    judge = Judge(function, one, many if vectorized else None, chunksize, executor)
    if journal is None:
        return judge, b"", b"", options
    return judge, os.fsencode(journal), _fingerprint(items if label is None else label), options


def _as_array(items: Sequence[T]) -> NDArray[Any]:
    """Of objects, unless NumPy can hold them as they are."""
    if isinstance(items, np.ndarray):
        return items
    with suppress(ValueError, TypeError):  # if they are ragged
        array = np.asarray(items)
        if array.dtype != object and (array.astype(object) == np.array(items, object)).all():
            return array
    return np.fromiter(items, object, len(items))


def _consult(
    task: Literal["sort", "max", "search"],
    items: Sequence[T],
    function: Callable[..., Any],
    settings: Settings,
) -> tuple[list[int], list[tuple[int, int]], Stats]:
    """The indices, the ranks or ranges of candidates, and the cost."""
    _check_keywords(f"noisy_{task}", settings)
    width = 1 if task == "search" else 2
    array = cache(lambda: _as_array(items))

    def many(calls: Calls) -> Arguments:
        columns = calls["index"].T[:width].astype(np.intp)
        if isinstance(items, range):  # which may be too long to spell out
            fits = max(abs(items.start), abs(items.stop), abs(items.step)) < 2**62
            return list(items.start + items.step * (columns if fits else columns.astype(object)))
        return [array()[column] for column in columns]

    request = _request(
        function, lambda _, index: [items[i] for i in index[:width]], many, items, **settings
    )
    request[0].may_skip = task == "search"
    found, ranges, cost = _core.run_oracle_job(task, len(items), 0, *request)
    pairs = [
        (first, last) for first, last in np.frombuffer(ranges, np.intp).reshape(-1, 2).tolist()
    ]
    return np.frombuffer(found, np.intp).tolist(), pairs, Stats(*cost)


def _find(
    task: Literal["max", "search"],
    items: Sequence[T],
    function: Callable[..., Any],
    settings: Settings,
) -> Found[T]:
    (index,), ranges, stats = _consult(task, items, function, settings)
    candidates = [range(first, last + 1) for first, last in ranges]
    return Found(items[index] if index < len(items) else None, index, stats, candidates)


def _listed(items: Iterable[T]) -> Sequence[T]:
    return cast(Sequence[T], items if isinstance(items, range | np.ndarray) else list(items))


def noisy_sort(
    items: Iterable[T], less: Callable[[Any, Any], Any], **settings: Unpack[Settings]
) -> Sorted[T]:
    """Sorts by `less(a, b)`, which may be wrong. Equal items keep their order.

    A question is asked many times, and each answer must be a fresh one. An exception from the
    function reaches the caller, and the journal keeps all answers before it.

    Parameters
    ----------
    error_rate : float, pair of floats or "auto", default "auto"
        A bound on the chance that one answer is wrong, up to 0.49; or on that of a false True and
        of a false False, which add up to less than 1. "auto" only assumes that each answer is right
        at least half of the time, and raises `NoiseError` if some are too close to call.
    delta : float, default 1e-6
        The allowed chance of a wrong result.
    seed : int, default 0
        Equal seeds and answers give equal runs.
    max_calls : int, optional
        Raise `CallLimitError` before a round that would take more calls in all.
    best_effort : bool, default False
        At `max_calls`, or where no number of calls would do, return the best guess instead of
        raising. The result's `proved` is then False.
    jobs : int, default 1
        How many calls are answered at a time. `noisy_search` fills its rounds with so many.
    round_cost : float, default 0
        What one round costs, in calls. The job asks more at once, to keep
        `calls + round_cost * rounds` low.
    journal : path, optional
        Keeps each answer as it comes. Any later job on the same items takes what it can from there.
    label : str, optional
        Ties the journal to the input. By default the items' `repr` does that, so those without one
        need a label. Nothing else tells the points of one `noisy_hull` from another's.
    progress : function of a `Progress`, optional
        Called before each round. Raise in it to stop.
    vectorized : bool, default False
        The function takes arrays, with an entry for each call of a round, and returns an array.
    chunksize : int, optional
        With `vectorized`, the most calls that the function gets at once.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Runs the calls, or the chunks, of a round side by side.

    Examples
    --------
    >>> import random
    >>> noisy_sort("cab", lambda a, b: (a < b) != (random.random() < 0.1), error_rate=0.1).items
    ['a', 'b', 'c']
    """
    listed = _listed(items)
    order, ranks, stats = _consult("sort", listed, less, settings)
    return Sorted([listed[i] for i in order], order, stats, ranks)


def noisy_max(
    items: Iterable[T], less: Callable[[Any, Any], Any], **settings: Unpack[Settings]
) -> Found[T]:
    """The greatest item by `less(a, b)`, and of equal ones the first. See `noisy_sort`."""
    listed = _listed(items)
    if len(listed) == 0:
        raise ValueError("there are no items")
    return _find("max", listed, less, settings)


def noisy_search(
    items: Iterable[T], reached: Callable[[Any], Any], **settings: Unpack[Settings]
) -> Found[T]:
    """The first item for which `reached(item)` is true, as it is for all later ones. See
    `noisy_sort`. The function may return `SKIP` for an item that cannot be tested.

    With `error_rate="auto"`, the chance of True is one unknown value before that item, and a
    greater one from there on. Either rate of a pair may be "auto": `(0, "auto")` is for a flaky
    test that never fails before its bug.
    """
    return _find("search", _listed(items), reached, settings)


def noisy_hull(
    count: int,
    ndim: int,
    ask: Callable[..., Any],
    *,
    algorithm: Algorithm = "sift",
    paper_constants: PaperConstants = "tuned",
    **settings: Unpack[Settings],
) -> NoisyHull:
    """The hull of `count` points that only `ask(kind, *indices)` knows. See `noisy_sort`.

    Each question is strict: a tie is "no" both ways round.

    ======================  ==========================================================
    "before", i, j          point i is lexicographically less than point j
    "left", i, j, k         i, j, k turn counter-clockwise in the xy-plane
    "left-yz", "left-zx"    the same in the other planes (3D)
    "above", i, j, k, l     det[j - i, k - i, l - i] > 0 (3D)
    "orient", i0, ..., iD   det[i1 - i0, ..., iD - i0] > 0; the only one in 4D to 8D
    ======================  ==========================================================

    With `vectorized`, it is `ask(kinds, indices)`, for an array of those strings and one of the
    shape (calls, 4), in which unused indices are 0. Above 3D that is (calls, ndim + 1).

    `algorithm` may also be "repeat", or in 2D "paper". That takes the paper's own exponents if
    `paper_constants` is "printed".
    """
    _check_keywords("noisy_hull", settings)
    if count < 0:
        raise ValueError(f"count is {count}; it cannot be negative")

    def one(kind: int, index: list[int]) -> Arguments:
        return (
            ("orient", *index[: ndim + 1]) if ndim > 3 else (_KINDS[kind], *index[: _WIDTHS[kind]])
        )

    def many(calls: Calls) -> Arguments:
        kinds = np.full(len(calls), "orient") if ndim > 3 else np.array(_KINDS)[calls["kind"]]
        return kinds, calls["index"][:, : max(4, ndim + 1)].astype(np.intp)

    request = _request(ask, one, many, None, algorithm, paper_constants, **settings)
    if ndim > 3:
        request[0].question = ORIENT_QUESTION
    return NoisyHull(_core.run_oracle_job("hull", count, ndim, *request))
