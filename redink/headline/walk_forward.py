"""Fits `redink` each 1 January. Its cards are scored in SQL, like the shipped ones, and its trees here."""

import json
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from redink.headline.ensemble import Blend, fit_ensemble
from redink.headline.features import Feature
from redink.headline.history import known_by, read_history
from redink.numerics.fit_cache import FitCache, as_data, fingerprint, from_data

MAX_THREADS = 4
LEARNT_FROM = ("is_bankrupt", "closing_year", "n_known_years", "failure_year", "sample_draw")


def _records(*numbers: str, **others: pa.DataType) -> pa.DataType:
    return pa.list_(pa.struct(others | dict.fromkeys(numbers, pa.float64())))


FITS = pa.schema(
    {
        "card_id": pa.string(),
        "year": pa.int32(),
        "needs_market_value": pa.bool_(),
        "n_bankruptcies": pa.int32(),
        "no_fit_reason": pa.string(),
        "intercept": pa.float64(),
        "core_intercept": pa.float64(),
        "terms": _records(
            *("absent_share", "sound_points", "sound_core_points", "lowest_usual", "highest_usual"),
            feature=pa.string(),
            is_core=pa.bool_(),
        ),
        "points": _records("knot", "points", "core_points", feature=pa.string()),
        "horizons": _records("knot", "log_odds", later_year=pa.int32()),
        "trees": pa.string(),
    }
)


TREES = pa.schema({"observation_id": pa.int64(), "log_odds": pa.float64(), "credits": pa.list_(pa.float64())})


def fit_walk_forward(
    history: pd.DataFrame, years: list[int], features: list[Feature], min_bankruptcies: int, cache: FitCache
) -> pa.Table:
    """Each year's card for firms with no market value, or why there is none, and any card for the others."""
    history = read_history(history)
    needed = max(min_bankruptcies, 1)

    def fit_year(year: int) -> list[dict[str, Any]]:
        known = known_by(history, year)
        n_bankruptcies = int(known["is_bankrupt"].sum())
        row = {"card_id": f"redink/{year}", "year": year, "n_bankruptcies": n_bankruptcies}
        if min(n_bankruptcies, len(known) - n_bankruptcies) < needed:
            reason = (
                f"no fit: fewer than {needed} {'bankruptcies' if n_bankruptcies < needed else 'survivors'}"
            )
            return [row | {"needs_market_value": False, "no_fit_reason": reason}]
        key = fingerprint(_digests(known[[*LEARNT_FROM, *(f.name for f in features)]]), features, needed)
        model = cache.get(key, lambda: fit_ensemble(known, features, needed))
        return [
            row
            | blend.scorecard.records(model.horizons)
            | {
                "card_id": f"redink/{year}/{part}",
                "needs_market_value": part == "market",
                "intercept": blend.scorecard.intercept,
                "core_intercept": blend.scorecard.core_intercept,
                "trees": json.dumps(as_data(blend)) if blend.trees else None,
            }
            for part, blend in (("accounts", model.accounts), ("market", model.market))
            if blend
        ]

    with ThreadPoolExecutor(min(MAX_THREADS, os.cpu_count() or 1)) as pool:
        return pa.Table.from_pylist([row for rows in pool.map(fit_year, years) for row in rows], FITS)


def apply_trees(
    fits: pd.DataFrame, rows_of: Callable[[str], pd.DataFrame], features: list[Feature]
) -> pa.Table:
    """The trees' log odds for each row of their card, and what each feature in turn adds to a sound firm's."""

    def apply(fit: Any, rows: pd.DataFrame) -> pa.Table:
        log_odds, by_feature = _explain(fit.trees, rows)
        nothing = np.zeros(len(rows))
        credits = np.column_stack([by_feature.get(feature.name, nothing) for feature in features])
        listed = pa.FixedSizeListArray.from_arrays(credits.ravel(), len(features))
        return pa.table([rows["observation_id"], log_odds, listed], names=TREES.names).cast(TREES)

    used = fits.dropna(subset="trees")
    rows = map(rows_of, used["card_id"])
    with ThreadPoolExecutor(min(MAX_THREADS, os.cpu_count() or 1)) as pool:
        return pa.concat_tables([TREES.empty_table(), *pool.map(apply, used.itertuples(), rows)])


def _explain(stored: str, rows: pd.DataFrame) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    blend: Blend = from_data(json.loads(stored))
    card, trees = blend.scorecard, blend.trees
    assert trees is not None
    credits = trees.contributions(np.vstack([card.sound_firm, card.completed(card.values(rows))]))
    added = credits[1:] - credits[0]
    by_feature = {term.feature.name: own for term, own in zip(card.terms, added.T, strict=True)}
    return trees.log_odds(card.sound_firm) + added.sum(axis=1), by_feature


def _digests(rows: pd.DataFrame) -> list[str]:
    """Column by column, since a history can take gigabytes."""
    return [fingerprint(name, column.to_numpy(np.float32, na_value=np.nan)) for name, column in rows.items()]
