"""What is taken from SciPy, if that is installed."""

from typing import TYPE_CHECKING

from .. import _errors

if TYPE_CHECKING:
    QhullError = RuntimeError

    class SciPyDelaunay: ...

else:
    try:
        from scipy.spatial import Delaunay as SciPyDelaunay
        from scipy.spatial import QhullError
    except ImportError:
        QhullError = RuntimeError

        class SciPyDelaunay:
            """SciPy's interpolators take only instances of its own class."""


class Refusal(_errors.QhullError, QhullError):
    """What Qhull refuses too. It is a `QhullError` of both SciPy and surehull."""


class BadValue(Refusal, _errors.InputError):
    """As that, and a `ValueError`."""


if QhullError is RuntimeError:
    QhullError = _errors.QhullError  # type: ignore[misc]

__all__ = ["BadValue", "QhullError", "Refusal", "SciPyDelaunay"]
