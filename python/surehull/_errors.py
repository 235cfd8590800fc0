"""The exceptions, and the one for each status of the C library."""

import os


class QhullError(RuntimeError):
    """Raised where SciPy raises its class of this name, so that `except` clauses keep working."""


class InputError(QhullError, ValueError):
    """Input that SciPy refuses with one of these two, and that is a bad value in any case."""


class OracleError(RuntimeError):
    """A noisy job could not be finished."""


class NoiseError(OracleError):
    """The function breaks its `error_rate`, contradicts itself, or is too like a coin."""


class CallLimitError(OracleError):
    """The next round would pass `max_calls`. With a journal, raise the limit to go on."""


class JournalError(OracleError):
    """The journal cannot be opened, is in use or damaged, or is about other items."""


_BY_STATUS: dict[int, type[Exception]] = {
    1: InputError,
    2: InputError,
    3: MemoryError,
    4: OverflowError,
    6: NoiseError,
    8: CallLimitError,
    9: JournalError,
    10: OSError,
}


def error_for(status: int, message: bytes) -> Exception:
    return _BY_STATUS.get(status, OracleError)(os.fsdecode(message))
