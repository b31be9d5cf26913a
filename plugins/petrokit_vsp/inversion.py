"""The VSP inversion and its result."""

from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_vsp import stereograms, weak_anisotropy
from petrokit_vsp.christoffel import angle_between, angles, direction, hemisphere
from petrokit_vsp.isotropic_reference import Reference, choose_reference
from petrokit_vsp.linear_inversion import Linear, invert_linear, invert_robustly
from petrokit_vsp.picks import rows_from_picks, why_too_few_sources
from petrokit_vsp.stiffness import Stiffness, as_normals, axis_of
from petrokit_vsp.symmetry_axis import AxisFit, fit_axis
from petrokit_vsp.symmetry_verdict import Verdict, judge_symmetry

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Degrees = Annotated[pk.Quantity, "deg"]
Velocity = Annotated[pk.Quantity, "m/s"]
Percent = Annotated[pk.Quantity, "%"]

GivenSpeed = Annotated[float | None, "m/s", pk.valid(50, 12_000)]
GivenRatio = Annotated[float | None, pk.valid(1.2, 12)]
GivenDepth = Annotated[float | None, "m"]
ShearLog = Annotated[pk.Curve | None, "us/ft", pk.curve("DTS")]
Aperture = Annotated[float, "m", pk.valid(0)]

_UNKNOWN_AZIMUTH = 360 / np.sqrt(12)  # the standard deviation of an azimuth that could be anything
_STRONG = 0.15
_SCATTERED = 0.15


@attrs.frozen(eq=False, repr=False, kw_only=True)
class VspAnisotropy(pk.Result):
    """The anisotropy at the receivers. What the picks do not fix is null, and `verdict` says why."""

    verdict: str
    symmetry: str
    axis_tilt: Degrees
    axis_tilt_error: Degrees
    axis_azimuth: Degrees
    axis_azimuth_error: Degrees
    axis_cone: Degrees
    axis_misfit: Annotated[pk.Quantity | None, "deg"]
    strike: Degrees
    dip: Degrees
    epsilon: float
    epsilon_error: float
    delta: float
    delta_error: float
    vp_axis: Velocity
    vp: Velocity
    vp_vs: float
    vp_vs_error: float
    vp_vs_origin: str
    n: int
    n_sources: int
    n_outliers: int
    n_resolved: int
    rmse: Percent
    velocity_misfit: Annotated[pk.Quantity | None, "%"]
    parameters: pk.Table
    levels: pk.Table
    singular_values: pk.Table
    resolution: pk.Table
    covariance: pk.Table
    _linear: Linear
    _true_medium: Stiffness | None

    def phase_velocity(self, normal: Any) -> pk.Quantity:
        """The qP phase velocity that the 15 parameters give for wave normals (..., 3): north, east, down."""
        values = self.parameters["value"].values
        return pk.Q(weak_anisotropy.phase_velocity(values, self.vp.m_as("m/s"), as_normals(normal)), "m/s")

    def draw(self, figure: "Figure") -> None:
        truth, normals = self._true_medium, stereograms.normals()
        estimate = self.phase_velocity(normals).m_as("m/s")
        panels, chart = stereograms.page(figure, self.verdict, 2 if truth is None else 3)
        if truth is None:
            spread = stereograms.velocity_spread(_matrix(self.covariance), normals)
            stereograms.stereogram(panels[0], estimate, "Estimated qP phase velocity", "m/s")
            stereograms.stereogram(panels[1], spread, "Its standard error", "%", colours="cividis")
            stereograms.mark_waves(panels[1], self._linear.rows.polarisation)
        else:
            true = truth.phase_velocity(normals).m_as("m/s")
            both = np.stack([estimate, true])
            stereograms.stereogram(panels[0], estimate, "Estimated qP phase velocity", "m/s", span=both)
            stereograms.stereogram(panels[1], true, "True qP phase velocity", "m/s", span=both)
            stereograms.stereogram(
                panels[2], 100 * (estimate / true - 1), "Difference", "%", colours="RdBu_r"
            )
            stereograms.mark_axis(panels[1], axis_of(truth))
            stereograms.mark_waves(panels[2], self._linear.rows.polarisation)
        axis = direction(self.axis_tilt.m_as("deg"), self.axis_azimuth.m_as("deg"))
        stereograms.mark_axis(panels[0], axis, self.axis_cone.m_as("deg"))
        table = self.parameters
        marks = {} if truth is None else {"true": table["true"].values}
        stereograms.parameter_bars(
            chart,
            table["value"].values,
            table["error"].values,
            "estimate ± standard error",
            marks,
        )


@pk.model(on=(pk.Survey, pk.Well))
def invert_vsp(
    *,
    vp: GivenSpeed = None,
    vs: GivenSpeed = None,
    vp_vs: GivenRatio = None,
    vp_vs_error: Annotated[float | None, pk.valid(0, 3)] = None,
    dts: ShearLog = None,
    top: GivenDepth = None,
    base: GivenDepth = None,
    aperture: Aperture = 60.0,
    true_medium: Stiffness | None = None,
    survey: pk.Survey,
    picks: pk.Table | None = None,
) -> VspAnisotropy:
    """Anisotropy and its symmetry axis, from the polarisation and travel time of a VSP's direct P wave.

    For polarisation n, well direction t, slowness p along the well and u = t - (n·t) n, each source gives
    α²/(2 (α² - β²)) u·∇Q + (n·t) Q = n·t - α p, which is linear in the 15 weak-anisotropy parameters of the
    quartic Q. A transversely isotropic medium is then fitted to the same rows, exactly. The receivers from
    `top` to `base` share one anisotropy; each level has its own velocity. Times are differenced over at most
    `aperture`. α is `vp`, or is estimated. β comes from `vs`, `vp_vs` or the shear log `dts`; failing these,
    Vp/Vs is 1.73 ± 0.2. `true_medium` is only compared with the result.

    Range: at least 20 sources, not on one line; oriented geophones. The 15 parameters are first-order.

    Source: after Pereira, Silva and Gomes (2019), and Zheng and Pšenčík (2002).

    >>> survey = pk.Survey(pk.Q([0, 1000], "m"), [0, 40], [90, 90])
    >>> rock = pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q("1.5 km/s"), 0.1, 0.05, axis_tilt=25)
    >>> sources = pk.models.sources_walkaway(pk.Q("100 m"))
    >>> picks = survey.models.simulate_vsp(rock, pk.Q([800, 815, 830], "m"), sources)
    >>> print(f"{survey.models.invert_vsp(picks=picks, vp_vs=2).axis_tilt:.1f}")
    25.0 deg
    """
    rows = rows_from_picks(survey, picks, top, base, aperture)
    reference = choose_reference(rows, vp and vp / 1000, vs and vs / 1000, vp_vs, vp_vs_error, dts)
    linear, outliers = invert_robustly(rows, reference)
    fit = fit_axis(linear, reference.vp_vs_error)
    verdict = judge_symmetry(fit)
    covariance = linear.covariance(reference.vp_vs_error, _strength(fit, verdict))
    resolution = np.diag(linear.resolution)
    resolved = int(np.sum(resolution > 0.5))
    _warn_of_weak_inversion(linear, fit, verdict, reference, resolved)
    columns = {
        "parameter": weak_anisotropy.NAMES,
        "value": linear.values,
        "error": np.sqrt(np.diag(covariance)),
        "resolution": resolution,
        "rank": 1 + np.argsort(np.argsort(np.diag(linear.posterior))),
    }
    reference_vp = pk.Q(1000 * linear.alpha, "m/s")
    axis_misfit = velocity_misfit = None
    if true_medium is not None:
        columns["true"] = true_medium.weak_anisotropy(reference_vp)["value"].values
        normals = hemisphere(3000)
        true = true_medium.phase_velocity(normals).m_as("km/s")
        worst = np.abs(weak_anisotropy.phase_velocity(linear.values, linear.alpha, normals) / true - 1).max()
        apart = angle_between(fit.medium.axis, axis_of(true_medium)) if verdict.has_axis else np.nan
        axis_misfit, velocity_misfit = pk.Q(apart, "deg"), pk.Q(100 * worst, "%")
    figures = _axis_figures(fit, verdict)
    return VspAnisotropy(
        verdict=verdict.text,
        symmetry=verdict.label,
        **figures,
        vp=reference_vp,
        vp_vs=linear.vp_vs,
        vp_vs_error=reference.vp_vs_error,
        vp_vs_origin=reference.origin,
        n=len(linear.rows),
        n_sources=linear.rows.n_sources,
        n_outliers=outliers,
        n_resolved=resolved,
        rmse=pk.Q(100 * pk.rms(linear.residuals), "%"),
        axis_misfit=axis_misfit,
        velocity_misfit=velocity_misfit,
        parameters=capitalised_table(columns),
        levels=_levels(linear, reference, fit),
        singular_values=capitalised_table(
            {"singular_value": linear.singular_values, "filter": linear.filters}
        ),
        resolution=_table(linear.resolution),
        covariance=_table(covariance),
        linear=linear,
        true_medium=true_medium,
    )


def _strength(fit: AxisFit, verdict: Verdict) -> float:
    return float(np.abs(fit.medium.rock[:2]).max()) if verdict.has_axis else 0.0


def _warn_of_weak_inversion(
    linear: Linear, fit: AxisFit, verdict: Verdict, reference: Reference, resolved: int
) -> None:
    if verdict.doubtful:
        pk.warn(verdict.text)
    if resolved < 15:
        pk.warn(
            f"The picks resolve {resolved} of the 15 weak-anisotropy parameters. Trust the phase velocity "
            "only near the directions in which waves arrived."
        )
    if fit.rmse > _SCATTERED:
        pk.warn(
            f"The slownesses scatter by {fit.rmse:.0%} about the fit. Check the picks and their signs, or "
            "difference the times over a longer aperture."
        )
    if _strength(fit, verdict) > _STRONG:
        pk.warn(
            "The anisotropy is strong. The axis, epsilon and delta hold, but the 15 weak-anisotropy "
            "parameters are first-order, and their phase velocity may be several percent out."
        )
    if not verdict.doubtful and abs(fit.vp_vs - linear.vp_vs) > max(3 * reference.vp_vs_error, 0.15):
        pk.warn(
            f"The picks point to a Vp/Vs near {fit.vp_vs:.2f}, but the weak-anisotropy parameters rest on "
            f"{linear.vp_vs:.2f} ({reference.origin}). Check it."
        )


def _axis_figures(fit: AxisFit, verdict: Verdict) -> dict[str, Any]:
    blank = 1.0 if verdict.has_axis else np.nan
    tilt, azimuth = angles(fit.medium.axis)
    errors = np.sqrt(np.diag(fit.covariance))
    along, across = np.degrees(errors[:2])
    in_degrees = {
        "axis_tilt": tilt,
        "axis_tilt_error": along,
        "axis_azimuth": azimuth,
        "axis_azimuth_error": across / np.sin(np.radians(tilt)) if tilt > fit.cone else _UNKNOWN_AZIMUTH,
        "axis_cone": fit.cone,
        "strike": (azimuth + 90) % 360,  # the plane dips away from the axis's downward end
        "dip": tilt,
    }
    epsilon, delta, _ = fit.medium.rock
    numbers = {"epsilon": epsilon, "epsilon_error": errors[2], "delta": delta, "delta_error": errors[3]}
    return {
        **{name: pk.Q(value * blank, "deg") for name, value in in_degrees.items()},
        **{name: float(value * blank) for name, value in numbers.items()},
        "vp_axis": pk.Q(1000 * fit.vp * blank, "m/s"),
    }


def _levels(linear: Linear, reference: Reference, pooled: AxisFit) -> pk.Table:
    """Each level inverted alone, at the interval's Vp/Vs."""
    rows = attrs.evolve(linear.rows, slowness=linear.rows.slowness / linear.level_scale)
    alone = attrs.evolve(reference, vp=None, vs=None, vp_vs=linear.vp_vs)
    names = ("axis_tilt", "axis_azimuth", "axis_cone", "epsilon", "delta", "vp_axis")
    depths, lines = [], []
    for level in range(rows.level[-1] + 1):
        own = rows[rows.level == level]
        fit, verdict = pooled, Verdict("unresolved", "")
        if not why_too_few_sources(own):
            try:
                fit = fit_axis(invert_linear(own, alone), reference.vp_vs_error) if rows.level[-1] else pooled
                verdict = judge_symmetry(fit)
            except pk.PetrokitError as fault:
                pk.warn(f"The level at {own.md.mean():.0f} m cannot be inverted alone. {fault}")
        figures = _axis_figures(fit, verdict)
        depths.append(own.md.mean())
        lines.append({"symmetry": verdict.label, **{name: figures[name] for name in names}, "n": len(own)})
    return capitalised_table({name: [line[name] for line in lines] for name in lines[0]}, pk.Q(depths, "m"))


def capitalised_table(columns: dict[str, Any], depth: pk.Quantity | None = None) -> pk.Table:
    """A table with its headings in capitals, as every result has them."""
    return pk.Table({name.upper(): column for name, column in columns.items()}, depth)


def _table(matrix: pk.Array) -> pk.Table:
    return capitalised_table(
        {"parameter": weak_anisotropy.NAMES, **dict(zip(weak_anisotropy.NAMES, matrix, strict=True))}
    )


def _matrix(table: pk.Table) -> pk.Array:
    return np.array([table[name].values for name in weak_anisotropy.NAMES])
