"""Naming a new file in a study, and writing a study for wells that were opened without one."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from petrokit._base.errors import import_extra
from petrokit._study import WellSource
from petrokit._study.source import overridden
from petrokit._study.study import FORMAT


def with_keys(text: str, well: str | None, keys: Mapping[str, Any]) -> str:
    """The study with these keys set, under a well or at the top. Its comments and layout stay."""
    tomlkit = import_extra("tomlkit", "workbench", "The workbench")
    document = tomlkit.parse(text)
    table = document if well is None else document["wells"][well]
    for key, value in keys.items():
        if isinstance(value, Mapping):  # its entries join those that are there
            table.setdefault(key, tomlkit.inline_table())
            table[key].update(value)
        else:
            table[key] = value
    return str(tomlkit.dumps(document))


def relative(path: Path, folder: Path) -> str:
    """A path as a study in this folder names it."""
    try:
        return Path(os.path.relpath(path, folder)).as_posix()
    except ValueError:  # it is on another drive
        return path.as_posix()


def new_study(
    folder: Path,
    files: Mapping[str, Path | None],
    wells: Iterable[tuple[str, WellSource]],
    mapping: Mapping[str, str],
) -> str:
    """A study that reads each named well as it is being read now. `files` are the keys at its top."""
    tomlkit = import_extra("tomlkit", "workbench", "The workbench")

    def spelled(value: Any) -> Any:
        if isinstance(value, Mapping):
            table = tomlkit.inline_table()
            table.update({key: spelled(item) for key, item in value.items()})
            return table
        if isinstance(value, list | tuple):
            return [spelled(item) for item in value]
        return relative(value, folder) if isinstance(value, Path) else value

    def table_of(source: WellSource) -> dict[str, Any]:
        options = {key: value for key, value in source.options.items() if key not in ("name", "merge")}
        keys = {"logs": [source.logs, *source.options.get("merge", ())], **options}
        keys["map"] = overridden(source.mapping, mapping)
        return {key: spelled(value) for key, value in keys.items() if value and value != [None]}

    top = {key: spelled(path) for key, path in files.items() if path is not None}
    return str(
        tomlkit.dumps({"format": FORMAT, **top, "wells": {name: table_of(source) for name, source in wells}})
    )
