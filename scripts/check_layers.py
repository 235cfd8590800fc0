"""Checks that includes follow the flow of data, so that no noisy algorithm can see a coordinate."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"

# What each folder may include, beside itself.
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
    "halfspace": {"base", "geometry", "mesh", "oracle"},
}

ALLOWED["api"] = set(ALLOWED)

# These may not reach geometry/ through another header either.
BLIND = {"noisy", "locate", "sift", "repeat", "paper2d", "paper3d"}


def includes(path: Path) -> set[Path]:
    """The headers under src/ that a file names."""
    names = re.findall(r'^\s*#\s*include\s*["<](.+/.+)[">]', path.read_text(), re.MULTILINE)
    return {SOURCE / name for name in names if (SOURCE / name).is_file()}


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
    for path in sorted(SOURCE.glob("*/*.[ch]")):
        layer = path.parent.name
        banned = {h for h in includes(path) if h.parent.name not in {layer, *ALLOWED[layer]}}
        if layer in BLIND:
            banned |= {h for h in reachable(path) if h.parent.name == "geometry"}
        for header in sorted(banned):
            yield f"src/{path.relative_to(SOURCE)} must not include {header.relative_to(SOURCE)}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
