"""SciPy's Voronoi."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._arrays import Indices, Reals
from ._delaunay import Delaunay
from ._input import as_input
from ._qhull_options import parse


class Voronoi:
    """As `scipy.spatial.Voronoi`, in any dimension.

    It is the dual of `Delaunay`, with one vertex for sites that are on one sphere to within
    rounding. The vertices are found in floating point; `surehull.Voronoi` rounds them correctly.

    Examples
    --------
    >>> Voronoi([[0, 0], [0.1, 0], [0.1, 0.3], [0, 0.3]]).vertices.tolist()
    [[0.05, 0.15]]
    """

    points: Reals
    vertices: Reals
    ridge_points: Indices
    """(nridge, 2): the points on the two sides of each ridge."""
    ridge_vertices: list[list[int]]
    """In 3D they are in turn. -1 is at infinity."""
    regions: list[list[int]]
    """In 2D their vertices are in turn. With the option `Qz`, as by default, the first is empty."""
    point_region: Indices
    """(npoints,): equal points share one. A point that is nowhere furthest has an empty one."""

    def __init__(
        self,
        points: ArrayLike,
        furthest_site: bool = False,
        incremental: bool = False,
        qhull_options: str | None = None,
    ) -> None:
        if qhull_options is None and not incremental:
            qhull_options = "Qz"
        self._requests = parse(qhull_options, "Voronoi")
        self._dual = Delaunay.__new__(Delaunay)
        self._dual._begin(as_input(points), furthest_site, incremental, self._requests)
        self._describe()

    def _describe(self) -> None:
        dual = self._dual
        self.points, self.min_bound, self.max_bound = dual.points, dual.min_bound, dual.max_bound
        self.ndim, self.npoints, self.furthest_site = dual.ndim, dual.npoints, dual.furthest_site
        spheres, self.vertices = dual._spheres(self._requests.tolerance)
        numbers = [*range(len(self.vertices)), -1]
        self.regions, self.ridge_vertices, pairs = _core.ridges_of(dual._table(), spheres, numbers)
        self.ridge_points = np.frombuffer(pairs, np.int32).reshape(-1, 2)
        self.point_region = np.arange(self.npoints)
        if len(self.regions) < self.npoints:
            is_vertex = dual._are_vertices(dual.simplices)
            self.point_region = np.cumsum(is_vertex) - 1
            if self.furthest_site:
                self.point_region[~is_vertex] = np.arange(len(self.regions), self.npoints)
                self.regions += [[] for _ in range(len(self.regions), self.npoints)]
            self.point_region[dual.coplanar[:, 0]] = self.point_region[dual.coplanar[:, 2]]
        if self._requests.infinity and not self.furthest_site:
            self.regions.insert(0, [])
            self.point_region += 1
        self._ridge_dict: dict[tuple[int, ...], list[int]] | None = None

    @property
    def ridge_dict(self) -> dict[tuple[int, ...], list[int]]:
        """The `ridge_vertices` for each pair of `ridge_points`."""
        if self._ridge_dict is None:
            pairs = map(tuple, self.ridge_points.tolist())
            self._ridge_dict = dict(zip(pairs, self.ridge_vertices, strict=True))
        return self._ridge_dict

    def add_points(self, points: ArrayLike, restart: bool = False) -> None:
        """Adds points, and starts again from all. If that fails, nothing has changed."""
        self._dual.add_points(points)
        self._describe()

    def close(self) -> None:
        """Ends the adding of points. The results stay."""
        self._dual.close()
