"""Wells and tables as plain columns, for the formats that hold nothing else."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from petrokit._files.frame import Values
from petrokit._files.numbers import spelled
from petrokit._objects.curve import Curve
from petrokit._objects.survey import Survey, has_positions
from petrokit._objects.table import Table
from petrokit._objects.well import Well
from petrokit._units.quantity import Q


class Flat(NamedTuple):
    """A curve, or one element of an array curve."""

    name: str
    values: Values
    curve: Curve
    position: str = ""

    @property
    def heading(self) -> str:
        # Empty brackets keep the end of a name such as 'K (air)' from being read as its unit.
        bracketed = self.curve.unit or self.curve.name.endswith((")", "]"))
        return f"{self.name} [{self.curve.unit}]" if bracketed else self.name


def flattened(curves: Iterable[Curve]) -> list[Flat]:
    columns = []
    for curve in curves:
        if curve.values.ndim == 1:
            columns.append(Flat(curve.name, curve.values, curve))
            continue
        axis = curve.axis
        unit = "" if axis is None else axis.unit
        for n, values in enumerate(curve.values.T):
            position = "" if axis is None else spelled(axis.magnitude[n]) + unit
            columns.append(Flat(f"{curve.name}[{n + curve.first_index}]", values, curve, position))
    return columns


def log_table(well: Well) -> Table:
    return Table(well.curves.values(), well.depth)


def tops_table(well: Well) -> Table:
    """One row for each part of each zone, under LAS 3.0's names."""
    unit = next(iter(well.zones.values())).top.unit
    names, edges = [], []
    for zone in well.zones.values():
        names += [zone.name] * (len(zone.gaps) + 1)
        edges += [
            edge.m_as(unit) for edge in (zone.top, *(edge for gap in zone.gaps for edge in gap), zone.base)
        ]
    return Table({"TOPT": Q(edges[::2], unit), "TOPB": Q(edges[1::2], unit), "TOPN": names})


def survey_table(survey: Survey) -> Table:
    stations = survey.stations
    names = [name for name in ("TVD", "TVDSS", "NORTH", "EAST") if name in stations.columns]
    places = {name: Q(np.round(stations[name].values, 6), survey.md.unit) for name in names}
    # A reader trusts angles over positions, so angles that were only derived from positions are left out.
    angles = {} if has_positions(survey) else {"DEVI": survey.inclination, "AZIM": survey.azimuth}
    return Table({**angles, **places}, Curve("MD", survey.md))
