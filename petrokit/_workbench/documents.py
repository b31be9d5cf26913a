"""The text files that the workbench edits: whole-or-nothing saves, undo, and edits made elsewhere.

Every change is saved at once, so the files are always what the page shows. A file is written only if it
still holds what was last read from it.
"""

import os
import shutil
import time
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from petrokit._base.errors import FileError, PetrokitError
from petrokit._workbench.editing.encoding import decoded, encoded

_MOST_STEPS = 1000
_PAUSE = 2.0  # seconds without a key, after which typing starts a new step
TYPING = "typing"


class Conflict(PetrokitError):
    """A file changed since the text was read on which an edit rests. Nothing was written."""


class Step(NamedTuple):
    """One gesture's changes. None stands for a file that is not there."""

    label: str
    before: dict[Path, bytes | None]
    after: dict[Path, bytes | None]
    time: float


class Documents:
    def __init__(self) -> None:
        self._bytes: dict[Path, bytes | None] = {}
        self.saves: Counter[Path] = Counter()  # some disks keep times too coarsely to tell two saves apart
        self._done: list[Step] = []
        self._undone: list[Step] = []

    def text(self, path: Path) -> str:
        """From now on the file is watched. One that is not there is empty."""
        if path not in self._bytes:
            self._bytes[path] = _on_disk(path)
        return decoded(self._bytes[path] or b"")

    @property
    def next_undo(self) -> str | None:
        return self._done[-1].label if self._done else None

    @property
    def next_redo(self) -> str | None:
        return self._undone[-1].label if self._undone else None

    def refresh(self) -> list[Path]:
        """Takes up what other programs wrote, as a step that can be undone. Gives the files that changed."""
        found = {}
        for path, known in self._bytes.items():
            # Many editors save by moving the old file away first, so a missing file is no edit.
            with suppress(FileError):
                if (data := _on_disk(path)) is not None and data != known:
                    found[path] = data
        if found:
            self._record(f"the outside edit of {', '.join(path.name for path in found)}", dict(found))
        return list(found)

    def change(self, label: str, texts: Mapping[Path, str]) -> None:
        """Saves the files in order, as one step. If one cannot be saved, none is."""
        wanted: dict[Path, bytes | None] = {
            path: encoded(text, self._bytes[path] or b"")
            for path, text in texts.items()
            if text != self.text(path) or not path.exists()
        }
        if wanted:
            self._write(wanted)
            self._record(label, wanted)

    def undo(self) -> str:
        """Gives the label of the step that was undone."""
        if not self._done:
            raise PetrokitError("There is nothing to undo.")
        before = dict(reversed(self._done[-1].before.items()))
        self._write(before)
        self._bytes |= before
        self._undone.append(self._done.pop())
        return self._undone[-1].label

    def redo(self) -> str:
        if not self._undone:
            raise PetrokitError("There is nothing to redo.")
        self._write(self._undone[-1].after)
        self._bytes |= self._undone[-1].after
        self._done.append(self._undone.pop()._replace(time=-_PAUSE))
        return self._done[-1].label

    def _record(self, label: str, after: dict[Path, bytes | None]) -> None:
        step = Step(label, {path: self._bytes[path] for path in after}, after, time.monotonic())
        last = self._done[-1] if self._done and not self._undone else None
        if last and last.label == label == TYPING and step.time - last.time < _PAUSE:
            step = step._replace(before=step.before | self._done.pop().before, after=last.after | after)
        self._done = [*self._done[-_MOST_STEPS:], step]
        self._undone.clear()
        self._bytes |= after

    def _write(self, wanted: Mapping[Path, bytes | None]) -> None:
        for path in wanted:
            if _on_disk(path) not in (self._bytes[path], None):
                raise Conflict(f"{path.name} has just been changed by another program, so nothing was saved.")
        written: list[Path] = []
        try:
            for path, data in wanted.items():
                _save(path, data)
                written.append(path)
                self.saves[path] += 1
        except FileError:
            for path in written:
                with suppress(FileError):
                    _save(path, self._bytes[path])
            raise


def unused_path(path: Path) -> Path:
    """`path`, or if that is taken then the first of name_2, name_3 and so on that is not."""
    found, count = path, 1
    while os.path.lexists(found):
        count += 1
        found = path.with_name(f"{path.stem}_{count}{path.suffix}")
    return found


def save_as_new(path: Path, text: str) -> Path:
    """Writes the text under this name or a numbered one, never over a file. Gives the name."""
    path = unused_path(path)
    _save(path, encoded(text, b""))
    return path


def _on_disk(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as error:
        raise FileError(f"Cannot read {path}: {error.strerror or error}.") from None


def _save(path: Path, data: bytes | None) -> None:
    """Unlike an output, a user's own file keeps its permissions, and a link to it stays a link."""
    target = path.resolve()
    partial = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.partial")
    try:
        if data is None:
            target.unlink(missing_ok=True)
            return
        if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
            raise FileError(f"{path} is read-only, so it was not saved. Make it writable, or open a copy.")
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    except OSError as error:
        raise FileError(
            f"Cannot save {path}: {error.strerror or error}. Close it if another program has it open."
        ) from error
    finally:
        with suppress(OSError):
            partial.unlink()
