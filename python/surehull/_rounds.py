"""Putting a round of questions to the user's function, here or on an executor."""

import struct
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, Final, TypeAlias

import numpy as np
from numpy.typing import NDArray

QUESTION = np.dtype([("kind", np.uint32), ("repeats", np.uint32), ("index", np.uint32, 4)])
ORIENT_QUESTION = np.dtype([("repeats", np.uint32), ("index", np.uint32, 9)])

SKIP: Final = "skip"
"""What the function of `noisy_search` returns for an item that cannot be tested."""

_SKIPPED = 2**32 - 2  # SURE_SKIP
_TALLY = struct.Struct("III")  # the question, its yeses, its noes
_MOST_TASKS = 1024  # that an executor has at a time

Calls: TypeAlias = NDArray[np.void]  # of one of those types, one for each call
Numbers: TypeAlias = NDArray[np.intp]  # for each call, its question's place in the round
Arguments: TypeAlias = Sequence[Any]
Task: TypeAlias = tuple[int | Numbers, Arguments]


def _is_skip(answer: object) -> bool:
    return isinstance(answer, str) and answer == SKIP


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


class _Workers:
    """The tasks that an executor has. Dask drops the answer of one that is cancelled while it runs,
    so it is given few at a time, and those are left to end."""

    def __init__(self, executor: Any) -> None:
        self._executor = executor.get_executor() if hasattr(executor, "get_executor") else executor
        client: Any = getattr(self._executor, "_client", None)
        self._is_dask = hasattr(client, "nthreads")
        self._most = 8 + 2 * sum(client.nthreads().values()) if self._is_dask else _MOST_TASKS
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()
        self.pending: dict[Future[Any], int | Numbers] = {}

    def has_answer(self) -> bool:
        return not self._finished.empty()

    def is_idle(self) -> bool:
        """Whether it has room for a task, and no answer to be taken first."""
        return len(self.pending) < self._most and not self.has_answer()

    def begin(self, function: Callable[..., Any], task: Task) -> None:
        future = self._executor.submit(_run_task, function, task[1], uuid.uuid4().hex)
        self.pending[future] = task[0]
        future.add_done_callback(self._finished.put)

    def take(self) -> tuple[int | Numbers, object]:
        future = self._finished.get()
        return self.pending.pop(future), future.result()

    def cancel(self) -> None:
        for future in () if self._is_dask else self.pending:
            future.cancel()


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
    may_skip: bool = False
    question: np.dtype[np.void] = QUESTION

    def __call__(self, data: bytes) -> Iterator[bytes]:
        tasks = self._tasks(np.frombuffer(data, self.question))
        if self.executor is not None:
            return self._side_by_side(_Workers(self.executor), tasks)
        return (self._tally(asked, self.function(*arguments)) for asked, arguments in tasks)

    def _tasks(self, questions: Calls) -> Iterator[Task]:
        if self.many is None:
            kinds = (
                questions["kind"].tolist() if self.question == QUESTION else [0] * len(questions)
            )
            columns = kinds, questions["repeats"].tolist(), questions["index"].tolist()
            for number, (kind, repeats, index) in enumerate(zip(*columns, strict=True)):
                yield from [(number, self.one(kind, index))] * repeats
            return
        numbers = np.repeat(np.arange(len(questions)), questions["repeats"])
        size = self.chunksize or len(numbers)
        for start in range(0, len(numbers), size):
            yield numbers[start : start + size], self.many(questions[numbers[start : start + size]])

    def _tally(self, asked: int | Numbers, answer: Any) -> bytes:
        if isinstance(asked, int):
            if self.may_skip and _is_skip(answer):
                return _TALLY.pack(asked, _SKIPPED, 0)
            yes = _truth(answer)
            return _TALLY.pack(asked, yes, not yes)
        if self.may_skip and np.shape(answer) == asked.shape and any(map(_is_skip, answer)):
            return b"".join(map(self._tally, asked.tolist(), answer))
        calls = np.bincount(asked - asked[0])
        yeses = np.bincount(asked - asked[0], _truths(answer, len(asked)))
        rows = asked[0] + np.arange(len(calls)), yeses, calls - yeses
        return np.column_stack(rows).astype(np.uint32).tobytes()

    def _side_by_side(self, workers: _Workers, tasks: Iterator[Task]) -> Iterator[bytes]:
        """After an exception no call is begun, but the answers of those under way are kept. Ctrl-C
        keeps those that have come, and does not wait."""
        failure: BaseException | None = None
        waits = True
        try:
            while True:
                try:
                    if failure is None and workers.is_idle() and (task := next(tasks, None)):
                        workers.begin(self.function, task)
                    elif workers.has_answer() or (waits and workers.pending):
                        yield self._tally(*workers.take())
                    else:
                        break
                except (Exception, KeyboardInterrupt) as error:
                    waits &= isinstance(error, Exception)
                    if failure is None or isinstance(error, KeyboardInterrupt):
                        failure = error
                        workers.cancel()
        finally:
            workers.cancel()
        if failure is not None:
            raise failure
