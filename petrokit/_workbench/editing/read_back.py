"""Tables come in too many layouts to edit blind. So an edit is tried on a copy, with the usual reader."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from petrokit._base.errors import PetrokitError, collect_warnings

T = TypeVar("T")


class CannotRewrite(Exception):
    """The file cannot take the edit faithfully. The message says why, to follow the file's name."""


def read_as(name: str, text: str, reader: Callable[[Path], T]) -> T | None:
    """What the reader makes of a file with this name and text. None if it refuses it."""
    with tempfile.TemporaryDirectory() as folder, collect_warnings():
        path = Path(folder) / name
        path.write_bytes(text.encode("utf-8"))
        try:
            return reader(path)
        except PetrokitError:
            return None
