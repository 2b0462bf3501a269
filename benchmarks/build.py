"""Times a whole build of a simulated economy beside one bare group-by of its prices, and two daily refreshes.

The reference size is 20,000 firms over 45 years. Each refresh brings a day of prices and five annual filings. The
second day ends a month and a year.

Run: python -m benchmarks.build [--scale 10] [--no-refresh] [--selectors NAME ...] [--keep DIR]
"""

import argparse
import json
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import duckdb

from benchmarks.measure import REDINK, Measured, measure
from redink.landing.sql import literal, one_row, path_literal
from redink.locations import work_dir

N_NEW_FILINGS = 5
DAYS = ("an ordinary day", "the last day of a year")
GROUP_BY = """
import sys, time, duckdb
started = time.perf_counter()
duckdb.execute("set enable_progress_bar = false").execute('''
    create temp table months as
    select firm_id, last_day(date), count(total_return), sum(total_return), sum(total_return * total_return),
        product(1 + total_return), arg_max(close, date), arg_max(shares_outstanding, date)
    from read_parquet(?) group by all
''', [sys.argv[1]])
print(time.perf_counter() - started)
"""


def time_build(data: Path, prices: Path, warehouse: Path) -> Measured:
    bare = min(float(measure([sys.executable, "-c", GROUP_BY, prices]).output) for _ in range(3))
    print(f"bare group-by, best of 3: {bare:.2f} s", flush=True)
    built = measure([*REDINK, "build", "--data", data, "--warehouse", warehouse])
    print(f"whole build: {built}; {built.seconds / bare:.0f} times the group-by")
    print(f"  warehouse {warehouse.stat().st_size / 1e9:.1f} GB; {profile(warehouse)}", flush=True)
    return built


def time_selector(data: Path, name: str, whole: Measured) -> None:
    with tempfile.TemporaryDirectory(prefix="redink-bench-") as scratch:
        warehouse = Path(scratch) / "part.duckdb"
        built = measure([*REDINK, "build", "--data", data, "--warehouse", warehouse, "--selector", name])
    print(f"selector {name}: {built}; {built.seconds / whole.seconds:.2f} of the whole build", flush=True)


def profile(warehouse: Path) -> str:
    """Where the last build's time went. Nodes run two at a time, so their times add up to more than it took."""
    target = work_dir(warehouse) / "target"
    nodes = json.loads((target / "manifest.json").read_text())["nodes"]
    python_models = {name for name, node in nodes.items() if node.get("language") == "python"}
    results = json.loads((target / "run_results.json").read_text())["results"]
    times = sorted(((result["execution_time"], result["unique_id"]) for result in results), reverse=True)
    kinds = defaultdict(list)
    for seconds, node in times:
        if node.startswith(("test.", "unit_test.")):
            kinds["tests"].append(seconds)
        elif node in python_models:
            kinds["Python models"].append(seconds)
        else:
            kinds["SQL models of 1 s or more" if seconds >= 1 else "smaller models and seeds"].append(seconds)
    shares = ", ".join(f"{len(each)} {kind} {sum(each):.0f} s" for kind, each in kinds.items())
    slowest = ", ".join(f"{node.split('.')[2]} {seconds:.0f} s" for seconds, node in times[:12])
    return f"{shares}\n  slowest: {slowest}"


def split_off_news(data: Path, earlier: Path, news: list[Path]) -> None:
    """`earlier` gets the folder without its last days, and each of `news` gets one of them, a file per table."""
    connection = duckdb.connect().execute("set enable_progress_bar = false")
    dates = f"select distinct date from {path_literal(data / 'prices.parquet')} order by date desc"
    days = sorted(f"date '{day}'" for (day,) in connection.execute(dates).fetchmany(len(news)))
    # The number of the day that brings a row, counted back from the last.
    days_back = {
        "prices": f"coalesce(list_position([{', '.join(reversed(days))}], date) - 1, 99)",
        "fundamentals": f"(row_number() over (order by filing_date desc nulls last, firm_id) - 1) // {N_NEW_FILINGS}",
        "interim_fundamentals": f"if(filing_date >= {days[0]}, -1, 99)",  # left out, so that the date moves
    }
    earlier.mkdir()
    for file in data.iterdir():
        if file.stem not in days_back:
            (earlier / file.name).write_bytes(file.read_bytes())
            continue
        rows = f"from (select *, {days_back[file.stem]} as days_back from {path_literal(file)})"
        parts = {earlier: f">= {len(news)}"} | {day: f"= {back}" for back, day in enumerate(reversed(news))}
        for folder, condition in parts.items():
            query = f"select * exclude (days_back) {rows} where days_back {condition}"
            if connection.execute(f"{query} limit 1").fetchall():
                (folder / file.stem).mkdir(parents=True)
                target = literal(folder / file.stem / f"{folder.name}.parquet")
                connection.execute(f"copy ({query}) to {target} (compression zstd)")


def unequal_marts(one: Path, other: Path) -> list[str]:
    """The marts whose rows differ, numbers being compared in single precision."""
    connection = duckdb.connect().execute("set enable_progress_bar = false")
    connection.execute(
        f"attach {literal(one)} as one (read_only); attach {literal(other)} as other (read_only)"
    )
    tables = connection.execute("""
        select table_name, string_agg(format(if(data_type = 'DOUBLE', '"{}"::float', '"{}"'), column_name), ', ')
        from duckdb_columns() where database_name = 'one' and schema_name = 'marts' group by all order by all
    """).fetchall()

    def digest(database: str, table: str, columns: str) -> tuple[int, int]:
        return one_row(connection, f"select count(*), sum(hash({columns})) from {database}.marts.{table}")

    return [table[0] for table in tables if digest("one", *table) != digest("other", *table)]


def time_refreshes(data: Path, daily: Path, warehouse: Path) -> list[Measured]:
    """Fills the folder `daily` from `data`, a day at a time."""
    news = [daily.with_name(f"day_{number}") for number in range(len(DAYS))]
    split_off_news(data, daily, news)
    refresh: list[str | Path] = [*REDINK, "refresh", "--data", daily, "--warehouse", warehouse]
    print(f"first refresh: {measure(refresh)}", flush=True)
    refreshes = []
    for name, day in zip(DAYS, news, strict=True):
        for file in day.glob("*/*"):
            file.rename(daily / file.relative_to(day))
        refreshes.append(measure(refresh))
        print(f"refresh on {name}: {refreshes[-1]}\n  {profile(warehouse)}", flush=True)
    print(f"refresh with nothing new: {measure(refresh).seconds:.1f} s", flush=True)
    return refreshes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="times the reference size")
    parser.add_argument("--no-refresh", action="store_true")
    parser.add_argument("--selectors", nargs="+", default=[], metavar="NAME", help="time these builds too")
    parser.add_argument(
        "--keep", type=Path, metavar="DIR", help="keep the economy here, or reuse the one there"
    )
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory(prefix="redink-bench-") as scratch:
        data = arguments.keep or Path(scratch) / "data"
        if not data.exists():
            size = ["--firms", str(round(20_000 * arguments.scale)), "--years", "45"]
            print(measure([*REDINK, "simulate", *size, "--out", data]).output.splitlines()[0], flush=True)
        daily, refreshed, built = (Path(scratch) / name for name in ("daily", "daily.duckdb", "whole.duckdb"))
        refreshes = [] if arguments.no_refresh else time_refreshes(data, daily, refreshed)
        whole = time_build(daily if refreshes else data, data / "prices.parquet", built)
        for name, refresh in zip(DAYS, refreshes, strict=False):
            print(f"refresh on {name}: {refresh.seconds / whole.seconds:.2f} of the whole build")
        if refreshes:
            print("marts unlike the whole build's:", ", ".join(unequal_marts(refreshed, built)) or "none")
        for name in arguments.selectors:
            time_selector(data, name, whole)


if __name__ == "__main__":
    main()
