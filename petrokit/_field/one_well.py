"""The work on one well, which may run in another process: read, run, write."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from petrokit._base.errors import PetrokitError, collect_warnings, warn
from petrokit._base.output import write_text
from petrokit._field import resume
from petrokit._field.parameter_file import Entry
from petrokit._field.parameter_table import applied
from petrokit._field.well_files import ReadOptions, WellSource, refuse_to_overwrite
from petrokit._language.field_totals import Sums
from petrokit._language.outcome import Row, Run
from petrokit._language.script import Request, Script, run_request
from petrokit._models.registry import load_plugin_file
from petrokit._models.result import overrides, result_fields, saved_text
from petrokit._objects.table import Table

_loaded: dict[Path, str] = {}  # the plugin files that this process has run, each with its digest then


@attrs.frozen(kw_only=True)
class Job:
    """What all the wells of a run share."""

    script: Script
    request: Request
    reading: ReadOptions
    table: tuple[Entry, ...]  # the parameter table
    plugins: Mapping[Path, str]  # each file, and a digest of it
    output: Path | None
    with_html: bool
    inputs: frozenset[Path]  # never to be written
    digest: str | None = None  # of these settings, for resuming; None where they cannot be recognised again


class WellSummary(NamedTuple):
    """What comes back from a well. It is small: curves and pictures stay in files."""

    well: str
    error: str = ""
    rows: Sequence[Row] = ()
    sums: Sequence[Sums] = ()  # what the field's totals need, since means and ratios do not add
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    table_wells: Sequence[str] = ()  # the names in the parameter table that meant this well
    bare_depth_unit: str = ""  # set where the script compares a bare number with a depth
    was_skipped: bool = False  # an earlier run's outputs were still good


def run_well(job: Job, source: WellSource, stem: str) -> WellSummary:
    """Never raises: a bad well is reported, and the rest finish."""
    name = source.name if source is not None else stem
    try:
        for path, digest in job.plugins.items():
            if _loaded.get(path) != digest:
                load_plugin_file(path)
                _loaded[path] = digest
        key = resume.well_key(job.digest, source, job.reading) if job.output else None
        if job.output and key and (kept := resume.finished_summary(job.output, stem, key)) is not None:
            summary = WellSummary(**kept, was_skipped=True)
            return summary._replace(  # JSON kept these as plain lists
                rows=[Row(*row) for row in summary.rows], sums=[Sums(*s) for s in summary.sums]
            )
        if job.output:
            resume.discard_record(job.output, stem)
        return _run(job, source, stem, key)
    except PetrokitError as error:
        return WellSummary(name, str(error))
    except MemoryError:
        return WellSummary(name, "There is not enough memory for this well. Try fewer --jobs.")
    except Exception as error:
        return WellSummary(name, f"petrokit failed unexpectedly: {type(error).__name__}: {error}")


def _run(job: Job, source: WellSource, stem: str, key: str | None) -> WellSummary:
    """Reads the well, runs the script, writes the outputs and records that they are whole."""
    with collect_warnings() as said:
        well, whole, table_wells = applied(job.table, job.reading.well(source))
        run, bare_depth_unit = run_request(job.script, well, job.request._replace(well_wide=whole))
        own = [message for message in said if message not in well.warnings]
        run = attrs.evolve(run, warnings=tuple(dict.fromkeys([*own, *run.warnings])))
        written = [] if job.output is None else _write(job, job.output, run, stem)
    warnings = list(dict.fromkeys([*well.warnings, *run.warnings, *said]))
    summary = WellSummary(
        well.name, "", list(run.report), run._sums, list(run.notes), warnings, table_wells, bare_depth_unit
    )
    if job.output is not None:
        kept = summary._asdict()
        del kept["was_skipped"]
        resume.record_finished(job.output, stem, key, written, kept)
    return summary


def _write(job: Job, folder: Path, run: Run, stem: str) -> list[Path]:
    """Writes the curves, each result's tables and saved form, and the report's page. Returns the files."""
    written: list[Path] = []

    def path_for(*parts: str) -> Path:
        path = folder / ".".join([stem, *(re.sub(r"[^\w.-]", "_", part) for part in parts)])
        refuse_to_overwrite(path, job.inputs)
        written.append(path)
        return path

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
    if job.with_html:
        from petrokit._plots.report import well_page

        written.append(resume.page_path(folder, stem))
        write_text(written[-1], well_page(run))
    return written
