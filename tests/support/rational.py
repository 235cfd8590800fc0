"""Hulls, Delaunay triangulations and regions by brute force, in rational numbers."""

from fractions import Fraction
from itertools import combinations
from math import factorial


def exact(points):
    return [tuple(Fraction(x) for x in point) for point in points.tolist()]


def reduced(rows):
    """The rows in reduced echelon form, their pivot columns, and the product of the pivots."""
    rows, pivots, product = [list(row) for row in rows], [], Fraction(1)
    for column in range(len(rows[0]) if rows else 0):
        rank = len(pivots)
        found = next((i for i in range(rank, len(rows)) if rows[i][column]), None)
        if found is None:
            continue
        rows[rank], rows[found] = rows[found], rows[rank]
        pivot = rows[rank][column]
        product *= pivot if found == rank else -pivot
        rows[rank] = [x / pivot for x in rows[rank]]
        for i, row in enumerate(rows):
            if i != rank and row[column]:
                rows[i] = [x - row[column] * y for x, y in zip(row, rows[rank], strict=True)]
        pivots.append(column)
    return rows, pivots, product


def edges(points):
    return [[x - y for x, y in zip(point, points[0], strict=True)] for point in points[1:]]


def determinant(points):
    _, pivots, product = reduced(edges(points))
    return product if len(pivots) == len(points[0]) else Fraction(0)


def volume(points):
    return determinant(points) / factorial(len(points[0]))


def normal_of(points):
    rows, pivots, _ = reduced(edges(points))
    if len(pivots) < len(points) - 1:
        return None
    (free,) = set(range(len(points))) - set(pivots)
    return [1 if k == free else -rows[pivots.index(k)][free] for k in range(len(points))]


def supporting(points):
    """For each face of points that span their space: the points on it, and its outward normal."""
    faces = {}
    for some in combinations(range(len(points)), len(points[0])):
        if any(face.issuperset(some) for face in faces):
            continue
        if normal := normal_of([points[i] for i in some]):
            heights = [sum(a * x for a, x in zip(normal, point, strict=True)) for point in points]
            on = frozenset(i for i, height in enumerate(heights) if height == heights[some[0]])
            if heights[some[0]] in (min(heights), max(heights)):
                faces[on] = normal if heights[some[0]] == max(heights) else [-a for a in normal]
    return faces


def hull(points):
    """The dimension, the corners, and the set of those of each face in that dimension."""
    firsts = [i for i, point in enumerate(points) if points.index(point) == i]
    _, axes, _ = reduced(edges(points))
    if not axes:
        return 0, [0], set()
    faces = supporting([tuple(points[i][axis] for axis in axes) for i in firsts])
    everything = frozenset(range(len(firsts)))
    corners = {
        i for i in everything if everything.intersection(*(f for f in faces if i in f)) == {i}
    }
    named = {frozenset(firsts[i] for i in face & corners) for face in faces}
    return len(axes), sorted(firsts[i] for i in corners), named


def power(simplex, point):
    """Positive inside the sphere of a positively oriented simplex."""
    return -determinant([(*p, sum(x * x for x in p)) for p in (*simplex, point)])


def corners(rows):
    """Of the region where no a @ x + b is positive."""
    dim, found = len(rows[0]) - 1, set()
    for some in combinations(rows, dim):
        solved, pivots, _ = reduced(some)
        point = tuple(-row[dim] for row in solved)
        if pivots == list(range(dim)) and all(
            sum(a * x for a, x in zip(row, (*point, 1), strict=True)) <= 0 for row in rows
        ):
            found.add(point)
    return found
