"""Tests between models on the same rows: Vuong's on their likelihoods, DeLong's on their rankings."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from redink.numerics.estimators import BLOCK, Floats


def two_sided_p_value(z: Floats) -> Floats:
    p_value: Floats = 2 * ndtr(-np.abs(z))
    return p_value


def vuong(row_log_likelihoods: Floats, n_parameters: Floats) -> tuple[Floats, Floats]:
    """Vuong's (1989) z for each pair of fits, raw and with Schwarz's penalty for parameters.

    The input has one row per fit. Entry [i, j] is positive where fit i is better, and NaN for identical fits.
    """
    n_rows = row_log_likelihoods.shape[1]
    totals = row_log_likelihoods.sum(axis=1)
    covariance = n_rows * _covariance(row_log_likelihoods)
    return _paired_z(totals, covariance), _paired_z(totals - n_parameters * np.log(n_rows) / 2, covariance)


def delong(risk_scores: Floats, is_bankrupt: NDArray[np.bool_]) -> tuple[Floats, Floats]:
    """Each model's AUC, ties counting half, and the AUCs' covariance (DeLong et al., 1988).

    The input has one row per model. The AUC needs one row of each outcome, and the covariance two.
    """
    bankrupt, surviving = risk_scores[:, is_bankrupt], risk_scores[:, ~is_bankrupt]
    n_models, n_bankrupt, n_surviving = len(risk_scores), bankrupt.shape[1], surviving.shape[1]
    if n_bankrupt == 0 or n_surviving == 0:
        return np.full(n_models, np.nan), np.full((n_models, n_models), np.nan)

    for model in range(n_models):
        bankrupt[model], surviving[model] = _placements(bankrupt[model], surviving[model])
    return bankrupt.mean(axis=1), _covariance(bankrupt) / n_bankrupt + _covariance(surviving) / n_surviving


def delong_test(auc: Floats, covariance: Floats) -> Floats:
    """The z of each pair's difference in AUC: entry [i, j] is positive where model i ranks better."""
    return _paired_z(auc, covariance)


def _placements(bankrupt: Floats, surviving: Floats) -> tuple[Floats, Floats]:
    """Each bankruptcy's share of survivors ranked safer, and each survivor's of bankruptcies ranked riskier.

    Only the bankruptcies, which are few, are sorted.
    """
    values, place, counts = np.unique(bankrupt, return_inverse=True, return_counts=True)
    n_below = np.searchsorted(values, surviving)
    # Slot 2k lies between the values k - 1 and k, and slot 2k + 1 is tied with value k.
    slots = 2 * n_below + (values[np.minimum(n_below, len(values) - 1)] == surviving)
    survivors = np.bincount(slots, minlength=2 * len(values) + 1)
    failures = np.zeros(len(survivors))
    failures[1::2] = counts
    safer = (np.cumsum(survivors) - survivors / 2) / len(surviving)
    riskier = 1 - (np.cumsum(failures) - failures / 2) / len(bankrupt)
    return safer[2 * place + 1], riskier[slots]


def _covariance(rows: Floats) -> Floats:
    if rows.shape[1] < 2:
        return np.full((len(rows), len(rows)), np.nan)
    means, products = rows.mean(axis=1, keepdims=True), np.zeros((len(rows), len(rows)))
    for start in range(0, rows.shape[1], BLOCK):  # numpy.cov would copy gigabytes
        centred = rows[:, start : start + BLOCK] - means
        products += centred @ centred.T
    return products / (rows.shape[1] - 1)


def _paired_z(estimates: Floats, covariance: Floats) -> Floats:
    both = np.add.outer(np.diag(covariance), np.diag(covariance))
    variance = both - 2 * covariance
    z: Floats = np.subtract.outer(estimates, estimates) / np.sqrt(
        np.where(variance > 1e-10 * both, variance, np.nan)
    )
    return z
