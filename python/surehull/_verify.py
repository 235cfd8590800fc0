"""Verifying anyone's hull."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Indices, as_table, packed
from ._options import Options, Stats, Tolerance, tolerance_number

_FAULTS = None, "outside", "beyond", "reflex", "hole", "flipped", "double cover", "warped"


@dataclass(frozen=True)
class Verdict:
    """True if the surface bounds the hull. If not, `reason` words the `fault` and its witness:
    a `point` or one of the `vertices` and its `distance`, the ends of an edge, or a `face`."""

    fault: str | None
    reason: str
    inward: bool = False
    """All faces look inwards, or the ring runs clockwise. That is no fault."""
    point: int | None = None
    face: int | None = None
    vertices: tuple[int, ...] = ()
    distance: float = 0
    stats: Stats = field(repr=False, kw_only=True)

    def __bool__(self) -> bool:
        return self.fault is None


def _corners_and_sizes(faces: Indices | Iterable[Sequence[int]]) -> tuple[Indices, Indices]:
    if isinstance(faces, np.ndarray):
        faces = np.atleast_2d(faces) if faces.size > 0 else np.empty((0, 3), np.intp)
        corners, sizes = faces.ravel(), np.full(len(faces), faces.shape[1], np.intp)
    else:
        listed = list(faces)
        corners = np.array([corner for face in listed for corner in face])
        sizes = np.array([len(face) for face in listed], np.intp)
    if corners.size > 0 and (corners.dtype.kind not in "iu" or corners.min() < 0):
        raise ValueError("faces must hold indices: integers from 0")
    return corners.astype(np.intp), sizes


def verify(
    points: ArrayLike,
    faces: Indices | Iterable[Sequence[int]] | None,
    vertices: ArrayLike | None = None,
    *,
    noise: float | None = None,
    delta: float = 1e-6,
    seed: int = 0,
    threads: int = 0,
    skip_nan: bool = False,
    tolerance: Tolerance = None,
) -> Verdict:
    """Decides exactly whether a surface, from any library, bounds the hull of `points`.

    Parameters
    ----------
    faces : lists of indices into `vertices`
        Polygons that all turn one way; in 2D, a ring or its edges. A flat array is one ring.
        Flat faces may be cut in any way. None takes all `vertices` in turn as one ring.
        Above 3D each is a simplex.
    vertices : array_like, optional
        By default the points.
    noise : float, optional
        Decide through an oracle that errs at this rate, wrongly with probability at most `delta`.
    tolerance : float or "auto", optional
        Allow the surface and the true hull to lie so far apart, and faces to be so far from flat.
    """
    table = as_table(points)
    given = table if vertices is None else as_table(vertices, "vertices", table.shape[1:])
    own = packed(given)
    corners, sizes = _corners_and_sizes([] if faces is None else faces)
    if faces is not None and len(sizes) == 0:
        own = own[:0]
    if noise is not None and noise < 0:
        raise ValueError(f"the noise is {noise}; it must be from 0 to 0.49")
    allowed = tolerance_number(tolerance, given.dtype == np.float32)
    options = Options(threads, skip_nan, seed, delta=delta, tolerance=allowed)
    fault, inward, point, face, ends, distance, reason, cost = _core.verify(
        table, own, corners, sizes, -1 if noise is None else noise, options
    )
    return Verdict(
        _FAULTS[fault],
        reason,
        bool(inward),
        point if point >= 0 else None,
        face if face >= 0 else None,
        tuple(end for end in ends if end >= 0),
        distance,
        stats=Stats(*cost),
    )
