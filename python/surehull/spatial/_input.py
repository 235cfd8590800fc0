"""Input as SciPy takes it."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import DIMENSIONS, Reals, as_floats, check_shape, packed
from ._scipy import BadValue, Refusal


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
