"""`redink.score`."""

import datetime as dt
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from harness import PROJECT

import redink


def probabilities(scored):
    return scored.watchlist.set_index("firm_id").probability.sort_index()


def test_a_score_is_the_published_formula(example, borrowers):
    firm = borrowers.set_index(["firm_id", "fiscal_year_end"]).loc["B4", "2025-12-31"]
    by_hand = (
        6.56 * (firm.current_assets - firm.current_liabilities)
        + 3.26 * firm.retained_earnings
        + 6.72 * firm.ebit
    ) / firm.total_assets + 1.05 * firm.book_equity / firm.total_liabilities
    riskiest = example.watchlist.iloc[0]
    assert (riskiest["name"], riskiest.altman_z_nonmanufacturing) == (
        "Dunmore Stores",
        pytest.approx(by_hand),
    )
    assert example.watchlist.probability.is_monotonic_decreasing
    assert len(example.firm_years) == len(example.probabilities) == len(borrowers)


def test_a_frame_scores_as_its_file_whatever_its_index_types_and_unit(example, borrowers):
    frame = borrowers.assign(
        fiscal_year_end=pd.to_datetime(borrowers.fiscal_year_end).dt.tz_localize("Asia/Tokyo")
    )
    frame = (
        frame.astype({"name": "category"}).set_index(["firm_id", "fiscal_year_end", "sic_code"]).iloc[::-1]
    )
    amounts = frame.select_dtypes("number").columns
    frame[amounts] = frame[amounts] / 1e6
    scored = redink.score(
        frame.rename(columns={"sales": "Top line"}), unit="millions", columns={"Top line": "sales"}
    )
    pd.testing.assert_frame_equal(scored.firm_years, example.firm_years, rtol=1e-9)


@pytest.mark.parametrize("header", [True, False])
def test_a_frame_with_items_in_rows(example, borrowers, header):
    firm = borrowers[borrowers.firm_id == "B4"].drop(columns=["firm_id", "name", "sic_code", "exposure"])
    frame = firm.set_index(pd.to_datetime(firm.pop("fiscal_year_end"))).rename_axis(None).T
    if not header:  # as pandas reads a sheet with a title
        frame = pd.DataFrame(
            [
                ["Annual accounts", None, None, None],
                [None, *frame.columns],
                *frame.reset_index().to_numpy().tolist(),
            ]
        )
    assert probabilities(redink.score(frame, firm="B4")).to_dict() == pytest.approx(
        {"B4": probabilities(example)["B4"]}
    )


def test_a_frame_of_prices_gives_a_market_value_and_as_of_hides_the_rest(borrowers):
    days = pd.bdate_range("2024-01-01", "2026-06-30")
    closes = 10 * np.exp(np.random.default_rng(0).normal(0, 0.02, len(days)).cumsum())
    prices = pd.DataFrame(
        {"firm_id": "B1", "close": closes, "shares_outstanding": 5e6}, index=days.rename("date")
    )
    firm = redink.score(borrowers, prices, dt.date(2025, 6, 30)).watchlist.set_index("firm_id").loc["B1"]
    assert (firm.as_of_date, firm.period_end) == (pd.Timestamp("2025-06-30"), pd.Timestamp("2024-12-31"))
    assert firm.market_equity == pytest.approx(5e6 * prices.close["2025-06-30"])


def test_it_shows_itself_with_names_as_text(borrowers):
    scored = redink.score(borrowers.replace({"Dunmore Stores": "<b>{{ 7 * 7 }}\x1b[2J O'Dun"}))
    assert "&lt;b&gt;{{ 7 * 7 }}" in scored._repr_html_()
    assert "<b>" not in scored._repr_html_()
    assert "<b>{{ 7 * 7 }} [2J O'Dun" in repr(scored)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "nothing to score"),
        ({"data": 5}, "must be a path or a DataFrame"),
        ({"data": "no_such.csv"}, "no_such.csv does not exist"),
        ({"data": pd.DataFrame()}, "is empty"),
        ({"data": pd.DataFrame({"a": [1], "b": [2]})}, "^statements has no"),
        (
            {"data": pd.read_csv(redink.EXAMPLE).assign(filing_date="2020-01-01")},
            "(?s)make no firm-year.*B1: ",
        ),
        ({"data": redink.EXAMPLE, "as_of": "30/06/2025"}, "YYYY-MM-DD"),
        ({"data": redink.EXAMPLE, "as_of": "1990-01-01"}, "was public by 1990-01-01"),
        ({"data": redink.EXAMPLE, "unit": "heaps"}, "amount_unit"),
        ({"data": redink.EXAMPLE, "date_ordr": "dmy"}, "Did you mean `date_order`"),
        ({"data": redink.EXAMPLE, "vars": {"anual_lag_months": 3}}, "Did you mean annual_lag_months"),
        ({"data": redink.EXAMPLE, "vars": {"annual_lag_months": "soon"}}, "must be a number"),
        ({"data": redink.EXAMPLE, "prices": "tiingo"}, "fetched for tickers"),
        ({"data": redink.EXAMPLE, "seeds": "no_such_folder"}, "holds no .csv file"),
    ],
)
def test_bad_input_raises_the_one_exception(arguments, message):
    with pytest.raises(redink.RedinkError, match=message):
        redink.score(**arguments)


def test_a_lone_corrupt_filing_is_named_with_its_fault(tmp_path):
    file = tmp_path / "CIK0009900001.json"
    file.write_text("<html>Request Rate Threshold Exceeded</html>")
    with pytest.raises(redink.RedinkError, match=r"0009900001: .* it is a web page"):
        redink.score(file)


def test_the_exception_says_what_the_command_prints(command, tmp_path):
    (tmp_path / "a.csv").write_text(
        "firm_id,fiscal_year_end,total_assets,total_liabilities\nA,2020-12-31,x,1\n"
    )
    with pytest.raises(redink.RedinkError, match="value 'x'") as raised:
        redink.score("a.csv")
    assert command("score", "a.csv") == (1, " ".join(f"redink: {raised.value}".split()))


def test_a_what_if_equals_accounts_edited_by_hand(example, borrowers):
    scored = redink.score(borrowers, what_if="earnings=-25%")
    lost = 0.25 * borrowers.ebit.abs() * ((borrowers.firm_id == "B3") & (borrowers.fiscal_year_end > "2025"))
    items = (
        "ebit net_income operating_cash_flow cash current_assets total_assets retained_earnings book_equity"
    )
    edited = redink.score(borrowers.assign(**{item: borrowers[item] - lost for item in items.split()}))

    firm = scored.what_if.set_index("firm_id").loc["B3"]
    assert firm.probability == pytest.approx(probabilities(edited)["B3"], rel=1e-9)
    assert firm.probability > firm.base_probability == pytest.approx(probabilities(example)["B3"], rel=1e-12)
    pd.testing.assert_frame_equal(scored.watchlist, example.watchlist, rtol=1e-12)
    assert f"{firm.base_probability:.2%} {firm.probability:.2%}" in " ".join(repr(scored).split())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ("", "names no change"),
        ("staff=-10%", "cannot change 'staff'"),
        ("debt=20", "Give a percentage"),
        ("ebit", "Give a percentage"),
        ({"ebit": float("nan")}, "Give a percentage"),
        ("share_price=-100%", "would leave none"),
        ("ebit=-5%,earnings=-6%", "twice"),
    ],
)
def test_a_what_if_that_could_be_misread_is_refused(changes, message):
    with pytest.raises(redink.RedinkError, match=message):
        redink.score(redink.EXAMPLE, what_if=changes)


def test_the_book_is_a_sum_by_hand_and_loses_no_exposure(example, borrowers):
    loans = pd.DataFrame({"firm_id": ["B4", "B2", "B9"], "exposure": [5e6, 2e6, 1e6]})
    scored = redink.score({"fundamentals": borrowers.drop(columns="exposure"), "exposures": loans})
    loss = 0.6 * (5e6 * probabilities(example)["B4"] + 2e6 * probabilities(example)["B2"])
    assert (
        f"exposure 8.0m, expected loss {loss / 1000:.1f}k in a year, not counting 1.0m with no score"
        in " ".join(repr(scored).split())
    )


def test_it_leaves_the_callers_threads_as_they_were():
    script = """
import numpy, redink, threadpoolctl
threadpoolctl.threadpool_limits(2, "blas")
[numpys] = threadpoolctl.ThreadpoolController().select(user_api="blas").lib_controllers
redink.score(redink.EXAMPLE)
print(numpys.num_threads)
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=PROJECT, text=True) == "2\n"
