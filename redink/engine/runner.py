"""Builds models in DuckDB, in dbt's schemas."""

import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from graphlib import TopologicalSorter
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Self

import duckdb

from redink.engine import seeds
from redink.engine.project import Node, Project
from redink.landing.sql import identifier, literal, path_literal, resource_settings, suit_memory_limit

if TYPE_CHECKING:
    from redink.landing.folder import Landing

_MODELS_AT_ONCE = 2
_FEW_ROWS = 2_000
# Two threads that import SciPy at once can each meet a module that the other has half made.
_IMPORTING = threading.Lock()


class Engine:
    """A database in memory, or in the file `warehouse`. `work` is a folder for what does not fit in memory."""

    def __init__(self, project: Project, work: Path, warehouse: Path | None = None) -> None:
        self.project, self.work = project, work
        self.connection = duckdb.connect(warehouse or ":memory:", config=resource_settings(work))
        self.connection.execute("set enable_progress_bar = false")
        for name, value in project.duckdb_options.items():
            self.connection.execute(f"set global {name} = {literal(value)}")
        # The seconds that each node took. A node that is here is not built again.
        self.built: dict[str, float] = {}
        self._is_in_memory = warehouse is None
        self._is_small = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.connection.close()

    def add_seed_rows(self, folder: Path) -> None:
        """Add the rows of a `--seeds` folder. Call it before building."""
        current = self.project.seeds | self.project.extended_seeds
        self.project.extend_seeds(seeds.add_rows(folder, current, self.work))

    def change_seed(self, name: str, change: Callable[[seeds.Rows], seeds.Rows]) -> None:
        """Give a seed other rows. Call it before building."""
        assert name not in self.built, f"{name} is built already"
        columns, rows = seeds.read_seed(self.project.extended_seeds.get(name, self.project.files[name]))
        self.project.extend_seeds({name: seeds.write_seed(self.work / f"{name}.csv", columns, change(rows))})

    def load(self, landing: "Landing") -> None:
        """Make a landing the sources. Add seed rows first: they may name variables to land."""
        from redink.landing.variables import land_variables
        from redink.landing.warehouse import expose

        seed_files = self.project.seeds | self.project.extended_seeds
        land_variables(landing, self.project.variables["test_variables"], seed_files)
        expose(self.connection, landing)
        suit_memory_limit(self.connection, *landing.sizes)
        if (
            sum(landing.sizes) < _FEW_ROWS
        ):  # planning then costs more than running, and these steps most of all
            self.connection.execute("set disabled_optimizers = 'statistics_propagation, common_subplan'")
            self._is_small = self._is_in_memory  # a table is planned once, and a view by each reader

    def give(self, name: str, rows: Any) -> None:
        """Let a DataFrame or an Arrow table stand in for a model or a seed, whose ancestors are then not built."""
        node = self.project.node(name)
        self.connection.execute(f"create schema if not exists {node.schema}")
        _store(self.connection, node, rows)
        self.built[name] = 0

    def build(self, names: Iterable[str], on_built: Callable[[int, int], None] | None = None) -> None:
        """Build these models and their ancestors. `on_built` is told how many are done, and of how many."""
        names = list(names)
        nodes = {node.name: node for node in self.project.with_ancestors(names, self.built)}
        self.project.save()
        for schema in {node.schema for node in nodes.values()}:
            self.connection.execute(f"create schema if not exists {schema}")

        order = TopologicalSorter({name: nodes.keys() & node.parents for name, node in nodes.items()})
        order.prepare()
        running: dict[Future[None], str] = {}
        cursors: dict[str, duckdb.DuckDBPyConnection] = {}
        with ThreadPoolExecutor(_MODELS_AT_ONCE) as pool:
            try:
                while order.is_active():
                    for name in order.get_ready():
                        cursors[name] = self.connection.cursor()
                        running[pool.submit(self._build, nodes[name], cursors[name], name in names)] = name
                    for finished in wait(running, return_when=FIRST_COMPLETED).done:
                        finished.result()
                        cursors.pop(running[finished]).close()
                        order.done(running.pop(finished))
                    if on_built:
                        on_built(len(nodes.keys() & self.built), len(nodes))
            finally:
                pool.shutdown(wait=False, cancel_futures=True)
                for cursor in cursors.values():
                    cursor.interrupt()
        self.project.save()

    def _build(self, node: Node, cursor: duckdb.DuckDBPyConnection, is_wanted: bool) -> None:
        start = time.perf_counter()
        try:
            # A file may be built into again with other data, so each of its views stays a view.
            if self._is_in_memory and self._can_have_no_rows(node, cursor):
                self._make_empty(node, cursor)
            elif node.kind != "ephemeral" or is_wanted:
                self._run(node, cursor)
        except Exception as error:
            error.add_note(f"While building {node.name}")
            raise
        self.built[node.name] = time.perf_counter() - start

    def _run(self, node: Node, cursor: duckdb.DuckDBPyConnection) -> None:
        if node.kind == "seed":
            cursor.execute(f"create or replace table {node.relation} as {self._seed_rows(node)}")
        elif node.kind == "python":
            self._run_python(node, cursor)
        else:
            self._run_sql(node, cursor)

    def _can_have_no_rows(self, node: Node, cursor: duckdb.DuckDBPyConnection) -> bool:
        if node.kind == "python" and self.project.extended_seeds.keys() & node.parents:
            return False  # the user's rows may change its columns

        def has_rows(source: str) -> bool:
            name, _, condition = source.partition(" where ")
            table = name if "." in name else self.project.node(name).relation
            return bool(cursor.execute(f"select 1 from {table} where {condition or True} limit 1").fetchall())

        return bool(node.rows_from) and not any(map(has_rows, node.rows_from))

    def _make_empty(self, node: Node, cursor: duckdb.DuckDBPyConnection) -> None:
        """To plan a model for a source that the user lacks costs more than to run the others on a few firms.

        So it is run only once, to learn its columns.
        """

        def learn() -> str:
            self._run(node, cursor)
            assert not cursor.execute(f"from {node.relation} limit 1").fetchall(), "its `rows_from` is wrong"
            described = cursor.execute(f"describe {node.relation}").fetchall()
            return ", ".join(f"{identifier(name)} {kind}" for name, kind, *_ in described)

        columns = self.project.remembered(f"{node.name} {node.sql}", learn)
        cursor.execute(f"create table if not exists {node.relation} ({columns})")

    def _seed_rows(self, node: Node) -> str:
        file, types = self.project.files[node.name], node.columns
        if node.name in self.project.extended_seeds:
            file = self.project.extended_seeds[node.name]
            types = seeds.column_types(file, node.declared_types)
        columns = ", ".join(f"{literal(name)}: {literal(sql_type)}" for name, sql_type in types.items())
        return (
            f"from read_csv({path_literal(file)}, columns = {{{columns}}}, header = true, auto_detect = false, "
            f"delim = ',', quote = '\"', escape = '\"', nullstr = {list(seeds.NULLS)}, hive_partitioning = false)"
        )

    def _run_python(self, node: Node, cursor: duckdb.DuckDBPyConnection) -> None:
        def ref(package: str, name: str) -> duckdb.DuckDBPyRelation:
            return cursor.sql(f"from {self.project.node(name).relation}")

        file, names = self.project.files[node.name], dict[str, Any]()
        with _IMPORTING:
            exec(compile(file.read_bytes(), file, "exec"), names)
        result = names["model"](
            SimpleNamespace(ref=ref, config=lambda **settings: None, is_incremental=False), cursor
        )
        _store(cursor, node, result)

    def _run_sql(self, node: Node, cursor: duckdb.DuckDBPyConnection) -> None:
        rows = self.project.full_sql(node)
        if node.columns:
            typed = (
                f"{identifier(name)}::{kind} as {identifier(name)}" for name, kind in node.columns.items()
            )
            rows = f"select {', '.join(typed)} from (\n{rows}\n)"
        kind = "table" if node.kind == "table" or (self._is_small and node.kind == "view") else "view"
        cursor.execute(f"create or replace {kind} {node.relation} as\n{rows}")


def _store(cursor: duckdb.DuckDBPyConnection, node: Node, rows: Any) -> None:
    cursor.register("given_rows", rows)
    cursor.execute(f"create or replace table {node.relation} as from given_rows")
    cursor.unregister("given_rows")
