"""Exact Delaunay triangulations in 2D."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Indices, Reals, Table, as_queries, as_table, bound, indices
from ._errors import InputError
from ._growing import Growing
from ._lazy import lazy
from ._options import AUTO_TOLERANCE, Options, Stats, wants_coplanar

_DEGENERATE = 1000 * np.finfo(np.float64).eps  # of a height over the longest side, as in C


class Delaunay(Growing):
    """The exact Delaunay triangulation of 2D points, with the main attributes of SciPy's class.

    Every distinct point is a vertex, unless all lie on a line; of equal ones the first stands.
    `furthest_site` must be false. The other parameters are those of `ConvexHull`.

    Examples
    --------
    >>> Delaunay([[0, 0], [1, 0], [1, 1], [0, 1]]).simplices.tolist()
    [[0, 1, 2], [0, 2, 3]]
    """

    ndim = 2
    furthest_site = False

    simplices: Indices
    """(nsimplex, 3): counter-clockwise from the lowest index."""
    neighbors: Indices
    """(nsimplex, 3): the triangle opposite each vertex, or -1 at the hull."""
    npoints: int
    nsimplex: int
    stats: Stats

    def __init__(
        self,
        points: ArrayLike,
        furthest_site: bool = False,
        incremental: bool = False,
        qhull_options: str | None = None,
        *,
        threads: int = 0,
        skip_nan: bool = False,
    ) -> None:
        if furthest_site:
            raise InputError("furthest-site triangulations are not supported")
        wants_coplanar(qhull_options)
        self._options = Options(threads, skip_nan)
        self._start(as_table(points, widths=(2,)), incremental)
        self._triangulate(self._whole())

    def _triangulate(self, table: Table) -> None:
        self._delaunay, triangles, neighbors, cost = _core.delaunay(table, self._options)
        self.npoints = len(table)
        self.simplices = indices(triangles, self.npoints).reshape(-1, 3)
        self.nsimplex = len(self.simplices)
        self.neighbors = indices(neighbors, self.nsimplex).reshape(-1, 3)
        self.stats = Stats(*cost)

    def add_points(self, points: ArrayLike, restart: bool = False) -> None:
        """Adds points, and triangulates all again. If that fails, nothing has changed."""
        part = self._as_part(points, "points")
        self._triangulate(np.concatenate([self._whole(), part]))
        self._grow(part)

    def find_simplex(
        self, xi: ArrayLike, bruteforce: bool = False, tol: float | None = None
    ) -> Indices:
        """For points of the shape (..., 2): a triangle that holds each, or -1.

        It takes a sliver only if no better triangle holds the point. By default it is exact, but
        for a point in a triangle whose `transform` is NaN: that gets a neighbour that holds it to
        within rounding. With `tol`, a triangle also holds a point whose barycentric coordinates
        are at least `-tol`. `bruteforce` makes no difference.
        """
        if tol is not None and not tol >= 0:
            raise ValueError(f"tol is {tol}; it must be at least 0")
        table, shape = as_queries(xi, 2)
        options = self._options._replace(tolerance=AUTO_TOLERANCE if tol is None else tol)
        found = _core.delaunay_locate(self._delaunay, table, options)
        return indices(found, self.nsimplex).reshape(shape)

    @lazy
    def points(self) -> Reals:
        """The input, as float64."""
        return np.asarray(self._whole(), np.float64)

    @lazy
    def min_bound(self) -> Reals:
        """The least coordinate on each axis."""
        return bound(self._whole(), np.fmin)

    @lazy
    def max_bound(self) -> Reals:
        """The greatest coordinate on each axis."""
        return bound(self._whole(), np.fmax)

    @lazy
    def convex_hull(self) -> Indices:
        """(k, 2): the edges on the boundary, each counter-clockwise, in no order."""
        triangles, corners = np.nonzero(self.neighbors < 0)
        return self.simplices[triangles[:, None], (corners[:, None] + (1, 2)) % 3]

    @lazy
    def vertex_to_simplex(self) -> Indices:
        """(npoints,): a triangle at each point, or -1 if it is no vertex."""
        found = np.full(self.npoints, -1, self.neighbors.dtype)
        found[self.simplices] = np.arange(self.nsimplex)[:, None]
        return found

    @lazy
    def vertex_neighbor_vertices(self) -> tuple[Indices, Indices]:
        """(starts, others): point k has edges to `others[starts[k]:starts[k + 1]]`."""
        tails = np.r_[self.simplices.ravel(), self.convex_hull[:, 1]]
        heads = np.r_[np.roll(self.simplices, -1, axis=1).ravel(), self.convex_hull[:, 0]]
        starts = np.r_[0, np.bincount(tails, minlength=self.npoints).cumsum()]
        return starts.astype(heads.dtype), heads[np.argsort(tails, kind="stable")]

    @lazy
    def transform(self) -> Reals:
        """(nsimplex, 3, 2): the map to barycentric coordinates, `T[:2] @ (x - T[2])`, rounded.
        It is NaN for a triangle too thin for that."""
        a, b, origin = self.points[self.simplices].swapaxes(0, 1)
        (ax, ay), (bx, by) = (a - origin).T, (b - origin).T
        with np.errstate(all="ignore"):
            inverse = np.array([[by, -bx], [-ay, ax]]) / (ax * by - ay * bx)
            longest = np.hypot([ax, bx, ax - bx], [ay, by, ay - by]).max(axis=0)
            is_thin = ax / longest * by - ay / longest * bx <= _DEGENERATE * longest
        transform: Reals = np.concatenate([inverse.transpose(2, 0, 1), origin[:, None]], axis=1)
        transform[is_thin | ~np.isfinite(transform).all(axis=(1, 2))] = np.nan
        return transform

    def __repr__(self) -> str:
        return f"<Delaunay of {self.npoints} points: {self.nsimplex} triangles>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_delaunay": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._delaunay = _core.delaunay(self._whole(), self._options)[0]
