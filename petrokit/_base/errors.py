"""petrokit's errors and warnings."""

import importlib
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType


class PetrokitError(ValueError):
    """Bad input. The message names the cause and the fix."""


class UnitError(PetrokitError):
    """A unit is missing, unknown, or of the wrong kind."""


class FileError(PetrokitError):
    """A file cannot be read or written."""


class ScriptError(PetrokitError):
    """A script is wrong. The message shows every fault with its line."""


class NotFoundError(PetrokitError, KeyError):
    """No curve, zone, column or table has this name."""

    def __str__(self) -> str:
        return str(self.args[0])  # KeyError would quote it


class PetrokitWarning(UserWarning):
    """Something doubtful that did not stop the work."""


_INSIDE = ("petrokit", "contextlib", "functools")
_collector: ContextVar[list[str] | None] = ContextVar("collector", default=None)


def warn(message: str) -> None:
    """Tell the user of a doubt: in a script's report if one is running, else as a `PetrokitWarning`."""
    collected = _collector.get()
    if collected is None:
        warnings.warn(message, PetrokitWarning, stacklevel=_first_frame_outside())
    elif message not in collected:
        collected.append(message)


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Gather what `warn` is told instead of showing it. Unlike `catch_warnings`, safe among threads."""
    collected: list[str] = []
    token = _collector.set(collected)
    try:
        yield collected
    finally:
        _collector.reset(token)


def _first_frame_outside() -> int:
    """The `stacklevel` at which a warning points at the user's own line, not into petrokit."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(_INSIDE):
        level, frame = level + 1, frame.f_back
    return level


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise PetrokitError(
            f"{purpose} needs {module.partition('.')[0]}, which is not installed. "
            f'In the petrokit folder, run: python -m pip install ".[{extra}]"'
        ) from error
