"""Wells in local processes. They are spawned on every system, never forked, as on Windows."""

import ast
import contextlib
import multiprocessing
import os
import signal
import sys
import threading
import traceback
import types
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.context import SpawnContext, SpawnProcess
from pathlib import Path
from typing import Any

from petrokit._base.errors import PetrokitError
from petrokit._field.job_for_workers import Parcel, run_parcel
from petrokit._field.one_well import Job, WellSummary
from petrokit._study import WellSource

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_KILLED = -9  # the status of a process that the system ends for want of memory
_parcel: list[Parcel] = []  # in a worker


def in_processes(job: Job, sources: Sequence[WellSource], jobs: int) -> Generator[WellSummary, None, None]:
    """A well that kills its process fails alone, and a new pool takes the rest."""
    parcel, done = Parcel.of(job), 0
    while done < len(sources):
        try:
            with _pool(parcel, jobs, _Spawner()) as pool:
                with _starting_workers():
                    waiting = deque(pool.submit(_run_in_worker, source) for source in sources[done:])
                while waiting:  # each summary is let go once it has been yielded
                    summary = waiting.popleft().result()
                    done += 1
                    yield summary
        except BrokenProcessPool:
            yield _alone(parcel, sources[done])  # any of the running wells may have been the cause
            done += 1


def _alone(parcel: Parcel, source: WellSource) -> WellSummary:
    spawner, has_started = _Spawner(), False
    with contextlib.suppress(BrokenProcessPool), _pool(parcel, 1, spawner) as pool:
        with _starting_workers():
            greeting = pool.submit(os.getpid)
        has_started = bool(greeting.result())
        return pool.submit(_run_in_worker, source).result()
    status = spawner.made[0].exitcode
    if not has_started:
        raise PetrokitError(
            f"Worker processes cannot start (status {status}); Python's own message is above. "
            "Use --jobs 1 (jobs=1 in Python)."
        )
    cause = (
        "It may have run out of memory; try fewer --jobs."
        if status == _KILLED
        else f"Its status was {status}: a plugin or a library crashed, or ended it."
    )
    return WellSummary(source.name, f"The process that ran this well died. {cause}")


class _Spawner(SpawnContext):
    """Starts a pool's processes and keeps them, since a pool has no public way to end its workers."""

    def __init__(self) -> None:
        self.made: list[SpawnProcess] = []

    def Process(self, *args: Any, **kwargs: Any) -> SpawnProcess:  # type: ignore[override]
        self.made.append(SpawnProcess(*args, **kwargs))
        return self.made[-1]


@contextlib.contextmanager
def _pool(parcel: Parcel, jobs: int, spawner: _Spawner) -> Iterator[ProcessPoolExecutor]:
    pool = ProcessPoolExecutor(jobs, spawner, _start_worker, (parcel,))
    try:
        yield pool
    except BrokenPipeError as error:  # a worker ended before it had been sent its job
        raise BrokenProcessPool from error
    except BrokenProcessPool:
        raise  # the pool has ended the rest itself
    except BaseException:
        for process in spawner.made:
            if process.pid is not None:  # it was started
                process.terminate()  # a well may take minutes, and Ctrl-C must not wait for it
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextlib.contextmanager
def _starting_workers() -> Iterator[None]:
    """Workers started in here keep numpy's libraries to one thread, since each core has a worker already.

    Python starts a worker by running the main program again, up to its `if __name__ == "__main__"`. Without
    that line, all of the program would run in each. The job needs nothing of it, so then it is hidden.
    """
    unset = [name for name in _THREAD_COUNTS if name not in os.environ]
    main = sys.modules["__main__"]
    os.environ.update(dict.fromkeys(unset, "1"))
    if not _is_under_a_guard(main):
        sys.modules["__main__"] = types.ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        for name in unset:
            del os.environ[name]


def _is_under_a_guard(main: types.ModuleType) -> bool:
    """Whether the line that the main program has reached stands in an `if` that tests `__name__`."""
    innermost = sys._current_frames().get(threading.main_thread().ident or 0)
    lines = [line for frame, line in traceback.walk_stack(innermost) if frame.f_globals is vars(main)]
    try:
        program = ast.parse(Path(main.__file__ or "").read_bytes())
    except (AttributeError, OSError, SyntaxError, ValueError):  # it was typed, or is a notebook
        return False
    return any(
        isinstance(node, ast.If)
        and "__name__" in ast.unparse(node.test)
        and any(node.lineno <= line <= (node.end_lineno or 0) for line in lines)
        for node in ast.walk(program)
    )


def _start_worker(parcel: Parcel) -> None:
    _parcel.append(parcel)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot end its workers, so each watches for that itself."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_in_worker(source: WellSource) -> WellSummary:
    return run_parcel(_parcel[0], source)
