"""Runs the models that are marked as quality checks, and turns their flags into intervals."""

from collections.abc import Iterator, Mapping
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._models.markers import quality_check
from petrokit._models.namespace import supplied_object
from petrokit._models.registry import REGISTRY, Entry
from petrokit._models.signature import REQUIRED
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import sample_edges
from petrokit._objects.well import Well
from petrokit._units.families import family_of
from petrokit._units.quantity import Array

OTHERS = "others"  # a check with an argument of this name compares a log with the same log of other wells


@attrs.frozen
class Finding:
    """A stretch of one curve that a check flags. Depths are in the well's unit, and `top` is the lesser."""

    well: str
    curve: str
    problem: str
    top: float
    base: float


@attrs.frozen
class Inspection:
    """What the checks found, and a sentence for each thing that kept one from running."""

    findings: tuple[Finding, ...]
    obstacles: tuple[str, ...]


@attrs.frozen
class Check:
    """A model that is marked as a quality check."""

    entry: Entry
    marker: quality_check

    @property
    def compares_wells(self) -> bool:
        return any(slot.name == OTHERS for slot in self.entry.model._parameters)

    def curves_of(self, well: Well) -> list[Curve]:
        """The well's logs that it applies to: by family, or by name for a mnemonic that has none."""
        families = {family.name for name in self.marker.curves if (family := family_of(name))}
        names = {name.upper() for name in self.marker.curves if not family_of(name)}
        return [
            curve
            for curve in well.curves.values()
            if curve.values.ndim == 1 and not curve.is_text and curve.valid
            if curve.name.upper() in names or (curve.family and curve.family.name in families)
        ]

    def flag(self, log: Curve, given: Mapping[str, Any]) -> Array:
        """Whatever goes wrong is raised as a PetrokitError, so that one check cannot stop the rest."""
        model = self.entry.model
        try:
            with collect_warnings():  # they would only repeat, by curve, what the flags say
                flag = np.asarray(model._evaluate(model._convert({model._parameters[0].name: log, **given})))
        except (PetrokitError, MemoryError):
            raise
        except Exception as error:
            raise PetrokitError(
                f"{self.entry.qualified_name} failed: {type(error).__name__}: {error}"
            ) from error
        if flag.shape != (len(log),):
            raise PetrokitError(f"{self.entry.qualified_name} must give one flag for each depth.")
        return flag

    def supplied_by(self, well: Well) -> dict[str, Any] | None:
        """The arguments after the first that the well has. None if it lacks a required curve or table."""
        given = {}
        for slot in self.entry.model._parameters[1:]:
            value = well[slot.curve] if slot.curve and slot.curve in well else supplied_object(well, slot)
            if value is not None:
                given[slot.name] = value
            elif slot.default is REQUIRED and (slot.curve or slot.classes):
                return None
        return given


def installed_checks() -> list[Check]:
    return [
        Check(entry, marker) for entry in REGISTRY.entries() if (marker := entry.model._returns.quality_check)
    ]


def inspect_well(well: Well) -> Inspection:
    """Runs every check of one well. Findings are in the order of its curves, and then of depth."""
    findings: list[Finding] = []
    failures: dict[str, list[str]] = {}  # the problems not looked for, by the reason
    edges = SampleEdges(well.depth.values)
    for check in installed_checks():
        if check.compares_wells or (given := check.supplied_by(well)) is None:
            continue
        for curve in check.curves_of(well):
            try:
                flag = check.flag(curve, given)
            except PetrokitError as error:
                failures.setdefault(reason(error), []).append(check.marker.problem)
                continue
            findings += [Finding(well.name, curve.name, check.marker.problem, *at) for at in edges.of(flag)]
    order = {curve.name: position for position, curve in enumerate(well.curves.values())}
    findings.sort(key=lambda finding: (order[finding.curve], finding.top))
    return Inspection(tuple(findings), obstacles(failures))


def reason(error: PetrokitError) -> str:
    """The cause alone, so that one which stops several checks is said once."""
    heading, _, causes = str(error).partition("\n")
    if heading.startswith("Cannot call") and causes:
        return " ".join(line.strip().partition(": ")[2] or line for line in causes.splitlines())
    return str(error)


def obstacles(failures: Mapping[str, list[str]]) -> tuple[str, ...]:
    return tuple(
        f"Not checked for {', '.join(dict.fromkeys(names))}: {why}" for why, names in failures.items()
    )


class SampleEdges:
    """Turns flags on an index, in any order, into intervals. A sample stands for the interval around it."""

    def __init__(self, depth: Array) -> None:
        self._order = np.argsort(depth, kind="stable")
        ordered = depth[self._order]
        # No interval reaches beyond the well's first or last depth.
        self._tops, self._bases = (np.clip(e, ordered[:1], ordered[-1:]) for e in sample_edges(ordered))

    def of(self, flag: Array) -> Iterator[tuple[float, float]]:
        """The top and base of each stretch where the flag is 1."""
        changes = np.flatnonzero(np.diff(flag[self._order] > 0, prepend=False, append=False))
        for first, stop in changes.reshape(-1, 2):
            yield round(float(self._tops[first]), 4), round(float(self._bases[stop - 1]), 4)
