"""Convex hulls that are right even when the geometric tests are not.

`ConvexHull`, `HalfspaceIntersection`, `Delaunay` and `Voronoi` are exact. `surehull.spatial` has
the same four as SciPy's clients expect them.
The `noisy_` functions ask a function of yours that is sometimes wrong. `surehull.dask` hulls
Dask collections.
"""

from . import _core
from ._delaunay import Delaunay
from ._errors import (
    CallLimitError,
    FacetLimitError,
    GeometryWarning,
    JournalError,
    NoiseError,
    OracleError,
    QhullError,
)
from ._halfspace import HalfspaceIntersection
from ._hull import ConvexHull, convex_hulls
from ._mesh import NoisyHull
from ._noisy import Found, Sorted, noisy_hull, noisy_max, noisy_search, noisy_sort
from ._options import Progress, Stats
from ._rates import Estimate, estimate
from ._rounds import SKIP
from ._verify import Verdict, verify
from ._voronoi import Cell, Voronoi

__version__ = _core.VERSION

__all__ = [
    "SKIP",
    "CallLimitError",
    "Cell",
    "ConvexHull",
    "Delaunay",
    "Estimate",
    "FacetLimitError",
    "Found",
    "GeometryWarning",
    "HalfspaceIntersection",
    "JournalError",
    "NoiseError",
    "NoisyHull",
    "OracleError",
    "Progress",
    "QhullError",
    "Sorted",
    "Stats",
    "Verdict",
    "Voronoi",
    "convex_hulls",
    "estimate",
    "noisy_hull",
    "noisy_max",
    "noisy_search",
    "noisy_sort",
    "verify",
]
