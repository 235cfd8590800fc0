"""Exact Voronoi cells."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Reals, as_floats, as_table, lists, packed, reals
from ._lazy import lazy
from ._options import Options, Stats, Tolerance, tolerance_number


@dataclass(frozen=True)
class Cell:
    """The places that are nearest to one site."""

    corners: Reals
    """In 2D counter-clockwise, and if it is unbounded, from one open end to the other."""
    rays: Reals
    """Directions whose sums are those in which it is unbounded."""
    neighbors: list[int]
    """The sites whose cells share an edge with it, or in 3D a face; ascending."""
    volume: float
    """In 2D, the area. It is infinite if there are rays."""
    faces: list[tuple[int, list[int]]]
    """In 3D: the site across each, or -1 at the box, and its `corners`, counter-clockwise."""


class Voronoi:
    """The exact Voronoi cells of sites in 2D or 3D, however few or flat.

    Of equal sites the first has the cell, and the others have empty ones.

    Parameters
    ----------
    points : array_like, shape (npoints, 2) or (npoints, 3)
    box : array_like, shape (2, ndim), optional
        The least coordinates and the greatest of a box that the cells are clipped to.
    tolerance : float or "auto", optional
        Join corners within this distance, and drop faces that are no wider.
    threads, skip_nan
        As for `ConvexHull`.

    Examples
    --------
    >>> voronoi = Voronoi([[1, 1], [3, 1]], box=[[0, 0], [5, 2]])
    >>> voronoi.volumes.tolist(), voronoi.cells[0].neighbors
    ([4.0, 6.0], [1])
    """

    points: Reals
    vertices: Reals
    """The corners of all cells, correctly rounded. Cells share those that are not on the box."""
    volumes: Reals
    """(npoints,): each cell's `volume`."""
    ndim: int
    npoints: int
    stats: Stats

    def __init__(
        self,
        points: ArrayLike,
        *,
        box: ArrayLike | None = None,
        tolerance: Tolerance = None,
        threads: int = 0,
        skip_nan: bool = False,
    ) -> None:
        table = as_table(points, widths=(2, 3))
        self.npoints, self.ndim = table.shape
        sides = np.empty(0) if box is None else packed(as_floats(box, "box"))
        if box is not None and sides.shape not in ((2, self.ndim), (2 * self.ndim,)):
            raise ValueError(f"box must have the shape (2, {self.ndim}), not {sides.shape}")
        allowed = tolerance_number(tolerance, table.dtype == np.float32)
        found = _core.voronoi(table, sides, Options(threads, skip_nan, tolerance=allowed))
        vertices, self._regions, self._neighbors, self._faces, self._rays, volumes, cost = found
        self.points = np.asarray(table, np.float64)
        self.vertices, self.volumes = reals(vertices, self.ndim), np.frombuffer(volumes)
        self.stats = Stats(*cost)

    @lazy
    def regions(self) -> list[list[int]]:
        """For each site, the places of its cell's `corners` among the `vertices`."""
        return lists(self._regions)

    @lazy
    def neighbors(self) -> list[list[int]]:
        """For each site, its cell's `neighbors`."""
        return lists(self._neighbors)

    @lazy
    def cells(self) -> list[Cell]:
        """One for each site."""
        rows = zip(
            self.regions, self.neighbors, self.volumes.tolist(), lists(self._faces), strict=True
        )
        return [
            Cell(
                self.vertices[region],
                reals(self._rays.get(site, bytearray()), self.ndim),
                neighbors,
                volume,
                _split_faces(faces, region),
            )
            for site, (region, neighbors, volume, faces) in enumerate(rows)
        ]

    def __repr__(self) -> str:
        return f"<Voronoi of {self.npoints} sites in {self.ndim}D: {len(self.vertices)} corners>"


def _split_faces(faces: list[int], region: list[int]) -> list[tuple[int, list[int]]]:
    """Each is the site across, the count of its vertices, and those."""
    places = {vertex: place for place, vertex in enumerate(region)} if faces else {}
    items = iter(faces)
    return [(across, [places[next(items)] for _ in range(next(items))]) for across in items]
