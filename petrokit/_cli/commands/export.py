"""`petrokit export`."""

import contextlib
import importlib.util
from collections.abc import Sequence

import attrs

from petrokit._base.errors import FileError, PetrokitError, collect_warnings, warn
from petrokit._base.names import counted
from petrokit._base.output import write_text
from petrokit._cli.console import progress, say
from petrokit._cli.options.export import ExportOptions
from petrokit._field.environment import Environment
from petrokit._field.messages import Messages
from petrokit._field.one_well import WellSummary, or_failure, saved
from petrokit._field.output_folder import PRIVATE, REPORT, OutputFolder, claimed
from petrokit._field.output_records import Record
from petrokit._field.plan import FieldPlan
from petrokit._field.totals import FieldTotals
from petrokit._files import csv_text
from petrokit._language.outcome import Parameter
from petrokit._language.script import mapped, open_script, run_request
from petrokit._objects.depth_unit import TENTHS_OF_AN_INCH
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._study import Wells, WellSource
from petrokit._study.geomodel.logs import EXTENSIONS, Exporter
from petrokit._study.geomodel.positions import find_wellhead
from petrokit._study.geomodel.workbook import summary_sheets, write_summary
from petrokit._study.geomodel.zone_codes import zone_codes, zone_tops

_SUMMARY = "summary"
_EXPORT = "export"  # stands for the script in the folder's records


def export_command(options: ExportOptions) -> None:
    choices, formats = options.choices(), options.wanted_formats()
    if (options.output / PRIVATE / f"{REPORT}.json").exists() or (options.output / "report.csv").exists():
        raise FileError(
            f"{options.output} holds a run's results, whose LAS files would go. Choose another folder."
        )
    with collect_warnings() as said:
        wells = options.well_options.find(options.wells)
        plan = _plan(options, wells)
        exporter = Exporter(choices, _codes(wells))
    totals = FieldTotals(
        plan.job.table.wells if plan else (),
        plan._warnings if plan else (),
        bool(options.well_options.picked),
    )
    messages, parameters = Messages(wells.sources, said), list[tuple[str, Parameter]]()
    inputs = plan._inputs if plan else [*wells.study_files, *(f for s in wells.sources for f in s.files())]
    stems = [_stem(source) for source in wells.sources]
    with claimed(options.output, inputs, stems, html=False) as folder:
        with progress(len(stems)) as advance, wells.sharing_files():
            for source in wells.sources:
                summary = totals.add(
                    _one_well(source, plan, options, exporter, formats, folder), _stem(source)
                )
                if summary.error and len(stems) == 1:
                    raise PetrokitError(summary.error)
                messages.add(summary)
                parameters += [(summary.well, parameter) for parameter in summary.parameters]
                advance(bool(summary.error))
        run = totals.finished()
        lines = [(kind.label, text) for kind, text in messages.lines(run)]
        with collect_warnings() as later:
            if run.wells:
                _write_summary(
                    summary_sheets(run.report, parameters, exporter.codes, exporter.described, lines), folder
                )
        later += folder.leftovers({*run._stems, _SUMMARY}, set(stems) - set(run._stems), None)
    for label, text in [*lines, *(("warning", text) for text in later)]:
        say(f"{label}: {text}")
    failed = f"; {len(run.failures):,} failed" if run.failures else ""
    say(f"{counted(len(run.wells), 'well')} in {options.output}{failed}.")
    if run.failures:
        raise SystemExit(1)


def _stem(source: WellSource) -> str:
    return f"{source.stem}_well" if source.stem.casefold() == _SUMMARY else source.stem


def _plan(options: ExportOptions, wells: Wells) -> FieldPlan | None:
    """None where there is no script, and the curves go out as they are read."""
    environment, request = (
        Environment.load(options.script_options.plugins or ()),
        options.script_options.request(),
    )
    if options.script and options.no_script:
        raise PetrokitError("Give --script or --no-script, not both.")
    script = None if options.no_script else options.script or wells.script
    if script is None:
        if request.forced or options.parameter_table:
            raise PetrokitError("--set and --parameter-table are for a script. Give one with --script.")
        return None
    return FieldPlan(
        open_script(script),
        wells,
        request=request,
        output=None,
        html=False,
        parameter_table=options.parameter_table,
        environment=environment,
    )


def _codes(wells: Wells) -> dict[str, int]:
    """From every well, picked or not, so that a zone keeps its code when one well is exported again.

    They are read for their zones now, and again in their turn, so that only one is ever in memory.
    """
    tops = []
    with collect_warnings(), wells.sharing_files():
        for source in (*wells.sources, *wells.unpicked):
            with contextlib.suppress(PetrokitError):  # such a well fails in its turn
                tops.append(zone_tops(source.read()))
    return zone_codes(tops)


def _one_well(
    source: WellSource,
    plan: FieldPlan | None,
    options: ExportOptions,
    exporter: Exporter,
    formats: Sequence[str],
    folder: OutputFolder,
) -> WellSummary:
    def work() -> WellSummary:
        well, outputs, summary = _interpreted(source, plan, options)
        well = well.to("m") if well.depth.unit == TENTHS_OF_AN_INCH else well
        with folder.staging() as staged, collect_warnings() as said:
            paths = {name: staged / f"{_stem(source)}.{EXTENSIONS[name]}" for name in formats}
            notes = exporter.write(well, outputs, find_wellhead(source, well), paths)
            folder.commit(_stem(source), staged, Record(script=_EXPORT))
        return summary._replace(
            warnings=list(dict.fromkeys([*summary.warnings, *said])), notes=[*summary.notes, *notes]
        )

    return or_failure(source.name, work)


def _interpreted(
    source: WellSource, plan: FieldPlan | None, options: ExportOptions
) -> tuple[Well, Sequence[str], WellSummary]:
    """The well with the script's curves, their names, and what the script reported."""
    if plan is None:
        with collect_warnings():  # the well keeps them
            well = mapped(source.read(), source.mapping_with(options.script_options.request().mapping))
        return well, (), WellSummary(well.name, warnings=well.warnings, of_reading=len(well.warnings))
    prepared = plan.job.prepared(source)
    with collect_warnings() as said:
        run, bare_depth_unit = run_request(plan.job.script, prepared.well, prepared.request)
        # A name that is mapped can be exported too, unless the script has made a curve of that name.
        made = {name.upper() for name in run.outputs}
        well = mapped(run.well, {k: v for k, v in prepared.request.mapping.items() if k.upper() not in made})
    run = attrs.evolve(run, warnings=(*prepared.warnings, *said, *run.warnings))
    return well, run.outputs, saved(plan.job, run, source.stem, None, prepared.table_wells, bare_depth_unit)


def _write_summary(sheets: dict[str, Table], folder: OutputFolder) -> None:
    with folder.staging() as staged:
        if importlib.util.find_spec("openpyxl"):
            write_summary(sheets, staged / f"{_SUMMARY}.xlsx")
        else:
            warn('A workbook needs the extra "formats", so the sheets of the summary are written as CSV.')
            for name, table in sheets.items():
                write_text(staged / f"{_SUMMARY}.{name.lower()}.csv", csv_text(table))
        folder.commit(_SUMMARY, staged, Record(script=_EXPORT))
