"""Times whole processes on one file of text, beside Qhull's: commands.py SUREHULL"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from pages import figure, table

COUNT, RUNS = 1_000_000, 7


def run(command: list[str]) -> tuple[float, list[bytes]]:
    start = time.perf_counter()
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    return time.perf_counter() - start, output.split()


def main(surehull: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ball.txt"
        rows = subprocess.check_output([surehull, "generate", "ball", str(COUNT)])
        path.write_bytes(b"3\n%d\n" % COUNT + rows)
        hull = [surehull, "hull", str(path), "--format", "vertices", "--threads", "2"]
        commands = {
            "`qconvex Qt Fx`": ["qconvex", "Qt", "Fx", "TI", str(path)],
            "`surehull hull`": hull,
            "`surehull hull --noise 0.1`": [*hull, "--noise", "0.1"],
        }
        rounds = [[run(command) for command in commands.values()] for _ in range(RUNS)]
    qhull, exact, noisy = (words for _, words in rounds[0])
    if not qhull[1:] == exact == noisy:
        sys.exit("the commands disagree on the vertices")
    least = [min(seconds for seconds, _ in runs) for runs in zip(*rounds, strict=True)]
    body = [
        [name, figure(1000 * seconds), f"{least[0] / seconds:.2f}"]
        for name, seconds in zip(commands, least, strict=True)
    ]
    print("\n" + table(["command", "ms", "speed-up"], body), end="")


if __name__ == "__main__":
    main(*sys.argv[1:])
