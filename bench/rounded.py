"""Times tolerance="auto", sets max_vertices beside two other ways to meet a budget, and puts the
tables into the performance page: rounded.py SUREHULL DOCS [MESH...]"""

import subprocess
import sys
import time
import warnings
from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import scipy.spatial
from numpy.typing import NDArray
from pages import figure, fill_tables, table
from scipy.spatial.transform import Rotation
from support.measures import farthest, farthest_first
from surehull import ConvexHull, GeometryWarning

Points = NDArray[np.floating[Any]]

ROUNDS = 9
BUDGETS = (32, 64, 128, 255)
RANDOM = np.random.default_rng(0)


def on_sphere(count: int, ndim: int = 3) -> Points:
    points = RANDOM.normal(size=(count, ndim))
    return np.asarray(points / np.linalg.norm(points, axis=1)[:, None])


def rotated(points: Points) -> Points:
    return np.asarray(points @ Rotation.random(random_state=1).as_matrix())


def cylinder(sides: int, layers: int) -> Points:
    angles = np.tile(2 * np.pi * np.arange(sides) / sides, layers)
    return np.column_stack(
        [np.cos(angles), np.sin(angles), np.linspace(-1, 1, layers).repeat(sides)]
    )


def clouds() -> Iterator[tuple[str, Points]]:
    count = 10**6
    lattice = rotated(np.array(list(product(range(100), repeat=3)), float))
    yield "cube", RANDOM.random((count, 3))
    yield "ball", on_sphere(count) * RANDOM.random((count, 1)) ** (1 / 3)
    yield "sphere", on_sphere(count)
    yield "sphere, float32", on_sphere(count // 10).astype(np.float32)
    yield "circle", on_sphere(count, 2)
    yield "rotated lattice", lattice
    yield "rotated lattice, float32", lattice.astype(np.float32)
    yield "rotated cylinder", rotated(cylinder(1000, 100))
    yield "tilted square", rotated(RANDOM.random((count, 3)) * (1, 1, 0))
    yield "Gaussian", RANDOM.normal(size=(100, 3))
    yield "rotated lattice", rotated(np.array(list(product(range(5), repeat=3)), float))


def time_auto(name: str, points: Points) -> Sequence[object]:
    least, vertices = [np.inf, np.inf], [0, 0]
    for _, exact in product(range(max(ROUNDS, 10**5 // len(points))), (0, 1)):
        start = time.perf_counter()
        hull = ConvexHull(points, tolerance=None if exact else "auto")
        least[exact] = min(least[exact], 1e3 * (time.perf_counter() - start))
        vertices[exact] = len(hull.vertices)
    ratio = f"{least[0] / least[1]:.2f}"
    return name, len(points), vertices[1], vertices[0], figure(least[1]), figure(least[0]), ratio


def solids(command: str, meshes: Sequence[str]) -> Iterator[tuple[str, Points]]:
    yield "sphere", on_sphere(10**4)
    yield "ellipsoid", on_sphere(10**4) * (4, 2, 1)
    yield "ball", on_sphere(10**5) * RANDOM.random((10**5, 1)) ** (1 / 3)
    yield "cylinder", rotated(cylinder(500, 2))
    for mesh in meshes:
        text = subprocess.check_output([command, "hull", mesh, "--format", "csv"], text=True)
        yield Path(mesh).name, np.loadtxt(text.splitlines(), delimiter=",", skiprows=1)[:, -3:]


def spend(points: Points, budget: int) -> tuple[float, float, float]:
    """The distance over that of farthest-first, the same for Qhull, and the time."""
    start = time.perf_counter()
    hull = ConvexHull(points, max_vertices=budget)
    elapsed = time.perf_counter() - start
    theirs = scipy.spatial.ConvexHull(points, qhull_options=f"TA{budget - 4}").vertices
    usual = farthest_first(points, budget)
    return hull.distance / usual, farthest(points, points[theirs]) / usual, 1e3 * elapsed


def budget_rows(command: str, meshes: Sequence[str]) -> Iterator[Sequence[object]]:
    every = []
    for name, points in solids(command, meshes):
        corners = ConvexHull(points, tolerance="auto").coordinates
        runs = [spend(corners - corners[0], n) for n in BUDGETS if n < len(corners)]
        if runs:
            every += runs
            cells = [f"{ours:.2f} ({theirs:.2f})" for ours, theirs, _ in runs]
            slowest = figure(max(elapsed for _, _, elapsed in runs))
            yield name, len(corners), *cells, *[""] * (len(BUDGETS) - len(runs)), slowest
    ours, theirs, _ = np.mean(every, axis=0)
    yield f"mean of all: {ours:.2f} ({theirs:.2f})", *[""] * (len(BUDGETS) + 2)


def main(command: str, docs: str, *meshes: str) -> None:
    warnings.simplefilter("ignore", GeometryWarning)
    tables = {
        "auto": table(
            ["input", "points", "vertices", "with `auto`", "exact, ms", "`auto`, ms", "ratio"],
            (time_auto(*cloud) for cloud in clouds()),
        ),
        "budget": table(
            ["shape", "vertices", *map(str, BUDGETS), "slowest, ms"], budget_rows(command, meshes)
        ),
    }
    print(*tables.values(), sep="\n")
    fill_tables(Path(docs) / "performance.md", tables)


if __name__ == "__main__":
    main(*sys.argv[1:])
