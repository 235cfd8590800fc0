"""Puts the built Python package before any other, here and in child processes."""

import os
import sys

from support import BUILD

sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")
os.environ["MPLBACKEND"] = "agg"
