"""A drag or a typed value, as new text for the user's files. Nothing here saves."""

import enum
import re
from pathlib import Path
from typing import NamedTuple

from petrokit._base.errors import FileError, PetrokitError
from petrokit._base.text_decoding import read_text
from petrokit._field.parameter_file import Entry, read_parameters
from petrokit._files.frame import MOST_TABLE_BYTES
from petrokit._language.check.overrides import as_text, saved_file
from petrokit._objects.display import number
from petrokit._objects.well import Well
from petrokit._study import WellSource
from petrokit._study.many_wells import says_whose_it_is
from petrokit._units.quantity import Q
from petrokit._workbench.documents import unused_path
from petrokit._workbench.editing import tops
from petrokit._workbench.editing.numbers_with_units import Amount, as_amount, spelled
from petrokit._workbench.editing.parameter_table import EMPTY_TABLE, TableEditor, fresh_table
from petrokit._workbench.editing.read_back import CannotRewrite, read_as
from petrokit._workbench.editing.script import ScriptEditor
from petrokit._workbench.interpretation import Interpretation
from petrokit._workbench.parameters import Parameter
from petrokit._workbench.project import Project, located

Value = Amount | str | None  # a number, a formula, or no value of its own


class Scope(enum.StrEnum):
    """Whom an edit is for. A number is changed where it is set, whoever shares it, unless this is ONLY."""

    WELL = "well"  # a new value goes in the table, for the well in view
    ALL = "all"  # a new value goes in the script
    ONLY = "only"  # every value goes in the table, for the well in view


class Change(NamedTuple):
    """New texts, in the order in which to save them: a file before the study that names it."""

    label: str
    texts: dict[Path, str]
    notice: str = ""  # what the user would not expect
    entries: tuple[Entry, ...] | None = None  # the parameter table's, if it changes


def typed_value(parameter: Parameter, text: str) -> Value:
    """What was typed in a cell. A bare number is in the unit that the row shows."""
    text = text.strip()
    if not text:
        return None
    if re.search(r"[\n\r;#]", re.sub(r"'[^'\n]*'", "", text)) or saved_file(text):
        raise PetrokitError("A cell takes one number or formula. Write anything more in the script.")
    if parameter.number is None:
        default = parameter.setting(None)[1]
        is_text = default is not None and default.text.startswith("'")
        return text if text.startswith("'") or not is_text else "'" + text.replace("'", "''") + "'"
    if re.fullmatch(r"[-+]?\d*,\d+", text):
        raise PetrokitError(f"Write {text.replace(',', '.')}, with a point.")
    amount = as_amount(text)
    return parameter.amount(amount.size) if amount and not amount.unit else as_text(text)


def set_parameter(
    project: Project,
    result: Interpretation,
    parameter: Parameter,
    zone: str | None,
    value: Value,
    scope: Scope,
) -> Change:
    name, well = parameter.name, result.run.well
    if zone is not None and zone not in list(well.zones):
        raise PetrokitError(f"{well.name} has no zone {zone} any more.")
    place = f"{name} in {zone}" if zone else name
    shown = f"{spelled(value.size)} {value.unit}".strip() if isinstance(value, Amount) else value
    label = f"clearing {place}" if value is None else f"{place} = {shown}"
    entry = entry_to_change(parameter, zone, scope)
    if entry is not None:
        change = _in_table(project, result, (entry.well, entry.zone, entry.name), value, label)
    elif value is None and (scope is Scope.ONLY or parameter.setting(zone)[0] != zone):
        return Change(label, {})  # there is nothing of its own to clear
    elif value is not None and goes_to_table(parameter, zone, scope):
        known = next(known for known in result.script.parameters if known.upper() == name.upper())
        own = next((entry.well for entry in result.entries if entry.well), well.name)
        return _in_table(project, result, (own, zone or "", known), value, label)
    else:
        editor = ScriptEditor(result.script.source, list(well.zones.values()))
        text = editor.clear(name, zone) if value is None else editor.set(name, zone, value)
        change = Change(label, {project.script_path: text})
    if scope is Scope.WELL and len(project.wells().sources) > 1 and not (entry and entry.well):
        return change._replace(
            notice=f"{change.notice} All wells share {place}, so it changed for all.".strip()
        )
    return change


def entry_to_change(parameter: Parameter, zone: str | None, scope: Scope) -> Entry | None:
    entry = parameter.entry(zone)
    return None if entry is None or (scope is Scope.ONLY and not entry.well) else entry


def goes_to_table(parameter: Parameter, zone: str | None, scope: Scope) -> bool:
    """Whether a new value for the zone would be written in the table, and not in the script."""
    if scope is Scope.ONLY or parameter.entry(zone) is not None:
        return True
    owner, setting = parameter.setting(zone)
    if owner == zone and setting is not None and as_amount(setting.text) is not None:
        return False
    # The table's value for a zone around this one would win over a line of the script.
    return scope is Scope.WELL or (owner is not None and parameter.entry(owner) is not None)


def _in_table(
    project: Project, result: Interpretation, key: tuple[str, str, str], value: Value, label: str
) -> Change:
    path, known = project.table_path, result.script.parameters
    old = path
    if isinstance(value, str) and re.fullmatch(r"'[^']*'", value):
        value = value[1:-1]  # a spreadsheet hides a leading quote, so a table's text has none
    try:
        if path is None:
            path, text = unused_path(project.folder / "parameters.csv"), EMPTY_TABLE
            notice = f"Values for one well go in the new table {path.name}"
        else:
            text, notice = _text_of(project, path), ""
        text = TableEditor(path.name, text, known).set(key, value)
    except CannotRewrite as reason:
        assert old is not None
        if project.is_anothers_table:  # a new table would lose the values of the study's own script
            raise PetrokitError(f"{old.name} {reason}. Change the value there.") from None
        path = unused_path(project.folder / f"{old.stem}.csv")
        text = fresh_table(project.entries(result.script)[0], key, value)
        notice = f"{old.name} {reason}. It is untouched, and its values go on in {path.name}"
    texts = {path: text}
    if path != old:
        study, naming = project.study_with(None, {"parameters": path.name})
        texts[study] = naming
        notice += _named_by(project, study)
    entries = read_as(path.name, text, lambda copy: read_parameters(copy, known, True))
    if entries is None:
        raise PetrokitError(f"The parameter table cannot hold {label}.")
    return Change(label, texts, notice, located(entries, path))


def move_top(project: Project, source: WellSource, old: float, new: float) -> Change:
    """Both depths are along the hole, in the well's unit."""
    well = project.well(source)
    unit, path = well.depth.unit, source.options.get("tops")
    new = round(new, 2)
    wanted = tops.moved(well.zones.values(), old, new, unit)
    edge = Q(new, unit).m_as("m")
    starting = [name for name, top, base in wanted if top == edge and base > top]
    ending = [name for name, _, base in wanted if base == edge]
    what = f"the top of {starting[-1]}" if starting else f"the base of {ending[0]}"
    label = f"{what} = {number(new, 7)} {unit}"
    units = dict(source.options.get("units", {}))
    try:
        if not isinstance(path, Path) or _is_a_log_file(project, path):
            raise CannotRewrite("is a log file, which is never written")
        if _is_for_all(project, path):
            raise CannotRewrite("gives other wells the same tops")
        text = tops.rewritten(
            path.name, _text_of(project, path), well, units, wanted, Q(old, unit), Q(new, unit)
        )
        return Change(label, {path: text})
    except CannotRewrite as reason:
        holder = path if isinstance(path, Path) else source.files()[0]
        fresh = unused_path(project.folder / f"{source.stem}_tops.csv")
        keys: dict[str, object] = {"tops": fresh.name, **_datum_to_keep(well, source)}
        if stated := [name for name in units if name.lower().startswith("tops.")]:
            keys["units"] = dict.fromkeys(stated, False)  # they were for the old file
        study, text = project.study_with(source, keys)
        notice = f"{holder.name} {reason}. It is untouched, and this well's tops go on in {fresh.name}"
        return Change(
            label, {fresh: tops.fresh_tops(well, wanted), study: text}, notice + _named_by(project, study)
        )


def _named_by(project: Project, study: Path) -> str:
    if study == project.arguments.study:
        return f", which {study.name} now names."
    return f". The new study {study.name} names it: from now on, open and run that."


def _datum_to_keep(well: Well, source: WellSource) -> dict[str, str]:
    """The old tops may have supplied the survey's datum, by their TVD and TVDSS."""
    datum = None if well.survey is None else well.survey.datum
    if datum is None or "datum" in source.options:
        return {}
    return {"datum": f"{spelled(float(datum.magnitude))} {datum.unit}"}


def _is_a_log_file(project: Project, path: Path) -> bool:
    logs = [
        file
        for source in project.wells().sources
        for file in (source.logs, *source.options.get("merge", ()), *source.options.get("splice", ()))
    ]
    is_named_so = path.suffix.lower() in (".las", ".dlis", ".lis")
    return is_named_so or any(isinstance(file, Path) and file.resolve() == path.resolve() for file in logs)


def _is_for_all(project: Project, path: Path) -> bool:
    """Whether several wells take the very same tops from the file."""
    names = [source.name for source in project.wells().sources if source.options.get("tops") == path]
    return len(names) > 1 and not says_whose_it_is(path, names)


def _text_of(project: Project, path: Path) -> str:
    try:
        read_text(path, limit=MOST_TABLE_BYTES)
    except FileError:
        raise CannotRewrite("is not a text file") from None
    return project.documents.text(path)
