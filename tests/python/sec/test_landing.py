"""Reading the SEC's files, whole and damaged."""

import gzip
import json

import pyarrow.parquet as pq
import pytest
from sec.simulated_filings import Company, ticker_list, write_zip

from redink.errors import RedinkError
from redink.sec import landing, tables


def sample(cik=7):
    company = Company(cik, "Simulated\xa0\nSociété\x00", "SOC")
    company.annual("2019-12-31", Goodwill=5)
    company.filing("8-K", "2020-05-01").add("2019-12-31", Assets=1)
    return company


def land(path, report=print):
    out = path.with_name(f"{path.name}.out")
    landing.land(path, path.name, out, report)
    return {file.stem: pq.read_table(file).to_pandas() for file in out.glob("*.parquet")}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gzip"])
def test_a_renamed_and_resaved_file_keeps_only_the_wanted_facts(tmp_path, encoding):
    text = json.dumps(sample().companyfacts(), ensure_ascii=False, indent=2)
    path = tmp_path / ("mine.json.gz" if encoding == "gzip" else "mine.json")
    path.write_bytes(gzip.compress(text.encode()) if encoding == "gzip" else text.encode(encoding))
    assert landing.recognise(path) == "sec_companyfacts"
    landed = land(path)
    assert landed["sec_documents"][["firm_id", "name"]].to_numpy().tolist() == [
        ["0000000007", "Simulated Société"]
    ]
    facts = landed["sec_facts"].set_index("tag").value
    assert (len(facts), facts["Assets"]) == (12, 1e9)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "it is empty"),
        (b"[1]", "neither `facts` nor `filings`"),
        (b"<html>Refused</html>", "a web page"),
        (b'{"cik": 7, "facts": {"us-gaap": ', "not valid JSON"),
        (b'{"cik": 7, "facts": {"us-gaap": {"Assets": {"label": "A"}}}}', "missing required field `units`"),
        (json.dumps(sample().companyfacts()).replace("2019-12-31", "31/12/2019").encode(), "31/12/2019"),
        (json.dumps(sample().companyfacts()).replace("1000000000.0", '"n/a"').encode(), "n/a"),
    ],
    ids=range(7),
)
def test_a_damaged_company_gets_a_reason(tmp_path, content, reason):
    path = tmp_path / "CIK0000000007.json"
    path.write_bytes(content)
    assert landing.recognise(path)
    landed = land(path)
    assert list(landed) == ["sec_documents"]
    assert landed["sec_documents"].firm_id[0] == "0000000007"
    assert reason in landed["sec_documents"].problem_detail[0]


@pytest.mark.parametrize("name", ["companyfacts.zip", "company_tickers.json"])
def test_a_file_that_serves_every_firm_must_be_whole(tmp_path, name):
    (tmp_path / name).write_bytes(b"PK\x03\x04 cut short")
    assert landing.recognise(tmp_path / name)
    with pytest.raises(RedinkError, match="Download it again"):
        land(tmp_path / name)


def test_other_files_are_left_alone(tmp_path):
    (tmp_path / "notes.json").write_text('{"facts": "none"}')
    write_zip(tmp_path / "prices.zip", {"A.csv": b"Date,Close\n", "about.json": {}})
    assert [landing.recognise(path) for path in tmp_path.iterdir()] == [None, None]


def test_a_zip_is_written_in_batches_with_progress(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "BATCH_ROWS", 24)
    monkeypatch.setattr(landing, "PROGRESS_SECONDS", 0)
    write_zip(
        tmp_path / "all.zip", {f"CIK{cik:010d}.json": sample(cik).companyfacts() for cik in range(1, 7)}
    )
    assert landing.recognise(tmp_path / "all.zip") == "sec_companyfacts"
    lines = []
    assert len(land(tmp_path / "all.zip", lines.append)["sec_facts"]) == 6 * 12
    assert pq.ParquetFile(tmp_path / "all.zip.out" / "sec_facts.parquet").num_row_groups == 3
    assert lines[-1] == "all.zip: read 5 of 6 files"


def test_people_in_the_bulk_submissions_are_not_firms(tmp_path):
    person = Company(8, "Simulated Insider", sic="")
    person.list_filing("4", "2020-01-02")
    write_zip(tmp_path / "submissions.zip", sample().submissions() | person.submissions())
    assert land(tmp_path / "submissions.zip")["sec_documents"].firm_id.tolist() == ["0000000007"]


@pytest.mark.parametrize(
    "document",
    [
        ticker_list([sample()]),
        {"fields": ["cik", "name", "ticker", "exchange"], "data": [[7, "S", "SOC", None]]},
    ],
)
def test_both_ticker_lists_are_read(tmp_path, document):
    (tmp_path / "list.json").write_text(json.dumps(document))
    assert landing.recognise(tmp_path / "list.json") == "sec_company_tickers"
    tickers = land(tmp_path / "list.json")["sec_tickers"]
    assert tickers[["firm_id", "ticker"]].to_numpy().tolist() == [["0000000007", "SOC"]]
