"""`petrokit check`."""

from pathlib import Path

from petrokit._base.errors import PetrokitError
from petrokit._cli.console import say, show, tell
from petrokit._cli.options.scripts import ScriptOptions
from petrokit._cli.options.wells import WellOptions
from petrokit._language.check.checked import Checked
from petrokit._language.errors import script_error
from petrokit._language.script import mapped, open_script
from petrokit._models.registry import load_plugin_file
from petrokit._objects.display import text_table


def check_command(
    name: str, path: Path | None, well_options: WellOptions, script_options: ScriptOptions, *, show_code: bool
) -> None:
    for plugin in script_options.plugins or ():
        load_plugin_file(plugin)
    script, request = open_script(name), script_options.request()
    if path is None and any(well_options.for_read().values()):
        raise PetrokitError("Tops, tables and units belong to a well. Give its file after the script.")
    well = None if path is None else mapped(well_options.read(path), request.mapping)
    checked = script._check(well, request.forced, request.well_wide, request.mapping)
    for part in _described(checked, well is not None):
        show(part + "\n")
    tell(dict.fromkeys(checked.context.notes), dict.fromkeys(checked.context.warnings))
    if checked.context.faults:
        raise script_error(checked.context.faults)
    if show_code:
        from petrokit._language.numpy_code import numpy_code

        show(numpy_code(checked))
    say(
        f"{script.name} has no errors."
        + ("" if well is not None else " Give a well too, to check what depends on one.")
    )


def _described(checked: Checked, has_well: bool) -> list[str]:
    """Two tables: the script's inputs, and each line's unit and reading (physical or empirical)."""
    parts = []
    if inputs := (checked.inputs if has_well else checked.needs):
        parts.append(text_table(["input", "taken from" if has_well else "what it is"], inputs.items()))
    rows = [
        [
            str(line.span.line),
            line.name or "(condition)",
            line.unit,
            line.reading if line.unit != "?" else "",
            ", ".join(f"{name} in {unit}" for name, unit in line.fed.items())
            if line.reading == "empirical"
            else "",
        ]
        for line in checked.lines
    ]
    return [*parts, text_table(["line", "name", "unit", "reading", "fed"], rows)] if rows else parts
