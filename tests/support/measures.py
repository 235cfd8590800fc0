"""Distances and widths by brute force, which share no code with the library."""

from collections import Counter
from itertools import combinations

import numpy as np
from scipy import spatial


def in_space(points):
    points = np.asarray(points, np.float64)
    return np.c_[points, np.zeros((len(points), 3 - points.shape[1]))]


def from_segments(points, a, b):
    along, offset = b - a, points[:, None] - a
    square = np.maximum((along**2).sum(-1), 1e-300)
    part = np.clip((offset * along).sum(-1) / square, 0, 1)
    return np.linalg.norm(offset - part[..., None] * along, axis=-1)


def from_triangles(points, triangles):
    """For each point, the least distance from any of them."""
    a, b, c = triangles.swapaxes(0, 1)
    normal = np.cross(b - a, c - a)
    size = np.linalg.norm(normal, axis=1)
    is_over = size > 0
    least = np.inf
    for start, end in (a, b), (b, c), (c, a):
        inward = np.cross(normal, end - start)
        is_over = is_over & (((points[:, None] - start) * inward).sum(-1) > 0)
        least = np.minimum(least, from_segments(points, start, end))
    height = np.abs(((points[:, None] - a) * normal).sum(-1)) / np.maximum(size, 1e-300)
    return np.where(is_over, height, least).min(axis=1)


def farthest(points, vertices):
    """How far the points reach beyond the hull of some vertices."""
    points, vertices = np.asarray(points, np.float64), np.asarray(vertices, np.float64)
    try:
        hull = spatial.ConvexHull(vertices)
        points = points[(points @ hull.equations[:, :-1].T + hull.equations[:, -1]).max(1) > 0]
        simplices = hull.simplices[:, [0, 1, -1]]
    except spatial.QhullError:
        others = range(len(vertices))
        simplices = [(0, i, j) for i in others for j in others if i <= j]
    triangles = in_space(vertices)[np.array(simplices)]
    parts = np.array_split(in_space(points), len(points) // 500 + 1)
    return max(from_triangles(part, triangles).max(initial=0) for part in parts)


def farthest_first(points, count):
    """The distance left by starting from each axis's extremes and adding the farthest point."""
    points = points[spatial.ConvexHull(points).vertices]
    chosen = list(dict.fromkeys([*points.argmin(0), *points.argmax(0)]))
    bounds = np.full(len(points), np.inf)
    while True:
        hull = spatial.ConvexHull(points[chosen], qhull_options="QJ")
        triangles = in_space(points[chosen])[hull.simplices[:, [0, 1, -1]]]
        is_fresh = np.zeros(len(points), bool)
        while not is_fresh[bounds.argmax()]:
            some = np.argsort(np.where(is_fresh, 0, -bounds))[:64]
            bounds[some], is_fresh[some] = from_triangles(in_space(points[some]), triangles), True
        if len(chosen) >= min(count, len(points)):
            return bounds.max()
        chosen.append(bounds.argmax())


def width(points):
    """The narrowest slab is parallel to two of the points' segments."""
    points = points - points[0]
    segments = np.array([b - a for a, b in combinations(points, 2)])
    normals = np.cross(segments[:, None], segments).reshape(-1, 3)
    sizes = np.linalg.norm(normals, axis=1)
    return (np.ptp(normals[sizes > 0] @ points.T, axis=1) / sizes[sizes > 0]).min()


def edges_of(face):
    return list(zip(face, face[1:] + face[:1], strict=True))


def closes_up(faces):
    edges = Counter(edge for face in faces for edge in edges_of(face))
    is_sphere = len({a for a, _ in edges}) - len(edges) // 2 + len(faces) == 2
    return is_sphere and all(count == 1 and edges[b, a] == 1 for (a, b), count in edges.items())


def enclosed(points, faces):
    points = points - points[faces[0][0]]
    fans = [(face[0], b, c) for face in faces for b, c in edges_of(face)]
    return np.linalg.det(points[np.array(fans)]).sum() / 6
