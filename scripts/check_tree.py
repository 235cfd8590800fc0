"""Checks the rules of docs/architecture.md that no compiler does."""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOPS = "src", "formats", "cli", "mpi", "python"

# The code of each C file, without comments and strings.
CODE = {
    path: re.sub(r"/\*.*?\*/|(?<!include )\"(?:\\.|[^\"\\\n])*\"", "", path.read_text(), flags=re.S)
    for top in TOPS
    for path in sorted((ROOT / top).rglob("*.[ch]"))
}

# What each layer may include, beside itself. Those of the library go by their paths under src/.
BASE = {"platform", "base"}
GEOMETRY = BASE | {"numeric", "points", "mesh"}
BLIND = BASE | {"mesh", "complex", "oracle"}
ENGINES = GEOMETRY | {"exact", "complex", "polytope", "oracle", "oracle/simulated"}
FORMATS = BASE | {"numeric", "points", "formats", "formats/numbers"}
ALLOWED = {
    "platform": set(),
    "base": {"platform"},
    "numeric": BASE,
    "points": BASE,
    "mesh": BASE | {"numeric"},
    "exact": GEOMETRY,
    "complex": BASE,
    "polytope": GEOMETRY | {"complex"},
    "oracle": BASE,
    "oracle/simulated": GEOMETRY | {"oracle", "polytope"},
    "noisy": BLIND,
    "paper": BLIND | {"noisy"},
    "derived": ENGINES,
    "api": ENGINES | {"noisy", "paper", "derived"},
    "formats": BASE,
    "formats/numbers": FORMATS,
    "formats/read": FORMATS,
    "formats/write": FORMATS,
    "cli": FORMATS | {"formats/read", "formats/write", "oracle", "api"},
    "mpi": FORMATS | {"formats/read", "formats/write", "cli", "api"},
    "python/binding": FORMATS | {"formats/write", "polytope"},
}

PLATFORM_MACROS = re.compile(
    r"\b(_WIN32|__(APPLE|linux|EMSCRIPTEN|wasm|MINGW32|x86_64|aarch64)__)\b"
)
BODY = re.compile(r"\{\n.*?^\}", re.MULTILINE | re.DOTALL)
EXTERNAL = re.compile(
    r"^(?!static|typedef|ALWAYS_INLINE|KERNEL)\w[\w *]*?\b(\w+)(?:\([^;{]*\) {|\[\w*\] =| =)",
    re.MULTILINE,
)
TYPEDEF = re.compile(
    r"^} (\w+);|^typedef (?!struct \w+ \w+;)[^;]*?(\w+)(?: __attribute__.*|\([^;]*\))?;",
    re.MULTILINE,
)


def name_of(path: Path) -> str:
    return path.relative_to(ROOT).as_posix()


def layer_of(path: Path) -> str:
    name = name_of(path).removeprefix("src/")
    return max((layer for layer in ALLOWED if name.startswith(f"{layer}/")), key=len)


def includes(path: Path) -> set[Path]:
    """The project's headers that a file names."""
    names = re.findall(r'^\s*#\s*include\s*["<](.+/.+)[">]', CODE[path], re.MULTILINE)
    return {folder / name for name in names for folder in (ROOT, ROOT / "src")} & CODE.keys()


def reachable(path: Path) -> set[Path]:
    """The same, through any number of headers."""
    found: set[Path] = set()
    pending = [path]
    while pending:
        new = includes(pending.pop()) - found
        found |= new
        pending += new
    return found


def includes_against_the_flow() -> Iterator[str]:
    for path in CODE:
        layer = layer_of(path)
        banned = {h for h in includes(path) if layer_of(h) not in {layer, *ALLOWED[layer]}}
        if layer in ("noisy", "paper"):  # they must not see a coordinate, even indirectly
            banned |= {h for h in reachable(path) if layer_of(h) in ("numeric", "points")}
        for header in sorted(banned):
            yield f"{name_of(path)} must not include {name_of(header)}"


def homes_of_external_names() -> dict[str, set[Path]]:
    homes = defaultdict(set)
    for path, code in CODE.items():
        if path.suffix == ".c" and "#if !HAS_PROCESSES" not in code:  # which only stands in
            for name in EXTERNAL.findall(code):
                homes[name].add(path)
    return homes


def files_named_by(path: Path, homes: dict[str, set[Path]]) -> set[Path]:
    """The homes of the external names that a .c file uses. A name that no header in reach declares
    is a local variable's."""
    headers = "".join(CODE[header] for header in reachable(path))
    declared = set(re.findall(r"\w+", re.sub(r"\([^;]*\)", "", BODY.sub("", headers))))
    names = set(re.findall(r"(?<![.>/\w])\w+", CODE[path])) & homes.keys()
    names = {name for name in names if name in declared or name.startswith("sure_")}
    return {home for name in names if path not in homes[name] for home in homes[name]}


def circles() -> Iterator[str]:
    """A .c file and its header count as one. It uses what it includes, and what it names."""
    homes = homes_of_external_names()
    uses: dict[str, set[str]] = defaultdict(set)
    for path in CODE:
        used = includes(path) | (files_named_by(path, homes) if path.suffix == ".c" else set())
        own = name_of(path.with_suffix(""))
        uses[own] |= {name_of(other.with_suffix("")) for other in used} - {own}
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "these files use each other in a circle: " + " <- ".join(error.args[1])


def names_with_two_meanings() -> Iterator[str]:
    places = defaultdict(list)
    for path, code in CODE.items():
        for names in TYPEDEF.findall(BODY.sub("{;\n}", code)):
            places[f"the type {''.join(names)}"].append(name_of(path))
        if path.is_relative_to(ROOT / "src"):  # so their objects can share a folder
            places[f"the file name {path.name}"].append(name_of(path))
    for what, paths in places.items():
        if len(set(paths)) > 1:
            yield f"{what} is used twice: {', '.join(paths)}"


def platform_tests_elsewhere() -> Iterator[str]:
    for path, code in CODE.items():
        if layer_of(path) != "platform" and (macro := PLATFORM_MACROS.search(code)):
            yield f"{name_of(path)} tests {macro[0]}, which belongs in src/platform"


if __name__ == "__main__":
    checks = includes_against_the_flow, circles, names_with_two_meanings, platform_tests_elsewhere
    sys.exit("\n".join(fault for check in checks for fault in check()) or None)
