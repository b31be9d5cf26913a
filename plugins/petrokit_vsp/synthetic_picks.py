"""Exact synthetic picks."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_vsp import christoffel
from petrokit_vsp.picks import SOURCE, well_path
from petrokit_vsp.stiffness import UNIT, Stiffness

PolarisationNoise = Annotated[float, "deg", pk.valid(0, 20)]
SlownessNoise = Annotated[float, "v/v", pk.valid(0, 0.3)]
Seed = Annotated[int, pk.valid(0)]


@pk.model(on=(pk.Survey, pk.Well))
def sources_walkaway(
    spacing: Annotated[float, "m", pk.valid(0.001)],
    *,
    lines: Annotated[int, pk.valid(1, 360)] = 5,
    per_side: Annotated[int, pk.valid(1, 1000)] = 18,
    first_azimuth: Annotated[float, "deg"] = 0.0,
    north: Annotated[float, "m"] = 0.0,
    east: Annotated[float, "m"] = 0.0,
    down: Annotated[float, "m"] = 0.0,
) -> pk.Table:
    """Sources on straight lines that cross at one point, by default the wellhead.

    The lines are spread evenly in azimuth. Each has `per_side` sources on either side of the crossing, which
    is `north`, `east` and `down` from the wellhead.

    Range: a level surface.

    Source: the defaults are the layout of Pereira, Silva and Gomes (2019).

    >>> pk.models.sources_walkaway(pk.Q("100 m"))
    <Table of 180 rows: source_x [m], source_y [m], source_z [m]>
    """
    headings = christoffel.direction(90.0, first_azimuth + 180 / lines * np.arange(lines, dtype=float))
    offsets = spacing * np.r_[-per_side:0, 1 : per_side + 1]
    positions = np.round((headings[:, None] * offsets[:, None]).reshape(-1, 3), 9) + np.r_[north, east, down]
    return pk.Table({name: pk.Q(values, "m") for name, values in zip(SOURCE, positions.T, strict=True)})


@pk.model(on=(pk.Survey, pk.Well))
def simulate_vsp(
    medium: Stiffness,
    receiver_md: Annotated[Sequence[float], "m"],
    sources: pk.Table,
    *,
    slowness: bool = False,
    polarisation_noise: PolarisationNoise = 0.0,
    slowness_noise: SlownessNoise = 0.0,
    time_noise: Annotated[float, "ms", pk.valid(0)] = 0.0,
    seed: Seed = 0,
    survey: pk.Survey,
) -> pk.Table:
    """Exact picks of the direct qP wave in a homogeneous medium, for every source and receiver.

    Each ray is straight. Its wave is the solution of the Christoffel equation whose group velocity points at
    the receiver. `sources` has columns source_x, source_y and source_z. `slowness` adds the exact slowness
    along the well as a column. Noise is Gaussian, and given as standard deviations: of the polarisation's
    turn in each of two directions, of the slowness as a share of itself, and of the time.

    Range: any symmetry and strength of anisotropy, and any path.

    Source: the Christoffel equation.

    >>> survey = pk.Survey(pk.Q([0, 1000], "m"), [0, 0], [0, 0])
    >>> medium = pk.models.stiffness_thomsen(pk.Q("2500 m/s"), pk.Q("1200 m/s"))
    >>> sources = pk.models.sources_walkaway(pk.Q("300 m"), lines=1, per_side=1)
    >>> survey.models.simulate_vsp(medium, pk.Q("400 m"), sources)["time"].to("ms").values
    array([200., 200.])
    """
    if slowness_noise and not slowness:
        raise pk.PetrokitError("slowness_noise needs slowness = TRUE. Noise on times is time_noise.")
    shots = np.column_stack([sources[name].to("m").values for name in SOURCE])
    if not len(shots) or not receiver_md or np.isnan(shots).any():
        raise pk.PetrokitError("Give at least one receiver and one source, with no coordinate missing.")
    md = np.repeat(receiver_md, len(shots))
    shots = np.tile(shots, (len(receiver_md), 1))
    positions, tangents = well_path(survey, md)
    rays = positions - shots
    if (lost := ~(np.linalg.norm(rays, axis=1) > 1e-6)).any():
        raise pk.PetrokitError(
            f"The receiver at {md[lost.argmax()]:g} m is at a source, or outside the survey, which covers "
            f"{survey.md[0]} to {survey.md[-1]}. Move it."
        )
    p, g = christoffel.direct_wave(medium.voigt.m_as(UNIT), christoffel.unit(rays))  # p in ms/m
    noise = np.random.default_rng(seed).standard_normal((len(md), 5))
    g = randomly_turned(g, noise[:, :3], polarisation_noise)
    columns = {name: pk.Q(values, "m") for name, values in zip(SOURCE, shots.T, strict=True)}
    columns["receiver_md"] = pk.Q(md, "m")
    columns["time"] = pk.Q(np.sum(p * rays, axis=1) + time_noise * noise[:, 3], "ms")
    if slowness:
        along = np.sum(p * tangents, axis=1) * (1 + slowness_noise * noise[:, 4])
        columns["slowness"] = pk.Q(1000 * along, "us/m")
    return pk.Table({**columns, "gx": g[:, 0], "gy": g[:, 1], "gz": g[:, 2]})


def randomly_turned(vectors: pk.Array, normal_noise: pk.Array, degrees: float) -> pk.Array:
    """Unit vectors, each turned at random by this standard deviation in both directions across it."""
    across = normal_noise - np.einsum("...i,...i->...", normal_noise, vectors)[..., None] * vectors
    return christoffel.unit(vectors + np.radians(degrees) * across)
