"""The engine's own parts: its cache, its seeds, and the models that it need not run."""

import shutil

import duckdb
import pytest
from harness import PROJECT

from redink.dbt_runner import PROJECT_PARTS, _with_seed_rows
from redink.engine.project import Project
from redink.engine.runner import Engine
from redink.engine.seeds import add_rows, read_seed


@pytest.fixture
def clone(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "clone" / "tests").mkdir(parents=True)
    for part in PROJECT_PARTS:
        (shutil.copytree if (PROJECT / part).is_dir() else shutil.copy)(
            PROJECT / part, tmp_path / "clone" / part
        )
    (tmp_path / "clone" / "models" / "lag.sql").write_text("select {{ setting('annual_lag_months') }}")
    return tmp_path / "clone"


def lag(clone, **variables):
    with Engine(Project(variables, clone), clone.parent) as engine:
        engine.build(["lag"])
        return engine.connection.execute("from intermediate.lag").fetchall()[0][0]


def test_kept_sql_follows_the_vars_and_the_project(clone, monkeypatch):
    assert [lag(clone, annual_lag_months=7), lag(clone), lag(clone, annual_lag_months=8)] == [7, 4, 8]
    with monkeypatch.context() as patched:
        patched.setattr(Project, "render", lambda *_: pytest.fail("rendered again"))
        assert lag(clone) == 4
    (clone / "models" / "lag.sql").write_text("select {{ setting('annual_lag_months') }} + 1")
    assert lag(clone) == 5


@pytest.mark.parametrize("damage", ["", "[]", '{"version": '])
def test_a_damaged_cache_is_made_again(clone, damage):
    lag(clone)
    [file] = (clone.parent / "cache").rglob("*.json")
    file.write_text(damage)
    assert lag(clone) == 4


def test_a_cache_that_cannot_be_written_is_no_error(clone):
    (clone.parent / "cache").write_text("a file where the folder would be")
    assert lag(clone) == 4


def test_seeds_get_the_types_that_dbt_gives_them(simulated):
    made = simulated.query("from duckdb_columns() where schema_name = 'seeds'")
    project = Project()
    types = {
        (seed, column): str(duckdb.sqltype(kind))
        for seed in project.seeds
        for column, kind in project.node(seed).columns.items()
    }
    assert types == {(row.table_name, row.column_name): row.data_type for row in made.itertuples()}


@pytest.mark.parametrize("last_line_end", [b"\r\n", b""])
def test_a_clone_with_crlf_line_ends_takes_seed_rows(clone, tmp_path, last_line_end):
    seed = next(clone.rglob("models.csv"))
    n_shipped = len(read_seed(seed)[1])
    seed.write_bytes(seed.read_bytes().rstrip().replace(b"\n", b"\r\n") + last_line_end)
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "models.csv").write_bytes(
        b"model_id,role,citation\r\nhouse,main,Ours\r\nshed,variant,Ours\r\n"
    )

    copy = _with_seed_rows(clone, tmp_path / "mine", tmp_path / "copy")
    read = duckdb.execute(
        "select model_id, role from read_csv(?, delim = ',')", [str(copy / seed.relative_to(clone))]
    )
    assert read.fetchall()[n_shipped:] == [("house", "main"), ("shed", "variant")]


def test_a_refitted_card_takes_the_place_of_the_shipped_one(tmp_path):
    seeds = Project().seeds
    shipped = [row["model_id"] for row in read_seed(seeds["scorecards"])[1]]
    (tmp_path / "scorecards.csv").write_text("model_id,intercept\nredink_scorecard,-1.5\n")
    rows = read_seed(add_rows(tmp_path, seeds, tmp_path / "out")["scorecards"])[1]
    assert sorted(row["model_id"] for row in rows) == sorted(shipped)
    assert [row["intercept"] for row in rows if row["model_id"] == "redink_scorecard"] == ["-1.5"]


def test_a_model_says_truly_where_its_rows_come_from(simulated, tmp_path):
    """Each model is run on the simulated economy's tables, but for those that it names, which are emptied."""
    project = Project()
    nodes = [node for node in map(project.node, project.models()) if node.rows_from]
    assert len(nodes) > 20
    with duckdb.connect(shutil.copy(simulated.warehouse, tmp_path)) as connection:
        for node in nodes:
            ancestors = {each.name for each in project.with_ancestors([node.name])}
            assert {name.split()[0] for name in node.rows_from if "." not in name} <= ancestors, node.name
            if node.kind == "python" or any(name.startswith("raw.") for name in node.rows_from):
                continue  # the engine checks these on the example, when it learns their columns
            connection.begin()
            for name in node.rows_from:
                connection.execute(f"delete from {project.node(name).relation}")
            for parent in project.with_ancestors(node.parents):
                if parent.kind == "table" and set(parent.rows_from) & set(node.rows_from):
                    connection.execute(f"delete from {parent.relation}")
            assert not connection.execute(f"from ({project.full_sql(node)}) limit 1").fetchall(), node.name
            connection.rollback()
