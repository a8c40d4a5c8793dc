"""How long work is done: on how many cores, and who is told of its progress."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from tubecalc.errors import Refusal

if TYPE_CHECKING:
    from concurrent.futures import Executor

Task = TypeVar("Task")
Done = TypeVar("Done")


@dataclass(frozen=True)
class Pace:
    """Results never depend on it."""

    workers: int = 1
    progress: Callable[[str, int, int], None] = lambda what, done, total: None


ONE_CORE = Pace()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def in_parallel(
    work: Callable[[Task], Done], tasks: Sequence[Task], workers: int, prepare: Callable[[], None] | None = None
) -> Iterator[Iterator[Done]]:
    """Each task's outcome, in order, from other processes. None of them outlives the block, however it ends."""
    with _pool(min(workers, len(tasks), 61), "spawn", prepare) as pool:  # Windows takes no more than 61.
        with _ctrl_c_held_back():
            futures = [pool.submit(work, task) for task in tasks]
        yield (future.result() for future in futures)


def can_fork() -> bool:
    return sys.platform == "linux" and threading.active_count() == 1


@contextmanager
def standing_by(prepare: Callable[[], None]) -> Iterator["Executor"]:
    """A copy of this process, which prepares while this one goes on. Only where `can_fork`."""
    with _pool(1, "fork", None) as pool:
        with _ctrl_c_held_back():
            pool.submit(prepare)  # What fails here fails again in the work, and is reported then.
        yield pool


@contextmanager
def _pool(count: int, start: str, prepare: Callable[[], None] | None) -> Iterator["Executor"]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, multiprocessing.get_context(start), _start_worker, (gc.get_threshold(), prepare))
    try:
        yield pool
    except BrokenExecutor as error:
        raise Refusal("a worker process was ended, perhaps for want of memory. Try again with --jobs 1.") from error
    finally:
        for child in set(multiprocessing.active_children()) - others:
            child.terminate()
        pool.shutdown()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Workers inherit this, so that none is interrupted while it starts."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before: Any = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(collection: tuple[int, int, int], prepare: Callable[[], None] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(*collection)
    if prepare:
        prepare()


def _end_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
