"""Input as SciPy takes it, and what counts as its rounding."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _hull
from .._arrays import DIMENSIONS, Reals, as_floats, check_shape, packed
from .._options import Options
from ._scipy import BadValue, Refusal

EPSILON = 2.0**-52
UNLIMITED = Options(max_facets=2**32 - 1)

# Points far from the origin are not blurred by more than this share of their extent.
MOST_BLUR = 1e-6
_JOGGLE = 1e-11


def as_input(values: ArrayLike, name: str = "points", widths: Sequence[int] = DIMENSIONS) -> Reals:
    table = as_floats(values, name)
    if table.ndim != 2:
        raise ValueError(f"{name} must be a 2D array, but has {table.ndim} dimensions")
    check_shape(table.shape, name, widths)
    return packed(table)


def check_count(points: Reals) -> None:
    count, ndim = points.shape
    if count <= ndim:
        error = Refusal if count else BadValue
        raise error(f"not enough points: {ndim}D takes {ndim + 1}, but there are {count}")


def bounds_of(points: Reals) -> tuple[Reals, Reals]:
    columns = points.T.copy()  # NumPy reduces narrow rows slowly
    return np.minimum.reduce(columns, 1), np.maximum.reduce(columns, 1)


def rounding_within(low: Reals, high: Reals) -> float:
    """The tolerance "auto", for points in this box."""
    pairs = list(zip(low.tolist(), high.tolist(), strict=True))
    reach = max([max(-a, b) for a, b in pairs])
    return float(min(8 * EPSILON * reach, MOST_BLUR * max([b - a for a, b in pairs])))


def flatness(ndim: int) -> Refusal:
    return Refusal(
        f"the initial simplex is flat: to within rounding, the points have fewer than {ndim} "
        "dimensions. The option 'QJ' joggles them, and surehull.ConvexHull takes them as they are"
    )


def joggled(points: Reals, amount: float) -> Reals:
    """Equal input gives equal output."""
    amount = amount or _JOGGLE * (np.nanmax(np.abs(points)) or 1)
    return points + np.random.default_rng(0).uniform(-amount, amount, points.shape)


def near_boundary(hull: _hull.ConvexHull, points: Reals, distance: float) -> NDArray[np.bool_]:
    """True of each point that is no deeper in a solid than the distance, and of few others."""
    middle = hull.coordinates.mean(axis=0)
    depth = max(-(hull._planes[:, :-1] @ middle + hull._planes[:, -1]).max(), distance, 1e-300)
    return hull.classify(middle + (points - middle) * (1 + 2 * distance / depth)) >= 0
