"""A compiled script: parsed once, and checked against each kind of well that it meets."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from petrokit._base.errors import FileError, PetrokitError, warn
from petrokit._base.names import did_you_mean, listing
from petrokit._base.output import PathLike
from petrokit._language.bound_script import Bound
from petrokit._language.check.checked import Checked
from petrokit._language.check.parameters import Outside
from petrokit._language.check.statements import Checker
from petrokit._language.check.values import Held
from petrokit._language.checkpoints import Checkpoints, suits_header
from petrokit._language.errors import Fault, Source, script_error
from petrokit._language.fixes import keep_fixes_that_run
from petrokit._language.monte_carlo.percentiles import check_options, sampled
from petrokit._language.outcome import Run
from petrokit._language.parse import tree
from petrokit._language.parse.used_files import Reader, check_format, read_script
from petrokit._language.run.blocks import usable_cores
from petrokit._language.run.cache import RunCache
from petrokit._language.run.frame import Frame
from petrokit._language.run.plan import Plan
from petrokit._language.signature import Signature, signature_of
from petrokit._objects.curve import with_inferred_unit
from petrokit._objects.vertical_depth import with_tvdss_downwards
from petrokit._objects.well import Well
from petrokit._units.quantity import Q

_MOST_KEPT = 32


class Request(NamedTuple):
    """What a run is given beside the script and the well."""

    forced: Mapping[str, Any]
    well_wide: Mapping[str, Any]
    mapping: Mapping[str, str]
    samples: int = 0
    seed: int = 0
    curves: Sequence[str] = ()


class Script:
    """Made by `compile`. It can be run on any number of wells, and pickled."""

    def __init__(self, source: str, name: str, folder: Path, used: dict[str, str] | None = None) -> None:
        self.source, self.name = source, name
        self._folder, self._main = folder, Source(name, source)
        reader = Reader(used or {})
        self._statements: list[tree.Statement] = []
        try:
            check_format(self._main)
            self._statements = reader.statements(self._main, folder)
        except Fault as fault:
            reader.faults.append(fault)
        self._used, self._faults = reader.texts, reader.faults
        self._bound: dict[Hashable, Bound] = {}
        self._checkpoints = Checkpoints(self._statements, self._main)
        self.parameters = tuple(self._checkpoints.parameters.values())

    def run(
        self,
        well: Well,
        parameters: Mapping[str, Any] | None = None,
        *,
        mapping: Mapping[str, str] | None = None,
        samples: int = 0,
        seed: int = 0,
        curves: Sequence[str] = (),
        cache: RunCache | None = None,
    ) -> Run:
        """Run on one well. `parameters` override `param` lines, and `mapping` picks a curve for a name.

        With `samples`, distributions are drawn that many times from `seed`, and each reported number and
        each of the output `curves` gets its P10 (the low end), P50 and P90.
        With a `RunCache`, only what has changed since its last run is computed.

        >>> well = pk.Well("A-1", pk.Q([1000, 1001], "m"), {"GR": pk.Q([42, 68], "gAPI")})
        >>> script = pk.compile("param SHALE = 100; VSH = (GR - 16)/(SHALE - 16)")
        >>> script.run(well, {"SHALE": 120}).well["VSH"].values
        array([0.25, 0.5 ])
        """
        if not isinstance(well, Well):
            raise PetrokitError(
                f"A script runs on a Well, not a {type(well).__name__}. Read one with pk.read(path)."
            )
        if not isinstance(cache, RunCache | None):
            raise PetrokitError("cache takes a pk.RunCache(). Make one, and give it to each run.")
        request = Request(
            parameters or {},
            {},
            mapping or {},
            samples,
            seed,
            [curves] if isinstance(curves, str) else curves,
        )
        run = run_request(self, well, request, cache)[0]
        for message in run.warnings:
            warn(message)
        return run

    def _require_parameters(self, names: Iterable[str]) -> None:
        known = {name.upper() for name in self.parameters}
        for name in names:
            name = name.rpartition(":")[2].strip()  # a value may be aimed at a zone: Hugin:RW
            if name.upper() not in known and not self._faults:
                raise PetrokitError(
                    f"{self.name} has no parameter {name}.{did_you_mean(name, self.parameters)} "
                    f"Its parameters are: {listing(self.parameters)}."
                )

    def _check(
        self,
        well: Well | None,
        forced: Mapping[str, Any],
        well_wide: Mapping[str, Any],
        mapping: Mapping[str, str],
        is_pooled: bool = False,
        signature: Signature | None = None,
    ) -> Checked:
        """Its context holds any faults. With a `signature`, it may start part of the way in."""
        known = {name.upper() for name in self.parameters}
        self._require_parameters([*forced, *well_wide])
        outside = Outside(_upper(forced), _upper(well_wide), mapping, load, is_pooled)
        if well is not None and signature is not None:
            checked = self._checkpoints.check(well, outside, signature)
        else:
            checked = Checker(well, outside, self._main).check(self._statements)
        context = checked.context
        if not self._faults:
            faults = [context.faults] if context.faults else [[doubt.fault] for doubt in context.doubts]
            keep_fixes_that_run(faults, self._main, lambda text: self._runs(text, well, outside))
        context.warnings += dict.fromkeys(map(str, context.doubts))
        checked.context.faults += self._faults
        for zone in () if well is None else well.zones.values():
            for name in zone.parameters:
                if name.upper() not in known:
                    message = (
                        f"The zone {zone.name} has a value for {name}, but {self.name} has no such param."
                    )
                    checked.context.warnings.append(message + did_you_mean(name, self.parameters))
        return checked

    def _runs(self, text: str, well: Well | None, outside: Outside) -> bool:
        """Whether the script would pass its checks with this text in place of its own."""
        other = Script(text, self.name, self._folder, dict(self._used))
        return (
            not other._faults
            and not Checker(well, outside, other._main).check(other._statements).context.faults
        )

    def _bind(
        self, well: Well, forced: Mapping[str, Any], well_wide: Mapping[str, Any], mapping: Mapping[str, str]
    ) -> tuple[Bound, Well]:
        """The program for this well, and the well as the program sees it."""
        well = with_tvdss_downwards(mapped(well, mapping))
        key = signature_of(well, forced, well_wide, mapping)
        bound = self._bound.get(key)
        if bound is None or not suits_header(bound.checked.context, well):
            checked = self._check(well, forced, well_wide, mapping, signature=key)
            if checked.context.faults:
                raise script_error(checked.context.faults)
            bound = Bound(checked, self.name)
            if len(self._bound) >= _MOST_KEPT:
                self._bound.clear()
            if key is not None:
                self._bound[key] = bound
        return bound, well

    def __reduce__(self) -> tuple[Any, ...]:
        return Script, (self.source, self.name, self._folder, self._used)

    def __repr__(self) -> str:
        return f"<Script {self.name}; parameters: {listing(self.parameters)}>"


def run_request(
    script: Script, well: Well, request: Request, cache: RunCache | None = None
) -> tuple[Run, str]:
    """The run, and the depth unit that a bare number was read in, if one was."""
    check_options(request.samples, request.seed, request.curves)
    bound, seen = script._bind(well, request.forced, request.well_wide, request.mapping)
    frame, values, trouble = bound.evaluate(seen, usable_cores(), cache, only_outcome=not request.samples)
    run = bound.outcome(frame, values, trouble, well)
    if request.samples:
        run = sampled(bound, frame, values, run, request.samples, request.seed, request.curves)
    context = bound.checked.context
    return run, context.depth_unit.symbol if context.bare_depths else ""


def _upper(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name.upper(): value for name, value in values.items()}


def mapped(well: Well, mapping: Mapping[str, str]) -> Well:
    """A mapped curve also stands in the well under its new name, where models and thicknesses look for it."""
    for name, mnemonic in mapping.items():
        if name.upper() != mnemonic.upper() and mnemonic not in well.tables:
            try:
                curve = well[mnemonic]
            except PetrokitError as error:
                raise PetrokitError(f"Cannot map {name} to {mnemonic}. {error}") from None
            if name.upper() != "DEPTH" and not (name.upper() in ("TVD", "TVDSS") and well.survey is not None):
                renamed = with_inferred_unit(curve.renamed(name))
                well = well.with_curves(
                    renamed,
                    *([] if mnemonic not in well.curves or curve.unit else [renamed.renamed(curve.name)]),
                )
    return well


def shipped_scripts() -> dict[str, Path]:
    package = Path(__file__).parents[1]
    folder = package / "scripts" if (package / "scripts").is_dir() else package.parent / "scripts"
    return {path.stem: path for path in sorted(folder.glob("*.pk"))}


def open_script(given: PathLike) -> Script:
    """A script by its path, or a shipped one by its name. It is parsed, but not yet checked."""
    path, shipped = Path(given), shipped_scripts()
    if not path.is_file() and len(path.parts) == 1 and path.name.removesuffix(".pk") in shipped:
        path = shipped[path.name.removesuffix(".pk")]
    if not path.exists() and len(path.parts) == 1:
        near = did_you_mean(path.name, [*shipped, *(other.name for other in Path().glob("*.pk"))])
        raise FileError(f"There is no script {path}.{near} The shipped ones are: {listing(shipped)}.")
    if path.suffix.lower() in (".las", ".dlis", ".lis", ".csv", ".xlsx"):
        raise FileError(f"{path} is not a script. The script comes first, and then the wells.")
    return Script(read_script(path), path.name, path.resolve().parent)


def compile(script: str | PathLike) -> Script:
    """Compile a script's text, the path of a `.pk` file, or a shipped script's name.

    Every error that needs no well to find is raised here, in one `ScriptError`.
    """
    if isinstance(script, os.PathLike) or _names_a_file(script):
        compiled = open_script(script)
    else:
        compiled = Script(
            script.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff"), "script", Path.cwd()
        )
    if faults := compiled._check(None, {}, {}, {}).context.faults:
        raise script_error(faults)
    return compiled


def _names_a_file(text: str) -> bool:
    if not isinstance(text, str):
        raise PetrokitError(f"Give a script's text or path, not a {type(text).__name__}.")
    return (
        "\n" not in text
        and "#" not in text
        and len(text) < 1000
        and (text.lower().endswith(".pk") or text in shipped_scripts())
    )


def load(path: PathLike) -> Any:
    """The fit, calibration or layout that a `.pk` file saved: the value of its last `param`."""
    script = open_script(path)
    well = Well("", Q([], "m"))
    checker = Checker(well, Outside({}, {}, {}, load), script._main)
    checked = checker.check(script._statements)
    if faults := [*script._faults, *checked.context.faults]:
        raise script_error(faults)
    value = checker.names.defined[script.parameters[-1].upper()].value if script.parameters else None
    if not isinstance(value, Held):
        raise FileError(
            f"{path} holds no saved result: its last `param` should be a fit, a calibration or a layout."
        )
    values: list[Any] = [None] * len(checked.context.program.nodes)
    for _, message in Plan([value.node]).run(Frame(well), values).warnings:
        warn(message)
    return values[value.node.index]
