"""A build that keeps the last one's rows gives the marts of a build from nothing, whatever was edited.

Each step takes two builds. REDINK_EDITS=all tries every kind of edit, and REDINK_SEED another sequence.
"""

import json
import os
import shutil

import duckdb
import pytest
from harness import Build, assert_same_marts, dbt
from quick import quick
from warehouse.edits import EDITS, Economy

from redink.dbt_runner import DbtRun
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


def test_a_study_on_the_monthly_calendar_is_never_kept(tmp_path):
    data, seeds, warehouse = tmp_path / "data", tmp_path / "seeds", tmp_path / "w.duckdb"
    for file, text in {
        data
        / "fundamentals.csv": "firm_id,fiscal_year_end,total_assets,total_liabilities\na,2020-12-31,2,1\n",
        seeds
        / "studies.csv": "study_id,name,calendar,split,models\nmine,Mine,monthly,walk_forward,altman_z\n",
    }.items():
        file.parent.mkdir()
        file.write_text(text)
    command = [
        "build",
        "--select",
        "+int_versions",
        "studies,resource_type:seed",
        "--indirect-selection",
        "empty",
    ]
    done = DbtRun(warehouse, data=data, seeds=seeds).run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    with duckdb.connect(warehouse) as connection:
        scopes = connection.execute("select distinct scope from built_versions order by all").fetchall()
    assert scopes == [("closed_months",), ("scores",)]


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
