"""The solver and the daily estimators, over tables of observations."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import pyarrow as pa

from redink.numerics.daily_assets import TRADING_DAYS, AssetFit, fit_assets
from redink.numerics.solver import BsmSolution, solve_bsm

_KEY = ["observation_id", "solution_id"]
_SOLUTION = pa.schema(
    {"observation_id": pa.int64(), "solution_id": pa.int32()}
    | dict.fromkeys(["asset_value", "asset_volatility", "drift"], pa.float64())
    | {"converged": pa.bool_(), "iterations": pa.int32()}
)


def _table(keys: pd.DataFrame, solution: BsmSolution | AssetFit) -> pa.Table:
    rows = keys[_KEY].assign(**{"drift": np.nan, **solution._asdict()})
    return pa.Table.from_pandas(rows, _SOLUTION, preserve_index=False)


def estimate_assets(batches: Iterable[pd.DataFrame], years: float) -> pa.Table:
    """One row per problem. The asset value and volatility are null where the solver did not converge."""
    inputs = ("equity_value", "default_point", "equity_volatility", "risk_free_rate", "dividend_rate")
    tables = [_SOLUTION.empty_table()]
    for problems in batches:
        equity, debt, volatility, rate, dividend_rate = (problems[name].to_numpy(float) for name in inputs)
        tables.append(_table(problems, solve_bsm(equity, debt, volatility, rate, dividend_rate, years)))
    return pa.concat_tables(tables)


def fit_daily_assets(batches: Iterable[pd.DataFrame], years: float) -> pa.Table:
    """One row per problem, from batches with a row per problem and day."""
    tables = [_SOLUTION.empty_table()]
    for batch in batches:
        for method, days in batch.groupby("method"):
            # Each trading day is 1/252 of a year, and a gap of more than a long weekend counts its weekdays.
            days = days.sort_values([*_KEY, "date"])
            dates = days.date.to_numpy("datetime64[D]")
            weekdays = np.busday_count(np.roll(dates, 1), dates)
            days["time"] = np.where(weekdays > 2, weekdays, 1).cumsum() / TRADING_DAYS
            names = ["equity_value", "default_point", "risk_free_rate", "time"]
            wide = days.pivot(index=_KEY, columns="days_back", values=names)
            equity, debt, rate, times = (wide[name].to_numpy(float)[:, ::-1] for name in names)
            fit = fit_assets(equity, debt, rate, times, method, years)
            tables.append(_table(wide.index.to_frame(index=False), fit))
    return pa.concat_tables(tables)
