"""The dbt-duckdb plugin of redink's own profile. It does the work of the two hooks in macros/hooks.sql."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note
from dbt_common.exceptions import DbtRuntimeError

from redink.answer.build_summary import build_summary, seed_faults
from redink.answer.variable_summary import variable_summary
from redink.dbt_runner import collect_garbage_seldom
from redink.errors import RedinkError
from redink.history import objects
from redink.history.last_build import last_build, note_start, note_status
from redink.history.warehouse import open_warehouse
from redink.landing.simulated import refuse_to_replace_real_data, simulated_folder
from redink.landing.sql import one_row, resource_settings, suit_memory_limit
from redink.locations import warehouse_path, work_dir

_SUMMARIZED = {
    "dim_dataset",
    "fct_watchlist",
    "fct_watchlist_notes",
    "fct_portfolio_losses",
    "fct_data_issues",
}
_TESTED = {"fct_variable_tests", "fct_study_tables", "fct_data_issues"}


def _report(line: str) -> None:
    fire_event(Note(msg=line))


class Plugin(BasePlugin):
    is_checked = False

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        """Before dbt opens the warehouse: refuse one that is locked or of a newer format, and migrate an older one."""
        collect_garbage_seldom()
        self.warehouse, self.database = warehouse_path(creds.path), creds.database
        try:
            self.warehouse.parent.mkdir(parents=True, exist_ok=True)
            config.update(resource_settings(work_dir(self.warehouse)))
            if not self.is_checked:
                with open_warehouse(self.warehouse):
                    self.is_checked = True
        except RedinkError as error:
            raise DbtRuntimeError(str(error)) from None
        except OSError as error:
            raise DbtRuntimeError(
                f"Cannot create {error.filename}: {error.strerror}. Set REDINK_WAREHOUSE to a file that you may write."
            ) from None

    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        if one_row(conn, "select current_database()")[0] != self.database:
            raise DbtRuntimeError(
                f"DuckDB and dbt cannot agree on a name for {self.warehouse}. Avoid `#`, `?` and `;` in the path, "
                "and the names main, temp and system."
            )
        conn.execute("set enable_progress_bar = false")  # it would be drawn into dbt's log

        def define(name: str, hook: Callable[..., str]) -> None:
            def call(arguments: str) -> str:
                # A cursor of its own, since the connection is busy with the query that calls the function.
                with conn.cursor() as cursor:
                    return hook(cursor, **json.loads(arguments))

            conn.create_function(name, call, ["varchar"], "varchar", side_effects=True)

        if not conn.execute("from duckdb_functions() where function_name = 'redink_start'").fetchall():
            define("redink_start", self._start)
            define("redink_end", self._end)

    def _start(
        self,
        cursor: duckdb.DuckDBPyConnection,
        invocation_id: str,
        names: list[str],
        builds_models: bool,
        adopt_tables: bool,
        simulate: bool,
        test_variables: Any,
        project: str,
    ) -> str:
        """What is wrong, for the hook to raise. An empty string if nothing is."""
        work = work_dir(self.warehouse)
        try:
            objects.claim(cursor, names, adopt_tables)
            if builds_models:
                _land(cursor, work, simulate, test_variables, Path(project))
                note_start(cursor, invocation_id)
            return ""
        except RedinkError as error:
            problem = str(error)
        except OSError as error:
            problem = f"Cannot write under {work}: {error.strerror}. Check its permissions, and the space on the disk."
        objects.settle(cursor, names, is_whole=False)
        return problem

    def _end(
        self,
        cursor: duckdb.DuckDBPyConnection,
        invocation_id: str,
        names: list[str],
        only_tests: bool,
        built: list[str],
        failed: list[str],
        is_whole: bool,
    ) -> str:
        """The build's last lines."""
        objects.settle(cursor, names, is_whole and not failed)
        # A build that stopped at a bad input file never noted its start, and changed no mart.
        if last_build(cursor).invocation_id == invocation_id or (only_tests and failed):
            note_status(cursor, "failed" if failed else "complete" if is_whole else "partial")
        if failed:
            return seed_faults(cursor) if "seed_rows_are_valid" in failed else ""
        summary = build_summary(cursor, self.warehouse) if _SUMMARIZED.issubset(built) else ""
        tests = variable_summary(cursor) if _TESTED.issubset(built) else ""
        return "\n\n".join(filter(None, [summary, tests]))


def _land(
    cursor: duckdb.DuckDBPyConnection, work: Path, simulate: bool, test_variables: Any, project: Path
) -> None:
    # Imported here, so that dbt commands that land nothing start quickly.
    from redink.landing.folder import land_folder
    from redink.landing.variables import land_variables, seed_files
    from redink.landing.warehouse import expose

    if not (folder := os.environ.get("REDINK_DATA")):
        if not simulate:
            refuse_to_replace_real_data(cursor)
        _report("REDINK_DATA is not set, so this build uses a simulated economy. Its firms are not real.")
    landing = land_folder(folder or simulated_folder(work), work, _report)
    land_variables(landing, test_variables, seed_files(project))
    expose(cursor, landing)
    suit_memory_limit(cursor, *landing.sizes)
    landing.prune()
    _report(
        f"Landed {landing.folder}: {len(landing.files_read)} of {len(landing.entries)} file(s) new or changed."
    )
