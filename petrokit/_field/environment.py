"""What a run's numbers depend on beside its script and its wells: plugins, families and code.

These belong to a whole process, and a notebook or a Dask worker outlives a run. So a run carries its
`Environment`, and puts it in force in whichever process is about to work for it.
"""

import contextlib
import importlib
import os
import sys
import threading
import uuid
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import attrs

from petrokit._base.errors import PetrokitError, warn
from petrokit._base.names import listing
from petrokit._base.output import PathLike
from petrokit._field import plugin_dependencies
from petrokit._field.digests import digest_of, file_digest
from petrokit._models import registry
from petrokit._models.known_formulas import FILE_NAME as FORMULAS
from petrokit._models.registry import REGISTRY
from petrokit._units.families import Family, added_families, set_added_families


@attrs.frozen(kw_only=True)
class Environment:
    """Made by `load` in the process that plans a run, and sent to its workers."""

    plugins: Mapping[Path, str | None]  # each file, and its digest
    modules: tuple[str, ...]  # of models that the calling program imported by itself
    families: Mapping[str, Family]  # those added to the built-in ones, by mnemonic
    code: Mapping[str, str]  # a digest of each installed package
    digest: str | None  # of all this; None where a later run could not recognise it
    has_local_models: bool  # the calling program declared some, which no other process can import
    identity: str
    planner: str  # the process that made it

    @staticmethod
    def load(plugins: PathLike | Iterable[PathLike] = ()) -> "Environment":
        """Runs the plugin files as they are now, and takes stock of this process."""
        given = [plugins] if isinstance(plugins, str | os.PathLike) else plugins
        files = {path: file_digest(path) for path in (Path(file).resolve() for file in given)}
        with _PROCESS.idle:
            _PROCESS.idle.wait_for(lambda: not _PROCESS.wells_running)
            _PROCESS.in_force = ""
            _PROCESS.clear_out(list(files), keeps_plugins=not files)
            _PROCESS.run_plugins(list(files))
            modules = _PROCESS.imported_by_the_program()
            sources = [Path(file) for name in modules if (file := _file_of(name))]
            program = {
                file: file_digest(file) for file in sorted(plugin_dependencies.with_their_imports(sources))
            }
            families, code = added_families(), plugin_dependencies.installed_code()
            edited = _PROCESS.edited_since_loaded({**code, **{str(k): v for k, v in program.items()}})
            has_local_models = "__main__" in REGISTRY.modules()
            described = {mnemonic: attrs.astuple(family) for mnemonic, family in sorted(families.items())}
            digest = digest_of(files, sorted(registry.plugin_files()), program, described, code)
            _PROCESS.in_force = identity = uuid.uuid4().hex
        if edited:
            warn(
                f"{listing(edited, 4)} changed after this Python had loaded it, so the old code may still be "
                "in use. Restart Python. Models in a file given as plugins=['file.py'] need no restart."
            )
        return Environment(
            plugins=files,
            modules=modules,
            families=families,
            code=code,
            digest=None if edited or has_local_models else digest,
            has_local_models=has_local_models,
            identity=identity,
            planner=_PROCESS.identity,
        )

    @contextlib.contextmanager
    def in_force(self) -> Iterator[None]:
        """Threads may share one environment. One that needs another waits until they have finished."""
        with _PROCESS.idle:
            _PROCESS.idle.wait_for(lambda: _PROCESS.in_force == self.identity or not _PROCESS.wells_running)
            if _PROCESS.in_force != self.identity:
                _PROCESS.in_force = ""
                self._install()
                _PROCESS.in_force = self.identity
            _PROCESS.wells_running += 1
        try:
            yield
        finally:
            with _PROCESS.idle:
                _PROCESS.wells_running -= 1
                _PROCESS.idle.notify_all()

    def _install(self) -> None:
        is_worker = self.planner != _PROCESS.identity
        if is_worker:
            self._require_the_same_code()
        _PROCESS.clear_out(list(self.plugins), keeps_plugins=not self.plugins and not is_worker)
        set_added_families(self.families)
        for name in self.modules:
            with contextlib.suppress(ImportError):  # a script that needs one of its models will say so
                importlib.import_module(name)
        _PROCESS.run_plugins(list(self.plugins))

    def _require_the_same_code(self) -> None:
        if not _PROCESS.loaded_code:
            _PROCESS.loaded_code.update(plugin_dependencies.installed_code())
        if other := [name for name, own in _PROCESS.loaded_code.items() if self.code.get(name, own) != own]:
            raise PetrokitError(
                f"The worker has another version of {listing(other)}. Install the same on every machine, "
                "and restart the workers."
            )
        for path, digest in self.plugins.items():
            if file_digest(path) != digest:
                raise PetrokitError(
                    f"The worker does not find {path} as it was when the run started. If it has been edited, "
                    "run again. On a cluster, all machines must share a file system at the same paths."
                )

    def noting_reads(self) -> contextlib.AbstractContextManager[None]:
        """Files that are read in this block join `files_used`."""
        return plugin_dependencies.noting_reads(_PROCESS.files_used)

    def files_used(self) -> dict[Path, str | None]:
        """What plugins have imported or read, with its digest then. Absent files count, as None.

        It covers all the wells so far in this process, since a model may read a file once and keep it.
        """
        return dict(_PROCESS.files_used)


def _file_of(module: str) -> str | None:
    # Not getattr, which would wake the modules that load lazily.
    file = getattr(sys.modules.get(module), "__dict__", {}).get("__file__")
    return file if isinstance(file, str) else None


class _Process:
    """What runs have put into this process, so that the next can take it out."""

    def __init__(self) -> None:
        self.identity = uuid.uuid4().hex
        self.idle = threading.Condition()
        self.in_force, self.wells_running = "", 0
        self.files_used: dict[Path, str | None] = {}
        self.loaded_code: dict[str, str | None] = {}  # what cannot be loaded again, as it was first seen
        self._plugins: list[Path] = []
        self._mnemonics: set[str] = set()  # of the families that the plugins added

    def clear_out(self, plugins: list[Path], keeps_plugins: bool) -> None:
        """Takes out what would hide these plugins as they are now, or lend them an earlier run's models."""
        has_changed = any(file_digest(path) != digest for path, digest in self.files_used.items())
        if keeps_plugins:  # a program may load its plugins once, and name none after that
            if not has_changed:
                return
            plugins = []  # they are out of date
        registry.unload_plugin_files()
        importlib.invalidate_caches()
        sources = plugin_dependencies.with_their_imports(plugins)
        # The program may have imported one of these itself, before it was edited.
        unknown = {path for path in sources - set(self.files_used) if _is_newer_than_this_process(path)}
        # One that is imported by a computed name is not among the sources, but most likely lies beside them.
        beside = (path for plugin in plugins for path in plugin.parent.glob("*.py"))
        for path in {*sources, *beside, *(path for path in self.files_used if path.suffix == ".py")}:
            plugin_dependencies.drop_stale_bytecode(path)
        if has_changed or unknown or plugins != self._plugins:
            self._forget_modules({*self.files_used, *(sources if unknown - set(plugins) else ())})
        self._plugins = plugins
        for path in (*sources, *(plugin.with_name(FORMULAS) for plugin in plugins)):
            self.files_used[path] = file_digest(path)

    def _forget_modules(self, files: set[Path]) -> None:
        for name in self._modules_from(files):
            del sys.modules[name]
            REGISTRY.forget(name)
        set_added_families({k: v for k, v in added_families().items() if k not in self._mnemonics})
        self._mnemonics.clear()
        self.files_used.clear()

    def _modules_from(self, files: Iterable[Path]) -> list[str]:
        sources = {path.resolve() for path in files if path.suffix == ".py"}
        if not sources:
            return []
        names = {path.name for path in sources}
        found = {name: Path(file) for name in list(sys.modules) if (file := _file_of(name))}
        return [
            name
            for name, file in found.items()
            if file.name in names and file.resolve() in sources and name not in ("__main__", "__mp_main__")
        ]

    def run_plugins(self, plugins: list[Path]) -> None:
        before = set(added_families())
        try:
            for path in plugins:
                with plugin_dependencies.noting_reads(self.files_used):
                    registry.load_plugin_file(path)
        finally:
            self._mnemonics |= set(added_families()) - before

    def imported_by_the_program(self) -> tuple[str, ...]:
        """The modules with models that are neither installed nor brought in by a plugin file."""
        brought = {"__main__", *self._modules_from([*self.files_used, *registry.plugin_files()])}
        installed = plugin_dependencies.installed_packages()
        names = (name for name in REGISTRY.modules() - brought if name.partition(".")[0] not in installed)
        return tuple(sorted(name for name in names if name in sys.modules))

    def edited_since_loaded(self, code: Mapping[str, str | None]) -> list[str]:
        return [name for name, digest in code.items() if self.loaded_code.setdefault(name, digest) != digest]


def _is_newer_than_this_process(path: Path) -> bool:
    return path.is_file() and path.stat().st_mtime > registry.STARTED


_PROCESS = _Process()
