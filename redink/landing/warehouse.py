"""Exposes a landing as the schema `raw` of the warehouse: the dbt sources."""

from collections import defaultdict
from datetime import UTC, datetime
from typing import Any

import duckdb
import pyarrow as pa

from redink.landing.cache import source_digest
from redink.landing.folder import Landing
from redink.landing.inspection import has_key_sql
from redink.landing.layouts import LAYOUTS
from redink.landing.layouts.description import Layout
from redink.landing.layouts.downloads import FRED_SERIES
from redink.landing.layouts.own import STATEMENT_LAYOUTS
from redink.landing.records import Part
from redink.landing.sql import as_unicode, identifier, literal, one_row, read_parquet
from redink.landing.statements.titles import unit_in
from redink.locations import project_dir
from redink.sec import landing as sec

_INPUT_SQL = ("macros", "models/staging", "models/intermediate/firms", "models/intermediate/prices")
_DATASET = {
    "dataset_name": "varchar",
    "data_path": "varchar",
    "is_simulated": "boolean",
    "amount_unit": "double",
    "share_unit": "double",
    "rate_unit": "double",
    "outcomes_through": "date",
    "close_basis": "varchar",
    "count_liquidations": "boolean",
    "is_unrelated_to_training": "boolean",
    "currency": "varchar",
    "code_version": "varchar",
}
_FILES = {
    "source_file": "varchar",
    "layout": "varchar",
    "input_table": "varchar",
    "series": "varchar",
    "preference": "integer",
    "n_rows": "bigint",
    "first_date": "date",
    "last_date": "date",
    "is_daily": "boolean",
    "mapped_columns": "varchar[]",
    "modified_at": "timestamp",
    "landed_at": "timestamp",
}
_NOTES = dict.fromkeys(["source_file", "severity", "issue", "detail"], "varchar")


def expose(connection: duckdb.DuckDBPyConnection, landing: Landing) -> None:
    """Replace every raw table in one transaction."""
    schema = f"{identifier(one_row(connection, 'select current_database()')[0])}.raw"
    statements = read_parquet([landing.statements["statements"]])
    connection.execute("begin")
    try:
        connection.execute(f"create schema if not exists {schema}")
        _drop_earlier(
            connection,
            schema,
            [
                *(layout.raw_table for layout in LAYOUTS.values() if layout not in STATEMENT_LAYOUTS),
                *landing.statements,
                *sec.TABLES,
            ],
        )
        for layout in {layout.raw_table: layout for layout in LAYOUTS.values()}.values():
            if layout not in STATEMENT_LAYOUTS:
                parts = [part for part in landing.parts if layout.raw_table in part.files]
                kind = "view" if layout.is_bulky else "table"
                is_exposures = layout.name == "exposures"
                rows = _exposures(landing, parts, statements) if is_exposures else _rows(layout, parts)
                connection.execute(f"create or replace {kind} {schema}.{layout.raw_table} as {rows}")
        for table, path in landing.statements.items():
            connection.execute(f"create or replace table {schema}.{table} as from {read_parquet([path])}")
        for table, types in sec.TABLES.items():
            paths = [part.files[table] for part in landing.parts if table in part.files]
            rows = f"select * from {read_parquet(paths)}" if paths else _empty(types)
            connection.execute(f"create or replace view {schema}.{table} as {rows}")
        _write(connection, f"{schema}.dataset", _DATASET, [_dataset_row(landing)])
        _write(connection, f"{schema}.files", _FILES, [_file_row(part) for part in landing.parts])
        notes = [
            (part.source_file, note.severity, note.issue, note.detail)
            for part in landing.parts
            for note in part.notes
        ]
        _write(connection, f"{schema}.file_notes", _NOTES, notes)
    except BaseException:
        connection.execute("rollback")
        raise
    connection.execute("commit")


def _drop_earlier(connection: duckdb.DuckDBPyConnection, schema: str, names: list[str]) -> None:
    """`create or replace` fails where an earlier release made a view and this one makes a table."""
    found = connection.execute(
        "select table_name, if(table_type = 'VIEW', 'view', 'table') from information_schema.tables "
        "where table_catalog = current_database() and table_schema = 'raw' and list_contains(?, table_name)",
        [names],
    )
    for name, kind in found.fetchall():
        connection.execute(f"drop {kind} {schema}.{name}")


def _empty(types: dict[str, str]) -> str:
    columns = ", ".join(f"cast(null as {sql_type}) as {identifier(name)}" for name, sql_type in types.items())
    return f"select {columns} where false"


def _rows(layout: Layout, parts: list[Part]) -> str:
    """One scan for all the files that are read in the same way."""
    types = layout.types
    alike: dict[str, list[Part]] = defaultdict(list)
    for part in parts:
        folder = part.in_place and as_unicode(part.files[layout.raw_table]).removesuffix(part.source_file)
        alike[repr((part.layout, part.is_daily, part.in_place, folder))].append(part)
    scans = []
    for group in alike.values():
        first = group[0]
        relation = read_parquet([part.files[layout.raw_table] for part in group])
        if first.in_place:
            typed = ", ".join(f'{sql} as "{name}"' for name, sql in first.in_place.items())
            folder_length = len(as_unicode(first.files[layout.raw_table])) - len(first.source_file)
            label = literal(first.source_file) if len(group) == 1 else f"filename[{folder_length + 1}:]"
            paths = [part.files[layout.raw_table] for part in group]
            relation = f"(select {typed}, {label} as source_file from {read_parquet(paths, ', union_by_name = true')})"
        marked = {name for part in group for name in part.columns_with_marks}
        columns = ", ".join(
            f'if(isfinite("{name}"), "{name}", null) as "{name}"' if name in marked else f'"{name}"'
            for name in types
        )
        has_key = has_key_sql(layout) if any(part.has_incomplete_rows for part in group) else "true"
        scans.append(
            f"select {columns}, source_file, {literal(first.layout)} as layout, {first.is_daily} as is_daily "
            f"from {relation} where {has_key}"
        )
    described = {"source_file": "varchar", "layout": "varchar", "is_daily": "boolean"}
    return " union all ".join(scans) or _empty(types | described)


def _exposures(landing: Landing, parts: list[Part], statements: str) -> str:
    """The table's own rows, and of a firm that it leaves out, the latest that stands among its statements."""
    layout, settings, scans = LAYOUTS["exposures"], landing.settings, []
    for part in parts or [Part("")]:
        stated = unit_in([part.stated_unit or ""], is_label=True)
        unit = settings.exposure_unit or stated or settings.amount_unit or 1
        scans.append(
            f'select * replace (exposure * {unit}::double as exposure, "limit" * {unit} as "limit") '
            f"from ({_rows(layout, [part] if part.files else [])})"
        )
    return f"""with listed as ({" union all ".join(scans)})
        select * from listed
        union all by name
        select * exclude (period_end) from (
            select distinct firm_id, ticker, exposure, loss_given_default, portfolio, source_file, period_end
            from {statements} as statements
            where exposure is not null and not exists (
                select 1 from listed where listed.firm_id = statements.firm_id or listed.ticker = statements.ticker
            )
            qualify period_end = max(period_end) over (partition by firm_id, portfolio)
        )"""


def _dataset_row(landing: Landing) -> tuple[Any, ...]:
    settings = landing.settings
    return (
        as_unicode(landing.folder.name),
        as_unicode(landing.folder),
        settings.simulated,
        settings.amount_unit or 1.0,
        settings.share_unit or 1.0,
        settings.rate_unit,
        settings.outcomes_through,
        settings.close_basis,
        settings.count_liquidations,
        settings.unrelated_to_training,
        settings.currency,
        # Prices that another release reduced are reduced again.
        source_digest(*(project_dir() / part for part in _INPUT_SQL)),
    )


def _file_row(part: Part) -> tuple[Any, ...]:
    series = part.constants.get("series_id")
    times = [
        datetime.fromtimestamp(seconds, UTC).replace(tzinfo=None) if part.n_rows is not None else None
        for seconds in (part.modified_at, part.landed_at)
    ]
    return (
        part.source_file,
        part.layout,
        part.input_table,
        series or part.constants.get("ticker"),
        list(FRED_SERIES).index(series) + 1 if series else None,
        part.n_rows,
        part.first_date,
        part.last_date,
        part.is_daily,
        list(part.columns),
        *times,
    )


def _write(
    connection: duckdb.DuckDBPyConnection, table: str, types: dict[str, str], rows: list[tuple[Any, ...]]
) -> None:
    connection.execute(f"create or replace table {table} as {_empty(types)}")
    if rows:
        connection.register(
            "redink_rows", pa.table(list(map(list, zip(*rows, strict=True))), names=list(types))
        )
        connection.execute(f"insert into {table} select * from redink_rows")
        connection.unregister("redink_rows")
