"""`petrokit check`."""

from collections.abc import Mapping
from pathlib import Path

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import counted, listing
from petrokit._base.repeated_warnings import Repeats
from petrokit._cli.console import say, show, tell
from petrokit._cli.options.scripts import ScriptOptions
from petrokit._cli.options.wells import WellOptions
from petrokit._field.environment import Environment
from petrokit._field.plan import FieldPlan, script_of
from petrokit._language.check.checked import Checked
from petrokit._language.errors import script_error
from petrokit._language.script import Request, Script, mapped, open_script
from petrokit._objects.display import text_table
from petrokit._objects.well import Well
from petrokit._study import is_study


def check_command(
    name: str, path: Path | None, well_options: WellOptions, script_options: ScriptOptions, *, show_code: bool
) -> None:
    environment, request = Environment.load(script_options.plugins or ()), script_options.request()
    paths = [] if path is None else [path]
    if is_study(name):  # then there is no script among the arguments
        wells = well_options.find([Path(name), *paths])
        script = script_of(wells)
    elif paths:
        script, wells = open_script(name), well_options.find(paths)
    elif well_options.picked or any(well_options.for_read().values()):
        raise PetrokitError("Tops, tables and units belong to a well. Give its file after the script.")
    else:
        _check_one(open_script(name), None, request, show_code)
        return
    # As a run would see each well: with the study's parameters and `map`.
    plan = FieldPlan(script, wells, request=request, output=None, html=False, environment=environment)
    tell((), plan._warnings)
    if len(wells.sources) == 1:
        prepared = plan.job.prepared(wells.one())
        tell((), [*prepared.well.warnings, *prepared.warnings])
        _check_one(script, prepared.well, prepared.request, show_code)
    elif show_code:
        raise PetrokitError("The code depends on the well. Pick one with --well NAME.")
    else:
        _check_several(script, plan)


def _checked(script: Script, well: Well | None, request: Request) -> Checked:
    seen = None if well is None else mapped(well, request.mapping)
    return script._check(seen, request.forced, request.well_wide, request.mapping)


def _check_several(script: Script, plan: FieldPlan) -> None:
    """A table of where each well's inputs come from, and then each well's errors."""
    inputs: dict[str, Mapping[str, str]] = {}
    warnings, errors = Repeats(), Repeats()
    for source in plan.sources:
        try:
            prepared = plan.job.prepared(source)
            with collect_warnings() as said:
                checked = _checked(script, prepared.well, prepared.request)
            inputs[source.name] = checked.inputs
            for text in dict.fromkeys([*prepared.warnings, *said, *checked.context.warnings]):
                warnings.add(source.name, text, [])
            if checked.context.faults:
                raise script_error(checked.context.faults)
        except PetrokitError as error:
            errors.add(source.name, str(error), [])
    if names := list(dict.fromkeys(name for own in inputs.values() for name in own)):
        rows = [[well, *(own.get(name, "-") for name in names)] for well, own in inputs.items()]
        show(text_table(["well", *names], rows) + "\n")
    for label, found in (("warning", warnings), ("error", errors)):
        for text, wells in found:
            say(f"{label}: {listing(wells, 12)}: {text}")
    if list(errors):
        raise SystemExit(1)
    say(f"{script.name} has no errors on {counted(len(inputs), 'well')}. Add --well NAME to see each line.")


def _check_one(script: Script, well: Well | None, request: Request, show_code: bool) -> None:
    checked = _checked(script, well, request)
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
