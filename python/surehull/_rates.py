"""What a caller says of an oracle's errors, and what a job would cost under that."""

import operator
from dataclasses import dataclass
from typing import Literal, TypeAlias

from . import _core
from ._options import Algorithm, Options, PaperConstants, choice_number

Rate: TypeAlias = float | Literal["auto"]
ErrorRate: TypeAlias = Rate | tuple[Rate, Rate] | None
Task: TypeAlias = Literal["hull", "sort", "max", "search"]  # as numbered in C

_AUTO, _PAIR = -2.0, -3.0


def _is_rate(rate: object, most: float) -> bool:
    return rate == "auto" if isinstance(rate, str) else 0 <= rate <= most  # type: ignore[operator]


def noisy_options(
    error_rate: ErrorRate,
    delta: float,
    jobs: int,
    round_cost: float,
    algorithm: Algorithm,
    paper_constants: PaperConstants,
) -> Options:
    if not 1 <= operator.index(jobs) <= 1024:
        raise ValueError(f"jobs is {jobs}; it must be from 1 to 1024")
    if not 0 <= round_cost <= 1e15:
        raise ValueError(f"round_cost is {round_cost}; it must be from 0 to 1e15")
    options = Options(
        algorithm=choice_number("algorithm", algorithm, Algorithm),
        paper_constants=choice_number("paper_constants", paper_constants, PaperConstants),
        delta=delta,
        parallel_calls=jobs,
        round_cost=round_cost,
    )
    if isinstance(error_rate, tuple | list):
        if len(error_rate) != 2 or not all(_is_rate(rate, 1) for rate in error_rate):
            raise ValueError(f"error_rate is {error_rate!r}; a pair has two chances, or 'auto'")
        yes, no = (_AUTO if rate == "auto" else rate for rate in error_rate)
        return options._replace(error_rate=_PAIR, false_yes_rate=yes, false_no_rate=no)
    if error_rate is not None and not _is_rate(error_rate, 0.49):
        raise ValueError(f"error_rate is {error_rate!r}; it must be from 0 to 0.49, or 'auto'")
    known = error_rate if error_rate is not None and error_rate != "auto" else _AUTO
    return options._replace(error_rate=known)


@dataclass(frozen=True)
class Estimate:
    """The least and the greatest expected cost. They differ where it depends on what is not known:
    for a hull, from few vertices to all; with no rate, from no errors to one in five; for a search
    with a rate unknown, from a step of 1 in the chance of a yes to one of 0.1."""

    calls: tuple[int, int]
    rounds: tuple[int, int]


def estimate(
    task: Task,
    count: int,
    ndim: int = 2,
    *,
    error_rate: ErrorRate = None,
    delta: float = 1e-6,
    algorithm: Algorithm = "sift",
    paper_constants: PaperConstants = "tuned",
    jobs: int = 1,
    round_cost: float = 0,
) -> Estimate:
    """What `noisy_hull`, `noisy_sort`, `noisy_max` or `noisy_search` would cost on `count` items,
    from simulated runs. See `noisy_sort` for the keywords."""
    task_number = choice_number("task", task, Task)
    if count < 0:
        raise ValueError(f"count is {count}; it cannot be negative")
    options = noisy_options(error_rate, delta, jobs, round_cost, algorithm, paper_constants)
    calls, rounds = _core.estimate(task_number, count, ndim, options)
    return Estimate((round(calls[0]), round(calls[1])), (round(rounds[0]), round(rounds[1])))
