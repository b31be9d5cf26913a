"""Finds models through entry points, and keeps plugins from shadowing each other."""

import importlib.util
import re
import sys
import threading
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, overload

import attrs

from petrokit._base.errors import FileError, NotFoundError, PetrokitError, warn
from petrokit._base.names import did_you_mean
from petrokit._base.output import PathLike
from petrokit._models.model import Model
from petrokit._objects.well import Well

P = ParamSpec("P")
R = TypeVar("R")

_OWN_DISTRIBUTION = "petrokit"
LOCAL = "local"  # the plugin name of models that no package registers


@attrs.frozen
class Entry:
    """A model, and the plugin that it belongs to. `first_party` ones come with petrokit."""

    model: Model[..., Any]
    plugin: str
    version: str
    first_party: bool

    @property
    def qualified_name(self) -> str:
        return f"{self.plugin}.{self.model.name}"


@attrs.frozen
class _Plugin:
    name: str
    package: str
    version: str
    first_party: bool


class Registry:
    """Every model declared in this process. Installed plugins are imported at the first look-up."""

    def __init__(self) -> None:
        self._declared: dict[tuple[str, str], Model[..., Any]] = {}
        self._plugins: list[_Plugin] | None = None
        self._broken: dict[_Plugin, str] = {}  # and why
        self._entries: dict[str, list[Entry]] | None = None
        self._lock = threading.RLock()
        self.revision = 0  # changes whenever a name may mean something new
        self._names: tuple[int, frozenset[str]] = 0, frozenset()  # in lower case, at that revision

    def declare(self, declared: Model[..., Any]) -> None:
        # Running a notebook cell again replaces the model that it declared before.
        self._declared[declared.plain.__module__ or "__main__", declared.name] = declared
        self._changed()

    def forget(self, module: str) -> None:
        """Drops the models of a module that failed part of the way through, or that is being replaced."""
        self._declared = {key: model for key, model in self._declared.items() if key[0] != module}
        self._changed()

    def _changed(self) -> None:
        self._entries = None
        self.revision += 1

    def _discover(self) -> list[_Plugin]:
        """Imports the installed plugins, once. One that fails is warned of, and does not stop the rest."""
        from importlib.metadata import entry_points

        if self._plugins is None:
            self._plugins = []  # before any is imported, since a plugin may itself look up a model
            for point in sorted(entry_points(group="petrokit.models"), key=lambda point: point.name):
                source = point.dist
                own = source is not None and source.name == _OWN_DISTRIBUTION
                plugin = _Plugin(point.name, point.module, source.version if source else "", own)
                self._plugins.append(plugin)
                try:
                    point.load()
                except (Exception, SystemExit) as error:
                    self._broken[plugin] = f"{type(error).__name__}: {error}"
                    warn(
                        f"The plugin '{point.name}' failed to load, so its models are left out: "
                        f"{self._broken[plugin].rstrip('.')}. Repair it, or uninstall "
                        f"{source.name if source else point.module}."
                    )
        return self._plugins

    def _by_name(self) -> dict[str, list[Entry]]:
        """The models of each name, in lower case. Plugins may share a name."""
        with self._lock:
            plugins = self._discover()
            if self._entries is None:
                entries: dict[str, list[Entry]] = {}
                for (module, name), declared in list(self._declared.items()):
                    owner = _owner(module, plugins)
                    if owner not in self._broken:
                        entry = Entry(declared, owner.name, owner.version, owner.first_party)
                        entries.setdefault(name.casefold(), []).append(entry)
                self._entries = entries
            return self._entries

    def entries(self) -> list[Entry]:
        found = [entry for namesakes in self._by_name().values() for entry in namesakes]
        return sorted(found, key=lambda entry: (entry.plugin, entry.model.name))

    def version(self, model: Model[..., Any]) -> dict[str, str]:
        """The model's full name and its plugin's version, as a curve's provenance has them."""
        owner = _owner(model.plain.__module__ or "__main__", self._discover())
        return {f"{owner.name}.{model.name}": owner.version}

    def modules(self) -> set[str]:
        """Those of the models declared so far. It loads no plugin."""
        return {module for module, _ in self._declared}

    def has_declared(self, name: str) -> bool:
        """Among the models declared so far. It loads no plugin."""
        revision, names = self._names
        if revision != self.revision:
            revision = self.revision
            names = frozenset(own.casefold() for _, own in list(self._declared))
            self._names = revision, names
        return name.casefold() in names

    def is_installed(self, plugin: str) -> bool:
        return any(other.name.casefold() == plugin.casefold() for other in self._discover())

    def plugins(self) -> set[str]:
        return {entry.plugin for entry in self.entries()}

    def failures(self) -> str:
        """A sentence on each plugin that did not load, to follow a message."""
        broken = self._broken.items()
        return "".join(f" The plugin {plugin.name} failed to load ({why})." for plugin, why in broken)

    def find(self, name: str) -> Entry | None:
        """The model called `name` or `plugin.name`."""
        plugin, _, short = name.casefold().rpartition(".")
        found = self._by_name().get(short, [])
        if plugin:
            found = [entry for entry in found if entry.plugin.casefold() == plugin]
        if len(found) > 1:  # a file may be both imported and given as a plugin
            found = list({_origin(entry): entry for entry in found}.values())
        if len(found) < 2:
            return found[0] if found else None
        choices = " or ".join(entry.qualified_name for entry in found)
        own = [entry for entry in found if entry.first_party]
        if len({entry.qualified_name.casefold() for entry in found}) == 1 and not own:
            modules = " and in ".join(entry.model.plain.__module__ for entry in found)
            raise PetrokitError(f"{found[0].qualified_name} is declared in {modules}. Rename one.")
        if not own:
            raise PetrokitError(f"More than one plugin has a model called {short}. Write {choices}.")
        # Installing a plugin never changes what a name already meant.
        warn(
            f"More than one plugin has {short}; {own[0].qualified_name} is used. To choose, write {choices}."
        )
        return own[0]

    def get(self, name: str) -> Entry:
        """As `find`, but a missing model is an error that suggests the nearest names."""
        if entry := self.find(name):
            return entry
        names = [entry.qualified_name if "." in name else entry.model.name for entry in self.entries()]
        raise NotFoundError(
            f"There is no model called {name}.{did_you_mean(name, names)}{self.failures()} "
            "`petrokit models` lists them."
        )


def _origin(entry: Entry) -> object:
    """Equal for two entries that come from the same function in the same file."""
    file = Path(entry.model.plain.__code__.co_filename)
    return (file.resolve(), entry.model.name) if file.is_file() else id(entry)


def _owner(module: str, plugins: list[_Plugin]) -> _Plugin:
    """The plugin whose entry point holds the module, or else shares its top-level package."""
    inside = [plugin for plugin in plugins if f"{module}.".startswith(f"{plugin.package}.")]
    beside = [plugin for plugin in plugins if plugin.package.partition(".")[0] == module.partition(".")[0]]
    if inside or beside:
        return max(inside or beside, key=lambda plugin: len(plugin.package))
    name = module.removeprefix(_FILE_PREFIX) if module.startswith(_FILE_PREFIX) else LOCAL
    return _Plugin(name, module, "", False)


REGISTRY = Registry()
_FILE_PREFIX = "_petrokit_plugin_"  # of the module that a --plugin file runs as
STARTED = time.time()  # a module whose file is newer than this may have been imported before its edit
_put_on_path: set[str] = set()


def plugin_files() -> set[Path]:
    """Those loaded so far."""
    modules = [module for name, module in list(sys.modules.items()) if name.startswith(_FILE_PREFIX)]
    return {Path(module.__file__).resolve() for module in modules if module.__file__}


def plugin_folders() -> set[Path]:
    return {file.parent for file in plugin_files()}


def unload_plugin_files() -> None:
    """Takes out their models, and their folders from the import path."""
    for name in [name for name in list(sys.modules) if name.startswith(_FILE_PREFIX)]:
        del sys.modules[name]
        REGISTRY.forget(name)
    sys.path[:] = [folder for folder in sys.path if folder not in _put_on_path]
    _put_on_path.clear()


def load_plugin_file(path: PathLike) -> str:
    """Run a Python file of models. Returns its plugin name: the file's stem, as a script can write it."""
    file = Path(path)
    name = re.sub(r"\W", "_", file.stem)
    spec = importlib.util.spec_from_file_location(_FILE_PREFIX + name, file)
    if not file.is_file() or spec is None:
        raise FileError(f"There is no Python file {file}. --plugin takes a .py file that declares models.")
    if REGISTRY.is_installed(name):
        raise PetrokitError(f"A plugin called {name} is installed, so {file} needs another name.")
    if str(file.resolve().parent) not in sys.path:  # so that it can import the files beside it
        sys.path.append(str(file.resolve().parent))
        _put_on_path.add(sys.path[-1])
    REGISTRY.forget(spec.name)  # an earlier version may have had models that this one has not
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    try:
        # From the source, since Python's cache of compiled code can miss a quick edit.
        exec(compile(file.read_bytes(), str(spec.origin), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        REGISTRY.forget(spec.name)
        lines = [at.lineno for at in traceback.extract_tb(error.__traceback__) if at.filename == spec.origin]
        place = f" at line {lines[-1]}" if lines else ""
        raise PetrokitError(
            f"The plugin {file} failed to load{place}: {type(error).__name__}: {error}"
        ) from error
    return name


@overload
def model(function: Callable[P, R], /) -> Model[P, R]: ...
@overload
def model(
    *, on: type | tuple[type, ...] = ..., pooled: bool | None = ...
) -> Callable[[Callable[P, R]], Model[P, R]]: ...
def model(function: Any = None, /, *, on: type | tuple[type, ...] = Well, pooled: bool | None = None) -> Any:
    """Declare a model: a numpy function whose annotations give its units. See docs/plugins.md.

    `on` is the kind of object whose `.models` offers it: Well (and so Zone), Zone, Fluid, Rock or Survey.
    `pooled` says whether a pooled run calls it once for all its wells, or once for each. See docs/pooling.md.
    """
    kinds = on if isinstance(on, tuple) else (on,)
    if not all(isinstance(kind, type) and hasattr(kind, "models") for kind in kinds):
        raise PetrokitError("A model's on= is pk.Well, pk.Zone, pk.Fluid, pk.Rock or pk.Survey.")

    def declare(body: Callable[P, R]) -> Model[P, R]:
        declared = Model(body, kinds, REGISTRY.version, pooled)
        REGISTRY.declare(declared)
        return declared

    return declare if function is None else declare(function)
