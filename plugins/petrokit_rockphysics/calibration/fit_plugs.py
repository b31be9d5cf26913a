"""The fit of MacBeth's pressure curves to laboratory plugs."""

from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import BulkDensity, Flag, Pressure, Vp, Vs
from petrokit_rockphysics.calibration import least_squares
from petrokit_rockphysics.elasticity import measured_moduli
from petrokit_rockphysics.log_arrays import broadcast_logs, counted, group_labels, selected_samples
from petrokit_rockphysics.pressure_sensitivity import (
    E_SEARCH,
    MODULI,
    PC_SEARCH,
    Sensitivity,
    macbeth_factor,
    sensitivity_fields,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_POOR_MISFIT = 10  # percent
_FEWEST_PRESSURES = 4  # one more than the unknowns


@attrs.frozen(eq=False, repr=False, kw_only=True)
class PlugSensitivity(Sensitivity):
    """The median coefficients of `n` plugs. A misfit is the median of their relative rms misfits."""

    n: int
    bulk_misfit: Annotated[pk.Quantity, "%"]
    shear_misfit: Annotated[pk.Quantity, "%"]
    plugs: pk.Table
    _points: dict[str, list[tuple[pk.Array, pk.Array]]]  # pressure, and the modulus as a share of its limit

    def draw(self, figure: "Figure") -> None:
        Sensitivity.draw(self, figure)
        pressure = np.linspace(0, 60, 121)
        for axes, modulus in zip(figure.axes, MODULI, strict=True):
            e, pc = (self.plugs[f"{name}_{modulus}"].values for name in ("E", "PC"))
            axes.plot(pressure, macbeth_factor(pressure[:, None], e, pc), color="C0", lw=0.6, alpha=0.35)
            label = f"{counted(self.n, 'plug')}, misfit {getattr(self, f'{modulus}_misfit'):.2f}"
            axes.plot(*np.hstack(self._points[modulus]), ".", color="C0", ms=4, label=label)
            axes.legend(loc="lower right")


def _fit_plug(pressure: pk.Array, modulus: pk.Array) -> dict[str, least_squares.Estimate]:
    """The misfit is relative, as the error of a measured velocity is."""
    top = float(modulus.max())
    searches = {"limit": (1.05 * top, 0.5 * top, 5 * top), "e": E_SEARCH, "pc": PC_SEARCH}
    return least_squares.fit(
        lambda v: (v["limit"] * macbeth_factor(pressure, v["e"], v["pc"]) / modulus)[None],
        np.ones((1, len(modulus))),
        np.zeros(len(pressure), dtype=np.intp),
        {
            name: least_squares.Parameter(np.array([x]), low, high, "fitted")
            for name, (x, low, high) in searches.items()
        },
    )


def _median_of_plugs(estimates: list[least_squares.Estimate]) -> tuple[float, float, bool]:
    """The plugs' median, its standard error, and whether that fixes it."""
    values, errors = np.array([(e.values[0], e.errors[0]) for e in estimates]).T
    middle = float(np.median(values))
    scatter = max(1.4826 * np.median(np.abs(values - middle)), np.median(errors))
    error = float(scatter * (1.2533 if len(values) > 2 else 1) / np.sqrt(len(values)))
    on_bound = np.mean([estimate.status[0] == least_squares.ON_BOUND for estimate in estimates])
    return middle, error, bool(on_bound < 0.5 and error <= least_squares.LARGEST_RELATIVE_ERROR * middle)


@pk.model
def fit_macbeth(
    effective_pressure: Pressure,
    vp: Vp,
    vs: Vs,
    rhob: BulkDensity,
    *,
    by: pk.Curve | None = None,
    where: Flag | None = None,
) -> PlugSensitivity:
    """Fit MacBeth's pressure curves to the velocities of dry plugs.

    M∞, E and Pc of M = M∞/(1 + E exp(-Pe/Pc)) are fitted for each modulus of each plug that `by` names. The
    result holds the plugs' medians, and serves wherever a `sensitivity` is asked for.

    Range: dry plugs, each at four or more pressures. Coring opens cracks, so plugs tend to overstate
    sensitivity.
    Source: MacBeth (2004).

    >>> pressure = pk.Q([5, 10, 20, 30, 40], "MPa")
    >>> vp, vs = pk.Q([3.13, 3.40, 3.74, 3.89, 3.95], "km/s"), pk.Q([1.96, 2.13, 2.34, 2.43, 2.47], "km/s")
    >>> pk.models.fit_macbeth(pressure, vp, vs, 2.1).pc_shear.round(0)
    <10 MPa>
    """
    pressure, *moduli = map(np.atleast_1d, broadcast_logs(effective_pressure, *measured_moduli(vp, vs, rhob)))
    plug = group_labels(by, len(pressure))
    usable = (
        selected_samples(where, len(pressure)) & np.isfinite(pressure) & (moduli[0] > 0) & (moduli[1] > 0)
    )
    rows = {name: np.flatnonzero(usable & (plug == name)) for name in dict.fromkeys(plug[usable]) if name}
    few = [name for name, own in rows.items() if len(np.unique(pressure[own])) < _FEWEST_PRESSURES]
    if len(few) == len(rows):
        raise pk.PetrokitError(
            f"fit_macbeth needs a plug with velocities at {_FEWEST_PRESSURES} or more pressures. "
            "Give one row for each plug and pressure, and by= the column that names the plug."
        )
    if few:
        pk.warn(f"fit_macbeth left out plugs with under {_FEWEST_PRESSURES} pressures: {', '.join(few)}.")
    if by is None and len(np.unique(pressure[usable])) < usable.sum() / 2:
        pk.warn(
            "fit_macbeth took all rows as one plug, though pressures repeat. If they are several, give by=."
        )
    rows = {name: own for name, own in rows.items() if name not in few}

    columns: dict[str, Any] = {"PLUG": list(rows)}
    typical: dict[str, tuple[float, float, bool]] = {}
    misfits, points = {}, {}
    for name, modulus in zip(MODULI, moduli, strict=True):
        fits = [_fit_plug(pressure[own], modulus[own]) for own in rows.values()]
        limit, e, pc = (np.array([fit[key].values[0] for fit in fits]) for key in ("limit", "e", "pc"))
        points[name] = [(pressure[own], modulus[own] / limit[i]) for i, own in enumerate(rows.values())]
        ratios = [macbeth_factor(p, e[i], pc[i]) / share for i, (p, share) in enumerate(points[name])]
        misfits[name] = np.array([100 * pk.rms(ratio - 1) for ratio in ratios])
        typical |= {f"{key}_{name}": _median_of_plugs([fit[key] for fit in fits]) for key in ("e", "pc")}
        for key, unit in (("limit", "GPa"), ("e", ""), ("pc", "MPa")):
            columns[f"{key}_{name}".upper()] = pk.Q([fit[key].values[0] for fit in fits], unit)
            columns[f"{key}_{name}_error".upper()] = pk.Q([fit[key].errors[0] for fit in fits], unit)
        columns[f"{name.upper()}_MISFIT"] = pk.Q(misfits[name], "%")
    worst = np.maximum(misfits["bulk"], misfits["shear"])
    if poor := [name for name, misfit in zip(rows, worst, strict=True) if misfit > _POOR_MISFIT]:
        pk.warn(f"fit_macbeth misses these plugs by over {_POOR_MISFIT} %: {', '.join(poor)}. Check them.")
    unfixed = ", ".join(name for name, (_, _, fixed) in typical.items() if not fixed)
    if unfixed:
        pk.warn(f"fit_macbeth: the plugs cannot fix {unfixed}. They need more, or more varied, pressures.")
    return PlugSensitivity(
        **sensitivity_fields(
            {name: t[0] for name, t in typical.items()}, {name: t[1] for name, t in typical.items()}
        ),
        unfixed=unfixed,
        n=len(rows),
        bulk_misfit=pk.Q(np.median(misfits["bulk"]), "%"),
        shear_misfit=pk.Q(np.median(misfits["shear"]), "%"),
        plugs=pk.Table(columns),
        points=points,
    )
