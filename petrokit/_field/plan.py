"""A run over wells: checked as far as it can be before any is read, and then carried out."""

import contextlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs

from petrokit._base.errors import FileError, PetrokitError, collect_warnings
from petrokit._base.output import PathLike, write_text
from petrokit._field import resume, workers
from petrokit._field.one_well import Job, WellSummary
from petrokit._field.parameter_file import read_parameters
from petrokit._field.result import FieldRun
from petrokit._field.totals import FieldTotals, refuse_bare_depths
from petrokit._field.well_files import ReadOptions, WellSource, output_stems, refuse_to_overwrite
from petrokit._files import csv_rows
from petrokit._language.check.overrides import as_text, saved_file
from petrokit._language.errors import script_error
from petrokit._language.monte_carlo.percentiles import check_options
from petrokit._language.outcome import Row
from petrokit._language.script import Request, Script
from petrokit._models.registry import REGISTRY

if TYPE_CHECKING:
    from petrokit._plots.report import Chapter


class FieldPlan:
    """A script, its wells and their options. Making one raises the errors that all wells would share."""

    def __init__(
        self,
        script: Script,
        sources: list[WellSource],
        *,
        reading: ReadOptions,
        request: Request,
        parameter_table: PathLike | None,
        output: PathLike | None,
        plugins: Mapping[Path, str],
        html: bool,
    ) -> None:
        check_options(request.samples, request.seed, request.curves)
        script._require_parameters(request.forced)
        if not sources and not any(reading.options.get(key) for key in ("survey", "tables")):
            raise PetrokitError(
                "There is no well to run on. Give a log file, a folder or a pattern after the script."
            )
        if len(sources) > 1:
            reading.check_shared()
            _check_for_all(script, request, sources, reading)
        self.sources = [_absolute(source) for source in sources or [None]]
        self.stems = output_stems(self.sources, reading)
        reading = reading.absolute()
        entries = (
            () if parameter_table is None else tuple(read_parameters(parameter_table, script.parameters))
        )
        forced = {name: _absolute(saved_file(value) or value) for name, value in request.forced.items()}
        # A parameter's value may be a .pk file that holds a saved fit.
        saved = [
            file for value in (*forced.values(), *(e.value for e in entries)) if (file := saved_file(value))
        ]
        files = [path for source in self.sources for path in reading.files(source)]
        files += [*saved, *plugins, *map(Path, script._used), script._folder / script.name]
        if parameter_table:
            files.append(Path(parameter_table))
        inputs = frozenset(path.resolve() for path in files)
        job = Job(
            script=script,
            request=request._replace(forced=forced),
            reading=reading,
            table=entries,
            plugins=plugins,
            output=None if output is None else self._output_folder(Path(output).absolute(), inputs),
            with_html=html,
            inputs=inputs,
        )
        self.job = attrs.evolve(job, digest=_settings_digest(job, saved))

    def _output_folder(self, folder: Path, inputs: frozenset[Path]) -> Path:
        if folder.exists() and not folder.is_dir():
            raise FileError(f"{folder} is a file. The outputs go in a folder.")
        for name in ("report.csv", "report.html", *(f"{stem}.las" for stem in self.stems)):
            refuse_to_overwrite(folder / name, inputs)
        return folder

    def _summaries(self, jobs: int, scheduler: str | None) -> workers.Summaries:
        """Chooses where the wells run. None starts until the first summary is asked for."""
        tasks = list(zip(self.sources, self.stems, strict=True))
        if jobs < 1:
            raise PetrokitError(f"The number of jobs is 1 or more, not {jobs}.")
        if scheduler is None and min(jobs, len(tasks)) == 1:
            return workers.in_this_process(self.job, tasks)
        if _has_local_models():
            raise PetrokitError(
                "A model declared in this program does not exist in other processes. "
                "Use jobs=1, or put it in a file and give plugins=['file.py']."
            )
        if scheduler is not None:
            return workers.on_cluster(self.job, tasks, scheduler)
        return workers.in_processes(self.job, tasks, min(jobs, len(tasks)))

    def run(self, jobs: int, scheduler: str | None, on_each: Callable[[WellSummary], object]) -> FieldRun:
        """Runs the wells, calls `on_each` as each comes back in order, and writes the reports."""
        totals = FieldTotals({entry.well for entry in self.job.table if entry.well})
        with contextlib.closing(self._summaries(jobs, scheduler)) as summaries:
            for summary, stem in zip(summaries, self.stems, strict=True):
                on_each(totals.add(summary, stem))
        run, folder = totals.finished(), self.job.output
        # Where every well failed, an earlier report must not be left to pass for this run's.
        if folder is not None and (run.wells or (folder / "report.csv").exists()):
            self._write(folder, run)
        return run

    def _write(self, folder: Path, run: FieldRun) -> None:
        write_text(folder / "report.csv", csv_rows([Row._fields, *run.report]))
        if self.job.with_html:
            from petrokit._plots.report import write_report

            write_report(folder / "report.html", [self.chapter(run)])
        resume.remove_partial_files(folder)

    def chapter(self, run: FieldRun, title: str = "") -> "Chapter":
        """The run's part of report.html, from the pages that the wells left in the output folder."""
        from petrokit._plots.report import Chapter

        folder, script = self.job.output, self.job.script
        assert folder is not None
        texts = (resume.page_path(folder, stem).read_text(encoding="utf-8") for stem in run._stems)
        pages = zip(run.wells, texts, strict=True)
        return Chapter(title or script.name, script.source, pages, run.report, list(run.failures.items()))


def _settings_digest(job: Job, saved_fits: list[Path]) -> str | None:
    """Stands for all that a well's outputs depend on, beside its own files and the code.

    None, so that no well is skipped, where something has no text by which a later run could recognise it:
    an object given as a parameter, a survey or a table, or a model declared in the calling program.
    """
    request = job.request
    overrides = {
        name: str(saved_file(value) or as_text(value) or "") for name, value in request.forced.items()
    }
    if not all(overrides.values()) or not job.reading.is_all_files or _has_local_models():
        return None
    return resume.digest_of(
        job.script.source,
        job.script._used,
        # The whole request counts, so that an option added to it later cannot leave stale results.
        request._replace(forced=overrides),
        job.reading,
        job.table,
        job.plugins,
        job.with_html,
        files=saved_fits,
    )


def _check_for_all(script: Script, request: Request, sources: list[WellSource], reading: ReadOptions) -> None:
    """Raises a fault of the script itself once, and before any well is written."""
    with collect_warnings():
        context = script._check(None, request.forced, {}, request.mapping).context
        if context.faults:
            raise script_error(context.faults)
        # DEPTH > 3000 would mean two things among wells in feet and in metres, so only then are all read.
        units: dict[str, str] = {}
        for source in sources if context.bare_depths else ():
            with contextlib.suppress(PetrokitError):  # such a well fails in its turn
                well = reading.well(source)
                units.setdefault(well.depth.unit, well.name)
            refuse_bare_depths(units)


def _absolute(item: Any) -> Any:
    """A path made absolute, for workers, which may start in another folder. Anything else is unchanged."""
    return item.absolute() if isinstance(item, Path) else item


def _has_local_models() -> bool:
    """Whether the calling program or notebook declared a model, which no other process can import."""
    return "__main__" in REGISTRY.packages()
