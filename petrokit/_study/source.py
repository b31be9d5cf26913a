"""A well that has not been read yet: its name, its files and how to read them."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._files import read, read_survey, read_table
from petrokit._objects.depth_grid import metres
from petrokit._objects.survey import Survey
from petrokit._objects.well import Well
from petrokit._units.quantity import Q

STEM = "{stem}"  # in a path, stands for the name of the well's log file without its extension


@attrs.frozen
class WellSource:
    """Small and picklable, so that a worker can be sent it and read the well there.

    `name` is what the study or the table calls the well; a well that is only a file has that file's name
    until it is read. `logs` is None where there are only a survey and tables. `options` are the arguments
    of `read`, `mapping` is the study's `map`, and `stem` names the well's output files.
    """

    name: str
    logs: Path | Well | None
    options: Mapping[str, Any] = attrs.field(factory=dict)
    mapping: Mapping[str, str] = attrs.field(factory=dict)
    stem: str = ""
    wellhead: tuple[str, str] | None = None  # its map coordinates X and Y, as the study gives them
    is_vertical: bool = False  # the study says so, in place of a survey

    def files(self) -> list[Path]:
        """Every file that reading this well opens."""
        return [item for item in (self.logs, *companions(self.options)) if isinstance(item, Path)]

    @property
    def is_all_files(self) -> bool:
        """Whether nothing is given as an object, whose contents a later run could not recognise."""
        return all(isinstance(item, Path | None) for item in (self.logs, *companions(self.options)))

    @property
    def key(self) -> str:
        """All that the well depends on beside its files' contents. It survives moving the folder."""
        logs = self.logs.name if isinstance(self.logs, Path) else None
        options = with_paths(self.options, lambda path: path.name)
        return repr(
            (self.name, logs, sorted(options.items()), sorted(self.mapping.items()), self.is_vertical)
        )

    def mapping_with(self, given: Mapping[str, str]) -> dict[str, str]:
        """The study's `map` for this well, overridden by that of the command."""
        return overridden(self.mapping, given)

    def read(self) -> Well:
        """The well with its tops, survey and tables. Give a script `mapping` along with it."""
        if isinstance(self.logs, Path):
            return self._read_vertical(self.logs) if self.is_vertical else read(self.logs, **self.options)
        options = dict(self.options)
        unit = options.pop("depth_unit", None)
        if self.logs is not None and any(options.values()):
            raise PetrokitError("Tops, surveys, tables and units are read with files. Give a Well its own.")
        well = self._without_logs() if self.logs is None else self.logs
        return well if unit is None else well.to(unit)

    def read_mapped(self) -> Well:
        """The well with each mapped curve under its new name too, for work that has no script."""
        if not self.mapping:
            return self.read()
        from petrokit._language.script import mapped

        well = self.read()
        tables = {name: well.tables[own] for name, own in self.mapping.items() if own in well.tables}
        return mapped(well, self.mapping).with_tables(**tables)

    def _read_vertical(self, logs: Path) -> Well:
        """With a straight path down past its logs and zones, unless it has a survey after all."""
        if "survey" in self.options:
            return read(logs, **self.options)
        options = dict(self.options)
        datum = options.pop("datum", None)
        well = read(logs, **options)
        if well.survey is not None:
            return well if datum is None else well.with_survey(well.survey.with_datum(datum))
        depths = np.r_[0, 1, metres(well.depth), [zone.base.m_as("m") for zone in well.zones.values()]]
        ends = Q([depths.min(), depths.max()], "m").to(well.depth.unit)
        return well.with_survey(Survey(ends, [0, 0], [0, 0], datum=datum))

    def _without_logs(self) -> Well:
        """A well of only a survey and tables, as a VSP or a well test needs."""
        options = self.options
        for key, flag in (("tops", "--tops"), ("merge", "--with"), ("splice", "--splice")):
            if options.get(key):
                raise PetrokitError(f"{flag} needs a well's log file. Give one after the script.")
        survey, units = options.get("survey"), options.get("units") or {}
        kept = {key: options[key] for key in ("decimal", "skip_bad_rows") if options.get(key)}
        own = {name: unit for name, unit in units.items() if name.upper() in ("MD", "INC", "AZI")}
        with collect_warnings() as said:
            if isinstance(survey, Path):
                survey = read_survey(survey, datum=options.get("datum"), units=own)
            tables = {}
            for name, table in (options.get("tables") or {}).items():
                stated = {key.removeprefix(f"{name}."): unit for key, unit in units.items() if key not in own}
                tables[name] = read_table(table, units=stated, **kept) if isinstance(table, Path) else table
        return Well(self.name, Q([], "m"), survey=survey, tables=tables, warnings=said)


def companions(options: Mapping[str, Any]) -> list[Any]:
    """What is read with a well's logs: files, or objects from a program."""
    tables = options.get("tables") or {}
    logs = [*options.get("splice", ()), *options.get("merge", ())]
    items = [options.get("survey"), options.get("tops"), *logs, *tables.values()]
    return [item for item in items if item is not None]


def with_paths(options: Mapping[str, Any], change: Callable[[Path], Any]) -> dict[str, Any]:
    """The options that are set, with `change` applied to every path among them."""

    def changed(item: Any) -> Any:
        return change(Path(item)) if isinstance(item, str | os.PathLike) else item

    def each_changed(given: Any) -> list[Any]:
        return [
            changed(item)
            for item in ([given] if isinstance(given, str | os.PathLike | Well) else given or ())
        ]

    result = {
        **options,
        **{key: each_changed(options.get(key)) for key in ("merge", "splice")},
        "tables": {name: changed(item) for name, item in (options.get("tables") or {}).items()},
        **{key: changed(options.get(key)) for key in ("tops", "survey")},
    }
    return {key: value for key, value in result.items() if _is_set(value)}


def _is_set(value: Any) -> bool:
    return bool(value) if isinstance(value, bool | list | tuple | dict) else value is not None


def overridden(general: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """Both tables as one. `own` wins where both have a name, whatever its case."""
    taken = {name.casefold() for name in own}
    return {name: value for name, value in general.items() if name.casefold() not in taken} | dict(own)
