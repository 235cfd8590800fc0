"""SciPy's HalfspaceIntersection."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _core, _halfspace
from .._arrays import DIMENSIONS, Indices, Reals, as_floats, packed
from .._growing import Growing
from .._lazy import lazy
from ._hull import ConvexHull
from ._input import as_input, bounds_of
from ._qhull_options import parse
from ._scipy import BadValue, Refusal

_WIDTHS = [ndim + 1 for ndim in DIMENSIONS]

_MOST_RANGE = 1e5


def _is_lopsided(dual: ConvexHull) -> bool:
    """Whether the origin is so near a side that its corner would have too few digits."""
    depth = -np.maximum.reduce(dual._planes[:, -1])
    return bool(abs(depth) * _MOST_RANGE < _core.hull_extent(dual._hull))


class HalfspaceIntersection(Growing):
    """As `scipy.spatial.HalfspaceIntersection`: the dual of a `ConvexHull` of rounded dual points.

    So an unbounded region has `intersections` that are infinite or beyond it, and their
    `dual_equations` have offsets of at least 0. If a region is bounded, but its sides differ much
    in their distance from the interior point, the corners are those of the exact class.
    """

    intersections: Reals
    dual_points: Reals
    dual_equations: Reals

    def __init__(
        self,
        halfspaces: ArrayLike,
        interior_point: ArrayLike,
        incremental: bool = False,
        qhull_options: str | None = None,
    ) -> None:
        self._requests = parse(qhull_options, "HalfspaceIntersection")
        self._start(as_input(halfspaces, "halfspaces", _WIDTHS), incremental)
        self.ndim = self._whole().shape[1] - 1
        point = as_floats(interior_point, "interior_point")
        if point.shape != (self.ndim,):
            raise ValueError(
                f"interior_point must have the shape ({self.ndim},), not {point.shape}"
            )
        self.interior_point = np.array(point, np.float64)
        self._intersect(packed(self._whole()))

    def _intersect(self, rows: Reals) -> None:
        normals = rows[:, :-1]
        depths = -rows[:, -1] - normals.dot(self.interior_point)
        if not np.minimum.reduce(depths, initial=1) > 0:
            raise BadValue(
                f"the feasible point {self.interior_point} is not clearly inside halfspace "
                f"{np.argmin(depths > 0)}: {rows[np.argmin(depths > 0)]}"
            )
        points = normals / depths[:, None]
        try:
            dual = ConvexHull._with(points, self._requests)
            exact = self._exactly(rows) if _is_lopsided(dual) else None
        except Refusal:
            if not (exact := self._exactly(rows)):
                raise
        self._dual = exact or dual
        self.dual_points, self.halfspaces = points, rows
        self.nineq = self.npoints = len(rows)
        if exact:
            self.intersections, self.dual_equations = exact.intersections, exact.dual_equations
            return
        planes = dual._planes if dual._face_facets is None else dual._planes[dual._face_facets[1]]
        with np.errstate(divide="ignore", invalid="ignore"):
            corners = self.interior_point - planes[:, :-1] / planes[:, -1:]
        self._order = np.lexsort(corners.T)
        self.intersections = corners.take(self._order, 0)
        self.dual_equations = planes.take(self._order, 0)

    def _exactly(self, rows: Reals) -> _halfspace.HalfspaceIntersection | None:
        region = _halfspace.HalfspaceIntersection(rows, self.interior_point)
        return region if region.status == "bounded" else None

    def add_halfspaces(self, halfspaces: ArrayLike, restart: bool = False) -> None:
        """Adds one halfspace or a table of them, and intersects all again. If that fails, nothing
        has changed."""
        rows = as_input(np.atleast_2d(halfspaces), "halfspaces", _WIDTHS)
        part = self._as_part(rows, "halfspaces")
        self._intersect(packed(np.concatenate([self._whole(), part])))
        self._grow(part)

    @lazy
    def dual_facets(self) -> list[list[int]]:
        """For each of the `intersections`, the halfspaces that meet there."""
        if not isinstance(self._dual, ConvexHull):
            return self._dual.dual_facets
        if self._dual._face_facets is None:
            return list(self._dual.simplices.take(self._order, 0).tolist())
        return [self._dual.faces[face] for face in self._order.tolist()]

    @lazy
    def dual_vertices(self) -> Indices:
        """The halfspaces that are not redundant, ascending."""
        dual = self._dual
        return np.sort(dual.vertices) if isinstance(dual, ConvexHull) else dual.dual_vertices

    @property
    def dual_area(self) -> float:
        """The `area` of the dual points' hull."""
        return self._dual.area if isinstance(self._dual, ConvexHull) else self._dual.dual_area

    @property
    def dual_volume(self) -> float:
        """The `volume` of the dual points' hull."""
        return self._dual.volume if isinstance(self._dual, ConvexHull) else self._dual.dual_volume

    @lazy
    def min_bound(self) -> Reals:
        """The least value in each column of `halfspaces`."""
        return bounds_of(self.halfspaces)[0]

    @lazy
    def max_bound(self) -> Reals:
        """The greatest value in each column of `halfspaces`."""
        return bounds_of(self.halfspaces)[1]
