"""What may be claimed from a fit, in words."""

import attrs
import numpy as np

from petrokit_vsp.christoffel import angles
from petrokit_vsp.stiffness import ISOTROPIC, LOWER, TRANSVERSE
from petrokit_vsp.symmetry_axis import AxisFit

_WIDEST_CONE = 20.0  # degrees; beyond this the error is no longer near enough to Gaussian to be stated
_FAINT = 0.05  # picks that could miss a greater ε do not show that a rock is isotropic
_MORE = "Add sources at more azimuths and longer offsets, or more receivers."
# The shares of the anisotropy's χ² that a stated axis may leave unexplained. The second is small because
# the nearest axis to an orthorhombic rock can be far from all three of its own.
_VARIATION, _DEPARTURE = 0.05, 0.002


@attrs.frozen
class Verdict:
    label: str
    text: str
    has_axis: bool = False
    doubtful: bool = True


def judge_symmetry(fit: AxisFit) -> Verdict:
    departs = fit.departure.real and fit.departure.chi2 > _DEPARTURE * fit.anisotropy.chi2
    # Two rocks with different axes also look like one of lower symmetry, so levels are judged first.
    tolerated = _DEPARTURE if departs else _VARIATION
    if fit.variation.real and fit.variation.chi2 > tolerated * fit.anisotropy.chi2:
        return Verdict(
            "varies",
            "The anisotropy differs from level to level, so no one axis is given. "
            "See the table of levels, and choose an interval with top and base.",
        )
    if not fit.anisotropy.real and fit.faintest > _FAINT:
        return Verdict(
            "unresolved",
            "These picks cannot tell the rock from an isotropic one, so no axis is given. They could miss an "
            f"epsilon of {fit.faintest:.2f}. {_MORE}",
        )
    if not fit.anisotropy.real:
        return Verdict(
            ISOTROPIC,
            "The rock is isotropic, so it has no symmetry axis. "
            f"These picks would show an epsilon of about {max(fit.faintest, 0.01):.2f}.",
        )
    if departs:
        return Verdict(
            LOWER,
            "The rock is anisotropic, but transverse isotropy does not fit, so no axis is given. Two sets of "
            "fractures, or fractured layers, do this; so do badly oriented geophones.",
        )
    if fit.cone > _WIDEST_CONE or fit.rival is not None:
        cause = f"it could be {fit.cone:.0f} deg out"
        if fit.rival is not None:
            first, second = (
                "tilt {:.0f} deg towards {:.0f} deg".format(*angles(a)) for a in (fit.medium.axis, fit.rival)
            )
            cause = f"{first} and {second} fit alike"
        return Verdict(
            "unresolved",
            f"The rock is anisotropic, but these picks do not fix its axis: {cause}. {_MORE}",
        )
    tilt, azimuth = angles(fit.medium.axis)
    within = f"to within {max(np.ceil(10 * fit.cone), 1) / 10:.1f} deg (95 %)"
    where = f"tilted {tilt:.1f} deg towards azimuth {azimuth:.1f} deg, {within}"
    if tilt <= max(fit.cone, 0.05):
        where = f"that may be vertical, so its azimuth means little: tilt {tilt:.1f} deg, {within}"
    if fit.variation.real:
        text = f"The anisotropy differs a little from level to level. On average it has an axis {where}."
        return Verdict(TRANSVERSE, text, has_axis=True)
    text = f"Transverse isotropy fits, with an axis {where}."
    return Verdict(TRANSVERSE, text, has_axis=True, doubtful=False)
