"""Builds the dbt project into scratch warehouses, and reads them."""

import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import duckdb
import pytest

PROJECT = Path(__file__).resolve().parents[2]
DBT = str(Path(sys.executable).with_name("dbt"))
PARSE_CACHE = PROJECT / "target" / "test_parse.msgpack"


def reference_data(*parts):
    """A path in the folder of real data, or a skip where that folder is not given."""
    root = os.environ.get("REDINK_REFERENCE_DATA")
    if not root:
        pytest.skip("needs real data: set REDINK_REFERENCE_DATA")
    return Path(root).joinpath(*parts)


@dataclass
class Build:
    folder: Path
    returncode: int
    output: str

    @property
    def warehouse(self):
        return self.folder / "warehouse" / "redink.duckdb"

    def query(self, sql, *parameters):
        with duckdb.connect(self.warehouse, read_only=True) as connection:
            return connection.execute(sql, list(parameters)).df()

    def value(self, sql, *parameters):
        with duckdb.connect(self.warehouse, read_only=True) as connection:
            return connection.execute(sql, list(parameters)).fetchone()[0]

    def execute(self, sql):
        with duckdb.connect(self.warehouse) as connection:
            connection.execute(sql)


def assert_same_marts(actual, expected, ignored="", rtol=1e-7, atol=1e-9):
    """Of two Builds, or warehouse files. `ignored` is a column to leave out."""

    def beyond_tolerance(name):
        a, e = f'a."{name}"', f'e."{name}"'
        return f"coalesce(not isfinite({e}) or abs({a} - {e}) > {atol} + {rtol} * abs({e}), true)"

    with duckdb.connect() as connection:
        for name, build in (("actual", actual), ("expected", expected)):
            connection.execute(f"attach '{getattr(build, 'warehouse', build)}' as {name} (read_only)")
        marts = connection.execute(
            "select table_name, list((column_name, data_type) order by data_type = 'DOUBLE', column_index) "
            "from duckdb_columns() where database_name = 'expected' and schema_name = 'marts' "
            "and column_name != ? group by all order by all",
            [ignored],
        ).fetchall()
        assert len(marts) > 40
        for mart, columns in marts:
            names = ", ".join(f'"{name}"' for name, _ in columns)
            rows = f"(select {names}, true as is_there from {{}}.marts.{mart} order by all)"
            differences = [
                f'(a."{name}" is distinct from e."{name}"'
                + (f" and {beyond_tolerance(name)}" if kind == "DOUBLE" else "")
                + ")"
                for name, kind in [*columns, ("is_there", "BOOLEAN")]
            ]
            unlike = connection.execute(
                f"select a, e from {rows.format('actual')} as a positional join {rows.format('expected')} as e "
                f"where {' or '.join(differences)} limit 3"
            ).fetchall()
            assert not unlike, f"{mart}: {unlike}"


def dbt(folder, data=None, command="build", select=None, variables=None, check=True, project=PROJECT):
    """Run dbt on the input folder `data` (None: the simulated economy), with `folder` for its output.

    The warehouse path stays relative, so that one cached parse serves every run without vars.
    `command="run"` skips seeds and tests; `select="+int_fundamentals"` builds only what a test reads.
    """
    folder = Path(folder)
    parse = folder / "target" / "partial_parse.msgpack"
    parse.parent.mkdir(parents=True, exist_ok=True)
    shares_parse = not variables and project == PROJECT
    if shares_parse and PARSE_CACHE.exists() and not parse.exists():
        shutil.copy(PARSE_CACHE, parse)

    environment = {key: value for key, value in os.environ.items() if not key.startswith("REDINK_")}
    environment["PYTHONPATH"] = str(PROJECT)
    if data is not None:
        environment["REDINK_DATA"] = str(data)
    arguments = [DBT, *command.split(), "--no-use-colors", "--log-level-file", "none"]
    arguments += ["--project-dir", str(project), "--profiles-dir", str(project)]
    arguments += ["--target-path", str(parse.parent), "--log-path", str(folder / "logs")]
    if select:
        arguments += ["--select", *select.split()]
    if variables:
        arguments += ["--vars", json.dumps(variables)]
    done = subprocess.run(arguments, cwd=folder, env=environment, capture_output=True, text=True, check=False)

    if shares_parse and parse.exists():
        PARSE_CACHE.parent.mkdir(exist_ok=True)
        Path(shutil.copy(parse, f"{PARSE_CACHE}.{os.getpid()}")).replace(PARSE_CACHE)
    build = Build(folder, done.returncode, done.stdout + done.stderr)
    if check:
        assert build.returncode == 0, build.output[-6000:]
    return build
