"""The wells of a run: finding their files, naming their outputs, and reading each with what belongs to it."""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs

from petrokit._base.errors import FileError, PetrokitError, collect_warnings
from petrokit._base.output import PathLike
from petrokit._files import read, read_survey, read_table
from petrokit._files.assembly.well_rows import names_its_wells
from petrokit._files.formats import read_frames
from petrokit._files.frame import Options
from petrokit._objects.well import Well
from petrokit._units.quantity import Q

STEM = "{stem}"
_IN_FOLDERS = (".las", ".dlis", ".lis")
# Windows keeps these names for devices, and `report` is the field's own.
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|report)", re.IGNORECASE)

WellSource = Path | Well | None  # None where a run has only a survey and tables


def find_wells(given: PathLike | Well | Iterable[PathLike | Well]) -> list[WellSource]:
    """Files, the LAS, DLIS and LIS files in folders, and patterns, which Windows shells do not expand."""
    found: dict[Any, WellSource] = {}
    for item in [given] if isinstance(given, str | os.PathLike | Well) else given:
        for source in [item] if isinstance(item, Well) else _files(Path(item)):
            found.setdefault(source if isinstance(source, Well) else source.resolve(), source)
    return list(found.values())


def _files(path: Path) -> list[Path]:
    if path.is_dir():
        files = [
            file for file in path.iterdir() if file.suffix.lower() in _IN_FOLDERS and file.name[0] != "."
        ]
        if not files:
            raise FileError(
                f"{path} has no LAS, DLIS or LIS file. For others, give a pattern: {path / '*.csv'}"
            )
        return sorted(files)
    if path.exists() or not re.search(r"[*?\[]", str(path)):
        return [path]
    files = [Path(name) for name in glob.glob(str(path), recursive=True)]  # noqa: PTH207
    if not (files := [file for file in files if file.is_file()]):
        raise FileError(f"No file matches {path}.")
    return sorted(files)


def output_stems(sources: Iterable[WellSource], reading: "ReadOptions") -> list[str]:
    """A name for each well's files that no other has, even where case is ignored."""
    stems: dict[str, str] = {}
    for source in sources:
        name = reading.title if source is None else source.name if isinstance(source, Well) else source.stem
        first = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name).strip(" .")[:120] or "well"
        first = stem = f"{first}_well" if _RESERVED.fullmatch(first) else first
        number = 1
        while stem.casefold() in stems:
            number += 1
            stem = f"{first}_{number}"
        stems[stem.casefold()] = stem
    return list(stems.values())


def refuse_to_overwrite(path: Path, inputs: frozenset[Path]) -> None:
    """Raises if the output `path` is one of the run's inputs."""
    # samefile settles what a name cannot, on file systems that ignore case.
    alike = (other for other in inputs if other.name.casefold() == path.resolve().name.casefold())
    if path.exists() and any(other.exists() and path.samefile(other) for other in alike):
        raise FileError(f"{path} is an input, and would be overwritten. Choose another folder with -o.")


@attrs.frozen
class ReadOptions:
    """The arguments of `read`. In a path, {stem} stands for the well file's name without its extension."""

    options: Mapping[str, Any]

    @property
    def title(self) -> str:
        """The name of a well with no log file: the one given, or that of its survey's or table's file."""
        named = next(self.files(None), None)
        return str(self.options.get("name") or (named.stem.removesuffix("_survey") if named else "well"))

    @property
    def is_all_files(self) -> bool:
        """Whether nothing is given as an object, whose contents a later run could not recognise."""
        options = self._options_for(None)
        items = [options["survey"], options["tops"], *options["merge"], *options["tables"].values()]
        return all(isinstance(item, Path | None) for item in items)

    def absolute(self) -> "ReadOptions":
        """For workers, which may start in another folder."""
        return ReadOptions(self._with_paths(lambda path: Path(path).absolute()))

    def _with_paths(self, change: Any) -> dict[str, Any]:
        """The options, with `change` applied to every path among them."""

        def changed(item: Any) -> Any:
            return change(item) if isinstance(item, str | os.PathLike) else item

        options = dict(self.options)
        merge = options.get("merge") or ()
        options["merge"] = [
            changed(item) for item in ([merge] if isinstance(merge, str | os.PathLike | Well) else merge)
        ]
        options["tables"] = {name: changed(item) for name, item in (options.get("tables") or {}).items()}
        return options | {key: changed(options.get(key)) for key in ("tops", "survey")}

    def _options_for(self, source: WellSource) -> dict[str, Any]:
        stem = source.stem if isinstance(source, Path) else STEM
        return self._with_paths(lambda path: Path(str(path).replace(STEM, stem)))

    def files(self, source: WellSource) -> Iterator[Path]:
        """Every file that reading this well opens."""
        options = self._options_for(source)
        items = [source, options["survey"], options["tops"], *options["merge"], *options["tables"].values()]
        return (item for item in items if isinstance(item, Path))

    def well(self, source: WellSource) -> Well:
        """Reads the well, with its tops, survey and tables."""
        options = self._options_for(source)
        if isinstance(source, Path):
            return read(source, **options)
        unit = options.pop("depth_unit", None)
        if isinstance(source, Well) and any(options.values()):
            raise PetrokitError("Tops, surveys, tables and units are read with files. Give a Well its own.")
        well = self._without_logs(options) if source is None else source
        return well if unit is None else well.to(unit)

    def _without_logs(self, options: Mapping[str, Any]) -> Well:
        """A well of only a survey and tables, as a VSP or a well test needs."""
        for key, flag in (("tops", "--tops"), ("merge", "--with")):
            if options[key]:
                raise PetrokitError(f"{flag} needs a well's log file. Give one after the script.")
        survey, units = options["survey"], options.get("units") or {}
        kept = {key: options[key] for key in ("decimal", "skip_bad_rows") if options.get(key)}
        own = {name: unit for name, unit in units.items() if name.upper() in ("MD", "INC", "AZI")}
        with collect_warnings() as said:
            if isinstance(survey, Path):
                survey = read_survey(survey, datum=options.get("datum"), units=own)
            tables = {}
            for name, table in options["tables"].items():
                stated = {key.removeprefix(f"{name}."): unit for key, unit in units.items() if key not in own}
                tables[name] = read_table(table, units=stated, **kept) if isinstance(table, Path) else table
        return Well(self.title, Q([], "m"), survey=survey, tables=tables, warnings=said)

    def check_shared(self) -> None:
        """For a run on many wells: refuses a file that does not say whose it is, and so would go to all."""
        options = self._options_for(None)
        if options.get("name"):
            raise PetrokitError(
                "--name renames one well, and this run has several. Rename it first: "
                "petrokit convert OLD.las NEW.las --name NAME"
            )
        named = [("--tops", options["tops"]), ("--survey", options["survey"])]
        named += [("--table", table) for table in options["tables"].values()]
        for flag, path in [*named, *(("--with", item) for item in options["merge"])]:
            if path is None or STEM in str(path):
                continue
            with collect_warnings():
                frames = read_frames(path, Options(ragged=True)) if isinstance(path, Path) else []
            if not any(map(names_its_wells, frames)):
                raise PetrokitError(
                    f"{path}, given with {flag}, does not say which well it is for, and there are several. "
                    f'Give it a column called WELL, or name a file for each well: "{STEM}_more.csv".'
                )
