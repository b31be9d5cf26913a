"""Joining two wells: merging sets curves side by side, and splicing sets runs one below the other."""

from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, warn
from petrokit._base.names import counted, listing
from petrokit._objects.curve import Curve, derive
from petrokit._objects.depth_grid import length_unit
from petrokit._objects.resampling import Interpolation, lengths_in_depth_unit, null_values, resampled_curves
from petrokit._units.quantity import Array

if TYPE_CHECKING:
    from petrokit._objects.well import Well


def merge(well: "Well", other: "Well") -> "Well":
    """See `Well.merge`."""
    _require_well(other, well, "merge")
    own, theirs = well.depth.values, _depths_in_unit_of(other, well)
    source = other.depth.provenance.source or other.name
    if np.array_equal(own, theirs):
        added = list(other.curves.values())
    else:
        added = resampled_curves(other.curves.values(), theirs, own)
        _report_losses(well, other, theirs, added, source)
    curves = _by_name(well)
    renamed = []
    for curve in added:
        name, number = curve.name, 1
        if (namesake := curves.get(name.upper())) is not None and _identical(namesake, curve):
            continue
        while name.upper() in curves or (number > 1 and name in other.curves):
            number += 1
            name = f"{curve.name}_{number}"
        renamed += [f"{curve.name} as {name}"] if number > 1 else []
        curves[name.upper()] = derive(curve, name=name)
    if renamed:
        warn(f"{well.name} has curves of the same names, so {source} gives {listing(renamed, 8)}.")
    return _with_zones_survey_and_tables(well, other, curves=list(curves.values()))


def splice(well: "Well", other: "Well", at: Any) -> "Well":
    """See `Well.splice`."""
    _require_well(other, well, "splice")
    own, theirs = well.depth.values, _depths_in_unit_of(other, well)
    if not len(own) or not len(theirs):
        raise PetrokitError("A well with no rows cannot be spliced.")
    if at is None:
        keep = np.ones(len(own), dtype=bool)
        take = (theirs < own.min() - 1e-6) | (theirs > own.max() + 1e-6)
    else:
        join = lengths_in_depth_unit(at, "The splice depth", well)
        if join.ndim or join <= own.min() or join > theirs.max():
            raise PetrokitError(
                "The splice depth must be one depth, with this well above it and the other below."
            )
        keep, take = own < join - 1e-6, theirs >= join - 1e-6
    depth = np.r_[own[keep], theirs[take]]
    order = np.argsort(depth, kind="stable")
    overlap = Interpolation(theirs, own[keep])
    curves = []
    firsts, seconds = _by_name(well), _by_name(other)
    for name in firsts | seconds:
        first, second = firsts.get(name), seconds.get(name)
        if first is not None and second is not None:
            second = _converted_like(second, first)
        model = first if first is not None else other.curves[name]
        upper = null_values(model, int(keep.sum())) if first is None else first.values[keep]
        lower = null_values(model, int(take.sum())) if second is None else second.values[take]
        if at is None and second is not None:
            upper = np.where(upper == "" if model.is_text else np.isnan(upper), overlap.values(second), upper)
        curves.append(derive(model, values=np.concatenate([upper, lower])[order], depth=None))
    return _with_zones_survey_and_tables(
        well, other, depth=derive(well.depth, values=depth[order]), curves=curves
    )


def _require_well(other: "Well", well: "Well", action: str) -> None:
    if not isinstance(other, type(well)):
        raise PetrokitError(f"Give a well to {action}: well.{action}(pk.read(path)).")


def _depths_in_unit_of(other: "Well", well: "Well") -> Array:
    """The other well's index in this one's unit."""
    if other.depth.unit == well.depth.unit:
        return other.depth.values
    return other.depth.to(length_unit(well.depth).symbol).values


def _by_name(well: "Well") -> dict[str, Curve]:
    return {curve.name.upper(): curve for curve in well.curves.values()}


def _identical(first: Curve, second: Curve) -> bool:
    numbers = not (first.is_text or second.is_text)
    return first.unit == second.unit and np.array_equal(first.values, second.values, equal_nan=numbers)


def _report_losses(well: "Well", other: "Well", theirs: Array, added: list[Curve], source: str) -> None:
    """Warns of rows and curves that the merge leaves out, and refuses a well that lies wholly elsewhere."""
    own = well.depth.values
    beyond = (theirs < own.min(initial=np.inf) - 1e-3) | (theirs > own.max(initial=-np.inf) + 1e-3)
    if len(theirs) and beyond.all() and not (len(own) and theirs.min() < own[0] < theirs.max()):
        raise PetrokitError(
            f"{source} runs from {theirs.min():g} to {theirs.max():g} {well.depth.unit}, wholly outside the "
            f"depths of {well.name}. Check its depth unit, or join the two runs with --splice "
            "(splice= or well.splice(other) in Python)."
        )
    if beyond.any():
        warn(
            f"{source} has {counted(int(beyond.sum()), 'row')} beyond the depths of {well.name}, not merged."
        )
    if lost := [
        new.name for new, old in zip(added, other.curves.values(), strict=True) if old.valid and not new.valid
    ]:
        warn(
            f"No value of {listing(lost, 8)} falls on the depths of {well.name}. "
            f"If {source} holds points, such as core, give it as a table."
        )


def _with_zones_survey_and_tables(well: "Well", other: "Well", **changes: Any) -> "Well":
    """The well, with whatever it lacks of the other's zones, survey and tables."""
    return attrs.evolve(
        well,
        zones=well.zones or other.zones,
        survey=well.survey or other.survey,
        tables={**other.tables, **well.tables},
        warnings=dict.fromkeys([*well.warnings, *other.warnings]),
        **changes,
    )


def _converted_like(curve: Curve, model: Curve) -> Curve:
    """The lower run's curve in the unit of the upper run's. They must be the same kind of curve."""
    axes = [None if part.axis is None else part.axis.to_base_units().magnitude for part in (curve, model)]
    same_axis = (
        axes[0] is None
        or axes[1] is None
        or (len(axes[0]) == len(axes[1]) and np.allclose(axes[0], axes[1], atol=0))
    )
    if curve.is_text != model.is_text or curve.values.shape[1:] != model.values.shape[1:] or not same_axis:
        raise PetrokitError(
            f"{curve.name} is not the same kind of curve in the two runs. Rename one of them."
        )
    return curve if curve.unit == model.unit or curve.is_text else curve.to(model.quantity.unit)
