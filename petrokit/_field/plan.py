"""A run over wells: checked as far as it can be before any is read, and then carried out."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import listing
from petrokit._base.output import PathLike, write_text
from petrokit._field import output_folder, pool, workers
from petrokit._field.digests import digest_of, file_digest
from petrokit._field.environment import Environment
from petrokit._field.limits import Limits
from petrokit._field.messages import gravest_first
from petrokit._field.one_well import Job, WellSummary
from petrokit._field.output_folder import REPORT, OutputFolder, extract_name, page_name
from petrokit._field.output_records import Record
from petrokit._field.parameter_file import read_parameters
from petrokit._field.parameter_table import ParameterTable
from petrokit._field.result import FieldRun
from petrokit._field.totals import FieldTotals, refuse_bare_depths
from petrokit._files import csv_rows
from petrokit._files.shared_files import SharedFiles
from petrokit._language.check.overrides import as_text, saved_file
from petrokit._language.errors import script_error
from petrokit._language.monte_carlo.percentiles import check_options
from petrokit._language.outcome import Row
from petrokit._language.script import Request, Script, open_script
from petrokit._objects.well import Well
from petrokit._study import Wells, WellSource

if TYPE_CHECKING:
    from petrokit._plots.report import Chapter


def script_of(wells: Wells) -> Script:
    """The study's own script, for a run that names none."""
    if wells.script is None:
        raise PetrokitError(
            'There is no script to run. Give one before the wells, or name it in the study: script = "my.pk".'
        )
    return open_script(wells.script)


class FieldPlan:
    """A script, its wells and their options. Making one raises the errors that all wells would share."""

    def __init__(
        self,
        script: Script,
        wells: Wells,
        *,
        request: Request,
        output: PathLike | None,
        html: bool,
        parameter_table: PathLike | None = None,
        environment: Environment | None = None,
        limits: Limits | None = None,
        force: bool = False,
        is_picked: bool = False,
        is_pooled: bool = False,
    ) -> None:
        """`is_picked` says that the wells were chosen from more, by --well."""
        check_options(request.samples, request.seed, request.curves)
        script._require_parameters(request.forced)
        if not wells.sources:
            raise PetrokitError(
                "There is no well to run on. Give a log file, folder, pattern or study after the script."
            )
        self.sources, self._is_partial = wells.sources, is_picked or bool(limits)
        self.is_pooled = is_pooled
        self.notes: Sequence[str] = ()  # of a pooled run as a whole, once it has run
        self._for_the_report: dict[str, list[str]] = {}  # each well's warnings
        self.output = None if output is None else Path(output).absolute()
        table_file = wells.parameters if parameter_table is None else Path(parameter_table)
        with collect_warnings() as self._warnings:
            is_anothers = parameter_table is None and not is_the_studys(script, wells)
            entries = read_parameters(table_file, script.parameters, is_anothers) if table_file else []
        # A parameter's value may be a .pk file that holds a saved fit. A worker may start in another folder.
        forced = {
            name: file.absolute() if (file := saved_file(v)) else v for name, v in request.forced.items()
        }
        folder = table_file.parent if table_file else Path()
        entries = [entry._replace(value=with_fit_located(entry.value, folder)) for entry in entries]
        values = (*forced.values(), *(entry.value for entry in entries))
        fits = list(dict.fromkeys(filter(None, map(saved_file, values))))
        readers = Counter(path for source in self.sources for path in set(source.files()))
        job = Job(
            script=script,
            request=request._replace(forced=forced),
            table=ParameterTable(entries),
            limits=limits or Limits(),
            environment=environment or Environment.load(),
            shared=SharedFiles(path for path, count in readers.items() if count > 1),
            with_html=html,
            force=force,
        )
        self.job = attrs.evolve(job, digest=None if is_pooled else _settings_digest(job, fits))
        self._inputs = [*readers, *fits, *job.environment.plugins, *wells.study_files]
        self._inputs += [*map(Path, script._used), script._folder / script.name, *filter(None, [table_file])]
        if len(self.sources) > 1:
            self._check_for_all()

    def _check_for_all(self) -> None:
        """Raises a fault of the script itself once, and before any well is written."""
        job, request = self.job, self.job.request
        with collect_warnings(), job.shared.parsed_once():
            context = job.script._check(
                None, request.forced, {}, request.mapping, is_pooled=self.is_pooled
            ).context
            if context.faults:
                raise script_error(context.faults)
            # DEPTH > 3000 would mean two things among wells in feet and in metres, so only then are all read.
            units: dict[str, str] = {}
            for source in self.sources if context.bare_depths or job.limits.has_bare_depth else ():
                with contextlib.suppress(PetrokitError):  # such a well fails in its turn
                    well = source.read()
                    units.setdefault(well.depth.unit, well.name)
                refuse_bare_depths(units, is_a_limit=not context.bare_depths)

    def prepared(self, source: WellSource) -> tuple[Well, Request]:
        """One well as the run sees it, and what its script is given."""
        return self.job.prepared(source)[:2]

    def run(self, jobs: int, scheduler: str | None, on_each: Callable[[WellSummary], object]) -> FieldRun:
        """Runs the wells, calls `on_each` as each comes back in order, and writes the reports."""
        self._check_workers(jobs, scheduler)
        totals = FieldTotals(self.job.table.wells, self._warnings, self._is_partial)
        with self._claimed() as folder:
            job = attrs.evolve(self.job, folder=folder)

            def count(summaries: Iterable[WellSummary]) -> FieldRun:
                for summary, source in zip(summaries, self.sources, strict=True):
                    named = totals.add(_confirmed(summary, folder), source.stem)
                    if job.with_html and (warnings := gravest_first(named)):
                        self._for_the_report[named.well] = warnings
                    on_each(named)
                return totals.finished()

            if self.is_pooled:
                wells, field = pool.pooled(job, self.sources)
                run, self.notes = count(wells), field.notes
                run = attrs.evolve(run, report=tuple(field.rows), warnings=(*field.warnings, *run.warnings))
            else:
                with contextlib.closing(workers.summaries(job, self.sources, jobs, scheduler)) as summaries:
                    run = count(summaries)
            return run if folder is None else self._reported(folder, run)

    def _check_workers(self, jobs: int, scheduler: str | None) -> None:
        if jobs < 1:
            raise PetrokitError(f"The number of jobs is 1 or more, not {jobs}.")
        if self.is_pooled and scheduler is not None:
            raise PetrokitError("A pooled run works in one process. Leave out --scheduler.")
        has_workers = scheduler is not None or (min(jobs, len(self.sources)) > 1 and not self.is_pooled)
        if has_workers and self.job.environment.has_local_models:
            raise PetrokitError(
                "A model declared in this program does not exist in other processes. "
                "Use jobs=1, or put it in a file and give plugins=['file.py']."
            )

    @contextlib.contextmanager
    def _claimed(self) -> Iterator[OutputFolder | None]:
        if self.output is None:
            yield None
            return
        stems = [source.stem for source in self.sources]
        with contextlib.ExitStack() as stack:
            with collect_warnings() as said:
                folder = stack.enter_context(
                    output_folder.claimed(self.output, self._inputs, stems, self.job.with_html)
                )
            self._warnings += said
            yield folder

    def _reported(self, folder: OutputFolder, run: FieldRun) -> FieldRun:
        """Writes the reports. Gives the run with any warning of the folder."""
        failed = {source.stem for source in self.sources} - set(run._stems)
        written = {*run._stems, *([pool.field_stem(self.sources)] if self.is_pooled and run.wells else [])}
        leftovers = folder.leftovers(written, failed, self.job.digest)
        run = attrs.evolve(run, warnings=(*run.warnings, *leftovers))
        # Where every well failed, an earlier report must not be left to pass for this run's.
        if run.wells or folder.reports:
            with folder.staging() as staged:
                write_text(staged / "report.csv", csv_rows([Row._fields, *run.report]))
                if self.job.with_html:
                    from petrokit._plots.report import write_report

                    write_report(staged / "report.html", [self.chapter(run)])
                folder.commit(REPORT, staged, Record())
        return run

    def chapter(self, run: FieldRun, title: str = "") -> "Chapter":
        """The run's part of report.html, from the pages that the wells left in the output folder."""
        from petrokit._plots.report import Chapter

        folder, script = self.output, self.job.script
        assert folder is not None

        def text(name: str) -> str:
            return (folder / name).read_text(encoding="utf-8")

        has_field_page = self.is_pooled and bool(run.wells)
        return Chapter(
            title or script.name,
            script.source,
            pages=zip(run.wells, (text(page_name(stem)) for stem in run._stems), strict=True),
            rows=run.report,
            failures=list(run.failures.items()),
            extracts=filter(None, (text(extract_name(stem)) for stem in run._stems)),
            warnings=self._for_the_report,
            field_page=text(page_name(pool.field_stem(self.sources))) if has_field_page else "",
        )


def is_the_studys(script: Script, wells: Wells) -> bool:
    """Whether the study names this script, so that each column of its table must be a parameter of it."""
    if isinstance(wells.script, Path):
        return wells.script.resolve() == (script._folder / script.name).resolve()
    return wells.script is None or wells.script.removesuffix(".pk") == script.name.removesuffix(".pk")


def with_fit_located(value: str, folder: Path) -> str:
    """A saved fit that a table names is looked for in the current folder, and then beside the table."""
    file = saved_file(value)
    if file is None:
        return value
    return str((folder / file if not file.exists() and (folder / file).exists() else file).absolute())


def _confirmed(summary: WellSummary, folder: OutputFolder | None) -> WellSummary:
    """A well counts only if its files can be seen from here."""
    if folder is None or not (missing := folder.missing(summary.files)):
        return summary
    return WellSummary(summary.well, f"It was run, but {listing(missing, 4)} did not reach {folder.path}.")


def _settings_digest(job: Job, saved_fits: list[Path]) -> str | None:
    """Stands for all that a well's outputs depend on, beside its own files and those that plugins read.

    None, so that no well is skipped, where something has no text by which a later run could recognise it:
    an object given as a parameter, or a model declared in the calling program.
    """
    request = job.request
    overrides = {
        name: str(saved_file(value) or as_text(value) or "") for name, value in request.forced.items()
    }
    if not all(overrides.values()) or job.environment.digest is None:
        return None
    return digest_of(
        job.script.name,
        job.script.source,
        list(job.script._used.values()),
        # The whole request counts, so that an option added to it later cannot leave stale results.
        request._replace(forced=overrides),
        job.table.entries,
        job.limits,
        job.environment.digest,
        job.with_html,
        [file_digest(path) for path in saved_fits],
    )
