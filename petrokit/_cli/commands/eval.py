"""`petrokit eval`."""

from pathlib import Path

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._cli.console import emit, say, tell
from petrokit._cli.options.scripts import ScriptOptions
from petrokit._cli.options.wells import WellOptions
from petrokit._files import csv_rows, csv_text
from petrokit._language.outcome import Row, Run
from petrokit._language.script import Request, Script, run_request
from petrokit._models.registry import load_plugin_file
from petrokit._objects.table import Table
from petrokit._study import Wells, WellSource


def eval_command(
    path: Path, statements: str, well_options: WellOptions, script_options: ScriptOptions
) -> None:
    for plugin in script_options.plugins or ():
        load_plugin_file(plugin)
    wells, request = well_options.find(path), script_options.request()
    script = Script(statements, "statements", Path.cwd())
    if len(wells.sources) > 1:
        with wells.sharing_files():
            _on_several(script, wells, request)
        return
    run = _run(script, wells.one(), request)
    tell(run.notes, run.warnings)
    emit(_as_csv(run))
    if run.outputs and run.report:
        say(str(run))  # on stderr, so that stdout stays one CSV table


def _run(script: Script, source: WellSource, request: Request) -> Run:
    return run_request(script, source.read(), request._replace(mapping=source.mapping_with(request.mapping)))[
        0
    ]


def _as_csv(run: Run, *, with_well: bool = False) -> str:
    """The outputs along depth, or else what is reported."""
    if not run.outputs and not run.report:
        raise PetrokitError("The statements give nothing to print. Assign an output, such as X = 2*GR.")
    if not run.outputs:
        return csv_rows([Row._fields, *run.report])
    well = run.well
    table = Table([well.curves[name] for name in run.outputs], well.depth)
    if with_well:
        # Files call their index DEPT, DEPTH or MD, and the wells share one heading.
        index = "DEPTH" if "MD" in well else well.depth.name
        table = Table({"WELL": [well.name] * len(well), index: well.depth.renamed(index), **table.columns})
    return csv_text(table)


def _on_several(script: Script, wells: Wells, request: Request) -> None:
    """One table with a column of wells. A well that fails is named, and the rest finish."""
    headings, notes, has_failed = "", set[str](), False
    for source in wells.sources:
        try:
            with collect_warnings() as said:
                run = _run(script, source, request)
            own, _, rows = _as_csv(run, with_well=True).partition("\n")
            if headings and own != headings:
                raise PetrokitError(
                    f"Its columns are {own}, where the first well's are {headings}. "
                    "Give --depth-unit, and each output a unit: X [m] = ..."
                )
        except PetrokitError as error:
            say(f"error: {source.name}: {error}")
            has_failed = True
            continue
        new_notes = [note for note in run.notes if note not in notes]
        tell(new_notes, dict.fromkeys([*said, *run.warnings]), f"{run.well.name}: ")
        emit(rows if headings else f"{own}\n{rows}")
        if run.outputs and run.report:
            say(f"{run.well.name}\n{run}")
        headings, notes = own, notes | set(run.notes)
    if has_failed:
        raise SystemExit(1)
