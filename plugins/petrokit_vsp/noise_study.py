"""The noise study: many inversions of the same rows, each with fresh Gaussian noise."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_vsp import stereograms, weak_anisotropy
from petrokit_vsp.christoffel import hemisphere
from petrokit_vsp.inversion import Degrees, Percent, VspAnisotropy, capitalised_table
from petrokit_vsp.linear_inversion import PRIOR, Linear, without_contrasts
from petrokit_vsp.synthetic_picks import PolarisationNoise, Seed, SlownessNoise, randomly_turned

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROWS_AT_ONCE = 8000  # few enough to stay in the processor's cache


@attrs.frozen(eq=False, repr=False, kw_only=True)
class VspNoise(pk.Result):
    """How much noise moves the 15 parameters, and the phase velocity in its worst direction."""

    runs: int
    polarisation_noise: Degrees
    slowness_noise: Percent
    velocity_std: Percent
    velocity_bias: Percent
    parameters: pk.Table
    _alpha: float
    _covariance: pk.Array

    def draw(self, figure: "Figure") -> None:
        value, mean, std = (self.parameters[name].values for name in ("value", "mean", "std"))
        caption = (
            f"{self.runs:,} inversions, with {self.polarisation_noise} of noise added to the polarisation "
            f"and {self.slowness_noise} to the slowness"
        )
        (left, right), chart = stereograms.page(figure, caption, 2)
        normals = stereograms.normals()
        speeds = weak_anisotropy.phase_velocity(mean, 1000 * self._alpha, normals)
        stereograms.stereogram(left, speeds, "Mean qP phase velocity", "m/s")
        spread = stereograms.velocity_spread(self._covariance, normals)
        stereograms.stereogram(right, spread, "Its standard deviation", "%", colours="cividis")
        label = "mean ± standard deviation"
        stereograms.parameter_bars(chart, mean, std, label, {"no noise added": value})


@pk.model
def assess_vsp_noise(
    inversion: VspAnisotropy,
    *,
    polarisation_noise: PolarisationNoise = 1.0,
    slowness_noise: SlownessNoise = 0.01,
    runs: Annotated[int, pk.valid(2, 100_000)] = 500,
    seed: Seed = 0,
) -> VspNoise:
    """The stability of the 15 weak-anisotropy parameters, over many inversions with Gaussian noise.

    Each run turns every polarisation by `polarisation_noise` (a standard deviation in each of two
    directions), scales every slowness by `slowness_noise`, then rebuilds the equations of the `inversion` and
    solves them. The noise is added after times are differenced, on top of what the picks already hold.

    Range: as `invert_vsp`. Where the picks resolve a parameter poorly, damping keeps its scatter small: read
    its error in `invert_vsp` too.

    Source: the stability test of Pereira, Silva and Gomes (2019).

    >>> survey = pk.Survey(pk.Q([0, 1000], "m"), [0, 0], [0, 0])
    >>> rock = pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q("1.5 km/s"), 0.1, 0.05)
    >>> picks = survey.models.simulate_vsp(rock, pk.Q([490, 510], "m"), pk.models.sources_walkaway("100 m"))
    >>> pk.models.assess_vsp_noise(survey.models.invert_vsp(picks=picks, vp_vs=2)).parameters
    <Table of 15 rows: PARAMETER, VALUE, MEAN, STD>
    """
    linear = inversion._linear
    samples = noisy_solutions(linear, polarisation_noise, slowness_noise, runs, seed)
    mean, covariance, normals = samples.mean(axis=0), np.cov(samples.T), hemisphere(500)
    columns = {"value": linear.values, "mean": mean, "std": np.sqrt(np.diag(covariance))}
    return VspNoise(
        runs=runs,
        polarisation_noise=pk.Q(polarisation_noise, "deg"),
        slowness_noise=pk.Q(100 * slowness_noise, "%"),
        velocity_std=pk.Q(stereograms.velocity_spread(covariance, normals).max(), "%"),
        velocity_bias=pk.Q(100 * np.abs(weak_anisotropy.terms(normals) @ (mean - linear.values)).max(), "%"),
        parameters=capitalised_table({"parameter": weak_anisotropy.NAMES, **columns}),
        alpha=linear.alpha,
        covariance=covariance,
    )


def noisy_solutions(linear: Linear, degrees: float, share: float, runs: int, seed: int) -> pk.Array:
    """The parameters of each run, shaped (run, 15).

    The damped normal equations have the SVD's solution, and many can be solved in one call.
    """
    rows, random = linear.rows, np.random.default_rng(seed)
    clean = np.sum(rows.polarisation * rows.tangent, axis=1)
    added = np.radians(degrees) ** 2 * (1 - clean**2) + (share * clean) ** 2
    weights = (linear.weights**-2 + added + 0.03 * np.median(added)) ** -0.5
    solutions = np.empty((runs, 15))
    batch = max(1, _ROWS_AT_ONCE // len(rows))
    for start in range(0, runs, batch):
        noise = random.standard_normal((min(batch, runs - start), len(rows), 4))
        normals = randomly_turned(rows.polarisation, noise[..., :3], degrees)
        cosine = np.einsum("rni,ni->rn", normals, rows.tangent)
        data = (cosine - linear.alpha * rows.slowness * (1 + share * noise[..., 3])) * weights
        design = np.moveaxis(weak_anisotropy.design(normals, rows.tangent, linear.vp_vs), -1, 0) * weights
        design = np.swapaxes(without_contrasts(rows, design, cosine * weights), 0, 1)
        normal = design @ np.swapaxes(design, 1, 2) + np.eye(15) / PRIOR**2
        solutions[start : start + batch] = np.linalg.solve(normal, design @ data[..., None])[..., 0]
    return solutions
