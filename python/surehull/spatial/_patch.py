"""Putting these classes in SciPy's place."""

from contextlib import ExitStack
from importlib import import_module
from types import ModuleType

from ._delaunay import Delaunay
from ._halfspace import HalfspaceIntersection
from ._hull import ConvexHull
from ._voronoi import Voronoi

_replaced: list[tuple[ModuleType, str, type]] = []


def patch() -> ExitStack:
    """Has `scipy.spatial` give these classes, to SciPy's interpolators and to every library that is
    imported from now on. In a `with` statement, it ends by leaving SciPy as it found it."""
    undo = ExitStack()
    if not _replaced:
        for module in map(import_module, ("scipy.spatial", "scipy.spatial._qhull")):
            for ours in ConvexHull, Delaunay, HalfspaceIntersection, Voronoi:
                _replaced.append((module, ours.__name__, getattr(module, ours.__name__)))
                setattr(module, ours.__name__, ours)
        undo.callback(unpatch)
    return undo


def unpatch() -> None:
    """Gives SciPy its classes back. A module that has imported ours by name keeps them."""
    while _replaced:
        setattr(*_replaced.pop())
