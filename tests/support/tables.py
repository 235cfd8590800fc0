"""One cloud, to be saved in many ways, and what the command makes of such a file."""

import json

import numpy as np
from scipy.spatial import ConvexHull

from support import run

CLOUD = np.random.default_rng(5).normal((10, 20, 30), size=(40, 3)).round(4)


def corners_of(points):
    return sorted(points[ConvexHull(points).vertices].tolist())


def read(*arguments, **options):
    """The hull's corners, and the notes."""
    done = run("hull", *arguments, "--format", "csv", **options)
    rows = [[float(x) for x in line.split(",")[1:]] for line in done.stdout.splitlines()[1:]]
    return sorted(rows), done.stderr


def columns_of(*arguments, **options):
    return json.loads(run(*arguments, "--format", "json", **options).stdout)["columns"]
