"""`petrokit eval`."""

from pathlib import Path

from petrokit._base.errors import PetrokitError
from petrokit._cli.console import emit, say, tell
from petrokit._cli.options.scripts import ScriptOptions
from petrokit._cli.options.wells import WellOptions
from petrokit._files import csv_rows, csv_text
from petrokit._language.outcome import Row
from petrokit._language.script import Script, run_request
from petrokit._models.registry import load_plugin_file
from petrokit._objects.table import Table


def eval_command(
    path: Path, statements: str, well_options: WellOptions, script_options: ScriptOptions
) -> None:
    for plugin in script_options.plugins or ():
        load_plugin_file(plugin)
    well = well_options.read(path)
    run, _ = run_request(Script(statements, "statements", Path.cwd()), well, script_options.request())
    tell(run.notes, run.warnings)
    if not run.outputs and not run.report:
        raise PetrokitError("The statements give nothing to print. Assign an output, such as X = 2*GR.")
    if not run.outputs:
        emit(csv_rows([Row._fields, *run.report]))
        return
    emit(csv_text(Table([run.well.curves[name] for name in run.outputs], run.well.depth)))
    if run.report:
        say(str(run))  # on stderr, so that stdout stays one CSV table
