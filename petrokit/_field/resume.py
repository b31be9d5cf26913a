"""Resuming: a rerun skips the wells that are finished and unchanged.

For each well, the output folder's `.petrokit/` keeps its page of the report and a record. The record holds a
key made from the settings and the well's files, the size and time of each output and of each source file in
use, and the well's summary. A well is skipped only if all of these still agree.
"""

import contextlib
import hashlib
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from petrokit._base.output import write_text
from petrokit._field.well_files import ReadOptions, WellSource
from petrokit._models.registry import REGISTRY, plugin_folders

FOLDER = ".petrokit"


def page_path(folder: Path, stem: str) -> Path:
    """Where a well's page waits to be put into report.html."""
    return folder / FOLDER / f"{stem}.html"


def _record_path(folder: Path, stem: str) -> Path:
    return folder / FOLDER / f"{stem}.json"


def digest_of(*parts: object, files: Iterable[Path] = ()) -> str | None:
    """A digest of the parts' reprs and the files' contents.

    None where a file cannot be read; whoever needs that file then says why.
    """
    digest = hashlib.sha256(repr(parts).encode("utf-8", "replace"))
    try:
        for path in files:
            with path.open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
    except OSError:
        return None
    return digest.hexdigest()


def well_key(digest: str | None, source: WellSource, reading: ReadOptions) -> str | None:
    """Changes with the run's settings and with the well's files. None where the well is not from a file."""
    if digest is None or not isinstance(source, Path | None):
        return None
    return digest_of(digest, source and source.name, files=reading.files(source))


def _sizes_and_times(paths: Iterable[Path | str]) -> dict[str, list[int]]:
    found = {str(path): Path(path).stat() for path in paths}
    return {path: [status.st_size, status.st_mtime_ns] for path, status in found.items()}


def _source_files() -> list[str]:
    """The source files of petrokit and the plugins in use: editing a model must not leave stale results."""
    packages = {"petrokit", *REGISTRY.packages()}
    for folder in plugin_folders():
        packages.update(path.name.removesuffix(".py") for path in folder.iterdir())
    modules = [module for name, module in list(sys.modules.items()) if name.partition(".")[0] in packages]
    return [
        file for module in modules if (file := getattr(module, "__file__", None)) and Path(file).is_file()
    ]


def record_finished(
    folder: Path, stem: str, key: str | None, written: list[Path], summary: dict[str, Any]
) -> None:
    """Written last, so that it vouches for whole files only."""
    record = {
        "key": key,
        "written": _sizes_and_times(written),
        "code": _sizes_and_times(_source_files()),
        "summary": summary,
    }
    write_text(_record_path(folder, stem), json.dumps(record))


def _record(folder: Path, stem: str) -> Any:
    return json.loads(_record_path(folder, stem).read_text(encoding="utf-8"))


def finished_summary(folder: Path, stem: str, key: str) -> Any:
    """The summary that an earlier run recorded, or None if anything has changed or the record is damaged."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        record = _record(folder, stem)
        if record["key"] == key and all(
            _sizes_and_times(record[part]) == record[part] for part in ("written", "code")
        ):
            return record["summary"]
    return None


def discard_record(folder: Path, stem: str) -> None:
    """The well is about to be run again. If that fails, no record may vouch for its earlier files."""
    with contextlib.suppress(OSError):
        _record_path(folder, stem).unlink()


def remove_partial_files(folder: Path) -> None:
    """Removes the half-written files that a killed run left."""
    for place in (folder, folder / FOLDER):
        for leftover in place.glob(".*.????????.partial"):
            leftover.unlink(missing_ok=True)
