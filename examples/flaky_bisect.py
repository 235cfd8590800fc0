"""Finds the commit behind a flaky test, beside git bisect: flaky_bisect.py [TRIALS]

The test of a broken commit still passes three times in ten. git bisect believes each pass.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

COMMITS = 64

# Passes if the commit $1 is good, or by luck.
TEST = """
test "$(git show "$1:state")" = good || test "$(od -An -N1 -tu1 /dev/urandom)" -lt 76
"""


def git(repository: Path, *arguments: str, given: str = "") -> str:
    alone = {**os.environ, "GIT_CONFIG_GLOBAL": os.devnull, "LC_ALL": "C"}
    return subprocess.check_output(
        ["git", *arguments], cwd=repository, input=given, text=True, env=alone
    )


def build_history(repository: Path, culprit: int) -> list[str]:
    """Returns the commits, oldest first."""
    git(repository, "init", "--quiet", "--initial-branch=main")
    stream = "".join(
        f"commit refs/heads/main\ncommitter Example <example@example.invalid> {i} +0000\n"
        f"data <<END\nChange {i}\nEND\n"
        f"M 644 inline state\ndata <<END\n{'good' if i < culprit else 'broken'}\nEND\n"
        for i in range(COMMITS)
    )
    git(repository, "fast-import", "--quiet", given=stream)
    return git(repository, "rev-list", "--reverse", "main").split()


def by_git_bisect(repository: Path, commits: list[str]) -> str:
    git(repository, "bisect", "start", "--no-checkout", commits[-1], commits[0])
    git(repository, "bisect", "run", "sh", "-c", TEST, "sh", "BISECT_HEAD")
    return git(repository, "rev-parse", "refs/bisect/bad").strip()


def by_surehull(repository: Path, commits: list[str]) -> str:
    command = ["surehull", "search", "--test", TEST, "--error-rate", "0,auto", "--jobs", "2"]
    lines = "\n".join(commits)
    done = subprocess.run(
        command, cwd=repository, input=lines, text=True, capture_output=True, check=True
    )
    return done.stdout.strip()


def main(trials: int) -> None:
    found = {"git bisect": 0, "surehull search": 0}
    for trial in range(trials):
        culprit = random.Random(trial).randrange(1, COMMITS)
        with tempfile.TemporaryDirectory() as folder:
            repository = Path(folder)
            commits = build_history(repository, culprit)
            found["git bisect"] += by_git_bisect(repository, commits) == commits[culprit]
            found["surehull search"] += by_surehull(repository, commits) == commits[culprit]
    for name, right in found.items():
        print(f"{name}: the right commit in {right} of {trials} trials")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
