"""Simulated books of borrowers, saved in the shapes that the benchmarks read."""

from pathlib import Path

import duckdb
import pandas as pd

from benchmarks.measure import REDINK, measure
from redink.landing.sql import path_literal

N_YEARS = 3
LAST_YEAR = 2024


def borrowers(n_firms: int, scratch: Path) -> pd.DataFrame:
    """Three years of each firm's accounts, with no price, market value or filing date."""
    economy = scratch / "economy"
    measure(
        [*REDINK, "simulate", "--firms", str(2 * n_firms), "--years", "5", "--seed", "30", "--out", economy]
    )
    statements = path_literal(economy / "fundamentals.parquet")
    return duckdb.execute(f"""
        with firms as (
            select firm_id from {statements} group by firm_id having count(*) >= {N_YEARS}
            order by firm_id limit {n_firms}
        ),
        years as (
            select *, row_number() over (partition by firm_id order by fiscal_year_end desc) - 1 as age
            from {statements} semi join firms using (firm_id)
        )
        select * exclude (age, filing_date, shares_outstanding, market_equity)
            replace (strftime(make_date({LAST_YEAR} - age, 12, 31), '%Y-%m-%d') as fiscal_year_end)
        from years where age < {N_YEARS} order by firm_id, age desc
    """).df()


def as_one_file(rows: pd.DataFrame, folder: Path) -> Path:
    folder.mkdir()
    rows.to_csv(folder / "fundamentals.csv", index=False)
    return folder


def as_a_file_each(rows: pd.DataFrame, folder: Path, as_statements: bool) -> Path:
    """A statement has a line for each item and a column for each year, and is named after its firm."""
    place = folder if as_statements else folder / "fundamentals"
    place.mkdir(parents=True)
    for firm, own in rows.groupby("firm_id"):
        if as_statements:
            lines = own.drop(columns="firm_id").set_index("fiscal_year_end").T
            lines.rename(index=lambda item: item.replace("_", " ")).to_csv(place / f"{firm}.csv")
        else:
            own.to_csv(place / f"{firm}.csv", index=False)
    return folder


def add_a_filing(folder: Path) -> None:
    """The first firm's accounts again, as those of a new borrower."""
    rows = pd.read_csv(folder / "fundamentals.csv")
    new = rows[rows.firm_id == rows.firm_id[0]].assign(firm_id="NEW")
    pd.concat([rows, new]).to_csv(folder / "fundamentals.csv", index=False)
