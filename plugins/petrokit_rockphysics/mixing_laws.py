"""The moduli of a mixture: the Voigt, Reuss and Hill averages, and the Hashin-Shtrikman bounds."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Fraction
from petrokit_rockphysics.log_arrays import broadcast_logs, complete_fractions
from petrokit_rockphysics.minerals import Material, material

Parts = Sequence[Material | pk.Fluid]
_Law = Callable[[Sequence[Any], Sequence[Any]], pk.Array]


def voigt(values: Sequence[Any], fractions: Sequence[Any]) -> pk.Array:
    return np.asarray(sum(share * value for value, share in zip(values, fractions, strict=True)))


def reuss(values: Sequence[Any], fractions: Sequence[Any]) -> pk.Array:
    # A part that is absent adds nothing, even if its modulus is zero.
    with np.errstate(divide="ignore", invalid="ignore"):
        terms = [np.where(f == 0, 0, np.divide(f, value)) for value, f in zip(values, fractions, strict=True)]
        return np.asarray(np.divide(1, sum(terms)))


def hill(values: Sequence[Any], fractions: Sequence[Any]) -> pk.Array:
    return np.asarray((voigt(values, fractions) + reuss(values, fractions)) / 2)


def hashin_shtrikman(values: Sequence[Any], fractions: Sequence[Any], comparison: Any) -> pk.Array:
    """Either modulus. `comparison` is 4μ/3 for the bulk modulus, and `zeta` for the shear modulus."""
    return np.asarray(reuss([value + comparison for value in values], fractions) - comparison)


def zeta(bulk: Any, shear: Any) -> pk.Array:
    """Hashin and Shtrikman's ζ, the comparison term for the shear modulus."""
    return np.where(shear == 0, 0, shear / 6 * np.divide(9 * bulk + 8 * shear, bulk + 2 * shear))


@attrs.frozen
class _Mix:
    name: str
    shares: list[pk.Array]
    bulk: list[Any]
    shear: list[Any]
    density: pk.Array | None

    def averaged(self, law: _Law) -> Material:
        return material(self.name, law(self.bulk, self.shares), law(self.shear, self.shares), self.density)


def _mix(parts: Parts, fractions: Sequence[pk.Array]) -> _Mix:
    """The parts' moduli as plain arrays. A fluid has no shear modulus."""
    shares = complete_fractions(fractions, len(parts), "fractions")
    bulk = [part.bulk_modulus.m_as("GPa") for part in parts]
    shear = [0.0 if isinstance(part, pk.Fluid) else part.shear_modulus.m_as("GPa") for part in parts]
    densities = [part.density.m_as("g/cm3") for part in parts if part.density is not None]
    broadcast_logs(*shares, *bulk, *shear, *densities)
    density = voigt(densities, shares) if len(densities) == len(parts) else None
    return _Mix(" + ".join(part.name for part in parts), shares, bulk, shear, density)


@pk.model(on=pk.Rock)
def moduli_voigt(parts: Parts, fractions: Sequence[Fraction]) -> Material:
    """The stiffest that a mixture of minerals and fluids can be.

    M = Σ f M for each modulus. Given one fraction fewer than the parts, the last part fills the rest.

    Range: fractions that sum to one.
    Source: Voigt (1928); Mavko, Mukerji and Dvorkin, The Rock Physics Handbook.

    >>> pk.models.moduli_voigt([pk.models.mineral("clay"), pk.models.mineral("quartz")], [0.5]).bulk_modulus
    <26 GPa>
    """
    return _mix(parts, fractions).averaged(voigt)


@pk.model(on=pk.Rock)
def moduli_reuss(parts: Parts, fractions: Sequence[Fraction]) -> Material:
    """The softest that a mixture of minerals and fluids can be, which is exact for a suspension.

    1/M = Σ f/M for each modulus. Given one fraction fewer than the parts, the last part fills the rest.

    Range: fractions that sum to one.
    Source: Reuss (1929); Mavko, Mukerji and Dvorkin, The Rock Physics Handbook.

    >>> pk.models.moduli_reuss([pk.models.mineral("clay"), pk.models.mineral("quartz")], [0.5]).bulk_modulus
    <21.3462 GPa>
    """
    return _mix(parts, fractions).averaged(reuss)


@pk.model(on=pk.Rock)
def moduli_hill(parts: Parts, fractions: Sequence[Fraction]) -> Material:
    """The usual estimate of the moduli of mixed minerals, and a Rock's default.

    The mean of the Voigt and Reuss averages. Given one fraction fewer than the parts, the last fills the
    rest.

    Range: minerals of like stiffness; it is poor for a mixture with fluid.
    Source: Hill (1952), The elastic behaviour of a crystalline aggregate.

    >>> pk.models.moduli_hill([pk.models.mineral("clay"), pk.models.mineral("quartz")], [0.5]).bulk_modulus
    <23.6731 GPa>
    """
    return _mix(parts, fractions).averaged(hill)


@pk.model(on=pk.Rock)
def moduli_hashin_shtrikman(
    parts: Parts, fractions: Sequence[Fraction], *, bound: Literal["mean", "upper", "lower"] = "mean"
) -> Material:
    """The narrowest bounds on the moduli of an isotropic mixture, or their mean.

    K = 1/Σ(f/(K + 4μ*/3)) - 4μ*/3 and μ = 1/Σ(f/(μ + ζ)) - ζ, with ζ = (μ*/6)(9K* + 8μ*)/(K* + 2μ*). K* and
    μ* are the largest moduli of the parts present for the upper bound, and the smallest for the lower.

    Range: any number of isotropic minerals and fluids, with fractions that sum to one.
    Source: Hashin and Shtrikman (1963), in the general form of Berryman (1995).

    >>> parts = [pk.models.mineral("clay"), pk.models.mineral("quartz")]
    >>> pk.models.moduli_hashin_shtrikman(parts, [0.5], bound="upper").bulk_modulus
    <24.5709 GPa>
    """
    mix = _mix(parts, fractions)

    def extreme(moduli: list[Any], sign: int) -> pk.Array:
        present = [np.where(f > 0, sign * m, -np.inf) for m, f in zip(moduli, mix.shares, strict=True)]
        return np.asarray(sign * np.max(broadcast_logs(*present), axis=0))

    bulks, shears = [], []
    for sign in {"upper": [1], "lower": [-1], "mean": [1, -1]}[bound]:
        bulk, shear = extreme(mix.bulk, sign), extreme(mix.shear, sign)
        bulks.append(hashin_shtrikman(mix.bulk, mix.shares, 4 / 3 * shear))
        shears.append(hashin_shtrikman(mix.shear, mix.shares, zeta(bulk, shear)))
    return material(mix.name, np.mean(bulks, axis=0), np.mean(shears, axis=0), mix.density)
