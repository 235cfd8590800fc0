"""The exceptions, and the one for each status of the C library."""

import os
import sys
import warnings


class QhullError(RuntimeError):
    """Raised where SciPy raises its class of this name, so that `except` clauses keep working."""


class InputError(QhullError, ValueError):
    """Input that SciPy refuses with one of these two, and that is a bad value in any case."""


class FacetLimitError(QhullError, MemoryError):
    """The work would hold more than `max_facets` facets."""


class OracleError(RuntimeError):
    """A noisy job could not be finished."""


class NoiseError(OracleError):
    """The function breaks its `error_rate`, contradicts itself, or is too like a coin."""


class CallLimitError(OracleError):
    """The next round would pass `max_calls`. With a journal, raise the limit to go on."""


class JournalError(OracleError):
    """The journal cannot be opened, is in use or damaged, or is about other items."""


class GeometryWarning(UserWarning):
    """The result is exact, but most likely not what was meant."""


def warn(message: str) -> None:
    """At the line of the caller's that led here."""
    level, frame = 1, sys._getframe()
    while frame.f_back and str(frame.f_globals.get("__package__")).startswith(__package__):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, GeometryWarning, stacklevel=level)


_BY_STATUS: dict[int, type[Exception]] = {
    1: InputError,
    2: InputError,
    3: MemoryError,
    4: OverflowError,
    6: NoiseError,
    8: CallLimitError,
    9: JournalError,
    10: OSError,
    11: FacetLimitError,
}


def error_for(status: int, message: bytes) -> Exception:
    return _BY_STATUS.get(status, OracleError)(os.fsdecode(message))
