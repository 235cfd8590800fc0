"""`scipy.spatial`'s Qhull classes, on surehull's engine: change the import, or call `patch()`.

They have SciPy's arguments and attributes, merge rounding away, and raise `QhullError` for flat
input. The classes of the same names in `surehull` are exact instead.
"""

from ._delaunay import Delaunay, tsearch
from ._halfspace import HalfspaceIntersection
from ._hull import ConvexHull
from ._patch import patch, unpatch
from ._scipy import QhullError
from ._voronoi import Voronoi

__all__ = [
    "ConvexHull",
    "Delaunay",
    "HalfspaceIntersection",
    "QhullError",
    "Voronoi",
    "patch",
    "tsearch",
    "unpatch",
]
