"""A build that keeps the last one's rows gives the marts of a build from nothing, whatever was edited.

Each step takes two builds. REDINK_EDITS=all tries every kind of edit, and REDINK_SEED another sequence.
"""

import json
import os
import shutil

import duckdb
import pandas as pd
import pytest
from harness import Build, assert_same_marts, dbt
from quick import quick
from warehouse.edits import EDITS, Economy

from redink.engine.project import Project
from redink.engine.runner import Engine
from redink.history.last_build import note_start

# So small an economy then has fits, trees and blends.
VARS = {"min_bankruptcies_to_fit": 4, "headline_min_bankruptcies": 8, "earnings_min_pairs": 30}


def kept_whole(build):
    results = json.loads((build.folder / "target" / "run_results.json").read_text())["results"]
    return {result["unique_id"].split(".")[2] for result in results if result["message"] == "KEPT"}


def test_random_edits_take_full_effect(tmp_path):
    economy = Economy(tmp_path, int(os.environ.get("REDINK_SEED", "1")))
    always = ["a month ends", "the last weeks are deleted"]
    others = [name for name in EDITS if name not in always]
    n_others = len(others) if os.environ.get("REDINK_EDITS") == "all" else 2
    economy.write()
    build = dbt(tmp_path, economy.data, variables=VARS)
    assert build.value("select count(*) from intermediate.int_redink_trees") > 100
    build.execute("update intermediate.int_scores set hazard_score = 1234 where model_id = 'net_income_sort'")

    for name in [*always, *economy.random.sample(others, n_others)]:
        EDITS[name](economy)
        economy.write()
        dbt(tmp_path, economy.data, variables=VARS)
        print(name, "and", len(kept_whole(build)), "tables are kept whole")
        if name == "a month ends":
            assert {"int_refits", "int_rankings", "rpt_profiles", "fct_calibration"} <= kept_whole(build)
            marked = "select avg((hazard_score = 1234)::int) from intermediate.int_scores where model_id = ?"
            assert 0.8 < build.value(marked, "net_income_sort") < 1
            build.execute(
                "update intermediate.int_scores set hazard_score = risk_score where hazard_score = 1234"
            )
        assert_same_marts(build, quick(tmp_path / "anew", economy.data, variables=VARS, check=False))


def test_no_study_runs_on_the_monthly_calendar(tmp_path):
    """Studies are kept until a window closes, and that calendar loses rows sooner."""
    project = Project()
    studies = pd.read_csv(project.root / "seeds/studies/studies.csv").head(2)
    with Engine(project, tmp_path) as engine:
        engine.give("studies", studies.assign(calendar=["annual", "monthly"], term_swaps="a=b"))
        engine.build(["int_studies"])
        run = engine.connection.execute("select study_id from intermediate.int_studies").fetchall()
    assert run == [(studies.study_id[0],)]


@pytest.mark.parametrize(
    ("status", "recipe", "is_from_scratch", "is_kept"),
    [
        ("complete", "same", False, True),
        ("partial", "same", False, True),
        ("unfinished", "same", False, False),
        ("failed", "same", False, False),
        ("complete", "edited", False, False),
        ("complete", "same", True, False),
    ],
)
def test_only_a_build_that_passed_with_the_same_recipe_is_built_on(status, recipe, is_from_scratch, is_kept):
    connection = duckdb.connect()
    note_start(connection, "first", "same", False)
    connection.execute("insert into built_versions values ('scores', 0, 1, false)")
    connection.execute("update last_build set status = ?", [status])
    note_start(connection, "second", recipe, is_from_scratch)
    assert bool(connection.execute("from built_versions").fetchall()) == is_kept


@pytest.mark.parametrize(
    "change",
    [
        "update marts.dim_grades set highest_probability = highest_probability * 1.000001",
        "update marts.dim_grades set highest_probability = null where grade_number = 1",
        "update marts.dim_grades set highest_probability = 'inf' where grade_number = 1",
        "update marts.dim_grades set highest_probability = 'nan' where grade_number = 1",
        "update marts.dim_grades set description = 'other' where grade_number = 1",
        "delete from marts.dim_grades where grade = (select max(grade) from marts.dim_grades)",
    ],
)
def test_the_comparison_of_marts_can_fail(simulated, tmp_path, change):
    changed = Build(tmp_path, 0, "")
    changed.warehouse.parent.mkdir()
    shutil.copy(simulated.warehouse, changed.warehouse)
    changed.execute(change)
    for pair in ((changed, simulated), (simulated, changed)):
        with pytest.raises(AssertionError, match="dim_grades"):
            assert_same_marts(*pair)
