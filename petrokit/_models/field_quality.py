"""The quality checks of many wells: each well's own, and those that compare a log with the other wells'."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._models.quality import (
    OTHERS,
    Check,
    Finding,
    Inspection,
    inspect_well,
    installed_checks,
    obstacles,
    reason,
)
from petrokit._objects.curve import Curve, derive
from petrokit._objects.family_lookup import best_of_family
from petrokit._objects.well import Well

_SAMPLES_KEPT = 300  # of each log in each zone, so that a field of any size fits in memory
_MOST_OTHERS = 20  # wells that one is compared with


@attrs.frozen(eq=False)
class _Excerpt:
    """Evenly spaced readings of one log in one zone, or in the whole of a well that has no zones."""

    well: int
    well_name: str
    log: Curve
    top: float
    base: float


class FieldComparison:
    """Give it the wells one at a time. It keeps only an excerpt of each log."""

    def __init__(self) -> None:
        self._checks = [check for check in installed_checks() if check.compares_wells]
        self._groups: dict[tuple[Check, str, str], list[_Excerpt]] = {}  # by check, kind of log and zone
        self._count = 0

    def add(self, well: Well, findings: Iterable[Finding]) -> None:
        """Stretches that are bad already, by the well's own findings, are no measure of a log's level."""
        depth, is_bad = well.depth.values, defaultdict[str, Any](bool)
        for finding in findings:
            is_bad[finding.curve] |= (depth >= finding.top) & (depth <= finding.base)
        zones = {
            "".join(filter(str.isalnum, zone.name.casefold())) or zone.name: zone.mask
            for zone in well.zones.values()
        }
        for check in self._checks:
            for kind, log in _one_of_each_kind(check.curves_of(well)).items():
                for zone, mask in (zones or {"": np.ones(len(well), dtype=bool)}).items():
                    rows = np.flatnonzero(mask & ~(np.isnan(log.values) | is_bad[log.name]))
                    if rows.size:
                        ends = depth[rows].min(), depth[rows].max()
                        rows = rows[:: -(-len(rows) // _SAMPLES_KEPT)]
                        part = derive(
                            log, values=log.values[rows], depth=derive(well.depth, values=depth[rows])
                        )
                        excerpt = _Excerpt(self._count, well.name, part, *(round(float(e), 4) for e in ends))
                        self._groups.setdefault((check, kind, zone), []).append(excerpt)
        self._count += 1

    def inspections(self) -> list[Inspection]:
        """For each well, in the order in which they were added."""
        findings: list[list[Finding]] = [[] for _ in range(self._count)]
        failures: list[dict[str, list[str]]] = [{} for _ in range(self._count)]
        for (check, _, _), group in self._groups.items():
            for own, others in _each_with_others(group):
                try:
                    flag = check.flag(own.log, {OTHERS: others})
                except PetrokitError as error:
                    failures[own.well].setdefault(reason(error), []).append(check.marker.problem)
                    continue
                if np.mean(flag > 0) > 0.5:
                    findings[own.well].append(
                        Finding(own.well_name, own.log.name, check.marker.problem, own.top, own.base)
                    )
        return [
            Inspection(tuple(found), obstacles(why)) for found, why in zip(findings, failures, strict=True)
        ]


def _one_of_each_kind(logs: list[Curve]) -> dict[str, Curve]:
    """The curve that a script would use for each family. One whose unit is in doubt is left out."""
    chosen = {}
    for log in logs:
        if log.family is None:
            chosen[log.name.upper()] = log
        elif best_of_family(logs, log.family) is log:
            try:
                chosen[log.family.name] = log.to(log.family.unit)
            except PetrokitError:
                continue
    return chosen


def _each_with_others(group: list[_Excerpt]) -> Iterator[tuple[_Excerpt, list[Curve]]]:
    some = group[:: -(-len(group) // (_MOST_OTHERS + 1))]
    for own in group if len(group) > 1 else ():
        yield own, [other.log for other in some if other is not own]


def inspect_wells(wells: Iterable[Well]) -> Iterator[tuple[str, Inspection]]:
    """Each well's name and all that was found in it. Only one well is held at a time."""
    comparison, own = FieldComparison(), []
    for well in wells:
        own.append((well.name, inspect_well(well)))
        comparison.add(well, own[-1][1].findings)
    for (name, alone), beside in zip(own, comparison.inspections(), strict=True):
        yield name, Inspection(alone.findings + beside.findings, alone.obstacles + beside.obstacles)


def check_logs(wells: Well | Iterable[Well] | Mapping[str, Well]) -> list[Finding]:
    """What `petrokit qc` finds in a well, in several, or in a study. See docs/quality-control.md.

    Each finding has `well`, `curve`, `problem`, `top` and `base`, with depths in the well's own unit. A check
    that cannot run gives a warning.

    >>> well = pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), {"NPHI": pk.Q([0.2, 623, 0.2], "v/v")})
    >>> pk.check_logs(well)[0]
    Finding(well='A-1', curve='NPHI', problem='impossible', top=1000.5, base=1001.5)
    """
    given = [wells] if isinstance(wells, Well) else wells.values() if isinstance(wells, Mapping) else wells
    findings: list[Finding] = []
    for name, inspection in inspect_wells(map(_as_well, given if isinstance(given, Iterable) else [given])):
        findings += inspection.findings
        for obstacle in inspection.obstacles:
            warn(f"{name}: {obstacle}")
    return findings


def _as_well(given: object) -> Well:
    if not isinstance(given, Well):
        raise PetrokitError(
            "check_logs takes wells. Give pk.read(path), a list of such, or pk.read_study(path)."
        )
    return given
