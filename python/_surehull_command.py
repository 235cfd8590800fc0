"""Starts the surehull command. It is outside the package so as not to wait for NumPy."""

import os
import signal
import sys


def main() -> None:
    # Python ignores these, and the command would inherit that.
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    program = os.path.join(os.path.dirname(__file__), "surehull", "bin", "surehull")
    os.execv(program, ["surehull", *sys.argv[1:]])
