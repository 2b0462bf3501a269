"""Users' text in SQL, and the DuckDB connections that read their files."""

import glob
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb

from redink.errors import RedinkError

# Characters that would move a terminal's cursor, or reorder what it shows.
CONTROLS = r"[\x00-\x1f\x7f-\x9f" + "\u2028-\u202e\u2066-\u2069]"


def printable(text: str) -> str:
    return re.sub(CONTROLS, " ", text).strip()


def as_unicode(name: object) -> str:
    """Under an ASCII locale, Python gives the other letters of a path as surrogates for their bytes."""
    return str(name).encode(errors="surrogateescape").decode(errors="replace")


def literal(text: object) -> str:
    return "'" + as_unicode(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def path_literal(path: Path | str) -> str:
    """A path for DuckDB's readers, which would take `*`, `?` and `[` for a pattern."""
    return literal(glob.escape(str(path)))


def read_parquet(paths: Iterable[Path | str], options: str = "") -> str:
    return f"read_parquet([{', '.join(map(path_literal, paths))}], hive_partitioning = false{options})"


def one_row(connection: duckdb.DuckDBPyConnection, query: str) -> tuple[Any, ...]:
    return connection.execute(query).fetchall()[0]


def resource_settings(work: Path) -> dict[str, Any]:
    """DuckDB's memory limit, threads and spill folder, from the environment."""
    spill = Path(os.environ.get("REDINK_TEMP_DIR") or work / "spill").expanduser().resolve()
    settings: dict[str, Any] = {"temp_directory": as_unicode(spill)}
    for name, variable, example in (
        ("memory_limit", "REDINK_MEMORY_LIMIT", "4GB"),
        ("threads", "REDINK_THREADS", "4"),
    ):
        if value := os.environ.get(variable):
            try:
                duckdb.connect(config={name: value}).close()
            except duckdb.Error:
                raise RedinkError(f"{variable} is {value!r}. Set it to a value like {example}.") from None
            settings[name] = value
    spill.parent.mkdir(parents=True, exist_ok=True)
    return settings


def suit_memory_limit(connection: duckdb.DuckDBPyConnection, n_prices: int, n_other_rows: int) -> None:
    """Unless the user set one, lower the limit to what the data needs. DuckDB would fill 80% of the machine."""
    if os.environ.get("REDINK_MEMORY_LIMIT"):
        return
    threads, limit = one_row(
        connection,
        "select current_setting('threads'), parse_formatted_bytes(current_setting('memory_limit'))",
    )
    needed = 1_200_000_000 + 250_000_000 * threads + 7 * n_prices + 60 * n_other_rows
    connection.execute(f"set memory_limit = '{min(needed, limit)} bytes'")


def reader_connection(scratch: Path) -> duckdb.DuckDBPyConnection:
    settings = resource_settings(scratch)
    # Two DuckDB instances must not share a spill folder.
    settings["temp_directory"] += f"-landing-{os.getpid()}"
    connection = duckdb.connect(
        config=settings | {"preserve_insertion_order": False, "autoinstall_known_extensions": False}
    )
    # The bar is never drawn, but it is what makes `query_progress` count.
    connection.execute("set enable_progress_bar = true; set enable_progress_bar_print = false")
    return connection
