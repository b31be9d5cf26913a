"""Runs a checked script on a well, and turns the program's values into curves, rows and warnings."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import attrs
import numpy as np

from petrokit._language.check.checked import Checked, Output, Reported
from petrokit._language.errors import Fault, script_error
from petrokit._language.field_totals import Sums, formula_of
from petrokit._language.outcome import WHOLE_WELL, Parameter, Row, Run
from petrokit._language.run import boundary
from petrokit._language.run.cache import RunCache, run_cached
from petrokit._language.run.frame import Frame, Placed
from petrokit._language.run.plan import Plan, Trouble, needed_for
from petrokit._language.run.zoning import ByZone
from petrokit._language.run_warnings import (
    empty_zones,
    failures,
    has_unzoned_rock,
    implausible,
    plausible_range,
    undecided,
)
from petrokit._models.result import is_figure, result_fields
from petrokit._objects.curve import Curve, Provenance, derive
from petrokit._objects.display import number
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._units.quantity import Quantity
from petrokit._units.spellings import parse_unit


class Bound:
    """Serves every well with the same curves, units and zones as the one that it was checked against."""

    def __init__(self, checked: Checked, source: str) -> None:
        self.checked, self._source = checked, source
        context = checked.context
        self.size = len(context.program.nodes)
        self.reports = [report for report in checked.reports if report.zones != ()]
        wanted = [output.node for output in checked.outputs] + [report.node for report in self.reports]
        self.formulas = [formula for formula in map(formula_of, self.reports) if formula]
        wanted += [leaf for formula in self.formulas for leaf in formula.leaves]
        live = set(needed_for(wanted))
        self._settings = [
            s if s.number and s.number.node in live else s._replace(number=None) for s in checked.settings
        ]
        wanted += [setting.number.node for setting in self._settings if setting.number]
        failed = context.program.failed_constants
        self._watches = [watch for watch in context.watches if watch.node in live or watch.node in failed]
        wanted += [node for watch in self._watches for node in watch.conditions]
        wanted += [node for check in context.run_checks for node in check.nodes]
        self._counts = [(node.arguments[0], zones) for node, zones in context.counts if node in live]
        wanted += [node for node, _ in self._counts]
        self._ranges = {
            output.name: plausible_range(output.family, output.unit) for output in checked.outputs
        }
        ranges = {
            output.node: self._ranges[output.name] for output in checked.outputs if self._ranges[output.name]
        }
        self.plan = Plan(wanted, ranges=ranges)
        self._ranges_watched = ranges
        context.well = None  # a cached program must not keep its first well alive

    @cached_property
    def _provenance(self) -> dict[str, Provenance]:
        values: dict[str, list[str]] = {}
        for setting in self.checked.settings:
            where = f"{setting.zones[0]}: " if setting.zones else ""
            values.setdefault(setting.name.upper(), []).append(where + setting.text)
        found = {}
        for output in self.checked.outputs:
            uses = sorted(output.history, key=lambda use: (use.detail, use.name))
            found[output.name] = Provenance(
                source=self._source,
                equations=tuple(use.name for use in uses if use.kind == "equation"),
                parameters={u.name: "; ".join(values.get(u.name, ())) for u in uses if u.kind == "parameter"},
                inputs={use.name: use.detail for use in uses if use.kind == "input"},
                models={use.name: use.detail for use in uses if use.kind == "model"},
            )
        return found

    def _provenance_with(self, parameters: tuple[Parameter, ...]) -> dict[str, Provenance]:
        """With the value that each computed parameter took in this run, which its text does not tell."""
        computed = {setting[0].upper() for setting in self._settings if setting[-1] is not None}
        if not computed:
            return self._provenance
        values: dict[str, list[str]] = {}
        for zone, name, value, _ in (row for row in parameters if row.name.upper() in computed):
            values.setdefault(name.upper(), []).append(value if zone == WHOLE_WELL else f"{zone}: {value}")
        return {
            output: attrs.evolve(
                history,
                parameters={n: "; ".join(values.get(n, [text])) for n, text in history.parameters.items()},
            )
            for output, history in self._provenance.items()
        }

    @cached_property
    def _notes(self) -> tuple[str, ...]:
        checked = self.checked
        chosen = [
            f"{name} from {used}"
            for name, used in checked.inputs.items()
            if name.upper() not in (used.upper(), "DEPTH")
        ]
        notes = [f"Curves chosen: {', '.join(chosen)}."] if chosen else []
        empirical = [line for line in checked.lines if line.reading == "empirical" and line.fed]
        if empirical:
            names = ", ".join(dict.fromkeys(line.name or f"line {line.span.line}" for line in empirical))
            fed = ", ".join(
                dict.fromkeys(f"{name} in {unit}" for line in empirical for name, unit in line.fed.items())
            )
            notes.append(f"Read as empirical: {names}. They were fed {fed}.")
        if checked.context.bare_depths:
            notes.append(
                f"A bare number compared with a depth is taken to be in {checked.context.depth_unit}."
            )
        return tuple(dict.fromkeys([*notes, *checked.context.notes]))

    def evaluate(
        self, well: Well, threads: int, cache: RunCache | None = None, only_outcome: bool = False
    ) -> tuple[Frame, list[Any], Trouble]:
        """With `only_outcome`, the values that `outcome` does not need may be missing."""
        frame, values = Frame(well), [None] * self.size
        if cache is not None:
            return frame, values, run_cached(self.plan, frame, values, threads, cache)
        return frame, values, self.plan.run(frame, values, threads, only_outcome)

    def outcome(self, frame: Frame, values: list[Any], trouble: Trouble, well: Well) -> Run:
        """`well` is the one to add the outputs to."""
        warnings = [*self.checked.context.warnings]
        if not self.checked.outputs and not self.reports:
            warnings.append(
                "The script makes no curve and reports nothing. Write NAME = ... to make a curve."
            )
        warnings += [f"{span.place}: {text}" if span else text for span, text in trouble.warnings]
        constants = dict.fromkeys(self.checked.context.program.failed_constants, np.True_)
        warnings += failures(frame, values, self._watches, trouble.failed | constants)
        for nodes, warning in self.checked.context.run_checks:
            warnings += filter(None, [warning(frame, *(values[node.index] for node in nodes))])
        warnings += undecided(frame, [(values[node.index], zones) for node, zones in self._counts])
        warnings += empty_zones(well, [s.zones for s in self._settings] + [r.zones for r in self.reports])
        parameters = tuple(self._parameters(frame, values))
        histories = self._provenance_with(parameters)
        curves = [
            self._curve(frame, values[o.node.index], o, histories[o.name]) for o in self.checked.outputs
        ]
        for curve, output in zip(curves, self.checked.outputs, strict=True):
            limits = self._ranges[output.name]
            if limits and not (
                output.node in trouble.within_range and self._ranges_watched[output.node] == limits
            ):
                warnings += implausible(curve.name, curve.values, parse_unit(curve.unit), limits, output.span)
        replaced = [curve.name for curve in curves if curve.name in well.curves]
        notes = [f"These outputs replace curves of the well: {', '.join(replaced)}."] if replaced else []
        rows: list[Row] = []
        results = {}
        for report in self.reports:
            value = values[report.node.index]
            if report.unit is None and not is_figure(value) and value is not None:
                results[report.name] = value
            rows += (Row(well.name, *row) for row in self.rows(frame, report, value))
        if any(row.zone != WHOLE_WELL for row in rows) and has_unzoned_rock(frame):
            notes.append(f"{WHOLE_WELL} includes rock that lies in no zone.")
        return Run(
            well=well.with_curves(*curves) if curves else well,
            outputs=tuple(curve.name for curve in curves),
            report=tuple(rows),
            results=results,
            parameters=parameters,
            inputs=self.checked.inputs,
            notes=(*self._notes, *notes),
            warnings=tuple(dict.fromkeys(warnings)),
            sums=self.sums(frame, values),
        )

    def sums(self, frame: Frame, values: list[Any]) -> list[Sums]:
        found = []
        for formula in self.formulas:
            leaves = [values[leaf.index] for leaf in formula.leaves]
            is_zonal = formula.zones is not None or any(isinstance(leaf, ByZone) for leaf in leaves)
            by_zone = {
                zone: [[float(leaf.values[cell] if isinstance(leaf, ByZone) else leaf)] for leaf in leaves]
                for cell, zone in frame.listed(formula.zones)[0 if is_zonal else -1 :]
            }
            found.append(Sums(*formula[:4], by_zone))
        return found

    def _curve(self, frame: Frame, value: Any, output: Output, provenance: Provenance) -> Curve:
        if output.unit is None:
            curve = derive(value, provenance=provenance, description="")
        else:
            curve = boundary.make_curve(frame, value, output.name, output.unit, output.family, provenance)
        if curve.depth is not frame.well.depth:
            fault = Fault(output.span, f"{output.name} is not on the well's depths.", "Keep it with `let`.")
            raise script_error([fault])
        return curve

    def rows(self, frame: Frame, report: Reported, value: Any) -> Iterator[tuple[str, str, Any, str]]:
        """Zone, name, value and unit."""
        if isinstance(value, Curve | Placed | np.ndarray) or (
            isinstance(value, Quantity) and not is_figure(value)
        ):
            fault = Fault(
                report.span,
                "A report takes a number for each zone, but this has many.",
                "Sum it up with mean(...).",
            )
            raise script_error([fault])
        if report.unit is not None:
            if isinstance(value, ByZone) or report.zones is not None:
                for cell, zone in frame.listed(report.zones):
                    yield (
                        zone,
                        report.name,
                        float(value.values[cell] if isinstance(value, ByZone) else value),
                        report.unit.symbol,
                    )
            else:
                yield WHOLE_WELL, report.name, float(value), report.unit.symbol
            return
        zone = WHOLE_WELL if report.zones is None else ", ".join(report.zones)
        has_fields = attrs.has(type(value)) and not isinstance(value, Table)
        for name, field in result_fields(value, f"{report.name}.") if has_fields else [(report.name, value)]:
            if isinstance(field, Quantity) and is_figure(field):
                yield zone, name, float(field.magnitude), field.unit
            elif is_figure(field):
                yield zone, name, field if isinstance(field, str) else float(field), ""

    def _parameters(self, frame: Frame, values: list[Any]) -> Iterator[Parameter]:
        own = {(setting.name.upper(), setting.zones) for setting in self._settings}
        for name, zones, text, origin, computed in self._settings:
            value = None if computed is None else values[computed.node.index]
            place = zones[0] if zones else WHOLE_WELL
            if (
                computed is not None
                and isinstance(value, np.ndarray)
                and not zones
                and (known := value[~np.isnan(value)]).size
            ):
                span = " to ".join(dict.fromkeys(number(float(end), 4) for end in (known.min(), known.max())))
                text = f"{span} {computed.unit}".strip() + f" = {text}"
            if computed is None or isinstance(value, Placed | np.ndarray):
                yield Parameter(place, name, text, origin)
                continue
            figures = [(place, value)]
            if isinstance(value, ByZone):
                cells = frame.listed(zones)
                figures = [
                    (z, value.values[cell]) for cell, z in cells if zones or (name.upper(), (z,)) not in own
                ]
            for zone, figure in figures:
                shown = f"{number(figure) or 'null'} {computed.unit}".strip()
                yield Parameter(zone, name, f"{shown} = {text}", origin)
