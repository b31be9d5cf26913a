"""Which average suits a curve, and the averages themselves."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import numpy.typing as npt

from petrokit._base.errors import PetrokitError, warn
from petrokit._base.names import listing
from petrokit._objects.curve import Curve
from petrokit._objects.well import Well
from petrokit._units.families import Family, family_named, family_of
from petrokit._units.quantity import Array

MEANS = ("arithmetic", "geometric", "harmonic", "majority")
_NAMED_AS_CLASSES = re.compile(r"FACIES|LITH(?!OD)|CLASS|TYPE|ZONE|CODE", re.IGNORECASE)

Indexes = npt.NDArray[np.intp]


class Average(NamedTuple):
    """Every average is weighted by thickness, and by `weight` too if there is one."""

    mean: str
    weight: Curve | None = None
    suffix: str = ""  # of the curve's name, for a second average of it
    is_fraction: bool = False  # of a flag, whose mean is the share of the block where it holds

    def __str__(self) -> str:
        if self.is_fraction:
            return "fraction of the thickness"
        if self.mean == "majority":
            return "class of greatest thickness"
        return f"{self.mean} mean" + ("" if self.weight is None else f" weighted by {self.weight.name}")


class _Rule(NamedTuple):
    means: tuple[str, ...] = ("arithmetic",)
    weighted: tuple[str, ...] = ()


@cache
def _rules() -> dict[str, _Rule]:
    rules = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))["rule"]
    return {
        family: _Rule(tuple(rule["means"]), tuple(rule.get("weighted", ())))
        for rule in rules
        for family in rule["families"]
    }


def is_discrete(curve: Curve) -> bool:
    """Whether it is a flag or a set of classes: whole numbers that measure nothing."""
    known = curve.values[~np.isnan(curve.values)]
    may_be = curve.family is None and (not curve.unit or "FLAG" in curve.name.upper())
    return bool(may_be and len(known) and (known == np.rint(known)).all() and np.abs(known).max() < 1000)


def _is_flag(curve: Curve) -> bool:
    is_binary = np.isin(curve.values[~np.isnan(curve.values)], (0, 1)).all()
    return bool(is_discrete(curve) and is_binary and not _NAMED_AS_CLASSES.search(curve.name))


def _family(curve: Curve) -> Family | None:
    """Its own, else that of its name's first word, as for SW_ARCHIE, else the one that its unit shows."""
    if curve.family is not None:
        return curve.family
    first = family_of(curve.name.partition("_")[0])
    if first is not None and curve.unit in (
        first.unit,
        *first.guesses,
        *([""] if first.unit == "v/v" else []),
    ):
        return first
    by_unit = {"mD": "permeability", "D": "permeability", "ohm.m": "deep resistivity"}
    return family_named(by_unit[curve.unit]) if curve.unit in by_unit else None


def averages_for(curve: Curve, well: Well, asked: str = "") -> list[Average]:
    """`asked` is the user's choice: one of MEANS, or the name of a curve to weight the arithmetic mean by."""
    if asked.casefold() in MEANS:
        return [Average(asked.casefold())]
    if asked:
        if asked not in well:
            raise PetrokitError(
                f"--average {curve.name}={asked}: give one of {listing(MEANS)}, or a curve to weight by."
            )
        return [Average("arithmetic", well[asked])]
    if is_discrete(curve):
        return [Average("arithmetic", is_fraction=True) if _is_flag(curve) else Average("majority")]
    family = _family(curve)
    rule = _rules().get(family.name, _Rule()) if family else _Rule()
    weight = _weight(curve, well, rule.weighted) if rule.weighted else None
    return [Average(mean, weight, f"_{mean.upper()}" if n else "") for n, mean in enumerate(rule.means)]


def _weight(curve: Curve, well: Well, families: tuple[str, ...]) -> Curve | None:
    """The porosity that a saturation is a share of: from the same script or file, and total for SWT."""
    order = sorted(families, key=lambda name: not (curve.name.upper().startswith("SWT") and "total" in name))
    ranked = [
        (other.provenance.source != curve.provenance.source, order.index(other.family.name), place, other)
        for place, other in enumerate(well.curves.values())
        if other.family is not None and other.family.name in order and other.valid and other.values.ndim == 1
    ]
    if not ranked and curve.valid:
        warn(
            f"There is no porosity to weight {curve.name} by, so its blocks are means by thickness. "
            f"Name one with --average {curve.name}=CURVE."
        )
    return min(ranked)[-1] if ranked else None


def block_means(name: str, mean: str, values: Array, weights: Array, blocks: Indexes, count: int) -> Array:
    """The average of `values` in each of `count` blocks. None of them is null, and no weight is negative."""
    if mean == "majority":
        return _majority(values, weights, blocks, count)
    if mean != "arithmetic" and (values < 0).any():
        warn(f"{name} has negative values, so the {mean} mean of their blocks is null.")
        values = np.where(values < 0, np.nan, values)
    counts = weights > 0
    values, weights, blocks = values[counts], weights[counts], blocks[counts]
    # A zero makes a geometric or harmonic mean zero, as one tight bed stops the flow.
    with np.errstate(divide="ignore", invalid="ignore"):
        terms = (
            np.log(values) if mean == "geometric" else 1 / np.abs(values) if mean == "harmonic" else values
        )
        means = np.bincount(blocks, weights * terms, count) / np.bincount(blocks, weights, count)
        return np.asarray(
            np.exp(means) if mean == "geometric" else 1 / means if mean == "harmonic" else means
        )


def _majority(values: Array, weights: Array, blocks: Indexes, count: int) -> Array:
    """Of two classes equally thick, the lower code."""
    pairs, which = np.unique(np.column_stack([blocks, values]), axis=0, return_inverse=True)
    thickness = np.round(np.bincount(which.ravel(), weights, len(pairs)), 9)
    ranked = pairs[np.lexsort((pairs[:, 1], -thickness, pairs[:, 0]))]
    own, first = np.unique(ranked[:, 0].astype(np.intp), return_index=True)
    found = np.full(count, np.nan)
    found[own] = ranked[first, 1]
    return found
