"""SciPy's ConvexHull."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core, _hull
from .._arrays import Indices, Reals, packed
from .._errors import InputError
from .._lazy import lazy
from .._options import AUTO_TOLERANCE, Options
from ._coarsening import farthest_first, sharp_corners
from ._input import as_input, bounds_of, check_count
from ._qhull_options import Requests, parse
from ._rounding import (
    MOST_BLUR,
    UNLIMITED,
    flatness,
    joggled,
    near_boundary,
)
from ._scipy import BadValue, Refusal

_AUTO = UNLIMITED._replace(tolerance=AUTO_TOLERANCE)


class ConvexHull(_hull.ConvexHull):
    """As `scipy.spatial.ConvexHull`: the hull at the tolerance "auto", for the points as float64.

    It also has the attributes and methods of `surehull.ConvexHull`.

    Examples
    --------
    >>> ConvexHull([[0, 0], [0.1, 0.2], [0.3, 0.6], [0.5, 0]]).vertices.tolist()
    [0, 3, 2]
    """

    def __init__(
        self, points: ArrayLike, incremental: bool = False, qhull_options: str | None = None
    ) -> None:
        self._requests = parse(qhull_options, "ConvexHull")
        self._start(as_input(points), incremental)
        self._find(packed(self._whole()))

    @classmethod
    def _with(cls, points: Reals, requests: Requests) -> "ConvexHull":
        self = cls.__new__(cls)
        self._requests, self._parts = requests, (points,)
        self._find(points)
        return self

    def _find(self, points: Reals) -> None:
        check_count(points)
        try:
            hull = _hull_as_requested(points, self._requests)
        except InputError as error:
            raise BadValue(*error.args) from None
        self._options = _AUTO
        self._adopt(hull)

    def add_points(self, points: ArrayLike, restart: bool = False) -> None:
        """Adds points, and hulls all again. If that fails, nothing has changed."""
        part = as_input(self._as_part(points, "points"))
        self._find(np.concatenate([self._whole(), part]))
        self._grow(part)

    @lazy
    def min_bound(self) -> Reals:
        """The least coordinate of the points on each axis."""
        return bounds_of(self.points)[0]

    @lazy
    def max_bound(self) -> Reals:
        """The greatest coordinate of the points on each axis."""
        return bounds_of(self.points)[1]

    @lazy
    def _face_facets(self) -> tuple[Indices, Indices] | None:
        found = _core.hull_face_facets(self._hull)
        return found and (np.frombuffer(found[0], np.intp), np.frombuffer(found[1], np.intp))

    @lazy
    def equations(self) -> Reals:
        """(nsimplex, ndim + 1): the outward unit normal and the offset, equal within a face."""
        if self._face_facets is None:
            return self._planes
        faces, largest = self._face_facets
        return self._planes[np.where(faces < 0, np.arange(len(faces)), largest[faces])]

    @lazy
    def good(self) -> NDArray[np.bool_] | None:  # type: ignore[override]
        """With `QGn`, whether point n sees each simplex; with `QG-n`, whether it does not."""
        if self._requests.viewer is None:
            return None
        heights: Reals = self.equations @ np.append(self.points[self._requests.viewer], 1)
        return heights <= self.tolerance if self._requests.unseen else heights > self.tolerance

    @lazy
    def coplanar(self) -> Indices:
        """(k, 3): with `Qc` each other point on the boundary, and with `Qi` each one inside; the
        nearest simplex; and its nearest vertex."""
        coplanar, inside = self._requests.coplanar, self._requests.inside
        if not (coplanar or inside):
            return np.empty((0, 3), np.int32)
        near = max(2 * self.tolerance, self.distance)
        others = np.full(self.npoints, True) if inside else near_boundary(self, self.points, near)
        others[self.vertices] = False
        if self._requests.viewer is not None:
            others[self._requests.viewer] = False
        rows, depths = self._nearest_simplices(np.flatnonzero(others), self.equations)
        return rows[np.where(depths <= near, coplanar, inside)]

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_hull": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._find(packed(self._whole()))


def _only(points: Reals, kept: Indices) -> Reals:
    """The others become NaN, so that the indices stay."""
    some = np.full_like(points, np.nan)
    some[kept] = points[kept]
    return some


def _is_solid(hull: "_core.Hull") -> bool:
    ndim, dimension, *_ = _core.hull_sizes(hull)
    return dimension == ndim


def _is_resolved(hull: "_core.Hull") -> bool:
    """Whether it is a solid, and far larger than its tolerance."""
    return _is_solid(hull) and _core.hull_distances(hull)[1] <= MOST_BLUR * _core.hull_extent(hull)


def _merged_hull(points: Reals, requests: Requests, options: Options) -> "_core.Hull":
    hull = _core.hull(points, options)
    if requests.tolerance or not _is_resolved(hull):
        low, high = bounds_of(points[~np.isnan(points[:, 0])])
        tolerance = min(_core.hull_distances(hull)[1], MOST_BLUR * (high - low).max())
        if requests.scaled and (high - low).min() <= 4 * tolerance:
            tolerance = 0
        hull = _core.hull(points, options._replace(tolerance=max(tolerance, requests.tolerance)))
    if requests.joggle or (requests.joggle is not None and not _is_solid(hull)):
        hull = _core.hull(joggled(points, requests.joggle), options._replace(tolerance=0))
    return hull


def _hull_as_requested(points: Reals, requests: Requests) -> "_core.Hull":
    ndim, options = points.shape[1], _AUTO
    if requests.viewer is not None:
        if requests.viewer >= len(points):
            raise Refusal(f"the option QG{requests.viewer} names no point")
        if np.isnan(points).any():
            raise BadValue("points cannot contain NaN")
        points = _only(points, np.delete(np.arange(len(points)), requests.viewer))
        options = options._replace(skip_nan=True)
    hull = _merged_hull(points, requests, options)
    if not _is_solid(hull):
        raise flatness(ndim)
    if requests.cosine >= 1 and requests.additions is None:
        return hull
    kept = np.frombuffer(_core.hull_vertices(hull), np.intp)
    corners = np.full_like(points, np.nan)
    corners[kept] = np.frombuffer(_core.hull_coordinates(hull)).reshape(-1, ndim)
    if requests.cosine < 1:
        kept = kept[sharp_corners(corners[kept], requests.cosine)]
    if requests.additions is not None:
        kept = kept[farthest_first(corners[kept], ndim + 1 + requests.additions)]
    return _core.hull(_only(corners, kept), UNLIMITED._replace(skip_nan=True))
