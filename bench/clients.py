"""SciPy's clients at work: a table of their times on SciPy and on surehull.

Each runs in a process of its own, since a library keeps the classes that it has imported."""

import pickle
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

ROUNDS = 3
Results = dict[str, tuple[Any, float]]


@cache
def parts() -> list[Any]:
    """The vertices of machine parts, with points along their edges and faces, each rotated."""
    from trimesh import creation, transformations

    shapes = [
        creation.box([1, 2, 3]).subdivide().subdivide().subdivide(),
        creation.cylinder(1, 3, sections=48).subdivide(),
        creation.annulus(1, 2, 0.5, sections=64).subdivide(),
        creation.cone(1, 2).subdivide().subdivide(),
        creation.capsule(2, 0.5),
    ]
    random = np.random.default_rng(0)
    turns = [transformations.random_rotation_matrix(random.random(3)) for _ in range(12)]
    return [shape.copy().apply_transform(turn).vertices for shape in shapes for turn in turns]


def hulls() -> Any:
    from trimesh.convex import convex_hull

    return [(h.is_watertight, h.volume, h.area) for h in map(convex_hull, parts())]


def spheres() -> Any:
    from trimesh.nsphere import minimum_nsphere

    cloud = np.random.default_rng(0).normal(size=(2000, 3))
    return [np.append(*minimum_nsphere(points)) for points in [*parts()[::3], cloud]]


def cylinders() -> Any:
    from trimesh.bounds import minimum_cylinder

    found = [minimum_cylinder(points) for points in parts()[:36:6]]
    return [cylinder["radius"] ** 2 * cylinder["height"] for cylinder in found]


def images() -> Any:
    from skimage.morphology import convex_hull_image

    random = np.random.default_rng(0)
    shapes = [(300, 300), (40, 40, 40), (9, 9, 9, 9)]
    pictures = [random.random(shape) < 20 / np.prod(shape) for shape in shapes * 3]
    line = np.zeros((7, 7, 7), bool)
    line[3, 3, 1:5] = True
    with warnings.catch_warnings(action="ignore"):
        return [convex_hull_image(picture) for picture in [*pictures, line]]


def interpolated(method: str, ndim: int) -> Any:
    from scipy.interpolate import griddata

    random = np.random.default_rng(0)
    points = random.random((20_000, ndim))
    grid = np.stack(np.meshgrid(*[np.linspace(0, 1, round(40_000 ** (1 / ndim)))] * ndim), -1)
    return griddata(points, np.sin(5 * points).sum(axis=1), grid, method)


def entries(count: int) -> Iterator[Any]:
    from pymatgen.analysis.phase_diagram import PDEntry

    random, elements = np.random.default_rng(count), ["Li", "Fe", "P", "O", "Mn", "Si"][:count]
    yield from (PDEntry(element, 0) for element in elements)
    for size in range(2, count + 1):
        for some in [*combinations(elements, size)] * 6:
            amounts = random.integers(1, 5, size)
            yield PDEntry(dict(zip(some, amounts, strict=True)), -random.random() * amounts.sum())


def phases() -> Any:
    from pymatgen.analysis.phase_diagram import PhaseDiagram

    diagrams = [PhaseDiagram(list(entries(count))) for count in range(3, 7)]
    return [
        [len(d.stable_entries), len(d.facets), *map(d.get_e_above_hull, d.entries[::8])]
        for d in diagrams
    ]


JOBS: dict[str, Callable[[], Any]] = {
    "trimesh: 60 hulls": hulls,
    "trimesh: 21 bounding spheres": spheres,
    "trimesh: 6 bounding cylinders": cylinders,
    "scikit-image: 10 hulls in 2D to 4D": images,
    "`griddata`, linear": lambda: interpolated("linear", 2),
    "`griddata`, cubic": lambda: interpolated("cubic", 2),
    "`griddata`, linear in 3D": lambda: interpolated("linear", 3),
    "pymatgen: 3 to 6 elements": phases,
}


def work(library: str, output: str, rounds: str) -> None:
    if library == "surehull":
        import surehull.spatial

        surehull.spatial.patch()
    results: Results = {}
    for name, job in JOBS.items():
        least = np.inf
        for _ in range(int(rounds)):
            start = time.perf_counter()
            result = job()
            least = min(least, time.perf_counter() - start)
        results[name] = result, least
    Path(output).write_bytes(pickle.dumps(results))


def results_with(library: str, rounds: int) -> Results:
    """What each job gave, and its least time in seconds."""
    with tempfile.NamedTemporaryFile() as output:
        subprocess.run([sys.executable, __file__, library, output.name, str(rounds)], check=True)
        return dict(pickle.load(output))


def main() -> None:
    theirs, ours = results_with("scipy", ROUNDS), results_with("surehull", ROUNDS)
    print("| client | SciPy | surehull | speed-up |\n|---|--:|--:|--:|")
    for name in JOBS:
        times = 1e3 * theirs[name][1], 1e3 * ours[name][1]
        print(f"| {name} | {times[0]:.0f} | {times[1]:.0f} | {times[0] / times[1]:.1f} |")


if __name__ == "__main__":
    work(*sys.argv[1:]) if sys.argv[1:] else main()
