"""Outputs appear whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from petrokit._base.errors import FileError

PathLike = str | os.PathLike[str]


@contextmanager
def whole_file(path: PathLike) -> Iterator[IO[bytes]]:
    """Write beside `path`, and move the file into place only when the block ends well."""
    target = Path(path)
    partial = target.parent / f".{target.name[:100]}.{os.urandom(4).hex()}.partial"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("xb") as stream:
            yield stream
        partial.replace(target)
    except OSError as error:
        raise FileError(
            f"Cannot write {target}: {error.strerror or error}. "
            "Close it if another program has it open, or choose another place."
        ) from error
    finally:
        with suppress(OSError):
            partial.unlink()


def write_text(path: PathLike, text: str) -> None:
    """As UTF-8, with the same line ends on every system."""
    with whole_file(path) as stream:
        stream.write(text.encode("utf-8"))
