"""Exact convex hulls."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Indices, Reals, Table, as_queries, as_table, bound, reals
from ._errors import InputError, warn
from ._growing import Growing
from ._lazy import lazy
from ._mesh import Mesh
from ._options import Options, Tolerance, limit_number, tolerance_number, wants_coplanar
from ._verify import Verdict, verify

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def digest_of(hull: "_core.Hull") -> "_core.Digest":
    """All that is needed to make the hull again, or to merge it with others."""
    ndim, _, points, skipped, _ = _core.hull_sizes(hull)
    vertices = np.frombuffer(_core.hull_vertices(hull), np.intp)
    order = np.argsort(vertices)
    coordinates = reals(_core.hull_coordinates(hull), ndim)[order]
    fallbacks = _core.hull_stats(hull)[5]
    return points, skipped, fallbacks, vertices[order].tobytes(), coordinates.tobytes()


def _warn_of_hints(hull: "_core.Hull", points: Table) -> None:
    hints = _core.hull_hints(hull, points)
    if hints & 1:
        warn("this hull is flat to within rounding; tolerance='auto' gives it its true dimension")
    if hints & 6:
        where = "round a pole" if hints & 4 else "on both sides of the 180th meridian"
        warn(f"these seem to be longitudes and latitudes {where}; geographic=True hulls them so")


class ConvexHull(Mesh, Growing):
    """The exact convex hull of points in 2 to 16 dimensions, with the attributes of SciPy's class.

    Parameters
    ----------
    points : array_like, shape (npoints, ndim)
        float64 and float32 are read in place, in any layout. They may be flat, or none at all.
    incremental : bool
        Allow `add_points`. The points are then copied.
    qhull_options : str, optional
        `Qc` fills `coplanar`. Those that only fight rounding are ignored, and others are refused.
    threads : int
        0 is one for each core.
    skip_nan : bool
        Leave out points with a NaN instead of raising. They keep their indices.
    tolerance : float or "auto", optional
        Take as few vertices and `faces` as leave every point within this distance. "auto" is a few
        roundings of the points' type, which gives a rotated cube its six faces.
    max_vertices : int, optional
        Take at most so many vertices, chosen to keep `distance` low.
    geographic : bool
        The points are longitude and latitude in degrees, joined by great circles. `volume` is then
        the area in km², and `area` the perimeter in km.
    vertices_only : bool
        Above 3D, find just `vertices`, by linear programs. Use it where facets are too many.
    max_facets : int, optional
        Above 3D, raise `FacetLimitError` rather than hold more. The default is ten million.

    Examples
    --------
    >>> hull = ConvexHull([[0, 0], [2, 0], [1, 1], [2, 2], [0, 2]])
    >>> hull.vertices.tolist(), hull.volume
    ([0, 1, 3, 4], 4.0)
    """

    good = None
    """Always None, as in SciPy without the option `QGn`."""

    _lists_coplanar = False
    _exact: "_core.Digest | None" = None  # of a simplified hull whose points are not at hand

    def __init__(
        self,
        points: ArrayLike,
        incremental: bool = False,
        qhull_options: str | None = None,
        *,
        threads: int = 0,
        skip_nan: bool = False,
        tolerance: Tolerance = None,
        max_vertices: int | None = None,
        geographic: bool = False,
        vertices_only: bool = False,
        max_facets: int | None = None,
    ) -> None:
        self._lists_coplanar = wants_coplanar(qhull_options)
        table = as_table(points)
        self._options = Options(threads, skip_nan)
        if tolerance is not None or max_vertices is not None or geographic:
            self._options = self._options._replace(
                tolerance=tolerance_number(tolerance, table.dtype == np.float32),
                max_vertices=limit_number("max_vertices", max_vertices),
                geographic=bool(geographic),
            )
        if vertices_only or max_facets is not None:
            self._options = self._options._replace(
                vertices_only=bool(vertices_only), max_facets=limit_number("max_facets", max_facets)
            )
        self._start(table, incremental)
        self._adopt(_core.hull(self._parts[0], self._options))
        _warn_of_hints(self._hull, table)

    @property
    def _is_plain(self) -> bool:
        """Whether it can be merged with others by its vertices alone."""
        return self.ndim <= 3 and not (
            self._options.tolerance or self._options.max_vertices or self._options.geographic
        )

    @classmethod
    def _of(cls, hull: "_core.Hull", parts: tuple[Table, ...], options: Options) -> Self:
        """With no parts, the points are not at hand."""
        self = cls.__new__(cls)
        self._parts, self._options = parts, options
        self._adopt(hull)
        return self

    def add_points(self, points: ArrayLike, restart: bool = False) -> None:
        """Adds points, numbered after the others. If that fails, nothing has changed.

        It takes the time of hulling them and the vertices so far; with `tolerance`, `max_vertices`
        or `geographic`, or above 3D, all points.
        `restart` makes no difference.
        """
        part = self._as_part(points, "points")
        if self._is_plain:
            digests = digest_of(self._hull), digest_of(_core.hull(part, self._options))
            self._adopt(_core.merge(self.ndim, digests, self._options))
        else:
            self._adopt(_core.hull(np.concatenate([self._whole(), part]), self._options))
        self._grow(part)

    def _whole(self) -> Table:
        if not self._parts:
            raise AttributeError("this hull's points are not in memory; see its `coordinates`")
        return super()._whole()

    @lazy
    def points(self) -> Reals:
        """The input. Only if that was not float64 is this a copy, made when it is first read."""
        return np.asarray(self._whole(), np.float64)

    @lazy
    def coordinates(self) -> Reals:
        """`points[vertices]`, which the hull has of its own."""
        return reals(_core.hull_coordinates(self._hull), self.ndim)

    def _check_planes(self) -> None:
        if self._options.geographic:
            raise AttributeError("a geographic hull has no planes; see its `contains`")

    @lazy
    def _planes(self) -> Reals:
        self._check_planes()
        return reals(_core.hull_planes(self._hull), self.ndim + 1)

    @lazy
    def equations(self) -> Reals:
        """(nsimplex, ndim + 1): the outward unit normal and the offset, rounded."""
        if self.dimension < self.ndim and not self._options.geographic:
            warn("this hull is flat, so its `equations` do not bound it; `bounding_planes` do")
        return self._planes

    @lazy
    def bounding_planes(self) -> Reals:
        """Planes as in `equations`, whose halfspaces meet in just the hull even if that is flat."""
        self._check_planes()
        return reals(_core.hull_bounding_planes(self._hull), self.ndim + 1)

    @lazy
    def distance(self) -> float:
        """A proved bound on how far any point lies from it; 0 for the exact hull."""
        return _core.hull_distances(self._hull)[0]

    @lazy
    def tolerance(self) -> float:
        """The one that was used, as a distance."""
        return _core.hull_distances(self._hull)[1]

    @lazy
    def _measures(self) -> tuple[float, float]:
        return _core.hull_measures(self._hull)

    @lazy
    def area(self) -> float:
        """That of the surface; in 2D, the perimeter. A polygon in 3D counts one side."""
        return self._measures[0]

    @lazy
    def volume(self) -> float:
        """In 2D, the area."""
        return self._measures[1]

    @lazy
    def min_bound(self) -> Reals:
        """The least coordinate of the points on each axis."""
        return bound(self.coordinates if self._is_plain else self._shown(), np.fmin)

    @lazy
    def max_bound(self) -> Reals:
        """The greatest coordinate of the points on each axis."""
        return bound(self.coordinates if self._is_plain else self._shown(), np.fmax)

    @lazy
    def coplanar(self) -> Indices:
        """(k, 3), empty without `Qc`: each other point on the boundary, a simplex in whose plane
        it is, and that simplex's nearest vertex."""
        if not self._lists_coplanar or self.nsimplex == 0:
            return np.empty((0, 3), self.vertices.dtype)
        on = np.setdiff1d(np.flatnonzero(self.classify(self._whole()) == 0), self.vertices)
        return self._nearest_simplices(on, self._planes)[0]

    def _nearest_simplices(self, listed: Indices, planes: Reals) -> tuple[Indices, Reals]:
        """Rows as in `coplanar`, and each point's depth."""
        rows, depths = [], []
        for some in np.array_split(listed, len(listed) * self.nsimplex // 2**20 + 1):
            points, each = self.points[some], np.arange(len(some))
            heights = points @ planes[:, :-1].T + planes[:, -1]
            simplex = heights.argmax(1)
            corners = self.simplices[simplex]
            nearest = np.linalg.norm(self.points[corners] - points[:, None], axis=2).argmin(1)
            rows.append(np.c_[some, simplex, corners[each, nearest]])
            depths.append(-heights[each, simplex])
        return np.concatenate(rows).astype(self.vertices.dtype), np.concatenate(depths)

    def classify(self, points: ArrayLike) -> NDArray[np.int8]:
        """For points of the shape (..., ndim), exactly: -1 inside, 0 on the boundary, 1 outside.

        Each call takes time linear in the hull, so give many points at once.
        """
        table, shape = as_queries(points, self.ndim)
        places = _core.hull_classify(self._hull, table, self._options)
        return np.frombuffer(places, np.int8).reshape(shape)

    def contains(self, points: ArrayLike, *, strict: bool = False) -> NDArray[np.bool_]:
        """Whether each point is in the hull, exactly. Its boundary counts unless `strict`."""
        return self.classify(points) < (0 if strict else 1)

    def verify(self, points: ArrayLike | None = None) -> Verdict:
        """Checks that `simplices` bound the hull of `points`, which are its own by default, to
        within its `tolerance` or `distance`."""
        if self._options.geographic:
            raise InputError("a geographic hull cannot be verified; see its `contains`")
        if self._options.vertices_only and self.ndim > 3:
            raise InputError("this hull has just its vertices, and no facets to verify")
        order = np.argsort(self.vertices)
        slots = order[np.searchsorted(self.vertices, self.simplices, sorter=order)]
        return verify(
            self._whole() if points is None else points,
            slots if self.dimension > max(1, self.ndim - 2) else None,
            self.coordinates,
            threads=self._options.threads,
            skip_nan=self._options.skip_nan,
            tolerance=max(self.tolerance, self.distance * (1 + 1e-9)),
        )

    def _shown(self) -> Table:
        return self._whole() if self._parts else self.coordinates

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the hull and some of its points with Matplotlib, and returns the axes."""
        from ._plot import plot_hull

        if self.ndim > 3:
            raise InputError(f"a hull in {self.ndim}D cannot be drawn")
        return plot_hull(self, self._shown(), ax)

    def _repr_svg_(self) -> str | None:
        return _core.hull_svg(self._hull, self._shown()) if self.ndim <= 3 else None

    def __getstate__(self) -> dict[str, Any]:
        digest = digest_of(self._hull) if self._is_plain else self._exact
        return {**vars(self), "stats": self.stats, "_hull": digest}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if state["_hull"] is None:
            self._hull = _core.hull(self._whole(), self._options)
        else:
            self._hull = _core.merge(self.ndim, (state["_hull"],), self._options)


def convex_hulls(
    clouds: Iterable[ArrayLike],
    *,
    threads: int = 0,
    skip_nan: bool = False,
    tolerance: Tolerance = None,
    max_vertices: int | None = None,
) -> list[ConvexHull]:
    """The hulls of many small clouds, side by side on all threads.

    `clouds` is any iterable of arrays, or one array of the shape (count, npoints, ndim). The
    keywords are those of `ConvexHull`.
    """
    tables = tuple(as_table(cloud, f"cloud {i}") for i, cloud in enumerate(clouds))
    options = Options(
        threads,
        skip_nan,
        tolerance=tolerance_number(tolerance, False),
        max_vertices=limit_number("max_vertices", max_vertices),
    )
    hulls = _core.hulls(tables, options)
    for hull, table in zip(hulls, tables, strict=True):
        _warn_of_hints(hull, table)
    return [ConvexHull._of(h, (table,), options) for h, table in zip(hulls, tables, strict=True)]
