"""A reported number as a formula of sums, so that a field can add its wells' sums before it divides."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from petrokit._language.check.checked import Reported
from petrokit._language.run import over_zones
from petrokit._language.run.operations import apply
from petrokit._language.run.plan import needed_for
from petrokit._language.run.program import Grid, Node


class Formula(NamedTuple):
    """Each step is a constant, a leaf with how wells combine in it, or an operation on earlier steps."""

    name: str
    unit: str
    shown_unit: str
    steps: list[list[Any]]
    leaves: list[Node]
    zones: tuple[str, ...] | None


class Sums(NamedTuple):
    """One well's part: by zone, each leaf's value in the central run and then in each iteration."""

    name: str
    unit: str
    shown_unit: str
    steps: list[list[Any]]
    leaves: dict[str, Any]


class _Leaves:
    """Every step and constant. A formula is the operations that stand on them."""

    def __contains__(self, node: object) -> bool:
        return isinstance(node, Node) and not isinstance(node.action, str)


def formula_of(report: Reported) -> Formula | None:
    if report.in_metres is None or report.unit is None or report.in_metres.node.grid > Grid.ZONE:
        return None
    root = report.in_metres.node
    leaves = _Leaves()
    inner = needed_for([root], leaves)
    used = [root] if root in leaves else [a for node in inner for a in node.arguments if a in leaves]
    ends = list(dict.fromkeys(used))
    steps: list[list[Any]] = [
        ["constant", float(n.value)] if n.is_constant else ["leaf", _way(n)] for n in ends
    ]
    places = {node: place for place, node in enumerate([*ends, *inner])}
    steps += [[node.action, *(places[argument] for argument in node.arguments)] for node in inner]
    if not any(step[0] == "leaf" and step[1] != "same" for step in steps):
        return None
    varying = [node for node in ends if not node.is_constant]
    return Formula(
        report.name, report.in_metres.unit.symbol, report.unit.symbol, steps, varying, report.zones
    )


def _way(node: Node) -> str:
    if node.action in (over_zones.total, over_zones.weighted):
        return "sum"
    if node.action is over_zones.extreme:
        return "highest" if node.settings[-1] else "lowest"
    return "same"  # a parameter or a percentile: the field has one only if its wells agree


class FieldSums:
    """Adds wells one at a time."""

    def __init__(self) -> None:
        self._totals: dict[tuple[str, str], tuple[Sums, Any]] = {}
        self._spoiled: set[tuple[str, str]] = set()
        self._zones: list[str] = []  # from the top down, as far as the wells tell
        self.left_out: dict[str, list[str]] = {}  # by reported name: the wells where one of its sums is null

    def add(self, well: str, parts: Iterable[Sums]) -> None:
        for part in parts:
            ways = [step[1] for step in part.steps if step[0] == "leaf"]
            self._place(list(part.leaves))
            is_null = True
            for zone, listed in part.leaves.items():
                key, leaves = (part.name, zone), np.array(listed, dtype=float)
                is_null = is_null and bool(np.isnan(leaves[:, 0]).any())
                first, total = self._totals.setdefault(key, (part._replace(leaves={}), leaves))
                if repr((first.steps, first.unit)) != repr((part.steps, part.unit)):
                    self._spoiled.add(key)
                elif total is not leaves:
                    for way, kept, more in zip(ways, total, leaves, strict=True):
                        if way == "same" and not np.array_equal(kept, more, equal_nan=True):
                            self._spoiled.add(key)
                        kept[:] = _combined(way, kept, more)
            if is_null:
                self.left_out.setdefault(part.name, []).append(well)

    def _place(self, zones: list[str]) -> None:
        """A new zone goes just above the next one below it that is known."""
        below = len(self._zones)
        for zone in reversed(zones):
            if zone in self._zones:
                below = self._zones.index(zone)
            else:
                self._zones.insert(below, zone)

    def figures(self) -> Iterator[tuple[str, Sums, Any]]:
        """Each zone, what is reported, and its value in the central run and then in each iteration."""
        names = dict.fromkeys(name for name, _ in self._totals)
        for key in itertools.product(names, self._zones):
            if key in self._totals and key not in self._spoiled:
                part, total = self._totals[key]
                values: list[Any] = []
                leaves = iter(total)
                for action, *rest in part.steps:
                    if action in ("constant", "leaf"):
                        values.append(np.float64(rest[0]) if action == "constant" else next(leaves))
                    else:
                        values.append(apply(action, _typed(action, [values[place] for place in rest]))[0])
                yield key[1], part, values[-1]

    @property
    def without_total(self) -> list[str]:
        return sorted({name for name, _ in self._spoiled})


def _combined(way: str, kept: Any, more: Any) -> Any:
    if way == "sum":
        with np.errstate(invalid="ignore"):
            return np.where(np.isnan(kept), more, np.where(np.isnan(more), kept, kept + more))
    return np.fmin(kept, more) if way == "lowest" else np.fmax(kept, more)


def _typed(action: str, arguments: list[Any]) -> list[Any]:
    return (
        [np.asarray(a, dtype=bool) for a in arguments[:2]] + arguments[2:]
        if action in ("select", "indicator")
        else arguments
    )
