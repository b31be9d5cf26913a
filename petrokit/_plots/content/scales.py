"""The unit that a curve is shown in, and the values at the edges of its track."""

import math
from collections.abc import Sequence

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError, UnitError
from petrokit._objects.curve import Curve, derive
from petrokit._plots.content.layout import Trace
from petrokit._units.families import Family, family_of, units_that_fit
from petrokit._units.quantity import Array, Quantity
from petrokit._units.spellings import known_unit, parse_unit
from petrokit._units.unit import LENGTH

# Units that say by themselves what kind of curve it is.
_MNEMONIC_OF_UNIT = {"mD": "PERM", "ohm.m": "RT", "gAPI": "GR"}
MOST_OFF_SCALE = 0.05  # the share of samples that may lie beyond an edge of a customary scale


@attrs.frozen
class Scale:
    """The values at the left and right edges of a track, or at the two ends of an axis."""

    left: float
    right: float
    log: bool = False

    def place(self, values: Array) -> Array:
        """0 at the left edge and 1 at the right. On a log scale, zero lies far beyond the low edge."""
        left, right = self.left, self.right
        if self.log:
            values, left, right = np.log10(np.maximum(values, 1e-300)), math.log10(left), math.log10(right)
        return (values - left) / (right - left)

    def value_at(self, place: float) -> float:
        """The inverse of `place`, rounded so that it prints cleanly."""
        if self.log:
            return float(f"{self.left * (self.right / self.left) ** place:.10g}")
        return round(self.left + place * (self.right - self.left), 10)


UNIT_SCALE = Scale(0, 1)


def plot_family(curve: Curve) -> Family | None:
    """The curve's family, or that of the curve it is a case of: SW for SW_P10, permeability for any mD."""
    if curve.family or curve.is_text:
        return curve.family
    unit = known_unit(curve.unit)
    if unit is None:
        return None
    family = family_of(curve.name.partition("_")[0])
    if family and unit.fits(parse_unit(family.unit)) and not is_flag(curve):
        return family
    return family_of(_MNEMONIC_OF_UNIT[unit.symbol]) if unit.symbol in _MNEMONIC_OF_UNIT else None


def is_flag(curve: Curve) -> bool:
    """Whether a curve of no family holds only 0 and 1, and so is drawn as blocks."""
    if curve.family or curve.is_text or curve.values.ndim > 1 or not curve.valid:
        return False
    unit = known_unit(curve.unit)
    values = curve.values
    # An operator's flag that was once resampled has fractions at its edges.
    fits = (values >= 0) & (values <= 1) if "FLAG" in curve.name.upper() else (values == 0) | (values == 1)
    return not (unit and unit.dimensions) and bool(np.all(fits | np.isnan(values)))


def is_depth(index: Curve) -> bool:
    """Whether the index is a length. A log may run along time, which zones and surveys say nothing of."""
    unit = known_unit(index.unit)
    return unit is not None and unit.dimensions == LENGTH


def as_shown(curve: Curve, trace: Trace) -> Curve:
    """The curve in the unit of the scale given, else its family's. One in doubt is left as it stands."""
    if curve.is_text:
        return curve
    if curve.axis is not None and set(np.sign(np.diff(curve.axis.magnitude))) not in ({1}, {-1}):
        curve = derive(curve, axis=None)  # it does not run one way, so it cannot be a scale
    family = plot_family(curve)
    stated = next((end.unit for end in (trace._left, trace._right) if end is not None and end.unit), None)
    if stated is not None:
        return derive(curve.to(stated), family=family)
    if family and curve.unit and known_unit(curve.unit):
        return derive(curve.to(family.unit), family=family)
    return derive(curve, family=family)


def customary_scale(curve: Curve) -> Scale | None:
    """The family's scale, in the unit of a curve that `as_shown` gave."""
    family = curve.family
    if family is None:
        return None
    unit = known_unit(curve.unit) if curve.unit else None
    if unit is None:
        fits = not curve.valid or family.unit in units_that_fit(family, curve.values.ravel())
        return Scale(*family.scale, family.log) if fits else None
    left, right = parse_unit(family.unit).convert(np.array(family.scale), unit)
    return Scale(float(left), float(right), family.log)


def stated_scale(curve: Curve, trace: Trace, otherwise: Scale) -> Scale:
    """`otherwise`, with the edges that the trace states."""

    def edge(given: Quantity | None, default: float) -> float:
        if given is None:
            return default
        if np.ndim(given.magnitude) or not np.isfinite(given.magnitude):
            raise PetrokitError(f"Each edge of the scale of {curve.name} must be one number.")
        try:
            return float(given.m_as(curve.unit) if given.unit else given.magnitude)
        except UnitError as error:
            raise UnitError(f"The scale of {curve.name}: {error}") from None

    scale = Scale(edge(trace._left, otherwise.left), edge(trace._right, otherwise.right), otherwise.log)
    if scale.left == scale.right:
        raise PetrokitError(f"The scale of {curve.name} starts and ends at {scale.left:g}. Give two values.")
    if scale.log and min(scale.left, scale.right) <= 0:
        raise PetrokitError(
            f"{curve.name} is on a logarithmic scale, which cannot reach {min(scale.left, scale.right):g}. "
            "Give edges above zero, or log = FALSE."
        )
    return scale


def widened(members: Sequence[tuple[Scale, Array, Family]], most_off: float) -> list[Scale] | None:
    """Customary scales, stretched alike until they hold the bulk of the data. None if that takes too much.

    Stretching alike keeps density and neutron compatible.
    """
    first = members[0][0]
    # `low` and `high` are places on the customary scale. They move by a decade, or by half a track.
    step = 1 / abs(math.log10(first.right / first.left)) if first.log else 0.5
    low, high = 0.0, 1.0
    for scale, values, family in members:
        # A saturation above 1 is no reason to stretch its scale.
        limits = family.plausible if not scale.log else (max(family.plausible[0], 1e-4), family.plausible[1])
        present = values[~np.isnan(values)]
        possible = present[(present >= limits[0]) & (present <= limits[1])]
        if not possible.size:
            continue
        share = min(most_off * (2 if scale.log else 1), 0.5)
        start, middle, end = np.quantile(scale.place(possible), [share, 0.5, 1 - share])
        if start < -0.05 or middle < -0.001:
            low = min(low, -step * math.ceil(-start / step - 1e-9))
        if end > 1.05 or middle > 1.001:
            high = max(high, 1 + step * math.ceil((end - 1) / step - 1e-9))
    if high - low > 3:
        return None
    return [Scale(scale.value_at(low), scale.value_at(high), scale.log) for scale, _, _ in members]


def range_without_outliers(values: Array, log: bool) -> tuple[float, float] | None:
    """The lowest and highest value, leaving out the few wild ones that would flatten all the rest."""
    present = values[values > 0] if log else values[~np.isnan(values)]
    if not present.size:
        return None
    spread = np.log10(present) if log else present
    start, end = np.quantile(spread, [0.01, 0.99], method="nearest")
    reach = (end - start) / 2
    near = present[(spread >= start - reach) & (spread <= end + reach)] if reach else present
    return float(near.min()), float(near.max())


def fitted_scale(values: Array, log: bool = False, reverse: bool = False) -> Scale:
    """Round edges that hold the data."""
    low, high = range_without_outliers(values, log) or ((1.0, 10.0) if log else (0.0, 1.0))
    if log:
        top = math.ceil(math.log10(high) - 1e-9)  # whole decades, from one to nine of them
        low, high = 10.0 ** min(max(math.floor(math.log10(low) + 1e-9), top - 9), top - 1), 10.0**top
    else:
        if high - low <= 1e-6 * abs(high):  # a constant curve runs down the middle
            margin = abs(high) / 2 or 1.0
            low, high = low - margin, high + margin
        step = round_step((high - low) / 5)
        low, high = step * math.floor(low / step + 1e-9), step * math.ceil(high / step - 1e-9)
        low, high = float(f"{low:.12g}"), float(f"{high:.12g}")
    return Scale(high, low, log) if reverse else Scale(low, high, log)


def round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that is at least this."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least * (1 - 1e-9))


def decades(scale: Scale) -> Array:
    """The powers of ten that span a logarithmic scale."""
    low, high = sorted(map(math.log10, (scale.left, scale.right)))
    return np.power(10.0, np.arange(math.floor(low), math.ceil(high) + 1), dtype=np.float64)


def grid_lines(scale: Scale) -> tuple[Array, Array]:
    """The places, from 0 to 1, of a track's major and minor grid lines. Some may lie beyond its edges."""
    if scale.log:
        major = scale.place(decades(scale))
        minor = scale.place(np.outer(decades(scale), np.arange(2, 10)).ravel()) if len(major) < 9 else major
    else:
        span = abs(scale.right - scale.left)
        # As many divisions as make each a round number.
        parts = next((n for n in (5, 4, 6, 3, 7) if math.isclose(span / n, round_step(span / n))), 5)
        major, minor = np.empty(0), np.arange(1, parts) / parts
    return major, minor
