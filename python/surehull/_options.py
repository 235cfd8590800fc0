"""What goes with a call into the library, and what comes back about it."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

from ._errors import InputError, warn

Algorithm: TypeAlias = Literal["sift", "repeat", "paper"]  # as numbered in C
PaperConstants: TypeAlias = Literal["tuned", "printed"]  # likewise
Tolerance: TypeAlias = float | Literal["auto"] | None

AUTO_TOLERANCE, _FLOAT32_TOLERANCE = -1.0, -2.0


class Options(NamedTuple):
    """As `sure_options`. The binding reads the fields by position."""

    threads: int = 0
    skip_nan: bool = False
    seed: int = 0
    algorithm: int = 0
    error_rate: float = -1
    delta: float = 1e-6
    max_calls: int = 0
    progress: Callable[[str, int, int, int, int], object] | None = None
    false_yes_rate: float = 0
    false_no_rate: float = 0
    parallel_calls: int = 0
    best_effort: bool = False
    round_cost: float = 0
    paper_constants: int = 0
    tolerance: float = 0
    max_vertices: int = 0
    geographic: bool = False
    vertices_only: bool = False
    furthest_site: bool = False
    max_facets: int = 0


@dataclass(frozen=True)
class Progress:
    """Where a job stands: `done` of `total` items in this `stage`, and the cost so far."""

    stage: str
    done: int
    total: int
    calls: int
    rounds: int


@dataclass(frozen=True)
class Stats:
    """The cost of a job.

    A call is one answer, those from a journal included. A round is a batch of calls of which none
    depends on another. `steps` is the time on as many processors as there are items. `fallbacks`
    counts the times that another algorithm had to finish the work, and `error_rate` is the greater
    bound that was assumed, or 0.5 if one is unknown. `delta` is the allowed chance of a wrong
    claim. The names of stages may change between releases.

    If `least_step` is not 0, a search has had one answer throughout, and its result assumes that
    the chance of a yes would rise by at least so much at the first item that is reached.
    """

    algorithm: str
    seconds: float
    calls: int
    rounds: int
    steps: int
    fallbacks: int
    error_rate: float
    stages: dict[str, int]
    calls_by_stage: dict[str, int]
    delta: float = 0
    proof: int = 0  # as sure_proof
    least_step: float = 0

    @property
    def open(self) -> str | None:
        """Why the result is only a best guess, or None if it is proved."""
        return (None, "limit", "close call", "no step", "skipped")[self.proof]


def choice_number(keyword: str, name: str, choices: object) -> int:
    """The place of a name in a `Literal`."""
    names = get_args(choices)
    if name not in names:
        raise ValueError(f"{keyword} must be one of {names}, not {name!r}")
    return names.index(name)


def tolerance_number(tolerance: Tolerance, is_float32: bool) -> float:
    if tolerance is None:
        return 0
    if tolerance == "auto":
        return _FLOAT32_TOLERANCE if is_float32 else AUTO_TOLERANCE
    if isinstance(tolerance, str) or not 0 <= tolerance < math.inf:
        raise ValueError(
            f"tolerance is {tolerance!r}; it must be a distance of at least 0, or 'auto'"
        )
    return float(tolerance)


def limit_number(keyword: str, limit: int | None) -> int:
    if limit is None:
        return 0
    if operator.index(limit) < 1:
        raise ValueError(f"{keyword} is {limit}; it must be at least 1, or None")
    return min(operator.index(limit), 2**32 - 1)


# Joggling, scaling, rotating, merging, tolerances, searching harder, and checking or hushing the
# outcome: all that Qhull offers against rounding. FA asks for the measures, which are always there.
_AGAINST_ROUNDING = re.compile(
    r"Q(?:[tsxvfmrzaw]|bb|bB|\d{1,2}|R-?\d+)|Pp|Tv|FA|(?:QJ|[CAEWVU])(?:-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)?"
)


# Of those, the ones that would have Qhull merge or drop more than rounding calls for.
_MERGING = re.compile(r"[CAEW]-?[\d.]*[1-9][\d.]*(?:[eE][-+]?\d+)?")


def wants_coplanar(qhull_options: str | bytes | None) -> bool:
    """Whether they include `Qc`. Raises for one that would change the result in another way."""
    if qhull_options is None:
        return False
    words = qhull_options.decode() if isinstance(qhull_options, bytes) else qhull_options
    for word in words.split():
        if word != "Qc" and not _AGAINST_ROUNDING.fullmatch(word):
            raise InputError(
                f"the Qhull option {word!r} is not supported: surehull takes Qc, and ignores "
                "those that only fight rounding, such as Qt, QJ and Qx"
            )
        if _MERGING.fullmatch(word):
            warn(f"the Qhull option {word!r} has no effect; ConvexHull's tolerance= merges faces")
    return "Qc" in words.split()
