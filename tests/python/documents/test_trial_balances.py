"""One invented firm's books, as three programs export them."""

import pytest
from documents.reading import layer_of, years
from inputs.layer import land

from redink.errors import RedinkError

QUICKBOOKS = """Birch Landscaping
Trial Balance
"As of December 31, 2023"

,Debit,Credit
Checking,"20,000.00",
Accounts Receivable (A/R),"30,000.00",
Truck:Original Cost,"60,000.00",
Truck:Depreciation,,"10,000.00"
Mastercard,,"15,000.00"
Notes Payable,,"45,000.00"
Opening Balance Equity,,"25,000.00"
Design income,,"205,000.00"
Refunds of sales,"5,000.00",
Equipment Rental,"171,000.00",
Depreciation,"10,000.00",
Interest Paid,"4,000.00",
TOTAL,"$300,000.00","$300,000.00"
"""
XERO = """Trial Balance
Cedar Studio
As at 31 December 2023

Account Code,Account,Account Type,Debit - Year to date,Credit - Year to date,31 Dec 2022
200,Commissions,Revenue,,200000,150000
400,Studio,Overhead,171000,,100000
416,Depreciation,Overhead,10000,,9000
437,Interest Expense,Overhead,4000,,3000
090,Main,Bank,20000,,5000
610,Accounts Receivable,Current Asset,30000,,1000
710,Kit,Fixed Asset,50000,,1000
800,Accounts Payable,Current Liability,,15000,1000
900,Loan,Non-current Liability,,45000,1000
970,Owner A Funds,Equity,,25000,1000
Total,,,285000,285000,
"""
SAGE = """Damson Tools Ltd
Period Trial Balance to 31/12/2023
N/C,Name,Debit,Credit
20,Plant and Machinery,60000,
21,Plant/Machinery Depreciation,,10000
1100,Debtors Control Account,30000,
1200,Bank Current Account,20000,
2100,Creditors Control Account,,15000
2300,Loans,,45000
3000,Ordinary Shares,,25000
4000,Type A,,200000
7000,Gross Wages,171000,
7903,Loan Interest Paid,4000,
8001,Plant/Machinery Depreciation,10000,
"""
COLUMNS = "total_assets, total_liabilities, current_assets, current_liabilities, long_term_debt, sales, ebit, net_income"
SUMMED = (100_000, 60_000, 50_000, 15_000, 45_000, 200_000, 19_000, 15_000)
ODD = QUICKBOOKS.replace("Notes Payable", "Uncle Bob")


def test_accounts_are_summed_by_name_type_or_range(tmp_path):
    layer = layer_of(tmp_path, {"quickbooks.csv": QUICKBOOKS, "xero.csv": XERO, "sage.csv": SAGE})
    firms = ("Birch Landscaping", "Cedar Studio", "Damson Tools Ltd")
    assert years(layer, COLUMNS) == {(firm, "2023-12-31"): SUMMED for firm in firms}


def test_an_account_that_cannot_be_placed_is_listed_and_the_user_places_it(tmp_path):
    with pytest.raises(RedinkError, match=r"could not be placed: 'Uncle Bob' \(45,000\)"):
        land(tmp_path, {"books.csv": ODD})
    layer = layer_of(tmp_path, {"statement_labels.csv": "label,item\nUncle Bob,long_term_debt\n"})
    assert years(layer, COLUMNS) == {("Birch Landscaping", "2023-12-31"): SUMMED}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SAGE.replace("171000", "117000"), "debits and credits differ by 54,000"),
        (SAGE.replace(" to 31/12/2023", ""), "no date"),
        (QUICKBOOKS.replace("TOTAL", "Bank accounts,20000,\nLoans,,20000\nTOTAL"), "groups of accounts"),
    ],
    ids=["unbalanced", "undated", "counted twice"],
)
def test_a_faulty_trial_balance_is_refused(tmp_path, content, cause):
    with pytest.raises(RedinkError, match=cause):
        land(tmp_path, {"books.csv": content})


def test_the_balances_may_stand_before_the_accounts(tmp_path):
    lines = XERO.replace("Account Code,Account,", "Account Code,Account Name,").splitlines()
    mirrored = [",".join(line.split(",")[4::-1]) for line in lines]
    usual, other = (
        years(layer_of(tmp_path / name, {"books.csv": "\n".join(text)}))
        for name, text in {"usual": lines, "mirrored": mirrored}.items()
    )
    assert list(other) == [("Cedar Studio", "2023-12-31")]
    assert other == usual


def test_a_part_of_a_year_is_not_taken_for_a_year(tmp_path):
    files = {"books.csv": SAGE.replace("31/12/2023", "30/06/2023")}
    with pytest.raises(RedinkError, match=r"how many months to 2023-06-30 .* `fiscal_year_end_month`"):
        land(tmp_path / "unsaid", files)
    layer = layer_of(
        tmp_path,
        files | {"dataset.yml": "fiscal_year_end_month: 12", "year.csv": SAGE.replace("2023", "2022")},
    )
    assert list(years(layer)) == [("Damson Tools Ltd", "2022-12-31")]
