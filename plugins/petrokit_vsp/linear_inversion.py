"""The linear inversion for the 15 WA parameters.

With the wave normal n taken as the polarisation, each row says k u·∇Q + (n·t) Q = n·t - α p.
"""

import attrs
import numpy as np

import petrokit as pk
from petrokit_vsp import weak_anisotropy
from petrokit_vsp.isotropic_reference import Reference, apparent_velocity
from petrokit_vsp.picks import Rows, why_too_few_sources

# What rocks allow. A parameter that the picks cannot see keeps this as its error, where cutting off the
# small singular values would call it exactly zero.
PRIOR = 0.25

_PRECISION = 3e-4  # no row is trusted to better than this share of the slowness
_OUTLIER_SIGMAS, _OUTLIER_SIZE = 5.0, 0.03
_PASSES = 4


@attrs.frozen
class Noise:
    """Variances of the picks: of the polarisation (rad²), the slowness (as a share) and the time (ms²)."""

    polarisation: float = 0.0
    slowness: float = 0.0
    time: float = 0.0

    def variance(self, rows: Rows, cosine: pk.Array, alpha: float) -> pk.Array:
        """The variance of each row's n·t - α p, given n·t."""
        modelled = _noise_shapes(rows, cosine, alpha) @ np.array(attrs.astuple(self))
        # The split between the kinds of noise is rough, so no row may outweigh all the others.
        variance: pk.Array = modelled + 0.03 * np.median(modelled) + _PRECISION**2
        return variance


def _noise_shapes(rows: Rows, cosine: pk.Array, alpha: float) -> pk.Array:
    across = rows.polarisation_gain * np.maximum(1 - cosine**2, 0)
    given_slowness = np.where(rows.time_gain == 0, cosine**2, 0)
    return np.column_stack([across, given_slowness, rows.time_gain * alpha**2])


def _estimate_noise(rows: Rows, cosine: pk.Array, alpha: float, squares: pk.Array) -> Noise:
    from scipy.optimize import nnls

    shapes, spread = _noise_shapes(rows, cosine, alpha), np.ones(len(rows))
    for _ in range(2):
        noise = Noise(*nnls(shapes / spread[:, None], squares / spread)[0])
        spread = noise.variance(rows, cosine, alpha)
    return noise


def level_factors(rows: Rows, values: pk.Array, shape: pk.Array) -> pk.Array:
    """For each row, the multiple of `shape` that best fits `values` (..., row) over that row's level."""
    starts = rows.starts
    factors = np.add.reduceat(values * shape, starts, axis=-1) / np.add.reduceat(shape**2, starts, axis=-1)
    return np.take(factors, rows.level, axis=-1)


def without_contrasts(rows: Rows, values: pk.Array, shape: pk.Array) -> pk.Array:
    """`values` (..., row) less all that a different velocity at each level could explain."""
    if not rows.level[-1]:
        return values
    common = np.sum(values * shape, axis=-1, keepdims=True) / np.sum(shape**2, axis=-1, keepdims=True)
    return np.asarray(values - (level_factors(rows, values, shape) - common) * shape)


@attrs.frozen(eq=False)
class Linear:
    rows: Rows  # without outliers, and with each level's slowness scaled to the mean velocity
    level_scale: pk.Array  # each row's level's velocity over the mean
    alpha: float
    vp_vs: float
    noise: Noise
    values: pk.Array
    singular_values: pk.Array
    right: pk.Array  # the singular vectors, as rows
    residuals: pk.Array
    weights: pk.Array

    @property
    def filters(self) -> pk.Array:
        return self.singular_values**2 / (self.singular_values**2 + PRIOR**-2)

    @property
    def resolution(self) -> pk.Array:
        return (self.right.T * self.filters) @ self.right

    @property
    def posterior(self) -> pk.Array:
        """The covariance from noise and from what the picks cannot see."""
        return (self.right.T / (self.singular_values**2 + PRIOR**-2)) @ self.right

    def covariance(self, vp_vs_error: float, strength: float) -> pk.Array:
        """`posterior`, with the doubt in Vp/Vs and the size of the neglected second-order terms.

        Those go as the square of the anisotropy: `strength`, or the range of Q over the waves if greater.
        """
        ends = (max(self.vp_vs - vp_vs_error, 1.1), self.vp_vs + vp_vs_error)
        shifts = [_solve(self.rows, self.alpha, end, self.weights)[0] - self.values for end in ends]
        second_order = (
            max(strength, float(np.ptp(weak_anisotropy.terms(self.rows.polarisation) @ self.values))) ** 2
        )
        total: pk.Array = self.posterior + sum(np.outer(shift, shift) for shift in shifts) / 2
        return total + second_order**2 * np.eye(15)


def _solve(
    rows: Rows, alpha: float, vp_vs: float, weights: pk.Array
) -> tuple[pk.Array, pk.Array, pk.Array, pk.Array, pk.Array]:
    """Damped SVD: parameters, singular values and vectors, and each row's residual and leverage."""
    cosine = np.sum(rows.polarisation * rows.tangent, axis=1)
    design, data = (
        weak_anisotropy.design(rows.polarisation, rows.tangent, vp_vs),
        cosine - alpha * rows.slowness,
    )
    system = without_contrasts(rows, np.vstack([design.T, data]) * weights, cosine * weights)
    left, singular, right = np.linalg.svd(system[:15].T, full_matrices=False)
    damped = singular / (singular**2 + PRIOR**-2)
    values = right.T @ (damped * (system[15] @ left))
    return values, singular, right, data - design @ values, left**2 @ (damped * singular)


def invert_linear(rows: Rows, reference: Reference) -> Linear:
    """Solve, learning the noise, each level's velocity and (unless given) α from pass to pass."""
    apparent = apparent_velocity(rows)
    alpha = reference.vp or apparent
    if not 0.75 < alpha / apparent < 1.33:
        raise pk.PetrokitError(
            f"vp is {1000 * alpha:.0f} m/s, but the picks give about {1000 * apparent:.0f} m/s, and the "
            "equation holds only near the true velocity. Leave vp out, to have it estimated."
        )
    cosine = np.sum(rows.polarisation * rows.tangent, axis=1)
    scale, scaled = np.ones(len(rows)), rows
    weights = np.full(len(rows), 1 / 0.01)
    for remaining in reversed(range(_PASSES)):
        vp_vs = reference.ratio(alpha)
        values, singular, right, residuals, leverage = _solve(scaled, alpha, vp_vs, weights)
        contrast = np.zeros(len(rows))  # of each level's velocity with the mean; a lone level has none
        if rows.level[-1]:
            contrast = level_factors(rows, residuals * weights, cosine * weights)
        residuals = residuals - contrast * cosine
        if not remaining:
            break
        spare = np.maximum(1 - leverage - rows.level[-1] / len(rows), 0.05)
        noise = _estimate_noise(rows, cosine, alpha, residuals**2 / spare)
        weights = noise.variance(rows, cosine, alpha) ** -0.5
        scale = scale / np.clip(1 - contrast, 0.5, 2)
        scaled = attrs.evolve(rows, slowness=rows.slowness * scale)
        if reference.vp is None:
            # The neglected terms are least when Q averages zero over all directions.
            alpha *= 1 + min(max(float(weak_anisotropy.MEAN_TERMS @ values), -0.2), 0.2)
    return Linear(scaled, scale, alpha, vp_vs, noise, values, singular, right, residuals, weights)


def invert_robustly(rows: Rows, reference: Reference) -> tuple[Linear, int]:
    """The inversion without rows that are plainly mispicked, and their number."""
    fit, kept = invert_linear(rows, reference), rows
    for _ in range(3):
        scores = np.abs(fit.residuals) * fit.weights
        limit = max(_OUTLIER_SIGMAS * 1.4826 * np.median(scores), scores.max() / 4)
        wild = (scores > limit) & (np.abs(fit.residuals) > _OUTLIER_SIZE)
        if not wild.any() or why_too_few_sources(kept[~wild]):
            break
        kept = kept[~wild]
        fit = invert_linear(kept, reference)
    if dropped := len(rows) - len(kept):
        pk.warn(f"Slownesses far off the fit are left out as mispicks: {dropped:,} of {len(rows):,}.")
    return fit, dropped
