"""One run at a time in a folder. The system holds the lock, so a run that is killed leaves none behind."""

import contextlib
import errno
import os
import sys
from collections.abc import Iterator
from pathlib import Path

_HELD = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)


@contextlib.contextmanager
def locked(path: Path) -> Iterator[bool]:
    """Gives False if another run, in any process or thread, holds the file. The holder removes it."""
    with path.open("ab") as stream:
        is_ours = _take(stream.fileno()) and _is_still_there(stream.fileno(), path)
        try:
            yield is_ours
        finally:
            if is_ours:
                if sys.platform == "win32":
                    stream.close()  # Windows removes no file that is open
                with contextlib.suppress(OSError):
                    path.unlink()


def _take(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Some network drives have no locks. There the later run wins, and the earlier fails by its token.
        return error.errno not in _HELD
    return True


def _is_still_there(descriptor: int, path: Path) -> bool:
    """The last holder may have removed the file between our opening it and our locking it."""
    try:
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except OSError:
        return False
