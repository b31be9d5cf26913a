"""The transversely isotropic medium that best fits the rows, and whether it fits.

The quartic c0 + c1 (n·a)² + c2 (n·a)⁴ is fitted for every axis a on a grid. The best few are then refined
with the exact relation of slowness to polarisation, so that ε and δ are Thomsen's at any strength.
"""

from functools import cache
from itertools import pairwise

import attrs
import numpy as np

import petrokit as pk
from petrokit_vsp import weak_anisotropy
from petrokit_vsp.christoffel import angle_between, frame, hemisphere, unit
from petrokit_vsp.linear_inversion import PRIOR, Linear, level_factors, without_contrasts

_STEP = 1e-6
_SIGNIFICANCE = 1e-4
_SMALLEST = 1e-3  # an rms effect below this share of the slowness is too small to be called real
_RIVAL = 8.0  # χ² within which a second axis fits as well as the first
_NOTICED = 30.0  # the χ² at which the test for anisotropy nearly always sees it
_MOST_STARTS = 4


def exact_slowness(g: pk.Array, t: pk.Array, axis: pk.Array, rock: pk.Array) -> pk.Array:
    """The slowness along t of the qP wave polarised along g, for unit velocity along the axis.

    `rock` is ε, δ and vs/vp. The Christoffel equation makes tan(phase angle) / tan(polarisation angle) the
    root q of a quadratic. Leading dimensions of `axis` and `rock` give several media at once.
    """
    epsilon, delta, shear = np.moveaxis(rock, -1, 0)[..., None]
    a11, a44 = 1 + 2 * epsilon, np.minimum(shear**2, 0.8)
    a, b = np.maximum(a11 - a44, 1e-3), 1 - a44
    f = np.sqrt(np.maximum(b * (b + 2 * delta), 1e-6))  # A13 + A44
    c = axis @ g.T
    along = c * (axis @ t.T)
    c2, s2 = c**2, 1 - c**2
    skew = f * (c2 - s2)
    root = np.sqrt(np.abs(skew**2 + 4 * a * b * s2 * c2))
    q = (2 * b * c2 + root - skew) / (2 * a * s2 + root + skew)
    norm = (a + a44) * (q * s2) ** 2 + s2 * c2 * (a44 * (1 + q**2) + 2 * f * q) + c2**2
    slowness: pk.Array = (q * (np.sum(g * t, axis=1) - along) + along) / np.sqrt(norm)
    return slowness


@attrs.frozen(eq=False)
class Medium:
    axis: pk.Array
    rock: pk.Array

    def moved(self, steps: pk.Array) -> tuple[pk.Array, pk.Array]:
        """Axes and rocks after steps (..., 5): radians of tilt, radians across it, ε, δ and vs/vp."""
        return unit(self.axis + steps[..., :2] @ frame(self.axis).T[:2]), self.rock + steps[..., 2:]


@attrs.frozen(eq=False)
class Tangent:
    """The problem near one medium, with each row over its noise and each level's velocity fitted out."""

    residuals: pk.Array
    jacobian: pk.Array  # (5, row)
    general: pk.Array  # (15, row): how each WA parameter would change the rows
    weights: pk.Array
    scale: pk.Array  # α over each row's velocity along the axis


@attrs.frozen
class Excess:
    """Misfit that a richer model would remove."""

    real: bool
    chi2: float


@attrs.frozen(eq=False)
class AxisFit:
    medium: Medium
    covariance: pk.Array  # of the five steps in `Medium.moved`
    cone: float  # degrees; holds the true axis with a probability of 95 %
    vp: float
    vp_vs: float
    rmse: float
    rival: pk.Array | None
    anisotropy: Excess
    faintest: float  # the ε = δ that would be noticed about nine axes in ten
    departure: Excess  # from transverse isotropy
    variation: Excess  # from level to level


class _Problem:
    def __init__(self, linear: Linear, vp_vs_error: float) -> None:
        self.linear, self.rows = linear, linear.rows
        self.data = linear.alpha * self.rows.slowness
        self.shear = 1 / linear.vp_vs
        self.shear_error = max(vp_vs_error, 1e-3) / linear.vp_vs**2

    def _prior_misfit(self, rock: pk.Array, scale: pk.Array) -> pk.Array:
        """How far ε, δ and the shear velocity are from what was known beforehand, in standard deviations."""
        expected = np.multiply.outer(scale.mean(axis=-1), [0, 0, self.shear])
        return np.asarray((rock - expected) / self.spreads)

    @property
    def spreads(self) -> pk.Array:
        return np.array([2 * PRIOR, 2 * PRIOR, self.shear_error])

    def refine(self, start: Medium) -> tuple[float, Medium]:
        """The nearest least-squares medium, and its χ²."""
        from scipy.optimize import least_squares

        rows, weights = self.rows, self.linear.weights

        def misfit(steps: pk.Array) -> pk.Array:
            axis, rock = start.moved(steps)
            shape = exact_slowness(rows.polarisation, rows.tangent, axis, rock) * weights
            scale = level_factors(rows, self.data * weights, shape)
            return np.concatenate(
                [self.data * weights - scale * shape, self._prior_misfit(rock, scale)], axis=-1
            )

        def jacobian(steps: pk.Array) -> pk.Array:
            near = misfit(steps + _STEP * np.eye(6, 5, -1))
            slopes: pk.Array = (near[1:] - near[0]).T / _STEP
            return slopes

        found = least_squares(misfit, np.zeros(5), jacobian, method="lm", ftol=1e-5, max_nfev=60)
        return 2 * found.cost, Medium(*start.moved(found.x))

    def tangent(self, medium: Medium) -> Tangent:
        """Linearise where each polarisation most likely was.

        At the measured one, the same noise would be in the equation and in its misfit. That biases the fit by
        an amount that more picks do not shrink.
        """
        rows, linear = self.rows, self.linear
        g, t, weights = rows.polarisation, rows.tangent, linear.weights
        measured = exact_slowness(g, t, medium.axis, medium.rock)
        scale = level_factors(rows, self.data * weights, measured * weights)
        nudged = [exact_slowness(unit(g + step), t, medium.axis, medium.rock) for step in _STEP * np.eye(3)]
        gradient = ((np.array(nudged) - measured) * scale / _STEP).T
        pull = (
            linear.noise.polarisation * rows.polarisation_gain * (self.data - scale * measured) * weights**2
        )
        g = unit(g + pull[:, None] * gradient)
        weights = linear.noise.variance(rows, np.sum(g * t, axis=1), linear.alpha) ** -0.5
        near = exact_slowness(g, t, *medium.moved(_STEP * np.eye(6, 5, -1))) * weights
        scale = level_factors(rows, self.data * weights, near[0]) / level_factors(
            rows, measured * weights, near[0]
        )
        general = weak_anisotropy.design(g, t, linear.vp_vs).T * weights
        columns = np.vstack([(near[1:] - near[0]) * scale / _STEP, general])
        columns -= level_factors(rows, columns, near[0]) * near[0]
        return Tangent((self.data - scale * measured) * weights, columns[:5], columns[5:], weights, scale)

    def settle(self, medium: Medium) -> tuple[Medium, Tangent, pk.Array]:
        """Gauss-Newton steps on `tangent`. Also gives the covariance."""
        known = np.diag(np.r_[1.0, 1.0, self.spreads**-2])  # no axis is out by more than a radian or so
        for remaining in reversed(range(8)):
            here = self.tangent(medium)
            hessian = here.jacobian @ here.jacobian.T + known
            prior_pull = np.r_[0, 0, self._prior_misfit(medium.rock, here.scale) / self.spreads]
            step = np.linalg.solve(hessian, here.jacobian @ here.residuals - prior_pull)
            if not remaining or step @ hessian @ step < 0.01:
                break
            medium = Medium(*medium.moved(step * min(1, 0.05 / np.abs(step).max())))
        return medium, here, self._jackknife(here, hessian, known)

    def _jackknife(self, here: Tangent, hessian: pk.Array, known: pk.Array) -> pk.Array:
        """Covariance from leaving out each source in turn, which holds even if the noise is misjudged."""
        order = np.argsort(self.rows.source, kind="stable")
        starts = np.flatnonzero(np.diff(self.rows.source[order], prepend=-1))
        slopes = here.jacobian.T[order]
        pulls = np.add.reduceat(slopes * here.residuals[order, None], starts)
        parts = np.add.reduceat(slopes[:, :, None] * slopes[:, None, :], starts)
        shifts = np.linalg.solve(hessian - parts, pulls[..., None])[..., 0]
        inverse = np.linalg.inv(hessian)
        covariance: pk.Array = shifts.T @ shifts + inverse @ known @ inverse
        return covariance

    def excess(self, here: Tangent, simple: tuple[float, int], rich: tuple[float, int]) -> Excess:
        """An F test between two fits, each given as the χ² it removes and its number of parameters."""
        from scipy.special import fdtrc

        gain, extra = rich[0] - simple[0], rich[1] - simple[1]
        spare = len(self.rows) - rich[1] - int(self.rows.level[-1]) - 1
        if extra < 1 or spare < 1:
            return Excess(False, 0.0)
        variance = max(float(here.residuals @ here.residuals) - rich[0], 1e-12) / spare
        significant = fdtrc(extra, spare, max(gain, 0) / extra / variance) < _SIGNIFICANCE
        large = gain > _SMALLEST**2 * np.sum(here.weights**2)
        return Excess(bool(significant and large), max(gain - extra * variance, 0))


def _explained(columns: pk.Array, residuals: pk.Array) -> tuple[float, int]:
    solution, _, rank, _ = np.linalg.lstsq(columns.T, residuals, rcond=1e-6)
    return float(np.sum((solution @ columns) ** 2)), int(rank)


@cache
def _axis_grid() -> tuple[pk.Array, pk.Array]:
    axes = hemisphere(2000)
    return axes, weak_anisotropy.transverse_basis(axes)


def _scan_axes(products: pk.Array, pull: pk.Array) -> tuple[pk.Array, pk.Array, pk.Array]:
    """From the WA parameters' normal equations: each axis's c0, c1 and c2, χ² removed, and normal matrix."""
    basis = _axis_grid()[1]
    across = np.swapaxes(basis, 1, 2)
    pulls, normal = across @ pull, across @ (products @ basis)
    coefficients = np.linalg.solve(normal + np.eye(3) / (2 * PRIOR) ** 2, pulls[..., None])[..., 0]
    return np.asarray(coefficients, dtype=float), np.sum(coefficients * pulls, axis=1), normal


def _starting_media(linear: Linear) -> list[Medium]:
    """The separate axes about which the quartic fits nearly best."""
    rows, weights = linear.rows, linear.weights
    cosine = np.sum(rows.polarisation * rows.tangent, axis=1)
    design = weak_anisotropy.design(rows.polarisation, rows.tangent, linear.vp_vs).T
    system = np.vstack([design, cosine - linear.alpha * rows.slowness]) * weights
    system = without_contrasts(rows, system, cosine * weights)
    products = system @ system.T
    axes, (coefficients, gain, _) = _axis_grid()[0], _scan_axes(products[:15, :15], products[:15, 15])
    reach = 4 * _RIVAL + 0.1 * np.ptp(gain)  # the quartic is only first-order
    starts: list[Medium] = []
    free = gain > gain.max() - reach
    while free.any() and len(starts) < _MOST_STARTS:
        best = int(np.argmax(np.where(free, gain, -np.inf)))
        _, c1, c2 = coefficients[best]
        epsilon, delta = np.clip([-c1 - c2, -c1 - 2 * c2], -0.15, 0.6)
        starts.append(Medium(axes[best], np.array([epsilon, delta, 1 / linear.vp_vs])))
        free &= np.abs(axes @ axes[best]) < np.cos(np.radians(30))
    return starts


def _confidence_cone(covariance: pk.Array, freedom: int) -> float:
    """The 95th percentile of the length of a two-dimensional Student's t error, in degrees."""
    from scipy.optimize import brentq

    small, large = np.maximum(np.linalg.eigvalsh(covariance), 1e-30)
    share = np.sin((np.arange(32) + 0.5) * np.pi / 64) ** 2
    variances = share + (1 - share) * small / large

    def beyond(radius: float) -> float:
        return float(np.mean((1 + radius**2 / (freedom * variances)) ** (-freedom / 2))) - 0.05

    return min(90.0, float(np.degrees(brentq(beyond, 1, 10) * np.sqrt(large))))


def fit_axis(linear: Linear, vp_vs_error: float) -> AxisFit:
    problem, rows = _Problem(linear, vp_vs_error), linear.rows
    (least, best), *others = sorted(map(problem.refine, _starting_media(linear)), key=lambda fit: fit[0])
    medium, here, covariance = problem.settle(best)
    if medium.axis[2] < 0:  # seen from its other end, the axis's tilt runs the other way
        flip = np.array([-1, 1, 1, 1, 1])
        medium, covariance = Medium(-medium.axis, medium.rock), covariance * np.outer(flip, flip)
    cone = _confidence_cone(covariance[:2, :2], rows.n_sources - 6)
    margin = _RIVAL * max(1, least / len(rows))
    rivals = [m.axis for chi2, m in others if chi2 < least + margin]
    apart = max(2 * cone, 5)

    columns = np.vstack([here.jacobian, here.general])
    any_symmetry = _explained(columns, here.residuals)
    each = [_explained(columns[:, a:b], here.residuals[a:b]) for a, b in pairwise([*rows.starts, len(rows)])]
    plain = problem.tangent(Medium(medium.axis, np.array([0, 0, problem.shear])))
    _, gains, normal = _scan_axes(plain.general @ plain.general.T, plain.general @ plain.residuals)
    general = problem.excess(plain, (0, 0), _explained(plain.general, plain.residuals))
    # A weak axis shows sooner in this narrower test. Its four parameters count as six for the search.
    transverse = problem.excess(plain, (0, 0), (float(gains.max()), 6))
    scale = float(here.scale.mean())
    return AxisFit(
        medium,
        covariance,
        cone,
        vp=linear.alpha / scale,
        vp_vs=scale / float(abs(medium.rock[2])),
        rmse=pk.rms(here.residuals / here.weights),
        rival=next((axis for axis in rivals if angle_between(axis, medium.axis) > apart), None),
        anisotropy=Excess(general.real or transverse.real, max(general.chi2, transverse.chi2)),
        faintest=float(np.sqrt(_NOTICED / np.percentile(normal[:, 1, 1], 10))),
        departure=problem.excess(here, _explained(here.jacobian, here.residuals), any_symmetry),
        variation=problem.excess(here, any_symmetry, (sum(e[0] for e in each), sum(e[1] for e in each))),
    )
