"""Hulls on fewer vertices, for Qhull's options `A-n` and `TAn`. They return indices of points."""

import numpy as np

from .._arrays import Indices, Reals
from .._hull import ConvexHull
from ._rounding import depths_in, hull_within


def _sharp_vertices(hull: ConvexHull, cosine: float) -> Indices:
    """Those whose normals are not within the angle of a hyperplane, by Gram-Schmidt with
    pivoting; and those at which two normals are nearly opposite."""
    owners = hull.simplices.ravel()
    rest = np.repeat(hull._planes[:, :-1], hull.ndim, axis=0)
    is_sharp, pivots = np.full(len(owners), False), np.empty((hull.npoints, hull.ndim))
    for step in range(hull.ndim - 1):
        lengths = np.hypot.reduce(rest, axis=1) + 1e-300
        order = np.argsort(lengths)
        pivots[owners[order]] = (rest / lengths[:, None])[order]
        along = np.einsum("ij,ij->i", rest, pivots[owners])
        is_sharp |= (step == 0) & (along < -cosine)
        rest -= along[:, None] * pivots[owners]
    is_sharp |= np.einsum("ij,ij->i", rest, rest) >= 1 - cosine**2
    return np.compress(is_sharp, owners)


def sharp_corners(points: Reals, cosine: float) -> Indices:
    """Drops vertices, no two neighbours at once, until each is a corner by more than the angle."""
    kept, random = np.arange(len(points)), np.random.default_rng(0)
    hull = hull_within(points)
    while True:
        ranks = random.permutation(len(kept))
        ranks[_sharp_vertices(hull, cosine)] = len(kept)
        least = np.full(len(kept), len(kept))
        np.minimum.at(least, hull.simplices, ranks[hull.simplices].min(axis=1)[:, None])
        stays = hull.vertices[((ranks == len(kept)) | (ranks > least))[hull.vertices]]
        fewer = hull_within(points[kept[stays]])
        if len(stays) == len(hull.vertices) or fewer.dimension < hull.ndim:
            return kept[hull.vertices]
        kept, hull = kept[stays], fewer


def farthest_first(points: Reals, count: int) -> Indices:
    """A large simplex, and then each time the point that is highest over a facet."""
    kept = [int(points[:, 0].argmin())]
    steps = points - points[kept[0]]
    for _ in range(points.shape[1]):
        kept.append(int(np.hypot.reduce(steps, axis=1).argmax()))
        axis = steps[kept[-1]] / np.hypot.reduce(steps[kept[-1]])
        steps -= np.outer(steps @ axis, axis)
    while len(kept) < min(count, len(points)):
        heights = -depths_in(hull_within(points[kept]), points)
        heights[kept] = -np.inf
        kept.append(int(heights.argmax()))
    return np.array(kept)
