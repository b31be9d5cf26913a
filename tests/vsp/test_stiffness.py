import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

import petrokit as pk
from petrokit_vsp import Stiffness, weak_anisotropy
from petrokit_vsp.christoffel import direction, hemisphere

KM = "km2/s2"
vectors = arrays(float, 3, elements=st.floats(-1, 1)).filter(lambda v: np.linalg.norm(v) > 0.1)


def triclinic(paper, seed, size=0.3):
    bumps = np.random.default_rng(seed).normal(0, size, (6, 6))
    return Stiffness(pk.Q(paper.upright.voigt.m_as(KM) + (bumps + bumps.T) / 2, KM))


def test_the_papers_medium_has_its_stated_figures(paper):
    medium = paper.medium
    assert (medium.epsilon, medium.delta, medium.gamma) == pytest.approx(
        (0.08663, 0.08163, 0.03514), abs=5e-6
    )
    assert_allclose(medium.phase_velocity(np.eye(3)).m_as("km/s"), [3.9636, 3.8871, 3.7345], atol=5e-5)
    assert_allclose(
        direction(medium.axis_tilt.magnitude, medium.axis_azimuth.magnitude), paper.AXIS, atol=1e-9
    )


def test_all_three_waves_match_the_closed_form_for_a_vertical_axis(paper):
    angle = np.linspace(0, 90, 19)
    s2, c2 = np.sin(np.radians(angle)) ** 2, np.cos(np.radians(angle)) ** 2
    mean = 15.71 * s2 + 13.39 * c2 + 4.98
    root = np.sqrt(((15.71 - 4.98) * s2 - (13.39 - 4.98) * c2) ** 2 + 4 * (4.46 + 4.98) ** 2 * s2 * c2)
    exact = np.sort([(mean + root) / 2, (mean - root) / 2, 5.33 * s2 + 4.98 * c2], axis=0)[::-1] ** 0.5
    for wave, speeds in zip(("qP", "qS1", "qS2"), exact, strict=True):
        assert_allclose(pk.models.phase_velocity(paper.upright, angle, 77, wave=wave).m_as("km/s"), speeds)


def test_an_elliptical_medium_has_an_elliptical_wavefront(rock):
    x, _, z = rock(0.2, 0.2).group_velocity(direction(np.arange(0.0, 91, 10), 0)).m_as("km/s").T
    assert_allclose(x**2 / (9 * 1.4) + z**2 / 9, 1)
    assert_allclose(
        pk.models.group_velocity(rock(0.2, 0.2), np.arange(0, 91, 10), 0).m_as("km/s"), np.hypot(x, z)
    )


@given(vectors, st.integers(0, 20))
def test_group_velocity_is_the_gradient_of_frequency(paper, k, seed):
    medium = triclinic(paper, seed)

    def frequency(wavenumbers):
        return medium.phase_velocity(wavenumbers).m_as("km/s") * np.linalg.norm(wavenumbers, axis=-1)

    gradient = (frequency(k + 1e-6 * np.eye(3)) - frequency(k - 1e-6 * np.eye(3))) / 2e-6
    assert_allclose(medium.group_velocity(k).m_as("km/s"), gradient, atol=1e-6)


@given(vectors, vectors, st.floats(-180, 180))
def test_turning_rock_and_wave_together_changes_nothing(paper, normal, about, angle):
    from scipy.spatial.transform import Rotation

    turn = Rotation.from_rotvec(about / np.linalg.norm(about) * angle, degrees=True).apply
    medium = triclinic(paper, 1)
    turned = medium.rotated(angle, about)
    assert turned.phase_velocity(turn(normal)).magnitude == pytest.approx(
        medium.phase_velocity(normal).magnitude
    )
    assert_allclose(turned.polarisation(turn(normal)), turn(medium.polarisation(normal)), atol=1e-9)


@given(st.floats(0.02, 0.4), st.floats(-0.1, 0.2), st.floats(1, 89), st.floats(1, 359))
def test_thomsens_parameters_and_the_axis_are_found_again(rock, epsilon, delta, tilt, azimuth):
    medium = Stiffness(rock(epsilon, delta, tilt, azimuth).voigt)
    found = (medium.epsilon, medium.delta, medium.axis_tilt.magnitude, medium.axis_azimuth.magnitude)
    assert found == pytest.approx((epsilon, delta, tilt, azimuth), abs=1e-6)


def test_other_symmetries_have_no_axis(paper, rock):
    assert (rock().symmetry, rock().epsilon) == ("isotropic", 0)
    cubic = np.diag([12.0, 12, 12, 5, 5, 5])
    cubic[:3, :3] += 4 * (1 - np.eye(3))
    for medium in (triclinic(paper, 0), Stiffness(pk.Q(cubic, KM))):
        assert medium.symmetry.startswith("lower")
        assert np.isnan([medium.epsilon, medium.axis_tilt.magnitude]).all()


def test_the_wa_quartic_is_the_stiffness_along_the_normal(paper):
    medium, n = triclinic(paper, 2), hemisphere(60)
    x, y, z = n.T
    strain = np.column_stack([x * x, y * y, z * z, 2 * y * z, 2 * x * z, 2 * x * y])
    exact = np.sqrt(np.sum(strain @ medium.voigt.m_as(KM) * strain, axis=1))
    values = medium.weak_anisotropy(pk.Q("3.7 km/s"))["value"].values
    assert_allclose(weak_anisotropy.phase_velocity(values, 3.7, n), exact)


def test_wa_parameters_against_the_axial_velocity_are_thomsens_linear_ones(paper):
    table = paper.upright.weak_anisotropy(paper.upright.vp)
    found = dict(zip(table["parameter"].values, table["value"].values, strict=True))
    assert found["epsilon_x"] == pytest.approx(0.08663, abs=5e-6)
    assert found["delta_y"] == pytest.approx((4.46 + 2 * 4.98 - 13.39) / 13.39)
    assert (found["epsilon_z"], found["chi_x"]) == pytest.approx((0, 0), abs=1e-12)


def test_the_transverse_basis_is_the_powers_of_the_cosine():
    axes, n = hemisphere(7), hemisphere(40)
    powers = (axes @ n.T)[..., None] ** np.array([0, 2, 4])
    assert_allclose(weak_anisotropy.terms(n) @ weak_anisotropy.transverse_basis(axes), powers, atol=1e-12)


def test_moduli_with_a_density_and_the_upper_triangle_give_the_same_medium(paper):
    matrix = paper.medium.voigt.m_as(KM)
    elements = [pk.Q(2500 * value, "MPa") if value else 0 for value in matrix[np.triu_indices(6)]]
    medium = pk.models.stiffness_voigt(elements, density=pk.Q("2500 kg/m3"))
    assert_allclose(pickle.loads(pickle.dumps(medium)).voigt.m_as(KM), matrix)


def altered(row, column, value, both=True):
    matrix = np.diag([15.0, 15, 15, 5, 5, 5])
    matrix[row, column] = value
    matrix[column, row] = value if both else 0
    return pk.Q(matrix, KM)


@pytest.mark.parametrize(
    ("voigt", "message"),
    [
        (altered(0, 2, 16), "not positive definite"),
        (altered(3, 3, 0), "not positive definite"),
        (altered(0, 2, 4, both=False), "elements 13 and 31 differ"),
        (altered(0, 2, np.nan), "no value missing"),
        (pk.Q(np.eye(6), "GPa"), "with a density"),
        (pk.Q(np.ones(20), KM), "20 were given"),
    ],
)
def test_an_impossible_stiffness_is_refused(voigt, message):
    with pytest.raises(pk.PetrokitError, match=message):
        pk.models.stiffness_voigt(voigt)


@pytest.mark.parametrize(
    ("vs", "delta", "message"),
    [(1.5, 2, "not positive definite"), (1.5, -0.5, "delta below"), (4, 0, "swapped")],
)
def test_impossible_thomsen_parameters_are_refused(vs, delta, message):
    with pytest.raises(pk.PetrokitError, match=message):
        pk.models.stiffness_thomsen(pk.Q("3 km/s"), pk.Q(vs, "km/s"), delta=delta)


def test_bad_directions_are_refused_and_null_angles_stay_null(paper):
    with pytest.raises(pk.PetrokitError, match="three numbers"):
        paper.medium.phase_velocity([0, 0, 0])
    with pytest.raises(pk.PetrokitError, match="'x', 'y', 'z'"):
        paper.medium.rotated(30, "north")
    with pytest.raises(pk.PetrokitError, match="no wave 'SH'"):
        paper.medium.polarisation([0, 0, 1], "SH")
    assert np.isnan(pk.models.phase_velocity(paper.medium, [np.nan, 0], 0).magnitude).tolist() == [
        True,
        False,
    ]
