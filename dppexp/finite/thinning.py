"""Sequential thinning (Launay 2020, section 2.4) from one Cholesky factor.

Let I − K = T T* and Z = T⁻¹. Item k is a candidate with probability q_k = 1 − T_kk². Given that
the sample so far is A, its own probability is

    p_k = q_k − T_kk² · z (G − I)⁻¹ z*,    z = Z[k, A],    G = Z[:k, A]* Z[:k, A].

G − I is kept as R* R and updated by QR, so a draw factors nothing of size N.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import get_lapack_funcs, solve_triangular

from dppexp.arrays import Array
from dppexp.finite.factors import Factor
from dppexp.finite.linalg import adjoint
from dppexp.finite.sequential import sample_sequential


def sample_thinning(factor: Factor, rng: np.random.Generator) -> Array:
    """One sample of the DPP whose I − K has this factor."""
    pivots, dominating = factor.pivots, factor.dominating
    coins = rng.random(len(pivots))
    # A candidate's coin is uniform below q_k, so comparing it with p_k accepts with p_k / q_k.
    candidates = np.flatnonzero(coins < dominating[: len(pivots)])
    history = _History.of(factor.inverse_columns(candidates))
    for column, k in enumerate(candidates.tolist()):
        solved = pivots[k] * history.solve_row(k)
        probability = dominating[k] - np.vdot(solved, solved).real
        if coins[k] < probability:
            history.accept(k, column, solved, probability, dominating[k] / pivots[k])
    sample = np.array(history.sample, dtype=np.intp)
    if factor.tail is None:
        return sample
    rest = sample_sequential(_tail_given(sample, history, factor), True, rng)
    return np.concatenate([sample, len(pivots) + rest])


@dataclass
class _History:
    """The items accepted so far, and the triangle R of the rows of Z up to `rows_done`."""

    columns: Array  # of Z: the accepted items' come first, in order
    root: Array
    sample: list[int]
    rows_done: int = 0

    @classmethod
    def of(cls, columns: Array) -> "_History":
        return cls(columns, np.empty((0, 0), columns.dtype), [])

    def __post_init__(self) -> None:
        self._update, self._solve = get_lapack_funcs(("tpqrt", "trtrs"), (self.columns,))

    def advance(self, row: int) -> None:
        """Take the rows of Z before `row` into R."""
        count = len(self.sample)
        if count:
            rows = self.columns[self.rows_done : row, :count]
            self.root = self._update(0, min(count, 8), self.root, rows, overwrite_a=1)[0]
        self.rows_done = row

    def solve_row(self, row: int) -> Array:
        """R⁻* z*, whose squared norm is z (G − I)⁻¹ z*."""
        self.advance(row)
        z = self.columns[row, : len(self.sample)]
        return self._solve(self.root, z.conj(), trans=2)[0] if self.sample else z

    def accept(self, item: int, column: int, solved: Array, chance: float, corner: float) -> None:
        """Border R. With `corner` = q_k / T_kk for Z_kk, the next update also subtracts I."""
        count = len(self.sample)
        self.columns[item:, count] = self.columns[item:, column]
        self.columns[item, count] = corner
        root = np.empty((count + 1, count + 1), self.root.dtype, order="F")
        root[:count, :count], root[:count, count], root[count, count] = (
            self.root,
            solved,
            chance**0.5,
        )
        self.root = root
        self.sample.append(item)


def _tail_given(sample: Array, history: _History, factor: Factor) -> Array:
    """The kernel of the items from the first zero pivot on, given the sample before it."""
    assert factor.tail is not None
    if not len(sample):
        return factor.tail.kernel
    history.advance(len(factor.pivots))
    columns = factor.inverse_columns(sample)
    columns[np.arange(len(columns))[:, None] < sample] = 0
    coupled = adjoint(factor.tail.coupling @ columns)
    update = solve_triangular(history.root, coupled, trans="C", check_finite=False)
    return factor.tail.kernel - adjoint(update) @ update
