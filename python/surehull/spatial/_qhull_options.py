"""Qhull's options: those that are honoured, and those that make no difference here."""

import re
from functools import lru_cache
from typing import NamedTuple

from ._scipy import BadValue


class Requests(NamedTuple):
    joggle: float | None = None  # 0 for only as needed
    coplanar: bool = False
    inside: bool = False
    scaled: bool = False
    furthest: bool = False
    infinity: bool = False
    viewer: int | None = None
    unseen: bool = False
    tolerance: float = 0
    cosine: float = 1
    additions: int | None = None


_NUMBER = r"((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
_FLAGS = {"Qc": "coplanar", "Qi": "inside", "QbB": "scaled", "Qu": "furthest", "Qz": "infinity"}

_PRINTING = r"[fimnops]|F[A-Za-z]|G[a-z]*|GD\d+|P[gGop]|P[AFMdD][-\d.:eE]+|T[acfszv]|T[FMPRW]?-?\d+"
_NUMERICS = rf"Q[aflmrstvwx]|Qbb|Q\d\d?|QR-?\d+|[EUV]{_NUMBER}|[CW]-?0*\.?0*|A-?1\.?0*"
_PASSED_OVER = re.compile(f"{_PRINTING}|{_NUMERICS}")


def _requests_of(word: str) -> dict[str, float | bool] | None:
    if word in _FLAGS:
        return {_FLAGS[word]: True}
    if match := re.fullmatch(f"QJ{_NUMBER}?", word):
        return {"joggle": float(match[1] or 0)}
    if match := re.fullmatch(r"QG(-?)(\d+)", word):
        return {"viewer": int(match[2]), "unseen": bool(match[1])}
    if match := re.fullmatch(f"(?:C-?|W){_NUMBER}", word):
        return {"tolerance": float(match[1])}
    if match := re.fullmatch(f"A-?{_NUMBER}", word):
        return {"cosine": float(match[1])}
    if match := re.fullmatch(r"TA(\d+)", word):
        return {"additions": int(match[1])}
    return None


# Beyond these, each class takes the ones that only list points or choose a sphere.
_HONOURED = {
    "ConvexHull": ("viewer", "tolerance", "cosine", "additions"),
    "Delaunay": ("furthest",),
    "Voronoi": ("furthest", "tolerance"),
    "HalfspaceIntersection": ("tolerance", "cosine", "additions"),
}
_EVERYWHERE = "joggle", "coplanar", "inside", "scaled", "infinity"


@lru_cache(maxsize=256)
def parse(options: str | bytes | None, owner: str) -> Requests:
    """For the class of that name. It raises for an option that it cannot honour."""
    requests = Requests()
    for word in (options.decode() if isinstance(options, bytes) else options or "").split():
        if _PASSED_OVER.fullmatch(word) or (word, owner) == ("H", "HalfspaceIntersection"):
            continue
        found = _requests_of(word)
        if not found or next(iter(found)) not in _EVERYWHERE + _HONOURED[owner]:
            raise BadValue(f"surehull's {owner} does not take the Qhull option {word!r}")
        requests = requests._replace(**found)  # type: ignore[arg-type]
    return requests
