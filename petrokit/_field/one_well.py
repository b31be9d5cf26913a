"""The work on one well, which may run in another process: read, run, write."""

import contextlib
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from petrokit._base.errors import PetrokitError, collect_warnings, warn
from petrokit._base.output import write_text
from petrokit._field.digests import digest_of, file_digest
from petrokit._field.environment import Environment
from petrokit._field.limits import Limits, OutsideLimits
from petrokit._field.output_folder import OutputFolder, extract_name, page_name
from petrokit._field.output_records import Record
from petrokit._field.parameter_table import ParameterTable
from petrokit._files.shared_files import SharedFiles
from petrokit._language.field_totals import Sums
from petrokit._language.outcome import Parameter, Row, Run
from petrokit._language.script import Request, Script, run_request
from petrokit._models.result import overrides, result_fields, saved_text
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._study import WellSource


class WellSummary(NamedTuple):
    """What comes back from a well. It is small: curves and pictures stay in files."""

    well: str
    error: str = ""
    rows: Sequence[Row] = ()
    sums: Sequence[Sums] = ()  # what the field's totals need, since means and ratios do not add
    parameters: Sequence[Parameter] = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    of_reading: int = 0  # how many of the warnings, from the first, are of the well's files
    table_wells: Sequence[str] = ()  # the names in the parameter table that meant this well
    bare_depth_unit: str = ""  # set where the script compares a bare number with a depth
    files: Sequence[str] = ()  # its outputs
    was_skipped: bool = False  # an earlier run's outputs were still good
    is_outside: bool = False  # the error is only that it has nothing within the run's limits


class Prepared(NamedTuple):
    """A well as the script is to see it."""

    well: Well
    request: Request
    table_wells: Sequence[str]
    warnings: Sequence[str]  # beside those of reading, which the well has


@attrs.frozen(kw_only=True)
class Job:
    """What all the wells of a run share."""

    script: Script
    request: Request
    table: ParameterTable
    limits: Limits
    environment: Environment
    shared: SharedFiles
    with_html: bool
    force: bool  # no well is skipped
    digest: str | None = None  # of these settings, for resuming; None where they cannot be recognised again
    folder: OutputFolder | None = None
    _digests: dict[Path, str | None] = attrs.field(factory=dict, init=False)  # of files that wells share

    def prepared(self, source: WellSource) -> Prepared:
        """Reads the well, and gives it its parameters, its `map` and the run's limits."""
        with collect_warnings() as said, self.shared.parsed_once():
            well, whole, table_wells = self.table.applied(source.read())
            well, absent = self.limits.applied(well)
        request = self.request._replace(well_wide=whole, mapping=source.mapping_with(self.request.mapping))
        own = [message for message in (*said, *absent) if message not in well.warnings]
        return Prepared(well, request, table_wells, own)

    def _shared_digest(self, path: Path) -> str | None:
        if path not in self._digests:
            self._digests[path] = file_digest(path)
        return self._digests[path]

    def key(self, source: WellSource) -> str | None:
        """Changes with the run's settings and the well's files. None if the well cannot be known again."""
        if self.digest is None or self.folder is None or not source.is_all_files:
            return None
        digests = [self._shared_digest(p) if p in self.shared else file_digest(p) for p in source.files()]
        return None if None in digests else digest_of(self.digest, source.key, digests)

    def kept_summary(self, stem: str, key: str | None) -> WellSummary | None:
        """An earlier run's, if nothing that it used or wrote has changed. Otherwise it is withdrawn."""
        if self.folder is None:
            return None
        self.folder.require_access()
        record = self.folder.record(stem)
        if (
            key is not None
            and record.key == key
            and not self.force
            and all(self._shared_digest(Path(path)) == digest for path, digest in record.used.items())
            and self.folder.is_intact(record)
        ):
            with contextlib.suppress(TypeError):  # the record is damaged
                summary = WellSummary(**record.summary)
                return summary._replace(  # JSON kept these as plain lists
                    rows=[Row(*row) for row in summary.rows],
                    sums=[Sums(*sums) for sums in summary.sums],
                    parameters=[Parameter(*parameter) for parameter in summary.parameters],
                    files=list(record.files),
                    was_skipped=True,
                )
        self.folder.withdraw(stem, record)
        return None


def run_well(job: Job, source: WellSource) -> WellSummary:
    """Never raises: a bad well is reported, and the rest finish."""

    def work() -> WellSummary:
        with job.environment.in_force():
            key = job.key(source)
            if kept := job.kept_summary(source.stem, key):
                return kept
            prepared = job.prepared(source)
            with collect_warnings() as said, job.environment.noting_reads():
                run, bare_depth_unit = run_request(job.script, prepared.well, prepared.request)
            run = attrs.evolve(run, warnings=(*prepared.warnings, *said, *run.warnings))
            return saved(
                job, job.limits.trimmed(run), source.stem, key, prepared.table_wells, bare_depth_unit
            )

    return or_failure(source.name, work)


def or_failure(name: str, work: Callable[[], WellSummary]) -> WellSummary:
    """The summary that `work` gives, or one that says why it gave none."""
    try:
        return work()
    except Exception as error:
        return failure(name, error)


def failure(name: str, error: Exception) -> WellSummary:
    if isinstance(error, PetrokitError):
        return WellSummary(name, str(error), is_outside=isinstance(error, OutsideLimits))
    if isinstance(error, MemoryError):
        return WellSummary(name, "There is not enough memory for this well. Try fewer --jobs.")
    return WellSummary(name, f"petrokit failed unexpectedly: {type(error).__name__}: {error}")


def saved(
    job: Job, run: Run, stem: str, key: str | None, table_wells: Sequence[str] = (), bare_depth_unit: str = ""
) -> WellSummary:
    """Puts a run's outputs in the folder, if there is one, and sums it up."""
    well, folder = run.well, job.folder
    run = attrs.evolve(run, warnings=tuple(dict.fromkeys(run.warnings)))
    summary = WellSummary(
        well.name,
        rows=list(run.report),
        sums=run._sums,
        parameters=list(run.parameters),
        notes=list(run.notes),
        warnings=list(dict.fromkeys([*well.warnings, *run.warnings])),
        of_reading=len(set(well.warnings)),
        table_wells=table_wells,
        bare_depth_unit=bare_depth_unit,
    )
    if folder is None:
        return summary
    with folder.staging() as staged:
        with collect_warnings() as said:
            _write(run, staged, stem, job.with_html)
        summary = summary._replace(warnings=list(dict.fromkeys([*summary.warnings, *said])))
        used = {str(path): digest for path, digest in job.environment.files_used().items()}
        record = Record(
            script=job.script.name, settings=job.digest, key=key, used=used, summary=summary._asdict()
        )
        with collect_warnings() as once:  # not recorded, since they will not be true of a later run
            files = folder.commit(stem, staged, record)
    return summary._replace(files=files, warnings=[*summary.warnings, *once])


def _write(run: Run, folder: Path, stem: str, with_html: bool) -> None:
    """Writes the curves, each result's tables and saved form, and the report's page."""

    def path_for(*parts: str) -> Path:
        return folder / ".".join([stem, *(re.sub(r"[^\w.-]", "_", part) for part in parts)])

    if len(run.well) and run.well.curves:
        attrs.evolve(run.well, tables={}).write(path_for("las"))  # tables would make it LAS 3.0
    for name, result in run.results.items():
        fields: Any = [("", result)] if isinstance(result, Table) else result_fields(result)
        for field, value in fields:
            if isinstance(value, Table):
                value.write(path_for(*filter(None, (name, field)), "csv"))
        if overrides(result, "recipe"):
            try:
                text = saved_text(result, name if name.isidentifier() else "FIT")
            except PetrokitError:
                continue  # nothing in it applies to another well
            except Exception as error:  # a plugin's fault; the numbers are still worth having
                warn(f"{name} was not saved, since its recipe failed: {type(error).__name__}: {error}")
                continue
            write_text(path_for(name, "pk"), text)
    if with_html:
        from petrokit._plots.report import panel_extract, well_page

        write_text(folder / page_name(stem), well_page(run))
        write_text(folder / extract_name(stem), panel_extract(run) if len(run.well) else "")
