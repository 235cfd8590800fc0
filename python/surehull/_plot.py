"""Drawing with Matplotlib, which is imported only when something is drawn."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Table

try:
    from matplotlib import pyplot
    from matplotlib.axes import Axes
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection
except ImportError as error:
    raise ImportError("plot() needs Matplotlib: pip install matplotlib") from error

if TYPE_CHECKING:
    from ._hull import ConvexHull

_MOST_POINTS = 2000
_FILL, _LINE, _DOT = "#7fb2e5", "#174a85", "#4a5568"


def plot_hull(hull: "ConvexHull", points: Table, given: Axes | None) -> Axes:
    if hull._options.geographic:
        raise ValueError("plot() draws straight edges; a geographic hull shows itself as an SVG")
    projection = "3d" if hull.ndim == 3 else None
    ax: Any = pyplot.figure().add_subplot(projection=projection) if given is None else given
    if (ax.name == "3d") != (hull.ndim == 3):
        raise ValueError(f"a {hull.ndim}D hull needs axes with projection={projection!r}")
    if len(points) > _MOST_POINTS:
        points = points[np.random.default_rng(0).choice(len(points), _MOST_POINTS, replace=False)]
    ax.scatter(*points.T, s=4, color=_DOT)
    ax.scatter(*hull.coordinates.T, s=10, color=_LINE)
    slot = {vertex: i for i, vertex in enumerate(hull.vertices.tolist())}
    faces = [hull.coordinates[[slot[vertex] for vertex in face]] for face in hull.faces]
    if not faces:
        ax.plot(*hull.coordinates.T, color=_LINE)
    elif hull.ndim == 2:
        ax.fill(*faces[0].T, facecolor=_FILL + "60", edgecolor=_LINE)
    else:
        ax.add_collection3d(Poly3DCollection(faces, facecolor=_FILL, edgecolor=_LINE, alpha=0.4))
    if given is None:
        ax.set_aspect("equal")
    drawn: Axes = ax
    return drawn
