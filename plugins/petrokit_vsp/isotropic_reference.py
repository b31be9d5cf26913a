"""The isotropic reference that the inversion starts from."""

import attrs
import numpy as np

import petrokit as pk
from petrokit_vsp.picks import Rows

# Even a measured Vp/Vs is in doubt, because in anisotropic rock it depends on the direction measured.
_ASSUMED_VP_VS, _ASSUMED_ERROR, _GIVEN_ERROR = 1.73, 0.2, 0.1
_LEAST_VP_VS = 1.2  # near the limit of a stable solid; the equation divides by α² - β²
_LOG_MARGIN = 15.0  # m of shear log taken beyond the receivers
_SLOWEST, _FASTEST = 0.3, 10.0  # km/s


@attrs.frozen
class Reference:
    """What is known beforehand. Velocities are in km/s."""

    vp: float | None
    vs: float | None
    vp_vs: float
    vp_vs_error: float
    origin: str

    def ratio(self, alpha: float) -> float:
        """Vp/Vs when the reference P velocity is `alpha`."""
        if self.vs is None:
            return self.vp_vs
        if alpha < _LEAST_VP_VS * self.vs:
            raise pk.PetrokitError(
                f"A shear velocity of {1000 * self.vs:.0f} m/s ({self.origin}) is too fast for a P velocity "
                f"of {1000 * alpha:.0f} m/s. Check it, or give vp_vs."
            )
        return alpha / self.vs


def choose_reference(
    rows: Rows,
    vp: float | None,
    vs: float | None,
    vp_vs: float | None,
    vp_vs_error: float | None,
    dts: pk.Curve | None,
) -> Reference:
    if vs is not None and vp_vs is not None:
        raise pk.PetrokitError("Give vs or vp_vs, not both.")
    origin, error = "given", _GIVEN_ERROR if vp_vs_error is None else vp_vs_error
    if vs is None and vp_vs is None and dts is not None and (vs := _vs_from_log(dts, rows)) is not None:
        origin = f"from {dts.name}"
    if vs is None and vp_vs is None:
        origin, error = "assumed", _ASSUMED_ERROR if vp_vs_error is None else vp_vs_error
        pk.warn(
            f"Vp/Vs is assumed to be {_ASSUMED_VP_VS} ± {error:g}, which widens the errors. "
            "Give vp_vs, vs or a shear log."
        )
    return Reference(vp, vs, vp_vs or _ASSUMED_VP_VS, error, origin)


def _vs_from_log(dts: pk.Curve, rows: Rows) -> float | None:
    if dts.depth is None:
        raise pk.PetrokitError("dts must be a curve with depths. For one value, give vs.")
    depth, slowness = dts.depth.to("m").values, dts.to("us/m").values
    near = (depth >= rows.md.min() - _LOG_MARGIN) & (depth <= rows.md.max() + _LOG_MARGIN) & (slowness > 0)
    return float(1000 / slowness[near].mean()) if near.any() else None


def apparent_velocity(rows: Rows) -> float:
    """The velocity of the isotropic rock that fits best, which is also a check on the picks' units."""
    cosine = np.sum(rows.polarisation * rows.tangent, axis=1)
    slowness = float(cosine @ rows.slowness / (cosine @ cosine))
    if not slowness > 0:
        raise pk.PetrokitError(
            "The picks do not arrive later as the wave moves along the well. Times must be one-way and "
            "positive, and slowness positive where time grows with measured depth."
        )
    if not _SLOWEST <= 1 / slowness <= _FASTEST:
        raise pk.PetrokitError(
            f"The picks give a P velocity of {1000 / slowness:.4g} m/s, which no rock has. "
            "Check the units of time, slowness and receiver_md."
        )
    return 1 / slowness
