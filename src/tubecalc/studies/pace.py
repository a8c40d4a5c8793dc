"""How long work is done: on how many cores, and who is told of its progress."""

import gc
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from tubecalc.errors import Refusal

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
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    count = min(workers, len(tasks), 61)  # Windows takes no more.
    pool = ProcessPoolExecutor(
        count, multiprocessing.get_context("spawn"), _start_worker, (gc.get_threshold(), prepare)
    )
    try:
        with _ctrl_c_held_back():
            futures = [pool.submit(work, task) for task in tasks]
        yield (future.result() for future in futures)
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
