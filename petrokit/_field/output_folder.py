"""The output folder. Nothing else writes, replaces or removes a file in it.

A well's files are written aside, and then moved in together with a `Record` of them. By that record a later
run knows which files are its own to replace, and which wells it can skip.
"""

import contextlib
import itertools
import re
import shutil
import uuid
from collections.abc import Callable, Collection, Iterable, Iterator
from pathlib import Path

import attrs

from petrokit._base.errors import FileError, warn
from petrokit._base.names import counted, listing
from petrokit._field.digests import file_digest
from petrokit._field.folder_lock import locked
from petrokit._field.output_records import Record, read_record

PRIVATE = ".petrokit"
REPORT = "report"  # the stem of report.csv and report.html, which no well may have
# Release 0.1 kept no record of its reports, nor of a well that had failed since. Such files are known by
# their first lines.
_MARKS = {
    ".csv": re.compile(rb"\A(\xef\xbb\xbf)?well,zone,name,value,unit\r?\n"),
    ".html": re.compile(rb"\A<!DOCTYPE html>.*? petrokit \d", re.DOTALL),
    ".las": re.compile(rb"# Written by petrokit\r?\n.*?\nProvenance of ", re.DOTALL),
}


def page_name(stem: str) -> str:
    """Where a well's page waits to be put into report.html."""
    return f"{PRIVATE}/{stem}.html"


def extract_name(stem: str) -> str:
    """Where its part of the report's correlation panel waits."""
    return f"{PRIVATE}/{stem}.panel"


@attrs.frozen(kw_only=True)
class OutputFolder:
    """Got from `claimed`, and good only within it. It is small, and is sent to the workers."""

    path: Path
    inputs: frozenset[str]  # the names, in lower case, of the run's own inputs that are in the folder
    token: str  # the run's; a process may write only while it sees this in the folder
    lacks_records: bool  # it has been run into, by release 0.1 or before its hidden folder was lost
    reports: tuple[str, ...] = ()  # an earlier run's, to go as soon as they are untrue

    def record(self, stem: str) -> Record:
        return read_record(self._record_path(stem))

    def _record_path(self, stem: str) -> Path:
        return self.path / PRIVATE / f"{stem}.json"

    @property
    def _workplace(self) -> Path:
        return self.path / PRIVATE / f"{self.token}.running"

    def require_access(self) -> None:
        if not self._workplace.is_dir():
            raise FileError(
                f"The worker does not see the folder {self.path} that this run writes to, or another run has "
                "taken it over. On a cluster, all machines must share a file system at the same paths."
            )

    def is_intact(self, record: Record) -> bool:
        """Whether the files are all here, as they were written."""
        return all(file_digest(self.path / name) == digest for name, digest in record.files.items())

    def withdraw(self, stem: str, record: Record) -> None:
        """The well is about to be run again. If that fails, no later run may skip it."""
        if record.key:
            attrs.evolve(record, key=None, summary=None).write(self._record_path(stem))

    def missing(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if not (self.path / name).is_file()]

    @contextlib.contextmanager
    def staging(self) -> Iterator[Path]:
        """An empty stand-in for the folder, in which to write one stem's files before `commit`."""
        self.require_access()
        place = self._workplace / uuid.uuid4().hex[:12]
        place.mkdir()
        try:
            yield place
        finally:
            shutil.rmtree(place, ignore_errors=True)

    def commit(self, stem: str, staged: Path, record: Record) -> list[str]:
        """Moves the staged files in, and takes out those that they make obsolete. Gives their names."""
        self.require_access()
        earlier = self.record(stem)
        files = {
            file.relative_to(staged).as_posix(): file_digest(file)
            for file in sorted(staged.rglob("*"))
            if file.is_file()
        }
        edited = [name for name, new in files.items() if self._needs_keeping(name, earlier, new)]
        try:
            for name in self.reports:
                (self.path / name).unlink(missing_ok=True)
            for name in edited:
                self._set_aside(name)
            older = self._remove_obsolete(earlier, files, is_same_script=earlier.script == record.script)
            # The record goes first: if the run is killed here, it still says whose the files are.
            attrs.evolve(record, files=files, older=older).write(self._record_path(stem))
            for name in files:
                (staged / name).replace(self.path / name)
        except OSError as error:
            raise FileError(
                f"Cannot replace {error.filename2 or error.filename}: {error.strerror or error}. "
                "Close it if another program has it open, or choose another place."
            ) from error
        return list(files)

    def _remove_obsolete(
        self, earlier: Record, files: Collection[str], is_same_script: bool
    ) -> dict[str, str | None]:
        """Removes what the script no longer writes. Gives what stays: another script's fit may be wanted."""
        older = {}
        for name, digest in earlier.owned.items():
            if name in files or not (self.path / name).is_file():
                continue
            is_obsolete = is_same_script and name in earlier.files and name.casefold() not in self.inputs
            if name.startswith(f"{PRIVATE}/") or (is_obsolete and file_digest(self.path / name) == digest):
                (self.path / name).unlink()
            else:
                older[name] = digest
        return older

    def _needs_keeping(self, name: str, record: Record, new: str | None = None) -> bool:
        """Whether the file of this name is an output that may have been edited. Raises if it is no output."""
        path = self.path / name
        if name.startswith(f"{PRIVATE}/") or not path.exists():
            return False
        self._require_ours(name, record)
        digest = file_digest(path)
        return digest is None or digest not in (record.owned.get(name), new)

    def _require_ours(self, name: str, record: Record) -> None:
        path = self.path / name
        if name.casefold() in self.inputs:
            raise FileError(f"{path} is an input, and would be overwritten. Choose another folder with -o.")
        if not path.is_file() or not (name in record.owned or record.is_damaged or self._looks_ours(path)):
            raise FileError(
                f"{path} was not written by a run of petrokit, and would be overwritten. "
                "Move it, or choose another folder with -o."
            )

    def _looks_ours(self, path: Path) -> bool:
        """For a file with no record, in a folder that has been run into. It is kept if it differs."""
        is_of_a_result = path.suffix in (".csv", ".pk") and path.stem != REPORT
        return self.lacks_records and (is_of_a_result or _has_mark(path))

    def _set_aside(self, name: str) -> None:
        # Its extension changes, so that no later run takes it for a well.
        others = (self.path / f"{name}.kept{number or ''}" for number in itertools.count())
        kept = next(other for other in others if not other.exists())
        (self.path / name).rename(kept)
        warn(f"{name} in the output folder may have been edited, so it is kept as {kept.name}.")

    def leftovers(self, stems: Collection[str], failed: Collection[str], settings: str | None) -> list[str]:
        """A warning of earlier runs' files that could pass for this one's. `stems` are the wells it wrote."""
        names = []
        for stem in sorted(path.stem for path in (self.path / PRIVATE).glob("*.json")):
            record = self.record(stem)
            is_alike = settings is not None and record.settings == settings and stem not in failed
            own = record.older if stem in stems or is_alike else record.owned
            if stem != REPORT and not any(name.casefold() in self.inputs for name in own):
                names += [n for n in own if not n.startswith(f"{PRIVATE}/") and (self.path / n).is_file()]
        if not names:
            return []
        names.sort(key=lambda name: not name.endswith(".las"))
        return [
            f"{self.path.name} also holds {counted(len(names), 'file')} of earlier runs, which this run and "
            f"its report do not match: {listing(names, 6)}. Delete those, or use a new folder."
        ]


def _has_mark(path: Path) -> bool:
    if path.suffix not in _MARKS or not path.is_file():
        return False
    with path.open("rb") as stream:
        return _MARKS[path.suffix].search(stream.read(1_000_000)) is not None


@contextlib.contextmanager
def claimed(path: Path, inputs: Iterable[Path], stems: Iterable[str], html: bool) -> Iterator[OutputFolder]:
    """The folder, for this run alone. Raises, before anything is written, if a user's file is in the way."""
    if path.exists() and not path.is_dir():
        raise FileError(f"{path} is a file. The outputs go in a folder.")
    private = path / PRIVATE
    with contextlib.ExitStack() as stack:
        for made in (folder for folder in (*reversed(private.parents), private) if not folder.exists()):
            stack.callback(_quietly, made.rmdir)  # a run that wrote nothing leaves nothing
        try:
            private.mkdir(parents=True, exist_ok=True)
            if not stack.enter_context(locked(private / "lock")):
                raise FileError(f"Another run is writing to {path}. Wait for it, or choose another folder.")
            folder = OutputFolder(
                path=path,
                inputs=_names_in(path, inputs),
                token=uuid.uuid4().hex[:12],
                lacks_records=_has_mark(path / "report.csv") and not (private / f"{REPORT}.json").exists(),
            )
            _clear_killed_runs(path)
            folder._workplace.mkdir()
        except OSError as error:
            raise FileError(
                f"Cannot write to {path}: {error.strerror or error}. Choose another place."
            ) from error
        stack.callback(shutil.rmtree, folder._workplace, ignore_errors=True)
        for stem in stems:
            if (path / f"{stem}.las").exists():
                folder._require_ours(f"{stem}.las", folder.record(stem))
        yield attrs.evolve(folder, reports=_earlier_reports(folder, html))


def _earlier_reports(folder: OutputFolder, html: bool) -> tuple[str, ...]:
    """Those that are there to be replaced. One that has been edited is set aside now."""
    record, found = folder.record(REPORT), []
    for name in ("report.csv", "report.html"):
        path = folder.path / name
        is_ours = name.casefold() not in folder.inputs and (name in record.owned or _has_mark(path))
        if not path.exists() or (name == "report.html" and not html and not is_ours):
            continue
        folder._require_ours(name, record)
        is_of_release_0_1 = not record.owned and any((folder.path / PRIVATE).glob("*.json"))
        if not is_of_release_0_1 and folder._needs_keeping(name, record):
            folder._set_aside(name)
        else:
            found.append(name)
    return tuple(found)


def _names_in(folder: Path, files: Iterable[Path]) -> frozenset[str]:
    # samefile settles what a name cannot, on file systems that ignore case.
    existing = (path for file in files if file.exists() for path in {file.absolute(), file.resolve()})
    return frozenset(path.name.casefold() for path in existing if path.parent.samefile(folder))


def _clear_killed_runs(path: Path) -> None:
    """Removes their half-written files. A worker of theirs that is still going can then write no more."""
    for workplace in (path / PRIVATE).glob("*.running"):
        shutil.rmtree(workplace, ignore_errors=True)
    for place in (path, path / PRIVATE):
        for leftover in place.glob(".*.????????.partial"):
            _quietly(leftover.unlink)


def _quietly(remove: Callable[[], None]) -> None:
    with contextlib.suppress(OSError):
        remove()
