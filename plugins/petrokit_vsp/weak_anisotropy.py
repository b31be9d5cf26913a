"""The 15 weak-anisotropy (WA) parameters, and the quartic Q(n) in the wave normal that they define."""

import numpy as np

import petrokit as pk

# name: (powers of x, y and z in its term, the term's factor, weights of the Voigt elements in it)
_PARAMETERS = {
    "epsilon_x": ((4, 0, 0), 1, {11: 0.5}),
    "epsilon_y": ((0, 4, 0), 1, {22: 0.5}),
    "epsilon_z": ((0, 0, 4), 1, {33: 0.5}),
    "delta_x": ((2, 0, 2), 1, {13: 1.0, 55: 2.0}),
    "delta_y": ((0, 2, 2), 1, {23: 1.0, 44: 2.0}),
    "delta_z": ((2, 2, 0), 1, {12: 1.0, 66: 2.0}),
    "chi_x": ((2, 1, 1), 2, {14: 1.0, 56: 2.0}),
    "chi_y": ((1, 2, 1), 2, {25: 1.0, 46: 2.0}),
    "chi_z": ((1, 1, 2), 2, {36: 1.0, 45: 2.0}),
    "epsilon_15": ((3, 0, 1), 2, {15: 1.0}),
    "epsilon_16": ((3, 1, 0), 2, {16: 1.0}),
    "epsilon_24": ((0, 3, 1), 2, {24: 1.0}),
    "epsilon_26": ((1, 3, 0), 2, {26: 1.0}),
    "epsilon_34": ((0, 1, 3), 2, {34: 1.0}),
    "epsilon_35": ((1, 0, 3), 2, {35: 1.0}),
}
NAMES = tuple(_PARAMETERS)
SPHERE = np.array([1.0] * 3 + [2.0] * 3 + [0.0] * 9)  # the parameters of Q = 1
MEAN_TERMS = np.array([1 / 5] * 3 + [1 / 15] * 3 + [0.0] * 9)  # each term's mean over the sphere
_POWERS = np.array([powers for powers, _, _ in _PARAMETERS.values()])
_AXES = [np.repeat([0, 1, 2], powers).tolist() for powers in _POWERS]  # x²yz is [0, 0, 1, 2]
_FACTORS = np.array([factor for _, factor, _ in _PARAMETERS.values()], dtype=float)


def parameters(voigt: pk.Array, alpha: float) -> pk.Array:
    """The WA parameters of a stiffness over density, against a reference P velocity."""
    sums = [
        sum(weight * voigt[index // 10 - 1, index % 10 - 1] for index, weight in elements.items())
        for _, _, elements in _PARAMETERS.values()
    ]
    values: pk.Array = np.array(sums) / alpha**2 - SPHERE / 2
    return values


def terms(normals: pk.Array) -> pk.Array:
    """What each parameter multiplies, shaped (..., 15)."""
    values: pk.Array = _FACTORS * normals[..., np.array(_AXES)].prod(axis=-1)
    return values


def phase_velocity(values: pk.Array, alpha: float, normals: pk.Array) -> pk.Array:
    """First-order qP phase velocity. `values` is (15,), or (15, runs)."""
    squared = 1 + 2 * terms(normals) @ values
    return alpha * np.sqrt(np.where(squared > 0, squared, np.nan))


def design(normals: pk.Array, tangents: pk.Array, vp_vs: float) -> pk.Array:
    """Each parameter's coefficient in k u·∇Q + (n·t) Q, shaped (..., row, 15).

    With u = t - (n·t) n and Q of degree four, this is k t·∇Q + (1 - 4k)(n·t) Q. Each term is a product of
    two quadratics, so the product rule builds all 15 from six.
    """
    k = 1 / (2 * (1 - vp_vs**-2))
    n, t = np.ascontiguousarray(np.moveaxis(normals, -1, 0)), np.ascontiguousarray(tangents.T) * k
    half = (n[0] * t[0] + n[1] * t[1] + n[2] * t[2]) * ((1 - 4 * k) / (4 * k))
    slope = [t[i] + half * n[i] for i in range(3)]
    pairs = [(i, j) for i in range(3) for j in range(i, 3)]
    value = {(i, j): n[i] * n[j] for i, j in pairs}
    change = {(i, j): slope[i] * n[j] + slope[j] * n[i] for i, j in pairs}
    columns = np.empty((15, *n.shape[1:]))
    for column, factor, (a, b, c, d) in zip(columns, _FACTORS, _AXES, strict=True):
        np.multiply(value[a, b], change[c, d], out=column)
        column += value[c, d] * change[a, b]
        if factor != 1:
            column *= factor
    return np.moveaxis(columns, 0, -1)


def transverse_basis(axes: pk.Array) -> pk.Array:
    """The WA parameters of 1, (n·a)² and (n·a)⁴ for each axis a, shaped (axis, 15, 3)."""
    a = axes[:, np.array(_AXES)]
    same = np.array(_AXES)[:, :, None] == np.array(_AXES)[:, None, :]
    splits = [(0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2), (1, 2, 0, 3), (1, 3, 0, 2), (2, 3, 0, 1)]
    square = sum(a[..., i] * a[..., j] * same[:, k, m] for i, j, k, m in splits) / 6
    orderings = 24 / np.prod(np.array([1, 1, 2, 6, 24])[_POWERS], axis=1) / _FACTORS
    fourth = a.prod(axis=-1) * orderings
    return np.stack([np.broadcast_to(SPHERE, fourth.shape), square * orderings, fourth], axis=-1)
