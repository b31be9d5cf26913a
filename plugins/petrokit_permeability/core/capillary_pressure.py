"""T2 distributions tied to core: the bound-fluid cut-off, capillary pressure, and irreducible saturation."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Distribution, Flags, counted, per_depth, require_same_length
from petrokit_permeability.nmr.bins import bin_times, log_edges, share_below, time_reaching, volume_between
from petrokit_permeability.plug_matching import at_plugs, plug_depths

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CoreFraction = Annotated[pk.Curve, "v/v"]
Constant = Annotated[pk.Array, "MPa*ms", pk.valid(0)]
_FEWEST_POINTS = 3


def _amplitudes_at_points(distribution: pk.Curve, points: pk.Curve, shift: float) -> pk.Array:
    """A row of amplitudes a point: a lone spectrum serves them all, and a log is read at their depths."""
    if len(distribution) == 1 and (distribution.depth is None or points.depth is None):
        return np.repeat(distribution.values, len(points), axis=0)
    return np.asarray(at_plugs(distribution, points, shift).values)


def _require_fractions(curve: pk.Curve) -> None:
    if curve.values.ndim != 1 or np.any((curve.values < 0) | (curve.values > 1 + 1e-9)):
        raise pk.PetrokitError(f"{curve.name} must be one fraction a row, from 0 to 1. Check its unit.")


@attrs.frozen(eq=False, repr=False)
class CutoffFit(pk.Result):
    """The geometric mean of `n` plugs' cut-offs. `rmse` is their scatter about it, in decades."""

    cutoff: Annotated[pk.Quantity, "ms"]
    n: int
    rmse: float
    plugs: pk.Table
    _curves: tuple[pk.Array, pk.Array, pk.Array]  # bin edges, cumulative saturations, and each plug's Swi

    def draw(self, figure: "Figure") -> None:
        """Each plug's cumulative curve, marked where it reaches the irreducible saturation."""
        edges, cumulative, swi = self._curves
        figure.set_size_inches(7, 4)
        axes = figure.subplots()
        axes.plot(edges, cumulative[:: 1 + self.n // 60].T, color="0.7", lw=0.7)
        axes.plot(self.plugs["CUTOFF"].values, swi, "o", color="C0", ms=4, label="Irreducible saturation")
        axes.axvline(self.cutoff.m_as("ms"), color="C1", label=f"Cut-off {self.cutoff:.3g}")
        axes.set(xscale="log", xlabel="T2 [ms]", ylabel="Cumulative saturation [v/v]")
        axes.legend(loc="upper left")


@pk.model
def fit_t2_cutoff(
    distribution: Distribution,
    swi: CoreFraction | None = None,
    *,
    bvi: CoreFraction | None = None,
    shift: Annotated[float, "m"] = 0.0,
) -> CutoffFit:
    """The T2 cut-off, from the irreducible water of core plugs.

    For each plug, the T2 at which the saturated cumulative curve reaches its irreducible saturation `swi`,
    or volume `bvi`. The distribution has a row a plug, or is a log, read at the plugs' depths plus `shift`.

    Range: water-saturated spectra; `swi` and `bvi` include clay-bound water.
    Source: Straley and others (1997).

    >>> saturated = pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 9, 81])
    >>> pk.models.fit_t2_cutoff(saturated, [0.4]).cutoff
    <27 ms>
    """
    bound = bvi if swi is None else swi
    if bound is None or (swi is not None and bvi is not None):
        raise pk.PetrokitError("Give one of swi= and bvi=, from the plugs at irreducible saturation.")
    _require_fractions(bound)
    t2, amplitudes = bin_times(distribution), _amplitudes_at_points(distribution, bound, shift)
    porosity = amplitudes.sum(axis=1)
    share = bound.values / (porosity if swi is None else 1)
    cutoffs = time_reaching(amplitudes, t2, share * porosity)
    used = np.isfinite(cutoffs) & (share > 0) & (share < 1)
    why = "off the log, or with an irreducible volume that is not between zero and the NMR porosity"
    if not used.any():
        raise pk.PetrokitError(f"No plug gives a cut-off: each is {why}.")
    if lost := np.count_nonzero(np.isfinite(bound.values) & ~used):
        pk.warn(f"fit_t2_cutoff: left out {counted(lost, 'plug')}: {why}.")
    logs = np.log10(cutoffs[used])
    cumulative = np.pad(np.cumsum(amplitudes[used], axis=1) / porosity[used, None], ((0, 0), (1, 0)))
    return CutoffFit(
        cutoff=pk.Q(10 ** logs.mean(), "ms"),
        n=len(logs),
        rmse=pk.rms(logs - logs.mean()),
        plugs=pk.Table({"CUTOFF": pk.Q(cutoffs[used], "ms")}, plug_depths(bound, used, shift)),
        curves=(np.exp(log_edges(t2)), cumulative, share[used]),
    )


@pk.model
def capillary_pressure_nmr(
    distribution: Distribution, sw: Annotated[pk.Array, "v/v", pk.valid(0, 1)], constant: Constant
) -> Annotated[pk.Curve, "MPa"]:
    """Pseudo capillary pressure: what drains the rock to a saturation.

    Pc = C/T2, at the T2 where the cumulative distribution reaches `sw`. `fit_capillary_constant` gives C.

    Range: water-filled rock, whose throats are in proportion to its pores.
    Source: Marschall and others (1995); Volokitin and others (2001).

    >>> bins = pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 9, 81])
    >>> pk.models.capillary_pressure_nmr(bins, 0.4, pk.Q(2.7, "MPa*ms")).values
    array([0.1])
    """
    t2, count = bin_times(distribution), len(distribution)
    volume = per_depth(sw, count, "sw") * distribution.values.sum(axis=1)
    pressure = per_depth(constant, count, "constant") / time_reaching(distribution.values, t2, volume)
    return pk.Curve("PC", pressure, "MPa", depth=distribution.depth)


@pk.model
def sw_capillary_nmr(
    distribution: Distribution, capillary_pressure: Annotated[pk.Array, "MPa"], constant: Constant
) -> Annotated[pk.Curve, "v/v"]:
    """Water saturation at a capillary pressure, from the pseudo capillary curve.

    The share of the porosity below T2 = C/Pc. It is 1 where Pc is not above zero.

    Range: a water-filled distribution, and C for the same pair of fluids as Pc.
    Source: Marschall and others (1995); Volokitin and others (2001).

    >>> bins = pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 9, 81])
    >>> pk.models.sw_capillary_nmr(bins, pk.Q(1, "bar"), pk.Q(2.7, "MPa*ms")).values
    array([0.4])
    """
    count = len(distribution)
    pressure = np.maximum(per_depth(capillary_pressure, count, "capillary_pressure"), 0)
    water = volume_between(distribution, 0, per_depth(constant, count, "constant") / pressure)
    porosity = distribution.values.sum(axis=1)
    return pk.Curve("SW", water / np.where(porosity > 0, porosity, np.nan), "v/v", depth=distribution.depth)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class _CapillaryFit(pk.Result):
    n: int
    rmse: Annotated[pk.Quantity, "v/v"]
    _points: tuple[pk.Array, pk.Array, pk.Array]  # pressure, and saturation measured and fitted

    def draw(self, figure: "Figure") -> None:
        """The core's capillary curve and the fit."""
        pressure, measured, fitted = self._points
        figure.set_size_inches(6, 4.5)
        axes = figure.subplots()
        axes.plot(measured, pressure, "o", color="C0", mfc="none", label="Core")
        axes.plot(fitted, pressure, "x", color="C1", label=f"Fit, within {self.rmse:.2g}")
        axes.set(
            yscale="log", xlim=(0, 1.02), xlabel="Water saturation [v/v]", ylabel="Capillary pressure [MPa]"
        )
        axes.legend()


@attrs.frozen(eq=False, repr=False, kw_only=True)
class CapillaryConstantFit(_CapillaryFit):
    """C in Pc = C/T2, and the error in saturation at the `n` points."""

    constant: Annotated[pk.Quantity, "MPa*ms"]


@attrs.frozen(eq=False, repr=False, kw_only=True)
class BrooksCoreyFit(_CapillaryFit):
    """A capillary curve's asymptote, entry pressure and exponent, and the error in saturation."""

    swi: Annotated[pk.Quantity, "v/v"]
    swi_error: Annotated[pk.Quantity, "v/v"]
    entry_pressure: Annotated[pk.Quantity, "MPa"]
    exponent: float


def _drainage_rows(capillary_pressure: pk.Curve, sw: pk.Curve, usable: Flags | bool, fewest: int) -> Flags:
    """The rows that can be fitted."""
    used: Flags = (capillary_pressure.values > 0) & np.isfinite(sw.values) & usable
    if (partial := np.count_nonzero(used & (sw.values < 1))) < fewest:
        raise pk.PetrokitError(
            f"This fit needs {fewest} points with a pressure above zero and a saturation below 1, "
            f"but only {partial} can be used."
        )
    if not np.cov(np.log(capillary_pressure.values[used]), sw.values[used])[0, 1] < 0:
        raise pk.PetrokitError(
            f"{sw.name} does not fall as pressure rises. From mercury saturation, give 1 - SHG."
        )
    return used


@pk.model
def fit_capillary_constant(
    distribution: Distribution,
    capillary_pressure: Annotated[pk.Curve, "MPa"],
    sw: CoreFraction,
    *,
    shift: Annotated[float, "m"] = 0.0,
) -> CapillaryConstantFit:
    """The constant C in Pc = C/T2, from core capillary-pressure points.

    Least squares on saturation. The distribution is one plug's, or is a log, read at the points' depths
    plus `shift`.

    Range: water-saturated spectra; C holds for the laboratory's pair of fluids.
    Source: Marschall and others (1995); Volokitin and others (2001).

    >>> bins = pk.models.t2_distribution(pk.Q([2, 6, 12], "pu"), t2=[1, 9, 81])
    >>> fit = pk.models.fit_capillary_constant(bins, pk.Q([1, 3, 9], "bar"), [0.4, 0.25, 0.1])
    >>> print(f"{fit.constant:.3g}")
    2.7 MPa*ms
    """
    from scipy.optimize import minimize_scalar

    require_same_length(capillary_pressure=capillary_pressure, sw=sw)
    _require_fractions(sw)
    t2, amplitudes = bin_times(distribution), _amplitudes_at_points(distribution, sw, shift)
    porosity = amplitudes.sum(axis=1)
    rows = _drainage_rows(capillary_pressure, sw, porosity > 0, _FEWEST_POINTS)
    pressure, measured = capillary_pressure.values[rows], sw.values[rows]
    shares = amplitudes[rows] / porosity[rows, None]

    def fitted(log_constant: float) -> pk.Array:
        return np.asarray((shares * share_below(t2, np.exp(log_constant) / pressure)).sum(axis=1))

    def misfit(log_constant: float) -> float:
        return pk.rms(fitted(log_constant) - measured)

    # The misfit is flat where every point is off the distribution, so scan before refining.
    scan, step = np.linspace(
        np.log(t2[0] * pressure.min()), np.log(t2[-1] * pressure.max()), 100, retstep=True
    )
    near = min(scan, key=misfit)
    best = minimize_scalar(misfit, bounds=(near - step, near + step), options={"xatol": 1e-8}).x
    return CapillaryConstantFit(
        constant=pk.Q(np.exp(best), "MPa*ms"),
        n=len(measured),
        rmse=pk.Q(misfit(best), "v/v"),
        points=(pressure, measured, fitted(best)),
    )


@pk.model
def fit_brooks_corey(
    capillary_pressure: Annotated[pk.Curve, "MPa"], sw: CoreFraction, *, quiet: bool = False
) -> BrooksCoreyFit:
    """Irreducible saturation, as the asymptote of one plug's capillary curve.

    Least squares on Sw = Swi + (1 - Swi) min(1, Pe/Pc)^λ. If the curve has not levelled off, Swi is an
    extrapolation, and a warning says so unless `quiet`.

    Range: drainage of one pore system, taken far enough to level off.
    Source: Brooks and Corey (1964).

    >>> pressure = np.array([1, 2, 4, 8, 16, 32])
    >>> fit = pk.models.fit_brooks_corey(pk.Q(pressure, "psi"), 0.2 + 0.8 * 0.7 / pressure)
    >>> print(f"{fit.swi:.3f}")
    0.200 v/v
    """
    from scipy.optimize import least_squares

    require_same_length(capillary_pressure=capillary_pressure, sw=sw)
    _require_fractions(sw)
    rows = _drainage_rows(capillary_pressure, sw, True, _FEWEST_POINTS + 1)
    pressure, measured = capillary_pressure.values[rows], sw.values[rows]

    def residuals(unknowns: pk.Array) -> pk.Array:
        swi, log_entry, exponent = unknowns
        return np.asarray(
            swi + (1 - swi) * np.minimum(1, np.exp(log_entry) / pressure) ** exponent - measured
        )

    # The kink at the entry pressure makes a local minimum between each pair of points.
    starts = np.quantile(np.log(pressure), np.linspace(0, 0.7, 6)) - 0.1
    bounds = ([0, -np.inf, 0.01], [1, np.inf, 20])
    fits = (least_squares(residuals, [measured.min() / 2, start, 1], bounds=bounds) for start in starts)
    fit = min(fits, key=lambda one: one.cost)
    error = np.sqrt(np.linalg.pinv(fit.jac.T @ fit.jac)[0, 0] * 2 * fit.cost / (len(measured) - 3))
    if not quiet and (measured.min() - fit.x[0] > 0.1 or error > 0.05):
        pk.warn(
            f"fit_brooks_corey: the curve has not levelled off, so Swi ({fit.x[0]:.2f}) is an extrapolation."
        )
    return BrooksCoreyFit(
        swi=pk.Q(fit.x[0], "v/v"),
        swi_error=pk.Q(error, "v/v"),
        entry_pressure=pk.Q(np.exp(fit.x[1]), "MPa"),
        exponent=float(fit.x[2]),
        n=len(measured),
        rmse=pk.Q(pk.rms(fit.fun), "v/v"),
        points=(pressure, measured, measured + fit.fun),
    )
