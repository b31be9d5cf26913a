"""Where the wells run. Each way yields their summaries in the order of the wells."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any

from petrokit._base.errors import PetrokitError, import_extra
from petrokit._field.one_well import Job, WellSummary, run_well
from petrokit._field.well_files import WellSource

Task = tuple[WellSource, str]  # a well, and the stem of its output files
Summaries = Generator[WellSummary, None, None]

_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_DIED = "The process that ran this well died. It may have run out of memory; try fewer --jobs."
_job: list[Job] = []  # in a worker: the job, so that its compiled programs serve all that worker's wells


def in_this_process(job: Job, tasks: Sequence[Task]) -> Summaries:
    for source, stem in tasks:
        yield run_well(job, source, stem)


def _start_worker(job: Job) -> None:
    _job.append(job)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot end its workers, so each watches for that itself."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run_in_worker(source: WellSource, stem: str) -> WellSummary:
    return run_well(_job[0], source, stem)


@contextlib.contextmanager
def _one_thread_each() -> Iterator[None]:
    """Workers started in here keep numpy's libraries to one thread, since each core has a worker already."""
    unset = [name for name in _THREAD_COUNTS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]


class _Spawner(SpawnContext):
    """Starts a pool's processes and keeps them, since a pool has no public way to end its workers.

    They are spawned on every system, never forked, so that what works here works on Windows.
    """

    def __init__(self) -> None:
        self._made: list[SpawnProcess] = []

    def Process(self, *args: Any, **kwargs: Any) -> SpawnProcess:  # type: ignore[override]
        self._made.append(SpawnProcess(*args, **kwargs))
        return self._made[-1]

    def terminate_all(self) -> None:
        for process in self._made:
            if process.pid is not None:  # it was started
                process.terminate()


def _in_one_pool(job: Job, tasks: Sequence[Task], jobs: int) -> Summaries:
    """Raises BrokenProcessPool if a worker dies."""
    spawner = _Spawner()
    pool = ProcessPoolExecutor(jobs, spawner, _start_worker, (job,))
    try:
        # Reversed and popped, so that each summary is let go once it has been yielded.
        with _one_thread_each():
            waiting = [pool.submit(_run_in_worker, *task) for task in tasks][::-1]
        while waiting:
            yield waiting.pop().result()
    except BaseException:
        spawner.terminate_all()  # a well may take minutes, and Ctrl-C must not wait for it
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def in_processes(job: Job, tasks: Sequence[Task], jobs: int) -> Summaries:
    """In `jobs` local processes. A well that kills its process fails alone, and a new pool takes the rest."""
    done = 0
    while done < len(tasks):
        try:
            with contextlib.closing(_in_one_pool(job, tasks[done:], jobs)) as summaries:
                for summary in summaries:
                    done += 1
                    yield summary
        except BrokenProcessPool:
            # Any of the running wells may have been the cause, so the next runs alone.
            try:
                (summary,) = _in_one_pool(job, tasks[done : done + 1], 1)
            except BrokenProcessPool:
                summary = WellSummary(getattr(tasks[done][0], "name", tasks[done][1]), _DIED)
            done += 1
            yield summary


def on_cluster(job: Job, tasks: Sequence[Task], address: str) -> Summaries:
    """On the workers of the Dask scheduler at `address`."""
    distributed: Any = import_extra("distributed", "cluster", "Running on a cluster")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise PetrokitError(
            f"Cannot reach a Dask scheduler at {address}: {error}. Start one with `dask scheduler`, and "
            "give the address that it prints."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=60)
        except (OSError, TimeoutError):
            raise PetrokitError(f"The scheduler has no workers. Start one: dask worker {address}") from None
        waiting = [client.submit(run_well, job, *task, pure=False) for task in tasks][::-1]
        for source, stem in tasks:
            try:
                yield waiting.pop().result()
            except distributed.KilledWorker:
                yield WellSummary(getattr(source, "name", stem), _DIED.replace("; try fewer --jobs", ""))
            except Exception as error:
                raise PetrokitError(
                    f"The cluster could not run {stem}: {type(error).__name__}: {error}. "
                    "Its workers need this version of petrokit, and the same plugins."
                ) from error
