"""Exact hulls of Dask arrays and data frames. Importing this needs Dask."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dask.delayed import delayed

from . import _core
from ._arrays import as_table, check_shape
from ._errors import InputError
from ._hull import ConvexHull, digest_of
from ._options import Options, Tolerance, limit_number, tolerance_number

__all__ = ["convex_hull"]


def _hull_block(block: Any, number: int, options: Options) -> "_core.Digest":
    if hasattr(block, "columns"):
        block = block.to_numpy(np.float64, na_value=np.nan)
    try:
        return digest_of(_core.hull(as_table(block), options))
    except InputError as error:
        raise InputError(f"block {number}: {error}") from None


def _hull_digests(ndim: int, options: Options, *digests: "_core.Digest") -> "_core.Digest":
    return digest_of(_core.merge(ndim, digests, options))


def _blocks(data: Any, columns: Sequence[Any] | None) -> tuple[list[Any], int]:
    if not hasattr(data, "to_delayed"):
        raise TypeError(f"expected a Dask array or data frame, not {type(data).__name__}")
    if hasattr(data, "columns"):
        data = data if columns is None else data[list(columns)]
        if len(data.columns) not in (2, 3):
            raise ValueError(f"choose two or three of {list(data.columns)} with columns=")
        return data.to_delayed(), len(data.columns)
    data = data if columns is None else data[:, list(columns)]
    check_shape(data.shape, "points", (2, 3))
    return list(data.rechunk({1: -1}).to_delayed().ravel()), data.shape[1]


def convex_hull(
    data: Any,
    columns: Sequence[Any] | None = None,
    *,
    skip_nan: bool = False,
    split_every: int = 8,
    threads: int = 1,
    scheduler: Any = None,
    tolerance: Tolerance = None,
    max_vertices: int | None = None,
) -> ConvexHull:
    """The exact hull of a Dask array or data frame: what `ConvexHull` gives for all its rows.

    Each block is hulled where it lies, and the hulls are merged in a tree, so only vertices travel.
    Indices are positions among all rows, whatever a frame's index is, and the blocks' sizes need
    not be known. The result has its vertices' `coordinates`, but no `points`.

    Parameters
    ----------
    columns : names, or for an array positions, optional
        The two or three to take. By default all.
    skip_nan : bool
        Leave out rows with a missing value instead of raising. They keep their positions.
    split_every : int
        How many hulls one task merges.
    threads : int
        For each task.
    scheduler : optional
        As for `dask.compute`. By default the current client, if there is one.
    tolerance, max_vertices : optional
        As for `ConvexHull`. They choose among the vertices of the exact hull.
    """
    if split_every < 2:
        raise ValueError(f"split_every is {split_every}; it must be at least 2")
    blocks, ndim = _blocks(data, columns)
    options = Options(threads, skip_nan)
    types = data.dtypes[list(columns or data.columns)] if hasattr(data, "columns") else [data.dtype]
    last = options._replace(
        tolerance=tolerance_number(tolerance, all(kind == np.float32 for kind in types)),
        max_vertices=limit_number("max_vertices", max_vertices),
    )
    level = [delayed(_hull_block)(block, number, options) for number, block in enumerate(blocks)]
    while len(level) > 1:
        groups = (level[i : i + split_every] for i in range(0, len(level), split_every))
        level = [delayed(_hull_digests)(ndim, options, *group) for group in groups]
    digest = level[0].compute(scheduler=scheduler)
    hull = ConvexHull._of(_core.merge(ndim, (digest,), last), (), last)
    hull._exact = None if hull._is_plain else digest
    return hull
