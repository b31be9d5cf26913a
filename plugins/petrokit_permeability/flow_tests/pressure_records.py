"""Permeability fitted to a pressure record: radial flow, spherical flow and a permeameter."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Flags, require_positive, require_same_length
from petrokit_permeability.flow_tests.darcy import perm_radial, perm_spherical
from petrokit_permeability.flow_tests.straight_lines import (
    FEWEST_POINTS,
    Line,
    allowing_for_storage,
    fit_line,
    straight_part,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Hours = Annotated[float, "h"]
_DOUBTFUL_ERROR = 0.05
_OTHER_SLOPE = 0.25
_SHORT_LINE = 5  # the ratio of its last time to its first


@attrs.frozen(eq=False)
class _Plot:
    x: pk.Array
    pressure: pk.Array  # psi
    used: Flags
    line: Line
    label: str
    logarithmic: bool
    unit: str  # of the pressures as they were given


@attrs.frozen(eq=False, repr=False)
class FlowFit(pk.Result):
    """A straight line through a pressure record, and the permeability that its slope gives.

    `start` and `end` bound the `n` readings used. `extrapolated_pressure` is where a build-up is heading.
    `permeability_error` counts the scatter about the line and, unless `start` was given, any wellbore storage
    that the scatter could hide.
    """

    permeability: Annotated[pk.Quantity, "mD"]
    permeability_error: Annotated[pk.Quantity, "mD"]
    slope: pk.Quantity
    n: int
    r2: float
    rmse: Annotated[pk.Quantity, "MPa"]
    _plot: _Plot
    start: Annotated[pk.Quantity, "h"] | None = None
    end: Annotated[pk.Quantity, "h"] | None = None
    extrapolated_pressure: Annotated[pk.Quantity, "MPa"] | None = None

    def draw(self, figure: "Figure") -> None:
        """The record with its line, and what the line leaves of the readings used."""
        plot = self._plot
        figure.set_size_inches(9, 3.8)
        whole, near = figure.subplots(1, 2)
        shown = pk.Q(plot.pressure, "psi").m_as(plot.unit)
        line = pk.Q(plot.line.intercept + plot.line.slope * plot.x, "psi").m_as(plot.unit)
        x = 10**plot.x if plot.logarithmic else plot.x
        # On 1/√t the first seconds would fill the picture.
        left_out = ~plot.used & (plot.logarithmic | (x <= 3 * x[plot.used].max()))
        if left_out.any():
            whole.plot(x[left_out], shown[left_out], ".", color="0.65", ms=4, label="Not used")
        whole.plot(x[plot.used], shown[plot.used], ".", color="C0", ms=4, label="Used")
        drawn = plot.used | left_out
        whole.plot(x[drawn], line[drawn], color="C1", lw=1, label="Line")
        k, error = self.permeability.magnitude, self.permeability_error.magnitude
        whole.set(ylabel=f"Pressure [{plot.unit}]", title=f"k = {k:.4g} ± {error:.2g} mD")
        whole.ticklabel_format(axis="y", useOffset=False)
        whole.legend()
        near.plot(x[plot.used], (shown - line)[plot.used], ".", color="C0", ms=4)
        near.axhline(0, color="C1", lw=1)
        near.set(ylabel=f"Reading less line [{plot.unit}]", title=f"Residuals of {self.n:,} readings")
        for axes in (whole, near):
            axes.set(xlabel=plot.label, xscale="log" if plot.logarithmic else "linear")


def _record(time: pk.Curve, pressure: pk.Curve) -> tuple[pk.Array, pk.Array]:
    require_same_length(time=time, pressure=pressure)
    hours, psi = time.values, pressure.to("psi").values
    kept = (hours > 0) & np.isfinite(psi)
    if np.count_nonzero(kept) < FEWEST_POINTS:
        raise pk.PetrokitError(
            f"A pressure record needs {FEWEST_POINTS} readings after time zero, but has {kept.sum()}."
        )
    if np.any(np.diff(hours[kept]) <= 0):
        raise pk.PetrokitError(
            f"{time.name} must rise from row to row. Give one period, timed from the change of rate."
        )
    return hours[kept], psi[kept]


def _window(hours: pk.Array, x: pk.Array, psi: pk.Array, start: float | None, end: float | None) -> Flags:
    if start is None and end is None:
        used = straight_part(hours, x, psi)
        if used is None:
            raise pk.PetrokitError(
                "No half decade of the record is both straight and sloping, so this flow regime may be "
                "absent or lost in noise. "
                "Check that time counts from the change of rate, or give start= and end=."
            )
        _warn_of_doubtful_window(hours, x, psi, used)
        return used
    used = (hours >= (start or 0) * (1 - 1e-9)) & (hours <= (np.inf if end is None else end) * (1 + 1e-9))
    if np.count_nonzero(used) < 4:
        raise pk.PetrokitError(
            f"Fewer than 4 readings lie between start and end. "
            f"The record runs from {hours[0]:g} to {hours[-1]:g} h."
        )
    return used


def _warn_of_doubtful_window(hours: pk.Array, x: pk.Array, psi: pk.Array, used: Flags) -> None:
    start, end = hours[used][[0, -1]]
    found = f"The line was fitted from {start:.3g} to {end:.3g} h"
    advice = "Look at the picture, and give start= and end= if another part is the right one."
    last = hours > max(end, min(np.sqrt(end * hours[-1]), hours[-1] / 3))
    if np.count_nonzero(last) >= FEWEST_POINTS // 2:
        slope, later = fit_line(x[used], psi[used]).slope, fit_line(x[last], psi[last])
        if abs(later.slope - slope) > _OTHER_SLOPE * abs(slope) + 3 * later.slope_error:
            pk.warn(f"{found}, but the record ends at {later.slope / slope:.2g} times its slope. {advice}")
    if end < _SHORT_LINE * start:
        pk.warn(f"{found}, which is too short to be sure of the flow regime. {advice}")


def _check_direction(psi: pk.Array, line: Line, build_up: bool, falls_with_x: bool) -> None:
    if np.ptp(psi) == 0 or abs(line.slope) < 2 * line.slope_error:
        raise pk.PetrokitError("The pressure does not change beyond its noise. Choose another start and end.")
    if (line.slope < 0) != falls_with_x:
        raise pk.PetrokitError(
            "The pressure falls, but producing_time marks a build-up. Leave it out for a drawdown."
            if build_up
            else "The pressure rises, so this is not a drawdown. For a build-up, give producing_time=."
        )


def _result(plot: _Plot, permeability: float, power: float, slope: pk.Quantity) -> FlowFit:
    """`power` is that of the slope in the permeability, which carries its error over."""
    share = power * plot.line.slope_error / abs(plot.line.slope)
    if share > _DOUBTFUL_ERROR:
        pk.warn(f"The pressure record fixes the permeability only to ±{100 * share:.0f} %.")
    return FlowFit(
        permeability=pk.Q(permeability, "mD"),
        permeability_error=pk.Q(permeability * share, "mD"),
        slope=slope,
        n=int(plot.used.sum()),
        r2=plot.line.r2,
        rmse=pk.Q(plot.line.rmse, "psi").to("MPa"),
        plot=plot,
    )


def _with_time_window(fit: FlowFit, hours: pk.Array, build_up: bool) -> FlowFit:
    start, end = (pk.Q(hour, "h") for hour in hours[fit._plot.used][[0, -1]])
    final = pk.Q(fit._plot.line.intercept, "psi").to("MPa") if build_up else None
    return attrs.evolve(fit, start=start, end=end, extrapolated_pressure=final)


@pk.model
def fit_radial_flow(
    time: Annotated[pk.Curve, "h"],
    pressure: pk.Curve,
    rate: Annotated[float, "bbl/d"],
    viscosity: Annotated[float, "cP"],
    thickness: Annotated[float, "ft"],
    *,
    volume_factor: float = 1.0,
    producing_time: Hours | None = None,
    start: Hours | None = None,
    end: Hours | None = None,
) -> FlowFit:
    """Permeability from a drawdown or a build-up in radial flow.

    Fits pressure against log t, or with `producing_time` against the log of Horner's ratio (tp + Δt)/Δt, and
    gives the slope to `perm_radial`. Time counts from the change of rate. Unless `start` or `end` is
    given, the longest straight stretch of log time is used: look at the picture, since a boundary can be
    straight too.

    Range: one liquid at one rate, in a layer that acts as infinite.
    Source: Horner (1951); Earlougher (1977).

    >>> time = np.geomspace(0.1, 100, 30)
    >>> record = pk.Q(time, "h"), pk.Q(3000 - 40 * np.log10(time), "psi")
    >>> pk.models.fit_radial_flow(*record, pk.Q("600 bbl/d"), 0.8, pk.Q("30 ft")).permeability
    <65.04 mD>
    """
    require_positive(rate=rate, viscosity=viscosity, thickness=thickness, volume_factor=volume_factor)
    require_positive(producing_time=producing_time)
    hours, psi = _record(time, pressure)
    build_up = producing_time is not None
    x = np.log10(hours if producing_time is None else 1 + producing_time / hours)
    used = _window(hours, x, psi, start, end)
    line = fit_line(x[used], psi[used])
    _check_direction(psi[used], line, build_up, falls_with_x=True)
    if start is None:
        line = allowing_for_storage(line, hours[used], x[used], psi[used])
    k = perm_radial.plain(np.array(line.slope), rate, viscosity, thickness, volume_factor=volume_factor)
    plot = _Plot(
        x, psi, used, line, "Horner ratio (tp + Δt)/Δt" if build_up else "Time [h]", True, pressure.unit
    )
    return _with_time_window(_result(plot, float(k), 1, pk.Q(-line.slope, "psi")), hours, build_up)


@pk.model
def fit_spherical_flow(
    time: Annotated[pk.Curve, "h"],
    pressure: pk.Curve,
    rate: Annotated[float, "bbl/d"],
    viscosity: Annotated[float, "cP"],
    porosity: Annotated[float, "v/v", pk.valid(0, 1)],
    compressibility: Annotated[float, "1/psi"],
    *,
    volume_factor: float = 1.0,
    producing_time: Hours | None = None,
    start: Hours | None = None,
    end: Hours | None = None,
) -> FlowFit:
    """Permeability from a drawdown or a build-up in spherical flow, as at a formation tester.

    Fits pressure against 1/√t, or with `producing_time` against 1/√Δt - 1/√(tp + Δt), and gives the slope to
    `perm_spherical`. Time counts from the change of rate. Unless `start` or `end` is given, the
    longest straight stretch of log time is used.

    Range: one liquid at one rate, after the tool's storage and before a bed boundary is felt.
    Source: Moran and Finklea (1962); Brigham and others (1980).

    >>> time = np.geomspace(0.01, 1, 30)
    >>> record = pk.Q(time, "h"), pk.Q(3000 + 5 / np.sqrt(time), "psi")
    >>> pk.models.fit_spherical_flow(*record, pk.Q("60 bbl/d"), 0.8, 0.2, pk.Q(1e-5, "1/psi")).permeability
    <9.60917 mD>
    """
    require_positive(rate=rate, viscosity=viscosity, porosity=porosity, compressibility=compressibility)
    require_positive(volume_factor=volume_factor, producing_time=producing_time)
    hours, psi = _record(time, pressure)
    build_up = producing_time is not None
    x = hours**-0.5 - (0 if producing_time is None else (producing_time + hours) ** -0.5)
    used = _window(hours, x, psi, start, end)
    line = fit_line(x[used], psi[used])
    _check_direction(psi[used], line, build_up, falls_with_x=build_up)
    if start is None:
        line = allowing_for_storage(line, hours[used], x[used], psi[used])
    k = perm_spherical.plain(
        np.array(line.slope),
        rate,
        viscosity,
        np.array(porosity),
        compressibility,
        volume_factor=volume_factor,
    )
    label = "1/√Δt - 1/√(tp + Δt) [1/√h]" if build_up else "1/√t [1/√h]"
    plot = _Plot(x, psi, used, line, label, False, pressure.unit)
    return _with_time_window(
        _result(plot, float(k), 2 / 3, pk.Q(abs(line.slope), "psi*h^0.5")), hours, build_up
    )


@pk.model
def fit_permeameter(
    rate: Annotated[pk.Curve, "cm3/s"],
    pressure_drop: pk.Curve,
    viscosity: Annotated[float, "cP"],
    length: Annotated[float, "cm"],
    area: Annotated[float, "cm2"],
) -> FlowFit:
    """A plug's permeability, from the pressure drop at several rates.

    k = μ L/(A m), with m the slope of pressure drop on rate. The intercept takes up the gauge's offset.

    Range: steady, laminar flow of a liquid; three readings or more.
    Source: Darcy (1856).

    >>> rate, drop = pk.Q([0.05, 0.1, 0.2], "cm3/s"), pk.Q([1, 2, 4], "atm")
    >>> pk.models.fit_permeameter(rate, drop, 1, pk.Q("5 cm"), pk.Q("5 cm2")).permeability
    <50 mD>
    """
    require_positive(viscosity=viscosity, length=length, area=area)
    require_same_length(rate=rate, pressure_drop=pressure_drop)
    psi = pressure_drop.to("psi").values
    kept = np.isfinite(rate.values + psi)
    x, psi = rate.values[kept], psi[kept]
    if len(x) < 3 or np.ptp(x) == 0:
        raise pk.PetrokitError(
            "A fit needs three readings, at two rates or more. For one, use perm_permeameter."
        )
    line = fit_line(x, psi)
    if not line.slope > 2 * line.slope_error:
        raise pk.PetrokitError("The pressure drop does not rise with the rate. Check the two columns.")
    slope = pk.Q(line.slope, "psi*s/cm3")
    k = 1000 * viscosity * length / (area * slope.m_as("atm*s/cm3"))
    plot = _Plot(x, psi, np.ones(len(x), dtype=bool), line, "Rate [cm3/s]", False, pressure_drop.unit)
    return _result(plot, k, 1, slope)
