"""Putting a round of questions to the user's function, here or on an executor."""

import struct
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

QUESTION = np.dtype([("kind", np.uint32), ("repeats", np.uint32), ("index", np.uint32, 4)])

_TALLY = struct.Struct("III")  # the question, its yeses, its noes
_MOST_TASKS = 1024  # that an executor has at a time

Calls: TypeAlias = NDArray[np.void]  # of the type QUESTION, one for each call
Numbers: TypeAlias = NDArray[np.intp]  # for each call, its question's place in the round
Arguments: TypeAlias = Sequence[Any]


def _truth(answer: object) -> bool:
    if isinstance(answer, int | np.bool_ | np.integer) and answer in (0, 1):
        return bool(answer)
    raise TypeError(f"the function must return True or False, not {answer!r}")


def _truths(answers: Any, count: int) -> NDArray[np.bool_]:
    array = np.asarray(answers)
    if array.shape != (count,):
        raise ValueError(f"the function must return {count} answers, not the shape {array.shape}")
    if array.dtype != bool:
        array = np.array([_truth(answer) for answer in array.tolist()])
    return array


def _run_task(function: Callable[..., Any], arguments: Arguments, token: str) -> Any:
    """Dask takes tasks with equal arguments for one, unless a token sets them apart. Each repeat of
    a question has to be answered afresh."""
    return function(*arguments)


@dataclass
class Judge:
    """An oracle as the binding wants it: from a round to its tallies, each as soon as it is known.

    `one` gives the function's arguments for one call. If `many` is set, the function takes
    `chunksize` calls at a time instead, and that gives its arguments.
    """

    function: Callable[..., Any]
    one: Callable[[int, list[int]], Arguments]
    many: Callable[[Calls], Arguments] | None
    chunksize: int | None
    executor: Executor | None

    def __call__(self, data: bytes) -> Iterator[bytes]:
        tasks = self._tasks(np.frombuffer(data, QUESTION))
        if self.executor is not None:
            return self._side_by_side(self.executor, tasks)
        return (self._tally(asked, self.function(*arguments)) for asked, arguments in tasks)

    def _tasks(self, questions: Calls) -> Iterator[tuple[int | Numbers, Arguments]]:
        if self.many is None:
            columns = (questions[name].tolist() for name in ("kind", "repeats", "index"))
            for number, (kind, repeats, index) in enumerate(zip(*columns, strict=True)):
                yield from [(number, self.one(kind, index))] * repeats
            return
        numbers = np.repeat(np.arange(len(questions)), questions["repeats"])
        size = self.chunksize or len(numbers)
        for start in range(0, len(numbers), size):
            yield numbers[start : start + size], self.many(questions[numbers[start : start + size]])

    @staticmethod
    def _tally(asked: int | Numbers, answer: object) -> bytes:
        if isinstance(asked, int):
            yes = _truth(answer)
            return _TALLY.pack(asked, yes, not yes)
        calls = np.bincount(asked - asked[0])
        yeses = np.bincount(asked - asked[0], _truths(answer, len(asked)))
        rows = asked[0] + np.arange(len(calls)), yeses, calls - yeses
        return np.column_stack(rows).astype(np.uint32).tobytes()

    def _side_by_side(
        self, executor: Executor, tasks: Iterator[tuple[int | Numbers, Arguments]]
    ) -> Iterator[bytes]:
        """After an exception no call is begun, but the answers of those under way are kept."""
        pending: dict[Future[Any], int | Numbers] = {}
        finished: SimpleQueue[Future[Any]] = SimpleQueue()
        failure: Exception | None = None
        try:
            while True:
                try:
                    while failure is None and len(pending) < _MOST_TASKS:
                        if (task := next(tasks, None)) is None:
                            break
                        future = executor.submit(
                            _run_task, self.function, task[1], uuid.uuid4().hex
                        )
                        pending[future] = task[0]
                        future.add_done_callback(finished.put)
                    if not pending:
                        break
                    future = finished.get()
                    yield self._tally(pending.pop(future), future.result())
                except Exception as error:
                    if failure is None:
                        failure = error
                        for future in pending:
                            future.cancel()
        finally:
            for future in pending:
                future.cancel()
        if failure is not None:
            raise failure
