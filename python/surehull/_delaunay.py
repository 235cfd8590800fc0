"""Exact Delaunay triangulations."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Indices, Reals, Table, as_queries, as_table, bound, indices, packed, reals
from ._growing import Growing
from ._lazy import lazy
from ._options import AUTO_TOLERANCE, Options, Stats, limit_number, wants_coplanar


class Delaunay(Growing):
    """The exact Delaunay triangulation in 2 to 16 dimensions, with the main attributes of SciPy's.

    Every distinct point is a vertex, unless all lie in fewer dimensions; of equal ones the first
    stands. With `furthest_site`, the sphere of each simplex holds all points instead of none, and
    the vertices are those of the hull. The other parameters are those of `ConvexHull`.

    Examples
    --------
    >>> Delaunay([[0, 0], [1, 0], [1, 1], [0, 1]]).simplices.tolist()
    [[0, 1, 2], [0, 2, 3]]
    """

    ndim: int = 2
    furthest_site: bool = False

    simplices: Indices
    """(nsimplex, ndim + 1): positively oriented from the lowest index; in 2D, counter-clockwise."""
    neighbors: Indices
    """(nsimplex, ndim + 1): the simplex opposite each vertex, or -1 at the hull."""
    npoints: int
    nsimplex: int

    def __init__(
        self,
        points: ArrayLike,
        furthest_site: bool = False,
        incremental: bool = False,
        qhull_options: str | None = None,
        *,
        threads: int = 0,
        skip_nan: bool = False,
        max_facets: int | None = None,
    ) -> None:
        wants_coplanar(qhull_options)
        self.furthest_site = bool(furthest_site)
        most = limit_number("max_facets", max_facets)
        self._options = Options(
            threads, skip_nan, furthest_site=self.furthest_site, max_facets=most
        )
        self._start(as_table(points), incremental)
        self._triangulate(self._whole())

    def _triangulate(self, table: Table) -> None:
        self._delaunay, triangles, neighbors, self._cost = _core.delaunay(table, self._options)
        self.npoints, self.ndim = table.shape
        self.simplices = indices(triangles, self.npoints).reshape(-1, self.ndim + 1)
        self.nsimplex = len(self.simplices)
        self.neighbors = indices(neighbors, self.nsimplex).reshape(-1, self.ndim + 1)

    def _table(self) -> "_core.SimplexTable":
        simplices = np.ascontiguousarray(self.simplices, np.int32)
        return packed(self.points), simplices, np.ascontiguousarray(self.neighbors, np.int32)

    def add_points(self, points: ArrayLike, restart: bool = False) -> None:
        """Adds points, and triangulates all again. If that fails, nothing has changed."""
        part = self._as_part(points, "points")
        self._triangulate(np.concatenate([self._whole(), part]))
        self._grow(part)

    def find_simplex(
        self, xi: ArrayLike, bruteforce: bool = False, tol: float | None = None
    ) -> Indices:
        """For points of the shape (..., ndim): a simplex that holds each, or -1.

        It takes a sliver only if no better simplex holds the point. By default it is exact, but
        for a point in a simplex whose `transform` is NaN: that gets a neighbour that holds it to
        within rounding. With `tol`, a simplex also holds a point whose barycentric coordinates
        are at least `-tol`. `bruteforce` makes no difference.
        """
        if tol is not None and not tol >= 0:
            raise ValueError(f"tol is {tol}; it must be at least 0")
        table, shape = as_queries(xi, self.ndim)
        options = self._options._replace(tolerance=AUTO_TOLERANCE if tol is None else tol)
        found = _core.delaunay_locate(self._delaunay, table, options)
        return indices(found, self.nsimplex).reshape(shape)

    @lazy
    def stats(self) -> Stats:
        """What it cost."""
        return Stats(*self._cost)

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
        """(k, ndim): the sides on the boundary, in no order. In 2D each is counter-clockwise."""
        simplices, corners = np.nonzero(self.neighbors < 0)
        others = (corners[:, None] + np.arange(1, self.ndim + 1)) % (self.ndim + 1)
        return self.simplices[simplices[:, None], others]

    @lazy
    def vertex_to_simplex(self) -> Indices:
        """(npoints,): a simplex at each point, or -1 if it is no vertex."""
        return self._vertex_simplices()

    def _vertex_simplices(self) -> Indices:
        found = np.full(self.npoints, -1, self.neighbors.dtype)
        found[self.simplices] = np.arange(self.nsimplex)[:, None]
        return found

    @lazy
    def vertex_neighbor_vertices(self) -> tuple[Indices, Indices]:
        """(starts, others): point k has edges to `others[starts[k]:starts[k + 1]]`."""
        starts, others = _core.edges_of(self._table())
        return indices(starts, len(others)), indices(others, self.npoints)

    @lazy
    def transform(self) -> Reals:
        """(nsimplex, ndim + 1, ndim): the map to barycentric coordinates, `T[:-1] @ (x - T[-1])`,
        rounded. It is NaN for a simplex too thin for that."""
        return reals(_core.transforms(self._table()), self.ndim).reshape(
            -1, self.ndim + 1, self.ndim
        )

    def __repr__(self) -> str:
        name = {2: "triangles", 3: "tetrahedra"}.get(self.ndim, "simplices")
        return f"<Delaunay of {self.npoints} points: {self.nsimplex} {name}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_delaunay": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._delaunay = _core.delaunay(self._whole(), self._options)[0]
