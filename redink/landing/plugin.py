"""The dbt-duckdb plugin. It gives SQL the functions that the project's hooks call.

Each returns what is wrong, for the hook to raise: an empty string if nothing is.
"""

import os
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt_common.events.functions import fire_event
from dbt_common.events.types import Note
from dbt_common.exceptions import DbtRuntimeError

from redink.dbt_runner import collect_garbage_seldom
from redink.errors import RedinkError
from redink.history import objects
from redink.history.format import check_format, migrate
from redink.history.last_build import note_start
from redink.landing.sql import one_row, resource_settings, suit_memory_limit
from redink.locations import warehouse_path, work_dir
from redink.refresh.fingerprint import code_fingerprint


def _report(line: str) -> None:
    fire_event(Note(msg=line))


class Plugin(BasePlugin):
    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        collect_garbage_seldom()
        self.warehouse = warehouse_path(creds.path)
        try:
            self.warehouse.parent.mkdir(parents=True, exist_ok=True)
            config.update(resource_settings(work_dir(self.warehouse)))
        except RedinkError as error:
            raise DbtRuntimeError(str(error)) from None
        except OSError as error:
            raise DbtRuntimeError(
                f"Cannot create {error.filename}: {error.strerror}. Set REDINK_WAREHOUSE to a file that you may write."
            ) from None
        self.database = creds.database

    def configure_connection(self, conn: duckdb.DuckDBPyConnection) -> None:
        if one_row(conn, "select current_database()")[0] != self.database:
            raise DbtRuntimeError(
                f"DuckDB and dbt cannot agree on a name for {self.warehouse}. Avoid `#`, `?` and `;` in the path, "
                "and the names main, temp and system."
            )
        conn.execute("set enable_progress_bar = false")  # it would be drawn into dbt's log
        # A cursor of its own, since the connection is busy with the query that calls the function.
        cursor = conn.cursor()
        if not one_row(conn, "select count(*) from duckdb_functions() where function_name = 'redink_land'")[
            0
        ]:
            define = partial(conn.create_function, return_type="varchar", side_effects=True)
            define(
                "redink_claim",
                lambda names, adopt: self._claim(cursor, names, adopt),
                ["varchar[]", "boolean"],
            )
            define("redink_land", lambda: self._land(cursor), [])
            define(
                "redink_start",
                lambda build, project, choices, anew: self._start(cursor, build, project, choices, anew),
                ["varchar", "varchar", "varchar", "boolean"],
            )
            define("redink_settle", lambda is_whole: self._settle(cursor, is_whole), ["boolean"])

    def _claim(self, cursor: duckdb.DuckDBPyConnection, names: list[str], adopt: bool) -> str:
        try:
            # Someone's own profile may lack the plugin that has done this already.
            migrate(cursor, check_format(cursor, self.warehouse))
            objects.claim(cursor, names, adopt)
        except RedinkError as error:
            return str(error)
        return ""

    def _start(
        self, cursor: duckdb.DuckDBPyConnection, build: str, project: str, choices: str, anew: bool
    ) -> str:
        note_start(cursor, build, code_fingerprint(Path(project)) + choices, anew)
        return ""

    def _settle(self, cursor: duckdb.DuckDBPyConnection, is_whole: bool) -> str:
        objects.settle(cursor, drop_leftovers=is_whole)
        return ""

    def _land(self, cursor: duckdb.DuckDBPyConnection) -> str:
        # Imported here, so that dbt commands that land nothing start quickly.
        from redink.landing.folder import land_folder
        from redink.landing.simulated import simulated_folder
        from redink.landing.warehouse import expose

        work = work_dir(self.warehouse)
        try:
            if not (folder := os.environ.get("REDINK_DATA")):
                _report(
                    "REDINK_DATA is not set, so this build uses a simulated economy. Its firms are not real."
                )
            landing = land_folder(Path(folder) if folder else simulated_folder(work), work, _report)
            expose(cursor, landing)
            suit_memory_limit(cursor, sum(part.n_rows or 0 for part in landing.parts))
            landing.prune()
        except RedinkError as error:
            return str(error)
        except OSError as error:
            return f"Cannot write under {work}: {error.strerror}. Check its permissions, and the space on the disk."
        _report(
            f"Landed {landing.folder}: {len(landing.files_read)} of {len(landing.entries)} file(s) new or changed."
        )
        return ""
