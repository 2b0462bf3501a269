"""Clipping at the tails of a fit's own rows."""

import numpy as np
from numpy.typing import NDArray

from redink.numerics.estimators import Floats

SAMPLE_STEP = 61


def winsorize(x: Floats, is_clipped: NDArray[np.bool_], tail: float) -> Floats:
    """Clip the chosen rows of `x` in place. Returns each row's two quantiles, infinite if not clipped."""
    bounds = np.tile([-np.inf, np.inf], (len(x), 1))
    n_values = x.shape[1]
    if n_values == 0:
        return bounds

    # The linear interpolation of numpy.quantile and of DuckDB's quantile_cont, from two partial sorts.
    below, fraction = divmod(tail * (n_values - 1), 1)
    rank = min(int(below) + 1, n_values - 1)
    for row in np.flatnonzero(is_clipped):
        for side, values in enumerate(_tails(x[row], rank + 1)):
            values.partition(rank)
            outer = values[: max(rank, 1)].max()
            bounds[row, side] = (-1) ** side * (outer + fraction * (values[rank] - outer))
        np.clip(x[row], *bounds[row], out=x[row])
    return bounds


def _tails(values: Floats, n: int) -> tuple[Floats, Floats]:
    """Copies that hold at least the `n` lowest values, and the `n` highest negated.

    A sample of the values says how far in to look, which spares sorting the middle.
    """
    sample = np.sort(values[::SAMPLE_STEP])
    depth = 2 * n // SAMPLE_STEP + 8
    if depth >= len(sample):
        return values.copy(), -values

    def tail(edge: float, is_beyond: NDArray[np.bool_]) -> Floats:
        beyond = values.compress(is_beyond)
        n_lacking = n - len(beyond)
        if n_lacking <= 0:
            return beyond
        is_tied_enough = np.count_nonzero(values == edge) >= n_lacking
        return np.append(beyond, np.full(n_lacking, edge)) if is_tied_enough else values.copy()

    low, high = sample[depth], sample[-1 - depth]
    return tail(low, values < low), -tail(high, values > high)
