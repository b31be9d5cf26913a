"""What a calibration on logs returns: its parameters, their errors, and how well it fits."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

import attrs

import petrokit as pk
from petrokit_rockphysics.calibration import least_squares
from petrokit_rockphysics.calibration.plots import draw_calibration
from petrokit_rockphysics.calibration.samples import Samples
from petrokit_rockphysics.calibration.sand_shale_model import (
    FACIES_PARAMETERS,
    OFFSETS,
    SAND_FRAME,
    Calibration,
    facies_table,
)
from petrokit_rockphysics.log_arrays import ALL
from petrokit_rockphysics.pressure_sensitivity import COEFFICIENTS, Sensitivity

if TYPE_CHECKING:
    from matplotlib.figure import Figure


Estimates = Mapping[str, least_squares.Estimate]
_ALL_UNITS = FACIES_PARAMETERS | SAND_FRAME | COEFFICIENTS | dict.fromkeys(OFFSETS, "GPa")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class CalibrationFit(Calibration):
    """A calibration, how well it fits `n` samples, and each parameter's standard error and status."""

    n: int
    vp_r2: float
    vs_r2: float
    bulk_modulus_r2: float
    shear_modulus_r2: float
    vp_rmse: Annotated[pk.Quantity, "m/s"]
    vs_rmse: Annotated[pk.Quantity, "m/s"]
    parameters: pk.Table
    vp: Annotated[pk.Curve, "m/s"]
    vs: Annotated[pk.Curve, "m/s"]
    _samples: Samples
    _fluid: pk.Fluid
    _searches: Mapping[str, least_squares.Parameter]
    _estimates: Estimates

    def draw(self, figure: "Figure") -> None:
        draw_calibration(self, figure)


def _parameter_rows(
    names: list[str], estimates: Estimates, searches: Mapping[str, least_squares.Parameter]
) -> Any:
    """The rows of `parameters`: one a facies for what is fitted in each, and otherwise one for all."""
    for name, estimate in estimates.items():
        searched = name.replace("sand_frame", "sand")  # the frame is sought in its mineral's place
        own = searched in FACIES_PARAMETERS and searches[searched].role == least_squares.FITTED
        for index, facies in enumerate(names if own else [ALL]):
            if name in SAND_FRAME and estimate.values[index] == estimates[searched].values[index]:
                continue
            found = estimate.values[index], estimate.errors[index]
            yield facies, name, *found, _ALL_UNITS[name], estimate.status[index]


def fit_result(
    samples: Samples,
    fluid: pk.Fluid,
    searches: Mapping[str, least_squares.Parameter],
    estimates: Estimates,
    by_zone: bool,
    sensitivity: Sensitivity | None = None,
) -> CalibrationFit:
    """Set the estimates beside the logs that they were fitted to."""
    moduli = samples.predict(samples.at_samples(estimates))
    vp, vs = samples.velocities(moduli)
    logged_vp, logged_vs = samples.velocities(samples.moduli)
    rows = list(_parameter_rows(samples.names, estimates, searches))
    doubted: dict[str, list[str]] = {}
    for facies, name, *_, status in rows:
        if name not in COEFFICIENTS and not least_squares.is_fixed(status):
            doubted.setdefault(name, []).append(facies)
    headings = ("FACIES", "PARAMETER", "VALUE", "ERROR", "UNIT", "STATUS")
    offsets = {name: pk.Q(estimates[name].values[0], "GPa") for name in OFFSETS if name in estimates}
    return CalibrationFit(
        facies=facies_table(samples.names, {name: found.values for name, found in estimates.items()}),
        unfixed="; ".join(
            name if facies == [ALL] else f"{name} in {', '.join(facies)}" for name, facies in doubted.items()
        ),
        by_zone=by_zone,
        sensitivity=sensitivity,
        bulk_offset=offsets.get("bulk_offset"),
        shear_offset=offsets.get("shear_offset"),
        n=len(samples.rows),
        vp_r2=pk.r_squared(logged_vp, vp),
        vs_r2=pk.r_squared(logged_vs, vs),
        bulk_modulus_r2=pk.r_squared(samples.moduli[0], moduli[0]),
        shear_modulus_r2=pk.r_squared(samples.moduli[1], moduli[1]),
        vp_rmse=pk.Q(pk.rms(vp - logged_vp), "m/s"),
        vs_rmse=pk.Q(pk.rms(vs - logged_vs), "m/s"),
        parameters=pk.Table(dict(zip(headings, map(list, zip(*rows, strict=True)), strict=True))),
        vp=samples.curve("VP_MODEL", vp, "m/s"),
        vs=samples.curve("VS_MODEL", vs, "m/s"),
        samples=samples,
        fluid=fluid,
        searches=searches,
        estimates=estimates,
    )
