"""Non-negative ridge regression for many echo trains at once.

Minimises |K f - g|² + ridge |f|² with f ≥ 0 by Newton's method on the dual of Butler, Reeds and Dawson
(1981), in the basis of K's singular vectors. There f = max(0, Kᵀc), and c has a dozen entries that matter.
"""

import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import Flags

MOST_STEPS = 100
_MOST_HALVINGS = 40
_SMALLEST_SINGULAR_VALUE = 1e-11  # of the largest
_LEAST_RIDGE = 1e-11  # of the largest singular value squared; below it the dual is lost in rounding
_WEAK = 0.2  # a direction is left out of the Hessian when its singular value is under this times √ridge
_ROUGH, _EXACT = 0.3, 1e-8  # the error allowed in f, as a share of the signal
_RIDGE_STRIDE = 50.0
_EVIDENCE_ROUNDS = 4
# The evidence takes bins as independent. Rocks are smoother, and this factor suited synthetic logs best.
_SMOOTHER = 3.0


class Kernel:
    """The decay of each bin at each echo time, compressed by its singular value decomposition."""

    def __init__(self, decays: pk.Array) -> None:
        left, singular, right = np.linalg.svd(decays, full_matrices=False)
        kept = singular > _SMALLEST_SINGULAR_VALUE * singular[0]
        sign = np.where(left.sum(axis=0) < 0, -1.0, 1.0)[kept]  # so that a decay projects as positive
        self.decays = decays
        self.basis: pk.Array = left[:, kept] * sign
        self.singular: pk.Array = singular[kept]
        self.matrix: pk.Array = (self.singular * sign)[:, None] * right[kept]
        self.least_ridge = _LEAST_RIDGE * float(singular[0]) ** 2

    def solve(self, data: pk.Array, ridge: pk.Array) -> tuple[pk.Array, Flags]:
        """The amplitudes for each row of projected echoes, and whether that row converged."""
        dual, converged = self._newton(data, ridge, self._approach(data, ridge), _EXACT)
        return np.maximum(dual @ self.matrix, 0), converged

    def ridge_for(self, data: pk.Array, noise: pk.Array) -> pk.Array:
        """A ridge from the evidence (MacKay, 1992), which favours noise² × resolved directions / |f|²."""
        power, most = self.singular**2, self.singular[0] ** 2
        signal = np.maximum((data**2).sum(axis=1), noise**2)
        ridge: pk.Array = np.clip(most * noise**2 / signal, self.least_ridge, most)
        dual = self._approach(data, ridge)
        for _ in range(_EVIDENCE_ROUNDS):
            dual, _ = self._newton(data, ridge, dual, _ROUGH)
            size = (np.maximum(dual @ self.matrix, 0) ** 2).sum(axis=1)
            resolved = (power / (power + ridge[:, None])).sum(axis=1)
            ridge = np.clip(noise**2 * resolved / np.maximum(size, 1e-300), self.least_ridge, most)
        return _SMOOTHER * ridge

    def _approach(self, data: pk.Array, ridge: pk.Array) -> pk.Array:
        """A start for Newton's method, which is quick only from the solution at a somewhat larger ridge."""
        stage = self.singular[0] ** 2 / _RIDGE_STRIDE**2
        dual: pk.Array = data / (self.singular**2 + np.maximum(stage, ridge)[:, None])
        while (rows := np.flatnonzero(stage > 3 * ridge)).size:
            dual[rows], _ = self._newton(data[rows], np.full(len(rows), stage), dual[rows], _ROUGH)
            stage /= _RIDGE_STRIDE
        return dual

    def _newton(
        self, data: pk.Array, ridge: pk.Array, start: pk.Array, tolerance: float
    ) -> tuple[pk.Array, Flags]:
        solution, converged = start.copy(), np.zeros(len(data), dtype=bool)
        strong = max(1, int(np.count_nonzero(self.singular > _WEAK * np.sqrt(ridge.min()))))
        # The gradient bounds the error: |f - f*| ≤ |gradient| / √ridge.
        signal = np.sqrt(_dot(data, data))
        enough = signal * np.maximum(tolerance * np.sqrt(ridge) / self.singular[0], 1e-14)
        rows, dual, ridge = np.arange(len(data)), start, ridge[:, None]
        for _ in range(MOST_STEPS):
            reach = dual @ self.matrix
            gradient = np.maximum(reach, 0) @ self.matrix.T + ridge * dual - data
            rounding = 1e-15 * self.singular[0] * np.sqrt(dual**2 @ self.singular**2)
            done = np.sqrt(_dot(gradient, gradient)) <= enough + rounding
            solution[rows], converged[rows] = dual, done
            if done.all():
                break
            if done.any():
                left = ~done
                rows, dual, data, ridge = rows[left], dual[left], data[left], ridge[left]
                reach, gradient, enough = reach[left], gradient[left], enough[left]
            step = self._step(gradient, reach > 0, ridge, strong)
            dual = dual + _step_length(reach, step @ self.matrix, step, gradient, ridge[:, 0])[:, None] * step
        return solution, converged

    def _step(self, gradient: pk.Array, active: Flags, ridge: pk.Array, strong: int) -> pk.Array:
        """Newton's step. In the weak directions the Hessian is the ridge alone, near enough."""
        head = self.matrix[:strong]
        mask = active.astype(float)
        step = -gradient / ridge
        coupling = ((step[:, strong:] @ self.matrix[strong:]) * mask) @ head.T
        hessian = ((head[:, None] * head).reshape(strong**2, -1) @ mask.T).reshape(strong, strong, -1)
        hessian[np.arange(strong), np.arange(strong)] += ridge[:, 0]
        step[:, :strong] = _solve_each(hessian, np.ascontiguousarray(-(gradient[:, :strong] + coupling).T)).T
        return step


def _dot(first: pk.Array, second: pk.Array) -> pk.Array:
    products: pk.Array = np.einsum("ij,ij->i", first, second)
    return products


def _solve_each(matrices: pk.Array, vectors: pk.Array) -> pk.Array:
    """Cholesky's method in place, with the systems along the last axis.

    For thousands of systems this small it is several times as fast as `numpy.linalg.solve`.
    """
    for j in range(len(vectors)):
        row = matrices[j, :j]
        matrices[j:, j] -= np.einsum("ikn,kn->in", matrices[j:, :j], row)
        matrices[j:, j] /= np.sqrt(matrices[j, j])
        vectors[j] = (vectors[j] - np.einsum("kn,kn->n", row, vectors[:j])) / matrices[j, j]
    for j in reversed(range(len(vectors))):
        known = np.einsum("kn,kn->n", matrices[j + 1 :, j], vectors[j + 1 :])
        vectors[j] = (vectors[j] - known) / matrices[j, j]
    return vectors


def _step_length(
    reach: pk.Array, change: pk.Array, step: pk.Array, gradient: pk.Array, ridge: pk.Array
) -> pk.Array:
    """Halve each step until the dual falls enough (Armijo's rule)."""
    slope, curvature = _dot(gradient, step), ridge * _dot(step, step)
    length, rows = np.ones(len(step)), np.arange(len(step))
    for _ in range(_MOST_HALVINGS):
        # The rise above the tangent, from small terms: a difference of two duals would be all rounding.
        moved = reach + change
        gained = np.maximum(moved, 0) - np.maximum(reach, 0)
        rise = _dot(gained, gained) / 2 - _dot(np.maximum(reach, 0), np.minimum(moved, 0))
        tried = length[rows]
        long = rise + curvature[rows] * tried**2 / 2 > -0.9 * slope[rows] * tried
        if not long.any():
            break
        rows, reach, change = rows[long], reach[long], change[long] / 2
        length[rows] /= 2
    return length
