"""What counts as rounding, and joggling."""

import numpy as np
from numpy.typing import NDArray

from .. import _core, _hull
from .._arrays import Reals
from .._options import Options
from ._scipy import Refusal

EPSILON = 2.0**-52
UNLIMITED = Options(max_facets=2**32 - 1)

# Points far from the origin are not blurred by more than this share of their extent.
MOST_BLUR = 1e-6
_JOGGLE = 1e-11


def rounding_within(low: Reals, high: Reals) -> float:
    """The tolerance "auto", for points in this box."""
    pairs = list(zip(low.tolist(), high.tolist(), strict=True))
    reach = max([max(-a, b) for a, b in pairs])
    return float(min(8 * EPSILON * reach, MOST_BLUR * max([b - a for a, b in pairs])))


def flatness(ndim: int) -> Refusal:
    return Refusal(
        f"the initial simplex is flat: to within rounding, the points have fewer than {ndim} "
        "dimensions. The option 'QJ' joggles them, and surehull.ConvexHull takes them as they are"
    )


def joggled(points: Reals, amount: float) -> Reals:
    """Equal input gives equal output."""
    amount = amount or _JOGGLE * (np.nanmax(np.abs(points)) or 1)
    return points + np.random.default_rng(0).uniform(-amount, amount, points.shape)


def hull_within(points: Reals, tolerance: float = 0) -> _hull.ConvexHull:
    options = UNLIMITED._replace(tolerance=tolerance)
    return _hull.ConvexHull._of(_core.hull(points, options), (points,), options)


def depths_in(hull: _hull.ConvexHull, points: Reals) -> Reals:
    planes = hull._planes
    parts = np.array_split(points, len(points) * len(planes) // 2**20 + 1)
    return -np.concatenate([(part @ planes[:, :-1].T + planes[:, -1]).max(1) for part in parts])


def thickness(hull: _hull.ConvexHull) -> float:
    """The depth of the mean of a solid's vertices."""
    return max(float(depths_in(hull, hull.coordinates.mean(axis=0)[None])[0]), 0)


def near_boundary(hull: _hull.ConvexHull, points: Reals, distance: float) -> NDArray[np.bool_]:
    """Whether each point is no deeper in a solid than the distance. Most are set aside by staying
    inside when they are pushed outwards."""
    middle = hull.coordinates.mean(axis=0)
    push = 2 * distance / max(thickness(hull), distance, 1e-300)
    is_near = hull.classify(middle + (points - middle) * (1 + push)) >= 0
    is_near[is_near] = depths_in(hull, points[is_near]) <= distance
    return is_near
