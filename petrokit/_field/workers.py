"""Where the wells run. Each way yields their summaries in the order of the wells."""

from collections.abc import Generator, Sequence

from petrokit._field.one_well import Job, WellSummary, run_well
from petrokit._study import WellSource

Summaries = Generator[WellSummary, None, None]


def summaries(job: Job, sources: Sequence[WellSource], jobs: int, scheduler: str | None) -> Summaries:
    """No well starts until the first summary is asked for."""
    jobs = min(jobs, len(sources))
    if scheduler is not None:
        from petrokit._field.cluster import on_cluster

        return on_cluster(job, sources, scheduler)
    if jobs > 1:
        from petrokit._field.processes import in_processes

        return in_processes(job, sources, jobs)
    return (run_well(job, source) for source in sources)
