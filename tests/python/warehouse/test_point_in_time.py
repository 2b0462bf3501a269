"""No score depends on later data or on the order of the input rows."""

import pandas as pd
from economies import CUT, rewrite
from harness import assert_same_marts
from quick import quick

SAID = {
    "fct_scores": "model_id",
    "fct_probabilities": "model_id",
    "fct_reasons": "rank",
    "fct_bsm_estimates": "model_id",
    "fct_earnings_forecasts": "earnings_model_id",
}


def said(build, mart):
    """What a mart says of the firm-years dated by CUT, without their outcomes."""
    return build.query(
        f"select columns(lambda name: name not similar to 'is_bankrupt.*|is_evaluated') from marts.{mart} "
        "semi join (select * from marts.fct_firm_years where as_of_date <= ?) using (firm_id, fiscal_year_end) "
        f"order by firm_id, fiscal_year_end, {SAID[mart]}",
        pd.Timestamp(CUT),
    )


def assert_same(actual, expected, name):
    pd.testing.assert_frame_equal(actual, expected, rtol=1e-7, atol=1e-9, obj=name)


def test_deleting_later_data_moves_no_earlier_score(simulated, truncated):
    for mart in SAID:
        assert_same(said(truncated, mart), said(simulated, mart), mart)

    earlier = said(truncated, "fct_scores")
    assert set(earlier.model_id[earlier.calibrated_probability.notna()]) >= {"altman_z", "bsm", "redink"}
    every_model = set(simulated.query("select model_id from marts.dim_models").model_id)
    assert set(earlier.model_id[earlier.score.notna()]) == every_model - {"bsm_iterative", "bsm_likelihood"}
    assert truncated.value("select count(*) from marts.fct_scores") < simulated.value(
        "select count(*) * 0.8 from marts.fct_scores"
    )


def test_the_var_as_of_date_is_the_same_as_deleting(truncated, simulated_data, tmp_path):
    dated = quick(tmp_path, simulated_data, " ".join([*SAID, "fct_firm_years"]), {"as_of_date": CUT})
    for mart in SAID:
        assert_same(said(dated, mart), said(truncated, mart), mart)


def test_shuffling_the_input_rows_changes_no_mart(simulated, simulated_data, tmp_path):
    name = simulated.value("select dataset_name from marts.dim_dataset")
    data = rewrite(simulated_data, tmp_path / name, lambda _: "order by hash(rows)")
    (data / "dataset.yml").write_text((simulated_data / "dataset.yml").read_text())
    shuffled = quick(tmp_path, data, check=False)

    # A figure's row in its file does move.
    assert_same_marts(shuffled, simulated, ignored="source_row")
