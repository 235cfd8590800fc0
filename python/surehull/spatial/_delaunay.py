"""SciPy's Delaunay."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core, _delaunay
from .._arrays import Indices, Reals, Table, packed, reals
from .._errors import InputError
from .._lazy import lazy
from ._input import as_input, bounds_of, check_count
from ._qhull_options import Requests, parse
from ._rounding import (
    EPSILON,
    MOST_BLUR,
    UNLIMITED,
    flatness,
    hull_within,
    joggled,
    near_boundary,
    rounding_within,
    thickness,
)
from ._scipy import BadValue, SciPyDelaunay

_NEAREST, _FURTHEST = UNLIMITED, UNLIMITED._replace(furthest_site=True)


class Delaunay(_delaunay.Delaunay, SciPyDelaunay):
    """As `scipy.spatial.Delaunay`, of which it is a subclass where SciPy is installed.

    It is the exact triangulation of the points as float64, less the slivers that rounding leaves on
    its boundary. Every distinct point is a vertex.
    """

    _renumbering: Indices | None  # of the exact triangulation's simplices, and then of -1

    def __init__(
        self,
        points: ArrayLike,
        furthest_site: bool = False,
        incremental: bool = False,
        qhull_options: str | None = None,
    ) -> None:
        self._begin(as_input(points), furthest_site, incremental, parse(qhull_options, "Delaunay"))

    def _begin(self, points: Reals, furthest: bool, incremental: bool, requests: Requests) -> None:
        self.furthest_site = bool(furthest or requests.furthest)
        self._options, self._joggle = _FURTHEST if self.furthest_site else _NEAREST, requests.joggle
        self._start(points, incremental)
        self._triangulate(self._whole())

    def _triangulate(self, table: Table) -> None:
        points = packed(table)
        check_count(points)
        before = dict(vars(self))
        try:
            is_solid = not self._joggle and self._try_sites(points)
            if self._joggle is not None and not (is_solid and self._has_all_points()):
                is_solid = self._try_sites(joggled(points, self._joggle))
            if not is_solid:
                raise flatness(points.shape[1])
        except BaseException as error:
            vars(self).update(before)
            if isinstance(error, InputError):
                raise BadValue(*error.args) from None
            raise

    def _has_all_points(self) -> bool:
        return self.furthest_site or bool(self._are_vertices(self.simplices).all())

    def _are_vertices(self, simplices: Indices) -> NDArray[np.bool_]:
        return np.bincount(simplices.ravel(), minlength=self.npoints) > 0

    def _try_sites(self, sites: Reals) -> bool:
        """Returns False if they are flat."""
        super()._triangulate(sites)
        self._sites, self._renumbering = sites, None
        self._bounds = bounds_of(sites)
        self._rounding = rounding_within(*self._bounds)
        if self.nsimplex == 0:
            return False
        height = _core.least_height((sites, self.simplices, self.neighbors))
        return height > self.ndim * self._rounding or self._peel()

    def _peel(self) -> bool:
        """Drops the simplices that lie in the boundary, unless a vertex would go with them."""
        sites, near = self._sites, self._rounding
        hull = hull_within(sites, near)
        if hull.dimension < self.ndim:
            return False
        if (most := MOST_BLUR * thickness(hull)) < near:
            near, hull = most, hull_within(sites, most)
        goes = near_boundary(hull, sites[self.simplices].mean(axis=1), near)
        if not self.furthest_site:
            goes &= self._are_vertices(self.simplices[~goes])[self.simplices].all(axis=1)
        if goes.any() and not goes.all():
            self._renumbering = (
                np.append(np.where(goes, 0, np.cumsum(~goes)), 0).astype(np.int32) - 1
            )
            self.simplices = self.simplices[~goes]
            self.neighbors = self._renumbering[self.neighbors[~goes]]
            self.nsimplex = len(self.simplices)
        return True

    def find_simplex(
        self, xi: ArrayLike, bruteforce: bool = False, tol: float | None = None
    ) -> Indices:
        """For points of the shape (..., ndim): a simplex in which no barycentric coordinate is
        under `-tol`, or -1. The default is 100 times the epsilon. A well-shaped one comes first.
        A point in a sliver that was left out gets the next simplex inwards."""
        if np.asarray(xi).ndim == 0:
            raise IndexError("xi must have at least one dimension")
        found = super().find_simplex(xi, bruteforce, 100 * EPSILON if tol is None else tol)
        if self._renumbering is None:
            return found
        kept, share = self._renumbering[found.ravel()], EPSILON
        lost = np.flatnonzero((kept < 0) & (found.ravel() >= 0))
        points, middle = np.asarray(xi).reshape(-1, self.ndim), self._sites.mean(axis=0)
        while len(lost) > 0 and (share := 4 * share) < 1:
            nudged = points[lost] + share * (middle - points[lost])
            kept[lost] = self._renumbering[super().find_simplex(nudged, tol=0)]
            lost = lost[kept[lost] < 0]
        return kept.reshape(found.shape)

    @lazy
    def min_bound(self) -> Reals:
        """The least coordinate on each axis."""
        return (self._bounds if self._joggle is None else bounds_of(self.points))[0]

    @lazy
    def max_bound(self) -> Reals:
        """The greatest coordinate on each axis."""
        return (self._bounds if self._joggle is None else bounds_of(self.points))[1]

    @lazy
    def good(self) -> Indices:
        """(nsimplex,): all ones, as in SciPy."""
        return np.ones(self.nsimplex, np.int32)

    @lazy
    def coplanar(self) -> Indices:
        """(k, 3): each point that repeats an earlier one, a simplex there, and that point."""
        is_vertex = self._are_vertices(self.simplices)
        if self.furthest_site or is_vertex.all():
            return np.empty((0, 3), np.int32)
        order = np.lexsort((~is_vertex, *self.points.T))
        twins = np.empty(self.npoints, np.intp)
        twins[order] = order[np.maximum.accumulate(np.arange(self.npoints) * is_vertex[order])]
        copies = np.flatnonzero(~is_vertex)
        simplices = self._vertex_simplices()[twins[copies]]
        return np.stack([copies, simplices, twins[copies]], axis=1).astype(np.int32)

    @lazy
    def vertex_to_simplex(self) -> Indices:
        """(npoints,): a simplex at each point, or -1 at one inside the furthest sites."""
        found = self._vertex_simplices()
        found[self.coplanar[:, 0]] = self.coplanar[:, 1]
        return found

    def _spheres(self, tolerance: float = 0) -> tuple[Indices, Reals]:
        """That of each simplex, and their centres."""
        table = self._sites, *self._table()[1:]
        numbers, centres, count = _core.spheres_of(table, max(tolerance, self._rounding))
        return np.frombuffer(numbers, np.int32), reals(centres, self.ndim)[:count]

    @lazy
    def paraboloid_scale(self) -> float:
        """With `paraboloid_shift`, it makes the lifted points about as high as they are wide."""
        return 1 / float(max(-self._bounds[0].min(), self._bounds[1].max(), 1e-300))

    paraboloid_shift = 0.0

    @lazy
    def equations(self) -> Reals:
        """(nsimplex, ndim + 2): the outward unit normal and the offset of each lifted simplex."""
        numbers, centres = self._spheres()
        scale, corners = self.paraboloid_scale, self._sites[self.simplices[:, 0]]
        planes = np.empty((self.nsimplex, self.ndim + 2))
        slopes = planes[:, :-2] = centres[numbers] * (2 * scale)
        planes[:, -2] = -1
        planes[:, -1] = np.einsum("ij,ij->i", corners, corners * scale - slopes)
        lengths = np.sqrt(np.einsum("ij,ij->i", slopes, slopes) + 1)
        planes /= -lengths[:, None] if self.furthest_site else lengths[:, None]
        return planes

    def lift_points(self, x: ArrayLike) -> Reals:
        """Points of the shape (..., ndim), each with its height on the paraboloid."""
        points = np.asarray(x, np.float64)
        heights = (points * self.paraboloid_scale * points).sum(axis=-1, keepdims=True)
        return np.concatenate([points, heights + self.paraboloid_shift], axis=-1)

    def plane_distance(self, xi: ArrayLike) -> Reals:
        """(..., nsimplex): from each lifted point to each of the `equations`."""
        if np.shape(xi)[-1:] != (self.ndim,):
            raise ValueError(f"xi must have the shape (..., {self.ndim}), not {np.shape(xi)}")
        return self.lift_points(xi) @ self.equations[:, :-1].T + self.equations[:, -1]

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._delaunay = _core.delaunay(self._sites, self._options)[0]


def tsearch(tri: Delaunay, xi: ArrayLike) -> Indices:
    """The same as `tri.find_simplex(xi)`."""
    return tri.find_simplex(xi)
