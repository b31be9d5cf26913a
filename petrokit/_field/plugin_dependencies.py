"""The files that code stands on: installed packages, the modules that a plugin imports, and what it reads."""

import ast
import contextlib
import importlib.util
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from functools import cache
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any

from petrokit._field.digests import digest_of, file_digest

_CODE = (".py", ".toml", ".lark", ".css")
_opened: ContextVar[set[str] | None] = ContextVar("opened", default=None)


@cache
def installed_packages() -> dict[str, list[Path]]:
    """Where petrokit and each installed plugin are. None is imported."""
    from importlib.metadata import entry_points

    points = entry_points()
    groups = ("petrokit.models", "petrokit.families")
    names = {point.module.partition(".")[0] for group in groups for point in points.select(group=group)}
    return {name: _places(name, sys.path) for name in sorted({"petrokit", *names})}


def installed_code() -> dict[str, str]:
    """A digest of each of those packages as it is on disk now. It is the same wherever that is installed."""
    return {
        name: digest_of([(file.name, file_digest(file)) for file in _files_in(places, _CODE)])
        for name, places in installed_packages().items()
    }


def _places(name: str, search: list[str]) -> list[Path]:
    """The file or folders of a top-level module."""
    try:
        # The second finds a package that is installed as editable.
        spec = PathFinder.find_spec(name, search) or importlib.util.find_spec(name)
    except (ImportError, ValueError):
        return []
    if spec is None:
        return []
    places = spec.submodule_search_locations or ([spec.origin] if spec.has_location and spec.origin else [])
    return [Path(place).resolve() for place in places]


def _files_in(places: Iterable[Path], suffixes: tuple[str, ...]) -> list[Path]:
    files = [file for place in places for file in (place.rglob("*") if place.is_dir() else [place])]
    return sorted((file for file in files if file.suffix in suffixes), key=Path.as_posix)


@cache
def _system_folders() -> list[Path]:
    return [Path(folder).resolve() for folder in (sysconfig.get_path("stdlib"), "/proc", "/sys", "/dev")]


def _is_the_users(path: Path) -> bool:
    """Whether it is neither Python's, nor a library's, nor code that `installed_code` covers."""
    if any(path.is_relative_to(place) for places in installed_packages().values() for place in places):
        return path.is_file() and path.suffix not in _CODE  # a plugin's own data
    in_library = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return not in_library and not any(map(path.is_relative_to, _system_folders()))


def with_their_imports(files: Iterable[Path]) -> set[Path]:
    """These source files, and those of the user's own modules that they import, however indirectly."""
    found, names = set(files), {"__main__", *sys.stdlib_module_names}
    search = [*sys.path, *(str(file.parent) for file in found)]
    waiting = list(found)
    while waiting:
        new = set(_imported_names(waiting.pop())) - names
        names |= new
        places = [place for name in new for place in _places(name, search) if _is_the_users(place)]
        more = set(_files_in(places, (".py",))) - found
        found |= more
        waiting += more
    return found


def _imported_names(file: Path) -> Iterator[str]:
    with contextlib.suppress(OSError, SyntaxError, ValueError):  # importing it will say what is wrong
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
                yield node.module.partition(".")[0]


def drop_stale_bytecode(source: Path) -> None:
    """Python trusts its cache if the source has the same size and second, and so can miss a quick edit."""
    with contextlib.suppress(OSError):
        cached = Path(importlib.util.cache_from_source(str(source)))
        if cached.stat().st_mtime_ns <= source.stat().st_mtime_ns:
            cached.unlink()


@contextlib.contextmanager
def noting_reads(files: dict[Path, str | None]) -> Iterator[None]:
    """Adds to `files` each of the user's that this thread opens to read, or tries to, with its digest."""
    _listen()
    opened: set[str] = set()
    token = _opened.set(opened)
    try:
        yield
    finally:
        _opened.reset(token)
        for name in opened:
            with contextlib.suppress(ValueError):  # it is no cached module
                name = importlib.util.source_from_cache(name) if name.endswith(".pyc") else name
            path = Path(name)
            if path not in files and _is_the_users(path.resolve()) and not path.is_dir():
                files[path] = file_digest(path)


@cache
def _listen() -> None:
    """Python announces every file that it opens, whichever library asks. A hook cannot be taken out again."""

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "sqlite3.connect") or (opened := _opened.get()) is None:
            return
        is_written = event == "open" and arguments[2] & (os.O_WRONLY | os.O_CREAT)
        if not is_written and isinstance(arguments[0], str | bytes | os.PathLike):
            with contextlib.suppress(OSError):  # the current folder may be gone
                opened.add(str(Path(os.fsdecode(arguments[0])).absolute()))

    sys.addaudithook(hook)
