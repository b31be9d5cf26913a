"""A well as a geomodel takes it: chosen curves beside X, Y, TVDSS and zone codes."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, UnitError, warn
from petrokit._base.names import counted, did_you_mean, listing
from petrokit._objects.curve import Curve, derive
from petrokit._objects.depth_grid import DEPTH_TOLERANCE, metres
from petrokit._objects.header import Header, HeaderLine
from petrokit._objects.table import Table
from petrokit._objects.vertical_depth import index_kind
from petrokit._objects.well import Well
from petrokit._study.geomodel.averages import averages_for, is_discrete
from petrokit._study.geomodel.blocking import Blocked, Layering
from petrokit._study.geomodel.positions import Wellhead, is_a_position, positions, why_unplaced
from petrokit._study.geomodel.rms import write_rms
from petrokit._study.geomodel.zone_codes import zone_intervals
from petrokit._units.quantity import Array, Q, Quantity

EXTENSIONS = {"las": "las", "csv": "csv", "rms": "rmswell"}
_OWN_NAMES = ("MD", "X", "Y", "TVDSS", "ZONE", "LAYER", "TOP", "BASE", "WELL", "ZONE_NAME")
_KEPT_HEADER_LINES = ("UWI", "API", "FLD", "COMP")
_STEP_INSET = 0.001  # metres above a block's base; no two points of an RMS well may coincide


@attrs.frozen(kw_only=True)
class Choices:
    """What the user asks of an export. With neither `step` nor `layering`, every sample is written."""

    curves: Sequence[str] = ()
    step: Quantity | None = None
    layering: Layering | None = None
    averages: Mapping[str, str] = attrs.field(factory=dict)  # by the curve's name in capitals
    net: str = ""
    coverage: float = 0.5


@attrs.define
class Exporter:
    """Takes a field's wells in turn, and gives a curve the same unit in all, since RMS files state none."""

    choices: Choices
    codes: Mapping[str, int]
    units: dict[str, str] = attrs.field(factory=dict)
    described: dict[tuple[str, str, str], list[str]] = attrs.field(factory=dict)  # name, unit, average: wells

    def write(
        self, well: Well, outputs: Sequence[str], wellhead: Wellhead | None, paths: Mapping[str, Path]
    ) -> list[str]:
        """`outputs` are the script's curves, and `paths` has each format's file. Returns the notes."""
        if index_kind(well.depth) != "MD" or len(well) < 2:
            raise PetrokitError("It has no logs along measured depth, from which positions could be found.")
        notes = []
        if (unit := self.units.setdefault("MD", well.depth.unit)) != well.depth.unit:
            notes.append(f"Its depths are converted to the first well's {unit}. --depth-unit picks another.")
            well = well.to(unit)
        curves = self._chosen(well, outputs)
        if self.choices.layering is None:
            md, columns = self._sampled(well, curves)
        else:
            md, columns = self._blocked(well, curves, self.choices.layering, notes)
        logs = self._as_well(well, wellhead, md, columns)
        x, subsea = logs.curves["X"], logs.curves["TVDSS"]
        if x.valid and self.units.setdefault("X", x.unit) != x.unit:
            warn(f"Its X and Y are in '{x.unit}', and another well's in '{self.units['X']}'.")
        if fault := why_unplaced(well, x, subsea):
            if set(paths) == {"rms"}:
                raise fault
            warn(f"{fault} They are null{', and no RMS file is written' if 'rms' in paths else ''}.")
        elif lost := int(np.isnan(x.values + subsea.values).sum()):
            warn(f"{lost:,} of its {len(logs):,} rows lie beyond its known path, and have no position.")
        if "las" in paths:
            logs.write(paths["las"])
        if "csv" in paths:
            self._as_table(logs).write(paths["csv"])
        if "rms" in paths and not fault:
            points = logs if self.choices.layering is None else self._as_steps(well, wellhead, columns)
            datum = None if well.survey is None else well.survey.datum
            write_rms(points, wellhead, datum, self.codes, paths["rms"], self._discrete(curves, well))
        return notes

    def _chosen(self, well: Well, outputs: Sequence[str]) -> list[Curve]:
        """Those asked for, by mnemonic or by family; else the script's outputs; else all the well's."""
        if asked := self.choices.curves:
            if absent := [name for name in asked if name not in well]:
                advice = f"It has no {listing(absent)}.{did_you_mean(absent[0], well.curves)}"
                if len(absent) == len(asked):
                    raise PetrokitError(advice)
                warn(advice)
            curves = [well[name].renamed(name.upper()) for name in asked if name in well]
        else:
            curves = [
                well.curves[name] for name in outputs or well.curves if outputs or not is_a_position(name)
            ]
        # A table of many wells has each one's name as a curve, and the export writes that itself.
        curves = [curve for curve in curves if not (curve.is_text and set(curve.values) <= {well.name, ""})]
        if odd := [curve.name for curve in curves if curve.is_text or curve.values.ndim > 1]:
            warn(f"Text and arrays are left out: {listing(odd, 8)}.")
        curves = [
            curve for curve in curves if curve.name not in odd and curve.name.upper() not in ("MD", "TVDSS")
        ]
        # The export's own columns keep their names.
        curves = [derive(c, name=f"{c.name}_LOG") if c.name.upper() in _OWN_NAMES else c for c in curves]
        return [self._in_fields_unit(curve) for curve in curves]

    def _in_fields_unit(self, curve: Curve) -> Curve:
        if not curve.valid:
            return curve
        is_measure = curve.family is not None and curve.unit and not curve.family.name.endswith("depth")
        usual = curve.family.unit if is_measure and curve.family else curve.unit
        unit = self.units.setdefault(curve.name.upper(), usual)
        try:
            return curve if curve.unit == unit or is_discrete(curve) else curve.to(unit)
        except UnitError:
            warn(f"{curve.name} stays in '{curve.unit}', which does not convert to the field's '{unit}'.")
            return curve

    def _note(self, curve: Curve, how: str, well: Well) -> None:
        self.described.setdefault((curve.name, curve.unit, how), []).append(well.name)

    def _sampled(self, well: Well, curves: list[Curve]) -> tuple[Array, list[Curve]]:
        logs = Well(well.name, well.depth, curves)
        depths = np.unique(well.depth.values)  # from the top down, and each once
        logs = logs.resample(self.choices.step or Q(depths, well.depth.unit))
        md = metres(logs.depth)
        zone = np.full(len(md), np.nan)
        for part in zone_intervals(well):  # a sample on a shared boundary belongs to the zone below
            zone[(md >= part.top - DEPTH_TOLERANCE) & (md <= part.base + DEPTH_TOLERANCE)] = self.codes[
                part.zone
            ]
        for curve in curves:
            self._note(curve, "sampled", well)
        return md, [Curve("ZONE", zone, description="Zone code"), *logs.curves.values()]

    def _blocked(
        self, well: Well, curves: list[Curve], layering: Layering, notes: list[str]
    ) -> tuple[Array, list[Curve]]:
        blocks = layering.blocks(well)
        if not blocks:
            raise PetrokitError("None of its zones lies within its logs.")
        if unknown := [
            name for name in self.choices.averages if name not in {c.name.upper() for c in curves}
        ]:
            warn(f"--average names {listing(unknown)}, which is not among the curves that are exported.")
        blocked = Blocked(well, blocks, self._net_flag(well), self.choices.coverage)
        tops, bases = np.array([block[:2] for block in blocks]).T
        unit = well.depth.unit
        columns = [
            Curve("ZONE", [self.codes.get(block.zone, np.nan) for block in blocks], description="Zone code"),
            Curve("LAYER", [block.layer for block in blocks], description="Layer, from the zone's top"),
            Curve("TOP", np.round(Q(tops, "m").m_as(unit), 4), unit, description="Measured depth of the top"),
            Curve(
                "BASE", np.round(Q(bases, "m").m_as(unit), 4), unit, description="Measured depth of the base"
            ),
        ]
        for curve in curves:
            for average in averages_for(curve, well, self.choices.averages.get(curve.name.upper(), "")):
                is_net = self.choices.net and not average.is_fraction and average.mean != "majority"
                how = f"{average}{f', over {self.choices.net}' if is_net else ''}"
                values, own = blocked.averaged(curve, average), "v/v" if average.is_fraction else curve.unit
                columns.append(Curve(curve.name + average.suffix, _rounded(values, 7), own, description=how))
                self._note(columns[-1], how, well)
        if blocked.scant:
            each = listing((f"{name} in {counted(n, 'block')}" for name, n in blocked.scant.items()), 12)
            notes.append(
                f"These are null where under {100 * self.choices.coverage:g} % of a block has them: {each}. "
                "A lower --coverage averages what there is."
            )
        return (tops + bases) / 2, columns

    def _net_flag(self, well: Well) -> Curve | None:
        if not self.choices.net:
            return None
        flag = well[self.choices.net]
        if flag.is_text or flag.values.ndim > 1 or ((flag.values < 0) | (flag.values > 1)).any():
            raise PetrokitError(f"--net takes a flag or a fraction, from 0 to 1, and {flag.name} is not one.")
        return flag

    def _discrete(self, curves: list[Curve], well: Well) -> set[str]:
        """The curves of flags and classes, other than those that blocking made fractions."""
        discrete = [curve for curve in curves if is_discrete(curve)]
        if self.choices.layering is None:
            return {curve.name for curve in discrete}
        asked = self.choices.averages
        return {
            c.name
            for c in discrete
            if averages_for(c, well, asked.get(c.name.upper(), ""))[0].mean == "majority"
        }

    def _as_well(self, well: Well, wellhead: Wellhead | None, md: Array, columns: list[Curve]) -> Well:
        unit = well.depth.unit
        lines = [line for line in well.header.lines if line.mnemonic.upper() in _KEPT_HEADER_LINES]
        lines += [
            HeaderLine(f"ZONE_{code}", name, "", f"Zone code {code}", "parameter")
            for name, code in self.codes.items()
        ]
        depth = Curve("DEPTH", np.round(Q(md, "m").m_as(unit), 6), unit, description="Measured depth")
        curves = [derive(curve, depth=None) for curve in (*positions(well, wellhead, md), *columns)]
        return Well(well.name, depth, curves, header=Header(lines))

    def _as_steps(self, well: Well, wellhead: Wellhead | None, columns: list[Curve]) -> Well:
        """Each block as a point at its top and one at its base, so that its edges stay where they are."""
        tops, bases = (curve.to("m").values for curve in columns if curve.name in ("TOP", "BASE"))
        md = np.column_stack([tops, bases - np.minimum(_STEP_INSET, (bases - tops) / 2)]).ravel()
        doubled = [derive(c, values=np.repeat(c.values, 2)) for c in columns if c.name not in ("TOP", "BASE")]
        return self._as_well(well, wellhead, md, doubled)

    def _as_table(self, logs: Well) -> Table:
        """With the well's name on every row, so that the wells' files can be joined."""
        names = {float(code): name for name, code in self.codes.items()}
        columns = [Curve("WELL", [logs.name] * len(logs)), derive(logs.depth, name="MD")]
        for curve in logs.curves.values():
            columns.append(derive(curve, depth=None, values=_rounded(curve.values, 10)))
            if curve.name == "ZONE":
                columns.append(Curve("ZONE_NAME", [names.get(code, "") for code in curve.values.tolist()]))
        return Table(columns)


def _rounded(values: Array, digits: int) -> Array:
    """Without the dust of arithmetic, which would fill a file with digits."""
    return np.array([float(f"{value:.{digits}g}") for value in values.tolist()])
