"""--pool: the script once, on all the wells together, in this process."""

from collections.abc import Iterator, Sequence
from functools import partial

import attrs

from petrokit._base.errors import collect_warnings
from petrokit._field.one_well import Job, Prepared, WellSummary, failure, or_failure, saved
from petrokit._field.totals import distinct_name, refuse_bare_depths
from petrokit._language.outcome import FIELD
from petrokit._language.pool.pooled_run import run_pooled
from petrokit._study import WellSource


def field_stem(sources: Sequence[WellSource]) -> str:
    """The name of the pooled results' files, which no well's may share."""
    stem, taken = FIELD, {source.stem.casefold() for source in sources}
    while stem.casefold() in taken:
        stem += "_pooled"
    return stem


def pooled(job: Job, sources: Sequence[WellSource]) -> tuple[list[WellSummary], WellSummary]:
    """Each well's summary, and the field's, which has all the rows. Their files are written."""
    summaries: dict[int, WellSummary] = {}
    members: dict[int, Prepared] = {}
    with job.environment.in_force():
        for place, source in enumerate(sources):
            try:
                members[place] = job.prepared(source)
            except Exception as error:
                summaries[place] = failure(source.name, error)
        names = dict(_distinct_names(members, sources))
        wells = [(attrs.evolve(m.well, name=names[place]), m.request) for place, m in members.items()]
        with collect_warnings() as said:
            outcome = run_pooled(job.script, wells)
        refuse_bare_depths(outcome.bare_depth_units)
        for number, (place, member) in enumerate(members.items()):
            if number in outcome.failures:
                summaries[place] = WellSummary(names[place], outcome.failures[number])
                continue
            run = outcome.wells[number]
            well = attrs.evolve(run.well, name=member.well.name)  # its file keeps its own name
            run = job.limits.trimmed(attrs.evolve(run, well=well, warnings=(*member.warnings, *run.warnings)))
            save = partial(saved, job, run, sources[place].stem, None, member.table_wells)
            summaries[place] = or_failure(names[place], save)._replace(well=names[place])
        outside = job.limits.zones_outside([well for well, _ in wells])
        field = attrs.evolve(
            outcome.field,
            report=tuple(row for row in outcome.field.report if row.zone not in outside),
            warnings=(*said, *outcome.field.warnings),
        )
        whole = saved(job, field, field_stem(sources), None) if outcome.wells else WellSummary(FIELD)
    return [summaries[place] for place in range(len(sources))], whole


def _distinct_names(members: dict[int, Prepared], sources: Sequence[WellSource]) -> Iterator[tuple[int, str]]:
    taken: set[str] = set()
    for place, member in members.items():
        name = distinct_name(member.well.name, sources[place].stem, taken)
        taken.add(name)
        yield place, name
