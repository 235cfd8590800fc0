"""Exact intersections of halfspaces."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import (
    DIMENSIONS,
    Reals,
    Table,
    as_floats,
    as_queries,
    as_table,
    bound,
    lists,
    packed,
    reals,
)
from ._errors import InputError
from ._growing import Growing
from ._hull import ConvexHull
from ._lazy import lazy
from ._options import Options, Stats, Tolerance, limit_number, tolerance_number, wants_coplanar
from ._verify import Verdict


class HalfspaceIntersection(Growing):
    """The exact intersection of halfspaces in 2 to 16 dimensions, with SciPy's attributes.

    It may be unbounded, flat or empty. The `dual_` coordinates and measures are rounded, and mean
    nothing for a region that is flat or empty.

    Parameters
    ----------
    halfspaces : array_like, shape (nineq, ndim + 1)
        A row [a, b] stands for a @ x + b <= 0.
    interior_point : array_like, optional
        Not needed. If given, it must be strictly inside, and the dual is taken about it.
    incremental, qhull_options, threads, max_facets
        As for `ConvexHull`.
    tolerance : float or "auto", optional
        Merge corners within this distance, and drop those within it of an edge or a face. That
        changes `intersections`, `dual_facets`, `faces` and `volume`.

    Examples
    --------
    >>> HalfspaceIntersection([[-1, 0, 0], [0, -1, 0], [1, 2, -2]]).intersections.tolist()
    [[0.0, 0.0], [2.0, 0.0], [0.0, 1.0]]
    """

    intersections: Reals
    """The corners, correctly rounded: in 2D counter-clockwise, else ascending."""
    rays: Reals
    """Directions whose sums are those in which the region is unbounded."""
    dimension: int
    """Less than `ndim` if the region is flat; -1 if it is empty."""
    ndim: int
    nineq: int
    npoints: int

    def __init__(
        self,
        halfspaces: ArrayLike,
        interior_point: ArrayLike | None = None,
        incremental: bool = False,
        qhull_options: str | None = None,
        *,
        threads: int = 0,
        tolerance: Tolerance = None,
        max_facets: int | None = None,
    ) -> None:
        wants_coplanar(" ".join(word for word in (qhull_options or "").split() if word != "H"))
        table = as_table(halfspaces, "halfspaces", [ndim + 1 for ndim in DIMENSIONS])
        self._options = Options(
            threads,
            tolerance=tolerance_number(tolerance, table.dtype == np.float32),
            max_facets=limit_number("max_facets", max_facets),
        )
        self._start(table.copy(), incremental)
        self.ndim = self._whole().shape[1] - 1
        self._given = np.empty(0)
        if interior_point is not None:
            self._given = np.array(as_floats(interior_point, "interior_point"), np.float64)
            if self._given.shape != (self.ndim,):
                raise ValueError(
                    f"interior_point must have the shape ({self.ndim},), not {self._given.shape}"
                )
        self._intersect(self._whole())

    def _intersect(self, rows: Table, noise: float = -1) -> None:
        found = _core.region(self.ndim, packed(rows), self._given, noise, self._options)
        self._region, self.dimension, corners, self._meeting, rays = found[:5]
        self._redundant, self._cost = found[5:]
        self.intersections, self.rays = reals(corners, self.ndim), reals(rays, self.ndim)
        self.nineq = self.npoints = len(rows)

    def add_halfspaces(self, halfspaces: ArrayLike, restart: bool = False) -> None:
        """Adds one halfspace or a table of them, and intersects all again. If that fails, nothing
        has changed."""
        part = self._as_part(np.atleast_2d(halfspaces), "halfspaces")
        self._intersect(np.concatenate([self._whole(), part]))
        self._grow(part)

    @property
    def status(self) -> str:
        """`bounded`, `unbounded` or `empty`."""
        return "empty" if self.dimension < 0 else "unbounded" if len(self.rays) else "bounded"

    @lazy
    def dual_facets(self) -> list[list[int]]:
        """For each corner, the halfspaces that meet there, without redundant ones."""
        return lists(self._meeting)

    @lazy
    def dual_vertices(self) -> NDArray[np.int64]:
        """The halfspaces that are not redundant, ascending."""
        return np.delete(np.arange(self.nineq), np.frombuffer(self._redundant, np.intp))

    @lazy
    def stats(self) -> Stats:
        """What it cost."""
        return Stats(*self._cost)

    @lazy
    def halfspaces(self) -> Reals:
        """The input, as float64."""
        return np.asarray(self._whole(), np.float64)

    @lazy
    def min_bound(self) -> Reals:
        """The least value in each column of `halfspaces`."""
        return bound(self._whole(), np.minimum)

    @lazy
    def max_bound(self) -> Reals:
        """The greatest value in each column of `halfspaces`."""
        return bound(self._whole(), np.maximum)

    @lazy
    def interior_point(self) -> Reals:
        """The one that was given, or else one from the middle, rounded; NaN if there is none."""
        if len(self._given) > 0:
            return self._given
        if self.dimension < 0:
            return np.full(self.ndim, np.nan)
        region = self
        if len(self.intersections) == 0:  # it holds whole lines, so take a section across them
            lines = [[*ray, 0] for ray in self.rays if (self.rays == -ray).all(axis=1).any()]
            region = HalfspaceIntersection(np.vstack([self.halfspaces, lines]))
        reach = np.abs(region.intersections).max(initial=1)
        return packed(region.intersections.mean(axis=0) + reach * region.rays.sum(axis=0))

    @lazy
    def dual_points(self) -> Reals:
        """(nineq, ndim): each normal over its distance from the interior point."""
        normals, offsets = self.halfspaces[:, :-1], self.halfspaces[:, -1]
        with np.errstate(all="ignore"):
            return packed(-normals / (normals @ self.interior_point + offsets)[:, None])

    @lazy
    def dual_equations(self) -> Reals:
        """The planes of `dual_facets`: the outward unit normal and the offset."""
        steps = self.intersections - self.interior_point
        with np.errstate(all="ignore"):
            return packed(np.c_[steps, -np.ones(len(steps))] / np.hypot.reduce(steps, 1)[:, None])

    @lazy
    def _dual_measures(self) -> tuple[float, float]:
        points = self.dual_points[self.dual_vertices]
        if self.dimension < self.ndim or not np.isfinite(points).all():
            return np.nan, np.nan
        hull = ConvexHull(points, threads=self._options.threads)
        return hull.area, hull.volume

    @property
    def dual_area(self) -> float:
        """The `area` of the dual points' hull."""
        return self._dual_measures[0]

    @property
    def dual_volume(self) -> float:
        """The `volume` of the dual points' hull."""
        return self._dual_measures[1]

    @lazy
    def volume(self) -> float:
        """In 2D, the area. It is 0 if the region is flat, and else infinite if it is unbounded."""
        return _core.region_volume(self._region)

    @lazy
    def faces(self) -> list[list[int]]:
        """For each of `dual_vertices`, its `intersections`, counter-clockwise from outside. With a
        tolerance, a bounded solid has one for each face that is left instead. Above 3D they
        ascend."""
        if self.dimension == 3 or self.ndim > 3:
            return lists(_core.region_faces(self._region))
        corners: dict[int, list[int]] = {halfspace: [] for halfspace in self.dual_vertices.tolist()}
        for corner, halfspaces in enumerate(self.dual_facets):
            for halfspace in halfspaces:
                corners[halfspace].append(corner)
        return [self._in_turn(self.halfspaces[row, :-1], face) for row, face in corners.items()]

    def _in_turn(self, normal: Reals, face: list[int]) -> list[int]:
        if self.dimension == self.ndim == len(face) and len(self.intersections) > 2:
            return face if face[1] == face[0] + 1 else face[::-1]  # they may round to one point
        points = self.intersections[face]
        if self.ndim == 2:
            keys = points @ (-normal[1], normal[0])
        else:  # by their angle, as seen along the axis that is nearest to the normal
            axis = int(np.abs(normal).argmax())
            steps = points - points.sum(axis=0) / max(len(face), 1)
            keys = np.sign(normal[axis]) * np.arctan2(steps[:, axis - 1], steps[:, axis - 2])
        return [face[i] for i in np.argsort(keys)]

    def classify(self, points: ArrayLike) -> NDArray[np.int8]:
        """For points of the shape (..., ndim), exactly: -1 inside, 0 on the boundary, 1 outside."""
        table, shape = as_queries(points, self.ndim)
        places = _core.region_classify(self._region, table, self._options)
        return np.frombuffer(places, np.int8).reshape(shape)

    def contains(self, points: ArrayLike, *, strict: bool = False) -> NDArray[np.bool_]:
        """Whether each point is in the region, exactly. Its boundary counts unless `strict`."""
        return self.classify(points) < (0 if strict else 1)

    def verify(self) -> Verdict:
        """Checks the region against a second algorithm, which uses no rounded values and
        proves its hull of the exact duals. The corners alone are too rounded to be checked."""
        if self.ndim > 3:
            raise InputError("a region is verified in two or three dimensions only")
        proved = object.__new__(HalfspaceIntersection)
        proved.ndim, proved._given, proved._options = self.ndim, self._given, self._options
        proved._intersect(self._whole(), noise=0)
        for name in "dimension", "dual_vertices", "dual_facets", "intersections", "rays":
            ours, right = getattr(self, name), getattr(proved, name)
            if not (ours == right if name == "dual_facets" else np.array_equal(ours, right)):
                return Verdict("differs", f"`{name}` is not the region's", stats=proved.stats)
        return Verdict(None, "it is the intersection of the halfspaces", stats=proved.stats)

    def __repr__(self) -> str:
        return (
            f"<HalfspaceIntersection of {self.nineq} halfspaces in {self.ndim}D: "
            f"{self.status}, with {len(self.intersections)} corners>"
        )

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_region": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        rows = packed(self._whole())
        self._region = _core.region(self.ndim, rows, self._given, -1, self._options)[0]
