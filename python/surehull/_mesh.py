"""The part of a hull that needs no coordinates."""

from typing import Any

from . import _core
from ._arrays import Indices, indices, lists
from ._lazy import lazy
from ._options import Stats


class Mesh:
    ndim: int
    """How many coordinates a point has."""
    dimension: int
    """That of its span: 2 for a polygon, 1 for a segment, 0 for a point, -1 for nothing."""
    npoints: int
    nsimplex: int

    def _adopt(self, hull: "_core.Hull") -> None:
        self._hull = hull
        sizes = _core.hull_sizes(hull)
        self.ndim, self.dimension, self.npoints, self._skipped, self.nsimplex = sizes

    @lazy
    def vertices(self) -> Indices:
        """The strict corners: in 2D counter-clockwise from the least, else ascending."""
        return indices(_core.hull_vertices(self._hull), self.npoints)

    @lazy
    def simplices(self) -> Indices:
        """(nsimplex, ndim): edges or triangles, counter-clockwise seen from outside. Above
        3D, det[v1 - v0, ..., p - v0] is positive for the points p outside."""
        return indices(_core.hull_facets(self._hull), self.npoints).reshape(-1, self.ndim)

    @lazy
    def neighbors(self) -> Indices:
        """(nsimplex, ndim): the simplex opposite each vertex, or -1 at the rim of a flat hull."""
        return indices(_core.hull_neighbors(self._hull), self.nsimplex).reshape(-1, self.ndim)

    @lazy
    def faces(self) -> list[list[int]]:
        """The flat polygons, whole and counter-clockwise. In 2D there is one. Above 3D, the
        vertices of each flat face, ascending."""
        return lists(_core.hull_faces(self._hull))

    @lazy
    def stats(self) -> Stats:
        """What it cost."""
        return Stats(*_core.hull_stats(self._hull))

    def __repr__(self) -> str:
        shapes = "nothing", "a point", "a segment", "a polygon", "a solid", "a polytope"
        shape = shapes[min(self.dimension, 4) + 1]
        return (
            f"<{type(self).__name__} of {self.npoints} points in {self.ndim}D: "
            f"{shape} with {len(self.vertices)} vertices>"
        )


class NoisyHull(Mesh):
    """What `noisy_hull` found. It has no coordinates, and so no planes or measures."""

    def __init__(self, hull: "_core.Hull") -> None:
        self._adopt(hull)

    @property
    def proved(self) -> bool:
        """False if it is only a best guess; `stats.open` then says why."""
        return self.stats.open is None

    @lazy
    def candidates(self) -> Indices:
        """Ascending points among which, but for a chance of `delta`, is every true vertex."""
        return indices(_core.hull_candidates(self._hull), self.npoints)

    def __getstate__(self) -> dict[str, Any]:
        names = "vertices", "simplices", "neighbors", "faces", "stats", "candidates"
        return {**vars(self), **{name: getattr(self, name) for name in names}, "_hull": None}
