"""One well's part of a new study: which of its files to use, each tried by reading the well with it."""

import re
from pathlib import Path
from typing import Any

import attrs

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._files import read
from petrokit._objects.well import Well
from petrokit._study.drafting.contents import FoundFile
from petrokit._study.drafting.owners import Owner
from petrokit._study.source import with_paths

_DATUM_LINES = ("EREF", "ELZ", "EKB", "KB", "EDF")  # the depth reference itself first
_NEW_RUN = 0.5  # a file with the same curves is another run if this share of its depths is new


@attrs.define
class WellDraft:
    """`keys` are as the study holds them. `guessed_units` go in a comment, for the user to confirm."""

    name: str
    keys: dict[str, Any] = attrs.field(factory=dict)
    remarks: list[str] = attrs.field(factory=list)
    guessed_units: dict[str, str] = attrs.field(factory=dict)
    left_out: list[tuple[FoundFile, str]] = attrs.field(factory=list)
    depth_unit: str = ""
    to_do: str = ""  # what the user must settle before the well can be used


def draft_well(owner: Owner, folder: Path, depth_unit: str) -> WellDraft:
    """A well with no key `logs` could not be read at all."""
    draft = WellDraft(owner.name, remarks=list(owner.remarks))
    options = {"name": owner.name, "depth_unit": depth_unit}
    logs = sorted((file for file in owner.files if file.kind == "logs"), key=_worth, reverse=True)
    # Plugs have the first claim to the name `core`.
    files = logs + sorted((f for f in owner.files if f.kind != "logs"), key=lambda file: file.table != "core")
    # Usually all is well, and one reading shows it. If not, the files are added one at a time.
    for is_careful in (False, True):
        used: list[FoundFile] = []
        draft.keys, draft.left_out = {}, []
        try:
            for file in files:
                try:
                    keys = _with_file(draft.keys, file, used)
                    if is_careful:
                        _read(keys, options, folder, (used or [file])[0])
                except PetrokitError as error:
                    draft.left_out.append((file, str(error)))
                else:
                    draft.keys = keys
                    used.append(file)
            if used:
                _add_what_reading_shows(draft, _read(draft.keys, options, folder, used[0]), used)
        except PetrokitError:
            continue
        break
    return draft


def _worth(file: FoundFile) -> tuple[bool, int, int]:
    """The first log gives the well its depths, and what lies beyond them is lost. So the longest is first."""
    return bool(file.depth_unit), round(file.span[1] - file.span[0]), len(file.curves)


def _with_file(keys: dict[str, Any], file: FoundFile, used: list[FoundFile]) -> dict[str, Any]:
    """The well's keys with this file among them. Raises with the reason where it has no place."""
    if file.kind == "logs":
        key = _key_for_logs(file, used) if used else "logs"
        return keys | {key: [*keys.get(key, ()), file.path]}
    if not used:
        raise PetrokitError("its well's logs cannot be read")
    if file.kind == "table":
        tables = keys.get("tables", {})
        return keys | {"tables": tables | {_table_name(file, tables): file.path}}
    if file.kind in keys:
        raise PetrokitError(f"the well has its {file.kind} from {keys[file.kind].as_posix()}")
    return keys | {file.kind: file.path}


def _key_for_logs(file: FoundFile, used: list[FoundFile]) -> str:
    """`logs` for more curves over the same depths, and `splice` for a run over other depths."""
    top, base = min(other.span[0] for other in used), max(other.span[1] for other in used)
    shared = max(0.0, min(base, file.span[1]) - max(top, file.span[0]))
    if file.depth_unit and shared < (1 - _NEW_RUN) * (file.span[1] - file.span[0]):
        return "splice"
    have = {name for other in used for name in other.curves}
    if 2 * len(have.intersection(file.curves)) > len(file.curves):
        goes_further = file.depth_unit and max(top - file.span[0], file.span[1] - base) > 1
        if goes_further:
            return "splice"
        raise PetrokitError("most of its curves are in the well's other logs")
    return "logs"


def _table_name(file: FoundFile, taken: dict[str, Path]) -> str:
    """By its content, else by the last word of the file's name."""
    words = re.findall(r"[a-z]{3,}", file.path.stem.casefold())
    is_called_core = "core" in words and file.table in ("", "description")
    names = ["core" if is_called_core else "", file.table, *words[-1:], "_".join(words[-2:])]
    names += [f"{file.table or 'points'}_{number}" for number in range(2, len(taken) + 3)]
    return next(name for name in names if name and name not in taken)


def _read(keys: dict[str, Any], options: dict[str, Any], folder: Path, first: FoundFile) -> Well:
    given = {**options, **keys, "merge": keys["logs"][1:]}
    del given["logs"]
    if not first.depth_unit:  # the user must state it; any will do to try the files
        given["units"] = {first.depth_name: options["depth_unit"]}
    with collect_warnings():
        return read(folder / keys["logs"][0], **with_paths(given, lambda path: folder / path))


def _add_what_reading_shows(draft: WellDraft, well: Well, used: list[FoundFile]) -> None:
    draft.remarks += [f"{file.path.as_posix()} {file.remark}." for file in used if file.remark]
    tables = {path: name for name, path in draft.keys.get("tables", {}).items()}
    for file in used:
        table = tables.get(file.path)
        if table or file.kind == "logs":
            curves = well.tables[table].columns if table else well.curves
            own = {
                curve.name: curve for curve in curves.values() if curve.provenance.source == file.path.name
            }
            for name in file.without_units:
                if name in own and own[name].unit:
                    draft.guessed_units[f"{table}.{name}" if table else name] = own[name].unit
    if not used[0].depth_unit:
        draft.to_do = (
            f"{used[0].path.as_posix()} does not give its depth unit. "
            f'Add units = {{ {used[0].depth_name} = "m" }}, or "ft".'
        )
    if well.survey is not None and well.survey.datum is None:
        if found := _datum_in_header(well):
            draft.keys["datum"] = found[1]
            draft.remarks.append(f"The datum is {found[0]} in the logs' header.")
        else:
            draft.remarks.append('No file gives the datum, which TVDSS needs. Add it as datum = "25 m".')


def _datum_in_header(well: Well) -> tuple[str, str] | None:
    """A line's mnemonic and its height. Headers write 0 and -999.25 where they do not know."""
    for line in filter(None, map(well.header.line, _DATUM_LINES)):
        unit = {"m": "m", "f": "ft", "ft": "ft"}.get(line.unit.casefold())
        if unit and re.fullmatch(r"\d*\.?\d+", line.value.strip()) and float(line.value):
            return line.mnemonic, f"{float(line.value):.10g} {unit}"
    return None
