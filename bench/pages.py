"""Tables and plots for the pages in docs. As a program it fills one: pages.py PAGE NAME FILE"""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure


def table(header: Sequence[str], body: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *body]
    return "".join("| " + " | ".join(map(str, line)) + " |\n" for line in lines)


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def printed_blocks(output: Path, names: Sequence[str]) -> dict[str, str]:
    """What some programs printed, cut at its empty lines."""
    printed = output.read_text().replace("-nan", "nan").replace(" nan ", " n/a ")
    blocks = [block.strip() + "\n" for block in printed.strip().split("\n\n")]
    return dict(zip(names, blocks, strict=True))


def fill_tables(page: Path, tables: Mapping[str, str]) -> None:
    """Replaces what stands between each <!-- table NAME --> and its <!-- end -->, if that
    table is given."""
    pattern = r"(<!-- table (\w+) -->\n)(.*?)(<!-- end -->)"
    text = re.sub(
        pattern, lambda m: m[1] + tables.get(m[2], m[3]) + m[4], page.read_text(), flags=re.DOTALL
    )
    page.write_text(text)


def save(picture: Figure, path: Path) -> None:
    """Equal pictures give equal bytes."""
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "surehull"}):
        picture.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    fill_tables(Path(sys.argv[1]), printed_blocks(Path(sys.argv[3]), [sys.argv[2]]))
