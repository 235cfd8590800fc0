"""Runs the fuzzers: run.py BUILD LIBFUZZER-FLAG... [NAME...]

Each keeps its corpus, its log and any input that fails it in BUILD/fuzz/NAME.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from seeds import FILES, seeds

# Readers take large blocks, which by default keep the kernel busier than the parsers.
SANITIZER = {"ASAN_OPTIONS": "quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1"}


def fuzz(build: Path, name: str, flags: list[str]) -> bool:
    home = build / "fuzz" / name
    (home / "corpus").mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()[name]):
        (home / "corpus" / f"seed-{number}").write_bytes(seed)
    program = build / "fuzz" / f"fuzz-{'read' if name in FILES else name}"
    env = {**SANITIZER, **os.environ, **({"FUZZ_FORMAT": name} if name in FILES else {})}
    limits = ["-max_len=2048", "-timeout=20", "-malloc_limit_mb=256", f"-artifact_prefix={home}/"]
    with (home / "log").open("wb") as log:
        done = subprocess.run([program, *limits, *flags, home / "corpus"], stderr=log, env=env)
    text = (home / "log").read_text(errors="replace")
    ending = re.search(r"^#(\d+)\s+DONE +cov: (\d+)", text, re.MULTILINE)
    if done.returncode == 0 and ending:
        print(f"{name}: {ending[1]} runs, {ending[2]} edges", flush=True)
        return True
    print(
        f"{name}: FAILED", *[line[:200] for line in text.splitlines()[-30:]], sep="\n", flush=True
    )
    return False


def main() -> None:
    flags = [word for word in sys.argv[2:] if word.startswith("-")]
    names = [word for word in sys.argv[2:] if word not in flags] or list(seeds())
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda name: fuzz(Path(sys.argv[1]), name, flags), names))
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
