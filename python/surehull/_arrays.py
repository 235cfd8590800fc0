"""NumPy arrays, to and from the binding."""

from collections.abc import Sequence
from itertools import pairwise
from numbers import Rational
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import warn

Reals: TypeAlias = NDArray[np.float64]
Table: TypeAlias = NDArray[np.floating[Any]]
Indices: TypeAlias = NDArray[np.signedinteger[Any]]

DIMENSIONS = range(2, 17)
_IN_PLACE = np.dtype(np.float64), np.dtype(np.float32)


def _was_rounded(given: object, array: NDArray[Any], floats: Table) -> bool:
    """Whether integers or fractions have changed. NumPy rounds those in a list beside floats."""
    if array.dtype.kind == "O":
        exact, rounded = array.ravel().tolist(), floats.ravel().tolist()
    elif array.dtype.kind in "iumM" or isinstance(given, list | tuple):
        if array.itemsize < 8 or not max(floats.max(initial=0), -floats.min(initial=0)) >= 2**53:
            return False
        large = np.abs(floats) >= 2**53
        whole = array.view(np.int64) if array.dtype.kind in "mM" else given
        exact, rounded = np.asarray(whole, object)[large].tolist(), floats[large].tolist()
    else:
        return False
    return any(
        (int(a) if isinstance(a, np.integer) else a) != b
        for a, b in zip(exact, rounded, strict=True)
        if isinstance(a, Rational)
    )


def as_floats(values: ArrayLike, name: str) -> Table:
    """The same memory if it holds float64 or float32, in any layout."""
    if isinstance(values, np.ma.MaskedArray):
        raise ValueError(f"{name} cannot be a masked array")
    array = np.asarray(values)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} must be real, not {array.dtype}")
    in_place = array.dtype in _IN_PLACE and any(array.strides)
    floats = array if in_place else array.astype(np.float64, order="C")
    if floats is not values and _was_rounded(values, array, floats):
        warn(
            f"integers or fractions among the {name} were rounded to float64, and the result is "
            "that of the rounded values; shift or scale them first, or allow for it with "
            "tolerance='auto'"
        )
    return floats


def check_shape(shape: tuple[int, ...], name: str, widths: Sequence[int]) -> None:
    if len(shape) != 2 or shape[1] not in widths:
        wanted = f"(n, {widths[0]})"
        if len(widths) > 1:
            wanted += f" {'or' if len(widths) == 2 else 'to'} (n, {widths[-1]})"
        raise ValueError(f"{name} must have the shape {wanted}, not {shape}")


def as_table(values: ArrayLike, name: str = "points", widths: Sequence[int] = DIMENSIONS) -> Table:
    table = as_floats(values, name)
    check_shape(table.shape, name, widths)
    return table


def as_queries(values: ArrayLike, ndim: int) -> tuple[Table, tuple[int, ...]]:
    """Points of the shape (..., ndim) as a table, and the shape of the answers."""
    array = as_floats(values, "points")
    if array.shape[-1:] != (ndim,):
        raise ValueError(f"points must have the shape (..., {ndim}), not {array.shape}")
    return array.reshape(-1, ndim), array.shape[:-1]


def packed(values: ArrayLike) -> Reals:
    array = np.ascontiguousarray(values, np.float64)
    return array if array.flags.aligned else array.copy()


def reals(data: bytearray, width: int) -> Reals:
    return np.frombuffer(data, np.float64).reshape(-1, width)


def indices(data: bytearray, count: int) -> Indices:
    """Into so many items: int32, as SciPy has them, where that is enough."""
    return np.frombuffer(data, np.intp).astype(np.int32 if count <= 2**31 else np.int64)


def lists(data: tuple[bytearray, bytearray]) -> list[list[int]]:
    items, bounds = (np.frombuffer(part, np.intp).tolist() for part in data)
    return [items[start:end] for start, end in pairwise(bounds)]


def bound(table: Table, extreme: np.ufunc) -> Reals:
    """The least or greatest value of each column; NaN if there are no rows."""
    if len(table) == 0:
        return np.full(table.shape[1], np.nan)
    return np.asarray(extreme.reduce(table, axis=0), np.float64)
