"""Reads the schema `marts` of a warehouse, and whether its last build was whole."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb

from redink.errors import RedinkError
from redink.history.last_build import half_built
from redink.history.warehouse import has_table

Row = dict[str, Any]
MILDEST_FIRST = "scenario_id != 'base', market_equity_change desc, ebit_change desc, scenario_id"
BUILD = "Run `make build` or `redink build`, or name another file with --warehouse."


class Marts:
    def __init__(self, connection: duckdb.DuckDBPyConnection, build_warning: str | None = None) -> None:
        self._connection = connection
        self.build_warning = build_warning

    @classmethod
    def of(cls, connection: duckdb.DuckDBPyConnection) -> "Marts":
        """The marts of the connection's current database, read without changing its settings."""
        [(database,)] = connection.execute("select current_database()").fetchall()
        cursor = connection.cursor()
        cursor.execute('use "' + database.replace('"', '""') + '".marts')
        return cls(cursor)

    def for_a_thread(self) -> "Marts":
        return Marts.of(self._connection)

    def rows(self, sql: str, *parameters: object) -> list[Row]:
        result = self._connection.execute(sql, list(parameters))
        names = [column[0] for column in result.description]
        return [dict(zip(names, values, strict=True)) for values in result.fetchall()]

    def frame(self, sql: str, *parameters: object) -> Any:
        return self._connection.execute(sql, list(parameters)).df()

    def has(self, mart: str) -> bool:
        where = "database_name = current_database() and schema_name = 'marts' and table_name = ?"
        return bool(self.rows(f"select 1 from duckdb_columns() where {where} limit 1", mart))

    def input_folders(self) -> list[Path]:
        """What the marts were built from. A published copy does not know."""
        if not has_table(self._connection, "intermediate", "int_dataset"):
            return []
        return [Path(row["data_path"]) for row in self.rows("from intermediate.int_dataset")]

    @cached_property
    def dataset(self) -> Row:
        return self.rows("select * from dim_dataset")[0]

    @cached_property
    def models(self) -> dict[str, Row]:
        """Every model by its id: the main ones first, and families together."""
        rows = self.rows("select * from dim_models order by role, family != 'redink', family, name")
        return {row["model_id"]: row for row in rows}

    @cached_property
    def scenarios(self) -> dict[str, Row]:
        """Every scenario by its id, today's first."""
        rows = self.rows(f"select * from dim_scenarios order by {MILDEST_FIRST}")
        return {row["scenario_id"]: row for row in rows}


def grouped(rows: Iterable[Row], *keys: str) -> defaultdict[Any, list[Row]]:
    """The rows, in their order, under one column's value or a tuple of several."""
    groups = defaultdict(list)
    for row in rows:
        groups[row[keys[0]] if len(keys) == 1 else tuple(row[key] for key in keys)].append(row)
    return groups


@contextmanager
def open_marts(warehouse: Path) -> Iterator[Marts]:
    if not warehouse.is_file():
        raise RedinkError(f"There is no warehouse at {warehouse}. {BUILD}")
    with duckdb.connect() as connection:
        connection.execute("set enable_progress_bar = false")
        literal = str(warehouse).replace("'", "''")
        try:
            connection.execute(f"attach '{literal}' as warehouse (type duckdb, read_only)")
        except duckdb.Error as error:
            if "could not set lock" in str(error).lower():
                raise RedinkError(
                    f"{warehouse} is in use, perhaps by a build. Try again when that has ended."
                ) from error
            raise RedinkError(f"{warehouse} cannot be opened as a warehouse: {error}") from error
        try:
            connection.execute("use warehouse.marts")
        except duckdb.Error as error:
            raise RedinkError(f"{warehouse} has not been built: it has no marts. {BUILD}") from error
        try:
            # A copy of the marts alone keeps no note of its build.
            fault = half_built(connection) if has_table(connection, "main", "last_build") else None
            yield Marts(connection, fault and f"{fault} Build it again before you rely on these figures.")
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            cause = str(error).splitlines()[0]
            raise RedinkError(
                f"{warehouse} is only partly built, or was built by an earlier release ({cause}). {BUILD}"
            ) from error
