"""Wells on the workers of a Dask scheduler."""

import pickle
import time
from collections import deque
from collections.abc import Generator, Sequence
from typing import Any

from petrokit._base.errors import PetrokitError, import_extra, warn
from petrokit._field.job_for_workers import Parcel, run_parcel
from petrokit._field.one_well import Job, WellSummary
from petrokit._study import WellSource

_PATIENCE = 60.0  # seconds with no worker before the run gives up
_GRACE = 5.0  # before it says that it is waiting, since a lost worker is often restarted at once
_DIED = "The process that ran this well died. It may have run out of memory."


def on_cluster(job: Job, sources: Sequence[WellSource], address: str) -> Generator[WellSummary, None, None]:
    distributed: Any = import_extra("distributed", "cluster", "Running on a cluster")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise PetrokitError(
            f"Cannot reach a Dask scheduler at {address}: {error}. Start one with `dask scheduler`, and "
            "give the address that it prints."
        ) from None
    with client:
        # A task of its own, so that the job is sent once, and made again if its worker is lost.
        parcel = client.submit(pickle.loads, pickle.dumps(Parcel.of(job)), pure=False)
        waiting = deque(client.submit(run_parcel, parcel, source, pure=False) for source in sources)
        for source in sources:
            try:
                yield _result(waiting.popleft(), client, address)
            except distributed.KilledWorker:
                yield WellSummary(source.name, _DIED)
            except PetrokitError:
                raise
            except Exception as error:
                if client.status != "running" or isinstance(error, OSError):
                    raise PetrokitError(
                        f"The scheduler at {address} was lost. Start it, and run again to go on; finished "
                        "wells are kept."
                    ) from error
                raise PetrokitError(
                    f"The cluster could not run {source.stem}: {type(error).__name__}: {error}. "
                    "Its workers need this version of petrokit, and the same plugins."
                ) from error


def _result(future: Any, client: Any, address: str) -> WellSummary:
    """Dask itself would wait for ever for a worker."""
    last_seen, has_warned = time.monotonic(), False
    while True:
        try:
            summary: WellSummary = future.result(timeout=1)
            return summary
        except TimeoutError:
            if future.status == "error":  # the task's own, and not the end of this wait
                raise
        if client.nthreads():
            last_seen, has_warned = time.monotonic(), False
        elif time.monotonic() - last_seen > _PATIENCE:
            raise PetrokitError(
                f"The scheduler has no workers. Start one with `dask worker {address}`, and run again to go "
                "on; finished wells are kept."
            )
        elif time.monotonic() - last_seen > _GRACE and not has_warned:
            warn(f"The scheduler has no workers. The run stops unless one joins within {_PATIENCE:.0f} s.")
            has_warned = True
