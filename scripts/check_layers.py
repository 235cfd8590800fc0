"""Checks that includes follow the flow of data, so that no noisy algorithm can see a coordinate."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# What each folder may include, beside itself. Those of the library go by their names under src/.
ALLOWED = {
    "base": set(),
    "geometry": {"base"},
    "mesh": {"base", "geometry"},
    "exact": {"base", "geometry", "mesh"},
    "oracle": {"base", "geometry"},
    "noisy": {"base", "mesh", "oracle"},
    "sift": {"base", "mesh", "oracle", "noisy"},
    "repeat": {"base", "mesh", "oracle", "noisy"},
    "locate": {"base", "mesh", "oracle", "noisy"},
    "paper2d": {"base", "mesh", "oracle", "noisy"},
    "paper3d": {"base", "mesh", "oracle", "noisy", "locate", "paper2d", "sift"},
    "verify": {"base", "geometry", "mesh", "oracle", "exact"},
    "delaunay": {"base", "geometry", "mesh", "oracle", "exact"},
    "halfspace": {"base", "geometry", "mesh", "oracle", "exact"},
}

ALLOWED["api"] = set(ALLOWED)

# Outside the library, algorithms are reached only through its interface.
NUMBERS = {"base", "geometry", "formats", "formats/numbers"}
FORMATS = NUMBERS | {"formats/read", "formats/write"}
ALLOWED |= {
    "formats": {"base"},
    "formats/numbers": {"base", "formats"},
    "formats/read": NUMBERS,
    "formats/write": NUMBERS,
    "cli": FORMATS,
    "mpi": FORMATS | {"cli", "api"},
    "python/binding": NUMBERS | {"formats/write"},
}

# These may not reach geometry/ through another header either.
BLIND = {"noisy", "locate", "sift", "repeat", "paper2d", "paper3d"}


def layer_of(path: Path) -> str:
    return path.parent.relative_to(ROOT).as_posix().removeprefix("src/")


def includes(path: Path) -> set[Path]:
    """The project's headers that a file names."""
    names = re.findall(r'^\s*#\s*include\s*["<](.+/.+)[">]', path.read_text(), re.MULTILINE)
    places = (folder / name for name in names for folder in (ROOT, ROOT / "src"))
    return {place for place in places if place.is_file()}


def reachable(path: Path) -> set[Path]:
    """The same, through any number of headers."""
    found: set[Path] = set()
    pending = [path]
    while pending:
        new = includes(pending.pop()) - found
        found |= new
        pending += new
    return found


def faults() -> Iterator[str]:
    for top in "src", "formats", "cli", "mpi", "python":
        for path in sorted((ROOT / top).rglob("*.[ch]")):
            layer = layer_of(path)
            banned = {h for h in includes(path) if layer_of(h) not in {layer, *ALLOWED[layer]}}
            if layer in BLIND:
                banned |= {h for h in reachable(path) if layer_of(h) == "geometry"}
            for header in sorted(banned):
                yield f"{path.relative_to(ROOT)} must not include {header.relative_to(ROOT)}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
