"""The keys of a study file, and what each must hold. Every fault names its key and the fix."""

import json
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from petrokit._base.errors import PetrokitError
from petrokit._base.names import did_you_mean, listing, nearest
from petrokit._objects.depth_unit import as_depth_unit
from petrokit._units.quantity import Q
from petrokit._units.spellings import known_unit


class WrongFormError(Exception):
    """A value is not of its key's form. Whoever knows the key shows how to write it."""


def quoted(text: str) -> str:
    """Text as a TOML string."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def as_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else quoted(name)


def _text(value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise WrongFormError
    return value


def _path(value: Any) -> Path:
    if re.search(r"[\x00-\x1f]", _text(value)):  # as "logs\new.las" has, since \n is a line end
        raise PetrokitError("a backslash in double quotes is not part of the path. Write / between folders.")
    return Path(value.replace("\\", "/"))  # so that a study written on Windows is read anywhere


def _paths(value: Any) -> list[Path]:
    return [_path(item) for item in (value if isinstance(value, list) else [value])]


def _optional(check: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """`false` lets a well do without what the top of the file gives to all."""
    return lambda value: None if value is False else check(value)


def _table_of(check: Callable[[Any], Any]) -> Callable[[Any], dict[str, Any]]:
    def checked(value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise WrongFormError
        entries: dict[str, Any] = {}
        for name, item in value.items():
            # TOML reads core.CPOR = "%" as a table inside a table.
            inner = {f"{name}.{k}": v for k, v in item.items()} if isinstance(item, dict) else {name: item}
            entries |= {key: _optional(check)(entry) for key, entry in inner.items()}
        return entries

    return checked


def _length(value: Any) -> str:
    try:
        length = Q(_text(value))
        if not length.unit or not abs(float(length.m_as("m"))) < 1e9:
            raise WrongFormError
    except PetrokitError:
        raise WrongFormError from None
    return str(value)


def _wellhead(value: Any) -> tuple[str, str]:
    if not isinstance(value, dict) or set(value) != {"x", "y"}:
        raise WrongFormError
    return _length(value["x"]), _length(value["y"])


def _unit(value: Any) -> str:
    if not isinstance(value, str):
        raise WrongFormError
    if value and known_unit(value) is None and known_unit(value, "m") is None:
        Q(1, value)  # raises, with the nearest spellings
    return value


def _frame(value: Any) -> str | int:
    return value if type(value) is int else _text(value)


def _decimal(value: Any) -> str:
    if value not in (".", ","):
        raise WrongFormError
    return str(value)


def _switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise WrongFormError
    return value


def _names(value: Any) -> tuple[str, ...]:
    return tuple(map(_text, value if isinstance(value, list) else _text(value).split(",")))


class Key(NamedTuple):
    check: Callable[[Any], Any]  # gives the value as it is used
    form: str
    example: str


STUDY_KEYS = {
    "name": Key(_text, "text in quotes", '"North field"'),
    "script": Key(_path, "a .pk file, or a shipped script's name", '"interpretation.pk"'),
    "parameters": Key(_path, "the file of parameters by well and zone", '"parameters.csv"'),
}
_OF_ONE_WELL = ("logs", "splice")
# At the top of the file, any of the others holds for every well.
WELL_KEYS = {
    "logs": Key(_paths, "a list of files", '["logs.las", "more.las"]'),
    "splice": Key(_paths, "a list of files", '["run2.las", "run3.las"]'),
    "tops": Key(_optional(_path), "one file", '"tops.csv"'),
    "survey": Key(_optional(_path), "one file", '"survey.csv"'),
    "vertical": Key(_switch, "true or false, with no quotes", "true"),
    "datum": Key(_optional(_length), "a height with its unit, in quotes", '"25 m"'),
    "wellhead": Key(
        _optional(_wellhead), "map coordinates with units", '{ x = "435050 m", y = "6478563 m" }'
    ),
    "tables": Key(_table_of(_path), "files by name", '{ core = "core.csv" }'),
    "units": Key(_table_of(_unit), "units by mnemonic", '{ RD = "ohm.m" }'),
    "map": Key(_table_of(_text), "the curve for each of a script's names", '{ RT = "RD" }'),
    "depth_unit": Key(lambda value: as_depth_unit(_text(value)), "a unit of length", '"m"'),
    "frame": Key(_optional(_frame), "the name or number of a frame or sheet", '"60B"'),
    "decimal": Key(_optional(_decimal), "a point or a comma", '","'),
    "skip_bad_rows": Key(_switch, "true or false, with no quotes", "true"),
    "columns": Key(_optional(_names), "a list of names", '["DEPT", "GR"]'),
}
# What people write from the command line's options, or from habit.
_MEANT = {
    "core": 'tables = { core = "core.csv" }',
    "pressure": 'tables = { pressure = "pressures.csv" }',
    **dict.fromkeys(("with", "merge", "las", "file", "files"), 'logs = ["logs.las", "more.las"]'),
    **dict.fromkeys(("kb", "elevation"), 'datum = "25 m"'),
    **dict.fromkeys(("zones", "picks", "markers"), 'tops = "tops.csv"'),
    **dict.fromkeys(("deviation", "path"), 'survey = "survey.csv"'),
    **dict.fromkeys(("mapping", "aliases"), 'map = { RT = "RD" }'),
    **dict.fromkeys(("x", "y", "location"), 'wellhead = { x = "435050 m", y = "6478563 m" }'),
    "well": '[wells."NAME"]',
}


def checked_keys(table: Mapping[str, Any], well: str | None, faults: list[str]) -> dict[str, Any]:
    """The good values of the file's top, or of one well. What is wrong is added to `faults`."""
    known = (
        WELL_KEYS
        if well is not None
        else STUDY_KEYS | {k: v for k, v in WELL_KEYS.items() if k not in _OF_ONE_WELL}
    )
    values = {}
    for name, value in table.items():
        place = key_path(well, name)
        if name not in known:
            faults.append(f"{place}: {_why_unknown(name, value, well, known)}")
            continue
        try:
            values[name] = known[name].check(value)
        except WrongFormError:
            faults.append(f"{place}: this must be {known[name].form}, as in {name} = {known[name].example}")
        except PetrokitError as error:
            faults.append(f"{place}: {error}")
    return values


def key_path(well: str | None, key: str = "") -> str:
    """Where a key is, as TOML spells it: wells."A-1".logs."""
    return ".".join([*([] if well is None else ["wells", quoted(well)]), *([as_key(key)] if key else [])])


def _why_unknown(name: str, value: Any, well: str | None, known: Mapping[str, Key]) -> str:
    if well is None and name in _OF_ONE_WELL:
        return 'logs belong to one well. Put the line under a heading such as [wells."A-1"].'
    if well is not None and name == "name":
        return "a well's name is its heading. Change that, or move this line above the first well."
    if well is not None and name in (*STUDY_KEYS, "format"):
        return "this is for the whole study. Move the line above the first well."
    if well is not None and isinstance(value, dict) and "logs" in value:
        return f"a name with a point in it needs quotes. Write [wells.{quoted(f'{well}.{name}')}]."
    if name.casefold() in _MEANT:
        return f"a study has no such key. Write {_MEANT[name.casefold()]}"
    choices = [*known, *(["format", "wells"] if well is None else [])]
    advice = did_you_mean(name, choices) if nearest(name, choices) else f" The keys are: {listing(choices)}."
    return f"a study has no such key.{advice}"
