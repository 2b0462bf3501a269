"""Fits `redink` each 1 January, and scores that year's observations with the fit."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pyarrow as pa

from redink.headline.ensemble import Blend, Ensemble, fit_ensemble
from redink.headline.features import Feature
from redink.headline.history import known_by, read_history
from redink.headline.horizons import LATER_YEARS
from redink.numerics.fit_cache import FitCache, fingerprint

MAX_THREADS = 4
LEARNT_FROM = ("is_bankrupt", "closing_year", "n_known_years", "failure_year", "sample_draw")


def fit_walk_forward(
    history: pd.DataFrame, years: list[int], features: list[Feature], min_bankruptcies: int, cache: FitCache
) -> dict[int, Ensemble | str]:
    """The fit of each year that has enough earlier bankruptcies, or why it has none all the same."""
    needed = max(min_bankruptcies, 1)
    history = read_history(history)[[*LEARNT_FROM, *(feature.name for feature in features)]]

    def n_known(year: int, is_bankrupt: bool) -> int:
        return int((history["is_bankrupt"][history["closing_year"] < year] == is_bankrupt).sum())

    def fit_year(year: int) -> Ensemble | str:
        if n_known(year, is_bankrupt=False) < needed:
            return f"no fit: fewer than {needed} survivors"
        known = known_by(history, year)
        key = fingerprint(_digests(known), features, needed)
        return cache.get(key, lambda: fit_ensemble(known, features, needed))

    years = [year for year in years if n_known(year, is_bankrupt=True) >= needed]
    with ThreadPoolExecutor(min(MAX_THREADS, os.cpu_count() or 1)) as pool:
        return dict(zip(years, pool.map(fit_year, years), strict=True))


def score_years(
    fits: dict[int, Ensemble | str],
    observations: pd.DataFrame,
    features: list[Feature],
) -> pa.Table:
    """The rows of int_redink_scores. The observations come with their year and features."""
    numbers = [
        "log_odds",
        "absent_share",
        *(f"year_{year}" for year in LATER_YEARS),
        *(f.name for f in features),
    ]
    schema = pa.schema(
        {"observation_id": pa.int64()}
        | dict.fromkeys(["card_id", "no_fit_reason", "unusual_feature"], pa.string())
        | dict.fromkeys(numbers, pa.float64())
    )

    def table(ids: pd.Series, **columns: np.ndarray | str) -> pa.Table:
        """A text fills its column, and a column that is not given is null."""
        given = {"observation_id": ids} | {
            name: pa.repeat(own, len(ids)) if isinstance(own, str) else own for name, own in columns.items()
        }
        return pa.table(
            [
                pa.array(given.get(f.name, pa.nulls(len(ids), f.type)), f.type, from_pandas=True)
                for f in schema
            ],
            schema=schema,
        )

    tables = [schema.empty_table()]
    for year, fit in fits.items():
        of_year = observations[observations["year"] == year]
        if isinstance(fit, str):
            tables.append(table(of_year["observation_id"], no_fit_reason=fit))
            continue
        for part, blend, rows in fit.parts(of_year):
            scores = _score(blend, rows)
            later = {f"year_{later}": curve(scores["log_odds"]) for later, curve in fit.horizons.items()}
            tables.append(table(rows["observation_id"], card_id=f"redink/{year}/{part}", **scores, **later))
    return pa.concat_tables(tables)


def _score(blend: Blend, rows: pd.DataFrame) -> dict[str, np.ndarray]:
    """The log odds, and under each feature's name what it adds to those of a sound firm."""
    card, trees = blend.scorecard, blend.trees
    values = card.values(rows)
    log_odds, points = card.log_odds(values), card.contributions(values)
    if trees:
        credits = trees.contributions(np.vstack([card.sound_firm, card.completed(values)]))
        added = credits[1:] - credits[0]
        log_odds = (log_odds + trees.log_odds(card.sound_firm) + added.sum(axis=1)) / 2
        points = (np.nan_to_num(points) + added) / 2
    return {
        "log_odds": log_odds.round(9),
        "absent_share": card.absent_share(values),
        "unusual_feature": card.unusual_feature(values),
    } | {term.feature.name: own for term, own in zip(card.terms, points.T, strict=True)}


def _digests(rows: pd.DataFrame) -> list[str]:
    """Column by column, since a history can take gigabytes."""
    return [fingerprint(name, column.to_numpy(np.float32, na_value=np.nan)) for name, column in rows.items()]
