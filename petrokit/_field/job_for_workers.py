"""A job on its way to another process."""

import pickle
from functools import lru_cache
from typing import NamedTuple

from petrokit._field.environment import Environment
from petrokit._field.one_well import Job, WellSummary, or_failure, run_well
from petrokit._study import WellSource


class Parcel(NamedTuple):
    """The job stays pickled until its environment is in force, since it may hold a plugin's objects."""

    environment: Environment
    job: bytes

    @staticmethod
    def of(job: Job) -> "Parcel":
        return Parcel(job.environment, pickle.dumps(job))


def run_parcel(parcel: Parcel, source: WellSource) -> WellSummary:
    def work() -> WellSummary:
        with parcel.environment.in_force():
            return run_well(_opened(parcel.job), source)

    return or_failure(source.name, work)


@lru_cache(maxsize=1)
def _opened(job: bytes) -> Job:
    """Kept, so that its compiled programs and parsed files serve all of this worker's wells."""
    opened: Job = pickle.loads(job)
    return opened
