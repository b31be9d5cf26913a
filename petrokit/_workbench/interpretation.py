"""The script, run on one well as `petrokit run` would, with the values inside it kept in reach."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._field.parameter_file import Entry
from petrokit._field.parameter_table import applied
from petrokit._language.check.checked import Checked
from petrokit._language.check.derivation.number import Number
from petrokit._language.diagnostics import (
    Diagnosis,
    Diagnostic,
    diagnose_script,
    diagnosis_of,
    located,
)
from petrokit._language.errors import Source
from petrokit._language.outcome import Row, Run
from petrokit._language.run.blocks import usable_cores
from petrokit._language.run.cache import RunCache
from petrokit._language.run.frame import Frame
from petrokit._language.run.plan import Plan
from petrokit._language.script import Request, Script
from petrokit._models.quality import Inspection, inspect_well
from petrokit._objects.well import Well
from petrokit._objects.zone import intervals, match_zone
from petrokit._units.quantity import Array
from petrokit._workbench.editing.script import lies_in


@attrs.frozen(eq=False, slots=False)
class Interpretation:
    """A run that succeeded. `entries` are the rows of the parameter table that are for this well."""

    script: Script
    entries: tuple[Entry, ...]
    checked: Checked
    run: Run
    frame: Frame
    _values: list[Any]

    def value_of(self, number: Number) -> Any:
        """A step of the script, as the program holds it. Null if it cannot be computed."""
        node, values = number.node, self._values
        if values[node.index] is None:  # a run keeps only what it must
            known = {other for other in self.checked.context.program.nodes if values[other.index] is not None}
            try:
                with collect_warnings():
                    Plan([node], known).run(self.frame, values)
            except PetrokitError:
                values[node.index] = np.float64(np.nan)
        return values[node.index]

    def log_of(self, number: Number) -> Array | None:
        """Its value at each of the well's depths. None for an array curve or a table's column."""
        try:
            return self.frame.as_log(self.value_of(number))
        except PetrokitError:
            return None

    @cached_property
    def masks(self) -> dict[str | None, Any]:
        """The samples of each zone that has any. None stands for the whole well."""
        zoning, depth = self.frame.zoning, self.frame.depth
        masks = {
            name: np.any([(depth >= start) & (depth < stop) for start, stop in bounds], axis=0)
            for name, bounds in zip(zoning.names, zoning.bounds, strict=True)
        }
        return {None: np.ones(len(self.run.well), dtype=bool)} | {n: m for n, m in masks.items() if m.any()}

    @cached_property
    def around(self) -> dict[str, list[str]]:
        """For each zone, the others that it lies in, from the thinnest."""
        spans = {name: intervals(zone) for name, zone in self.run.well.zones.items()}
        by_size = sorted(spans, key=lambda name: sum(base - top for top, base in spans[name]))
        return {
            name: [other for other in by_size if other != name and lies_in(spans[name], spans[other])]
            for name in spans
        }

    @cached_property
    def table(self) -> dict[tuple[str, str | None], Entry]:
        """The table's values by parameter and zone. One for the well by name wins over one for all wells."""
        zones, found = list(self.run.well.zones), {}
        for entry in sorted(self.entries, key=lambda entry: bool(entry.well)):
            zone = match_zone(entry.zone, zones) if entry.zone else None
            if zone or not entry.zone:
                found[entry.name.upper(), zone] = entry
        return found


class Attempt(NamedTuple):
    """`result` is None if the diagnosis holds an error."""

    diagnosis: Diagnosis
    result: Interpretation | None


class Interpreter:
    """Runs one well again and again, and remembers what to show while the script has an error."""

    def __init__(self) -> None:
        self._cache = RunCache()
        self._attempt: tuple[Hashable, Attempt] | None = None
        self._inspected: tuple[Well, Inspection] | None = None
        self.last_good: Interpretation | None = None
        self.at_opening: Sequence[Row] = ()
        self.before_last_edit: Sequence[Row] = ()

    def attempt(
        self, script: Script, well: Well, entries: tuple[Entry, ...], mapping: Mapping[str, str]
    ) -> Attempt:
        key = script, well, entries, tuple(mapping.items())
        if self._attempt is None or self._attempt[0] != key:
            self._attempt = key, _attempt(script, well, entries, mapping, self._cache)
        return self._attempt[1]

    def show(self, result: Interpretation) -> None:
        """Makes it the result that later ones are compared with."""
        if result is not self.last_good:
            self.before_last_edit = self.last_good.run.report if self.last_good else ()
            self.at_opening = self.at_opening or result.run.report
            self.last_good = result

    def inspection(self, well: Well) -> Inspection:
        """The quality flags of the logs, which neither a parameter nor a top changes."""
        if self._inspected is None or self._inspected[0] is not well:
            with collect_warnings():
                self._inspected = well, inspect_well(well)
        return self._inspected[1]


def logs_alone(well: Well, script: Path) -> Interpretation:
    """What to show of a well on which the script has never run."""
    result = _attempt(Script("", script.name, script.parent), well, (), {}, RunCache()).result
    assert result is not None
    return attrs.evolve(result, run=attrs.evolve(result.run, warnings=()))


def _attempt(
    script: Script, well: Well, entries: tuple[Entry, ...], mapping: Mapping[str, str], cache: RunCache
) -> Attempt:
    request = Request({}, {}, mapping)
    try:
        with collect_warnings() as said:
            well, whole, names = applied(entries, well)
            request = request._replace(well_wide=whole)
            bound, seen = script._bind(well, {}, whole, mapping)
            frame, values, trouble = bound.evaluate(seen, usable_cores(), cache)
            run = bound.outcome(frame, values, trouble, well)
    except PetrokitError as error:
        diagnosis = diagnose_script(script, well, request)
        if not any(found.severity == "error" for found in diagnosis.diagnostics):
            diagnosis = diagnosis._replace(diagnostics=(failure(error, script._main), *diagnosis.diagnostics))
        return Attempt(diagnosis, None)
    checked, main = bound.checked, script._main
    diagnosis = diagnosis_of(checked, main)
    # Running finds more than checking does.
    later = [
        located("warning", text, main)
        for text in (*said, *run.warnings)
        if text not in checked.context.warnings
    ]
    later += [located("note", text, main) for text in run.notes if text not in checked.context.notes]
    own = tuple(entry for entry in entries if not entry.well or entry.well in names)
    return Attempt(
        diagnosis._replace(diagnostics=tuple(dict.fromkeys([*diagnosis.diagnostics, *later]))),
        Interpretation(script, own, checked, run, frame, values),
    )


def failure(error: PetrokitError, main: Source) -> Diagnostic:
    """An error that only running shows. Its message quotes its line, which the editor has no need of."""
    first, *rest = str(error).splitlines()
    advice = tuple(line.strip() for line in rest if line.strip() and not line.startswith("    "))
    return located("error", first, main)._replace(advice=advice)
