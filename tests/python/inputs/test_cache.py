"""Only new and changed files are read, and what dbt does around the landing."""

import json
import os
import shutil
from datetime import date

import duckdb
import pandas as pd
import pytest
from harness import dbt
from inputs.layer import Layer, land, raw, write
from inputs.samples import HEADER, STATEMENTS

from redink.engine.project import Project
from redink.landing import warehouse

FILES = {"fundamentals.csv": STATEMENTS, "rates.csv": "date,rate\n2020-01-02,0.01\n"}


def test_a_corrected_or_deleted_file_takes_effect_and_no_other_is_read(tmp_path):
    assert land(tmp_path, FILES).files_read == list(FILES)
    assert land(tmp_path, {}).files_read == []

    rates = tmp_path / "data" / "rates.csv"
    before = rates.stat()
    rates.write_text("date,rate\n2020-01-02,0.02\n")
    os.utime(rates, ns=(before.st_atime_ns, before.st_mtime_ns))
    corrected = land(tmp_path, {})
    assert corrected.files_read == ["rates.csv"]
    assert raw(corrected, "select rate from raw.rates") == [(0.02,)]

    rates.unlink()
    deleted = land(tmp_path, {})
    deleted.prune()
    assert raw(deleted, "select * from raw.rates") == []
    # The statements' file, and the statements once joined.
    assert len(list(deleted.store.iterdir())) == 2


def test_only_settings_that_change_the_reading_read_again(tmp_path):
    land(tmp_path, FILES)
    assert land(tmp_path, {"dataset.yml": "amount_unit: 1000"}).files_read == []
    assert land(tmp_path, {"dataset.yml": "date_order: dmy"}).files_read == list(FILES)


def test_an_interrupted_or_damaged_entry_is_made_again(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("redink.landing.cache.write_parts", interrupt)
        land(tmp_path, FILES)
    landing = land(tmp_path, {})
    assert landing.files_read == list(FILES)

    for file in landing.store.rglob("*.parquet"):
        file.write_bytes(b"PAR1")
    assert raw(land(tmp_path, {}), "select count(*) from raw.statements") == [(3,)]


def test_typed_parquet_prices_are_read_in_place(tmp_path):
    prices = pd.DataFrame({"firm_id": ["A"], "date": [date(2020, 1, 2)], "close": [5.0]})
    landing = land(tmp_path, {"fundamentals.csv": STATEMENTS, "prices.parquet": prices})
    assert raw(landing, "select close from raw.prices") == [(5,)]
    assert not list((landing.store / landing.entries[1]).glob("*.parquet"))


def test_through_dbt_a_bad_file_replaces_nothing_and_a_second_folder_leaves_nothing(tmp_path, first_build):
    for name in ("warehouse", "target"):
        shutil.copytree(first_build.folder / name, tmp_path / name)
    firms = "select list(distinct firm_id order by firm_id) from intermediate.int_fundamentals"
    data = write(tmp_path / "{{ it's }}", {"fundamentals.csv": f"{HEADER}\nZ,2020-12-31,{{{{ 7 * 7 }}}},5\n"})

    refused = dbt(tmp_path, data, command="run", select="+int_fundamentals", check=False)
    assert refused.returncode != 0
    assert "fundamentals.csv, row 2, column 'total_assets', value '{{ 7 * 7 }}'" in refused.output
    assert "Traceback" not in refused.output
    assert refused.value(firms) == ["A", "B"]

    # Other commands land nothing, so the bad file does not trouble them.
    dbt(tmp_path, data, command="source freshness")
    assert json.loads((tmp_path / "target" / "sources.json").read_text())["results"][0]["status"] == "pass"

    write(data, {"fundamentals.csv": f"{HEADER}\nZ,2020-12-31,49,5\n"})
    assert dbt(tmp_path, data, command="run", select="+int_fundamentals").value(firms) == ["Z"]


def test_a_later_build_sums_only_the_months_whose_inputs_changed(tmp_path, first_build):
    for name in ("warehouse", "target"):
        shutil.copytree(first_build.folder / name, tmp_path / name)
    header = "firm_id,date,close\n"
    files = {
        f"prices/{month}.csv": f"{header}A,2020-0{month}-27,1{month}\nA,2020-0{month}-28,20\n"
        for month in range(1, 7)
    }
    data = write(tmp_path / "data", {"fundamentals.csv": STATEMENTS, **files})
    select = "int_firm_descriptions int_tickers int_known_splits int_month_sums int_security_months"
    build = dbt(tmp_path, data, command="run", select=select)
    # A mark that survives only where a month is not summed again.
    with duckdb.connect(build.warehouse) as connection:
        connection.execute("update intermediate.int_month_sums set n_zero_returns = 99")

    (data / "prices/2.csv").unlink()
    changes = {
        "prices/3.csv": f"{header}A,2020-03-27,30\n",
        "prices/new.csv": f"{header}A,2020-05-29,21\n",
        "splits.csv": "firm_id,date,ratio\nA,2020-06-28,2\n",
    }
    dbt(tmp_path, write(data, changes), command="run", select=select)
    later = build.query("select * from intermediate.int_security_months order by all")
    assert list(later.month_end.dt.month[later.pop("n_zero_returns") == 99]) == [1, 4]
    fresh = Layer(data, tmp_path / "fresh").frame("int_security_months", "* exclude (n_zero_returns)")
    pd.testing.assert_frame_equal(later, fresh, check_exact=True)


def test_a_change_to_any_model_that_makes_the_sums_outdates_them():
    project = Project()
    files = [project.files[node.name] for node in project.with_ancestors(["int_month_sums"])]
    watched = [project.root / part for part in warehouse._INPUT_SQL]
    assert [file for file in files if not any(map(file.is_relative_to, watched))] == []


def test_every_setting_that_bears_on_the_sums_outdates_them(tmp_path):
    files = {"fundamentals.csv": STATEMENTS, "prices.csv": "firm_id,date,close\nA,2020-01-02,5\n"}
    changes = [
        files,
        {"dataset.yml": "amount_unit: 1000", "rates.csv": FILES["rates.csv"]},
        {"dataset.yml": "share_unit: 1000"},
        {"dataset.yml": "close_basis: split_adjusted"},
        {"delistings.csv": "permno,dlstdt,dlstcd\n11,2021-01-04,574\n"},
    ]
    versions = []
    for change in changes:
        built = Layer(write(tmp_path / "data", change), tmp_path / "scratch")
        versions += built.rows("int_price_versions")
        built.connection.close()
    assert [versions.index(version) for version in versions] == [0, 0, 2, 3, 4]
