"""What SciPy's three classes have in common: input that may be added to until it is closed."""

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Table, as_table
from ._lazy import lazy


class Growing:
    """Attributes are computed when they are first read, and forgotten when the input grows."""

    _is_open = False
    _parts: tuple[Table, ...] = ()

    def _start(self, table: Table, incremental: bool) -> None:
        # Those who add points often fill one buffer again and again.
        self._parts = (table.copy() if incremental else table,)
        self._is_open = bool(incremental)

    def _as_part(self, values: ArrayLike, name: str) -> Table:
        if not self._is_open:
            raise RuntimeError("incremental mode not enabled or already closed")
        return as_table(values, name, self._parts[0].shape[1:]).copy()

    def _grow(self, part: Table) -> None:
        self._parts += (part,)
        for name in list(vars(self)):
            if isinstance(getattr(type(self), name, None), lazy):
                delattr(self, name)

    def _whole(self) -> Table:
        if len(self._parts) > 1:
            self._parts = (np.concatenate(self._parts),)
        return self._parts[0]

    def close(self) -> None:
        """Ends the adding of input. The results stay."""
        self._is_open = False
