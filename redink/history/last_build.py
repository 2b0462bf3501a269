"""What is noted about the last build. macros/history/build_status.sql notes how it ended."""

from dataclasses import dataclass

import duckdb

from redink.history.warehouse import has_table
from redink.landing.sql import one_row

_FAULTS = {
    "failed": "failed",
    "unfinished": "did not finish",
    "partial": "covered only some of the models",
}


@dataclass(frozen=True)
class LastBuild:
    """`status` is `complete`, `partial`, `failed` or `unfinished`. Only a refresh leaves a fingerprint."""

    invocation_id: str | None = None
    status: str = "unfinished"
    fingerprint: str | None = None


def last_build(connection: duckdb.DuckDBPyConnection) -> LastBuild:
    if not has_table(connection, "main", "last_build", "invocation_id", "status", "fingerprint"):
        return LastBuild()
    return LastBuild(*one_row(connection, "select invocation_id, status, fingerprint from main.last_build"))


def note_start(
    connection: duckdb.DuckDBPyConnection, invocation_id: str, recipe: str, is_from_scratch: bool
) -> None:
    """`recipe` is a digest of the code, seeds, vars and selection.

    The last build's tables may be kept only if it had the same, and passed. So after a kill, a failure or an
    edit, no version is left, and everything is made again.
    """
    may_keep = (
        not is_from_scratch
        and has_table(connection, "main", "built_versions")
        and has_table(connection, "main", "last_build", "status", "recipe")
        and connection.execute(
            "from main.last_build where status in ('complete', 'partial') and recipe = ?", [recipe]
        ).fetchall()
    )
    connection.begin()
    if not may_keep:
        connection.execute(
            "create or replace table main.built_versions "
            "(scope varchar, month_number integer, version hugeint, may_lapse boolean)"
        )
    connection.execute(
        "create or replace table main.last_build as select ? as invocation_id, 'unfinished' as status, "
        "cast(null as varchar) as fingerprint, ? as recipe",
        [invocation_id, recipe],
    )
    connection.commit()


def half_built(connection: duckdb.DuckDBPyConnection) -> str | None:
    """A sentence on why the marts of the current database cannot be trusted. None if they can."""
    if has_table(connection, "history", "publication"):
        return None  # A published copy keeps no note of its build, which was checked when it was published.
    fault = _FAULTS.get(last_build(connection).status)
    return fault and f"The last build {fault}, so its marts may be wrong or of two ages."


def note_fingerprint(connection: duckdb.DuckDBPyConnection, fingerprint: str) -> None:
    connection.execute("update main.last_build set fingerprint = ?", [fingerprint])
