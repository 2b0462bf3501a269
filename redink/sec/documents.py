"""Turns one of the SEC's JSON documents into rows of the raw tables.

A company's document that cannot be used never raises: it becomes a row of `sec_documents` that says why.
"""

import csv
import functools
import json
import re
from dataclasses import dataclass
from datetime import date
from pathlib import PurePosixPath
from typing import Any

import msgspec
import numpy as np
import pyarrow as pa

from redink.errors import RedinkError
from redink.locations import project_dir
from redink.sec.tables import SCHEMAS, TEXT, to_table

COMPANY_FILE = re.compile(r"CIK(\d{10})(-submissions-\d+)?", re.IGNORECASE)
REPORT_FORMS = ("10-K", "10-Q", "20-F", "40-F")
ANNUAL_FORMS = ("10-K", "10-KT", "20-F", "40-F")
SUCCESSION_FORMS = ("8-K12B", "8-K12G3", "8-K15D5")
# Besides its reports, a company's list of filings is kept for late notices, depositary shares and these items.
NOTED_FORMS = (*REPORT_FORMS, *SUCCESSION_FORMS, "NT 10-K", "NT 10-Q", "NT 20-F", "F-6")
NOTED_ITEMS = re.compile(r"1\.03|2\.04|2\.06|3\.01|4\.01|4\.02")
BALANCE_TOTALS = {"Assets", "LiabilitiesAndStockholdersEquity", "EquityAndLiabilities", "NoncurrentAssets"}
# Form 8-K numbered its items otherwise before this day, so an older page of filings holds no Item 1.03.
FIRST_DAY_OF_ITEM = "2004-08-23"
WRONG_SHAPE = (AttributeError, IndexError, KeyError, OverflowError, TypeError, ValueError, pa.ArrowException)

Tables = dict[str, pa.Table]


@dataclass(frozen=True)
class Tag:
    taxonomy: str
    name: str
    # As in companyfacts, but that `money` stands for any currency.
    unit: str

    def takes(self, unit: str) -> bool:
        return self.unit in (unit, re.sub("^[A-Z]{3}(?=/|$)", "money", unit))


class _Fact(msgspec.Struct, gc=False):
    form: str | None
    val: Any
    end: str | None
    accn: str | None
    filed: str | None
    start: str | None = None
    fp: Any = None


class _Concept(msgspec.Struct):
    units: dict[str, list[_Fact]]


class _Company(msgspec.Struct, rename={"name": "entityName"}):
    """A companyfacts document. Most of it is of tags that are not wanted, so each stays text until it is."""

    facts: dict[str, dict[str, msgspec.Raw]] | tuple[()] | msgspec.UnsetType | None = msgspec.UNSET
    cik: Any = None
    name: Any = None


def wanted_tags() -> list[Tag]:
    """The tags of the seed `sec_tags`. No other fact is kept."""
    with (project_dir() / "seeds" / "sec" / "sec_tags.csv").open(encoding="utf-8-sig", newline="") as seed:
        return [Tag(row["taxonomy"], row["tag"], row["unit"]) for row in csv.DictReader(seed)]


def firm_id_of(cik: object) -> str:
    """The ten-digit CIK, from a number or text."""
    digits = str(cik).strip().upper().removeprefix("CIK")
    if not re.fullmatch("[0-9]{1,10}", digits):
        raise ValueError(f"{cik!r} is not a CIK")
    return digits.zfill(10)


def decode(content: bytes, shape: Any = Any) -> Any:
    """JSON in any Unicode encoding. Raises a ValueError that says what the content is instead."""
    encoding = json.detect_encoding(content)
    text = content if encoding == "utf-8" else content.decode(encoding).encode()
    try:
        return msgspec.json.decode(text, type=shape)
    except msgspec.ValidationError as error:
        raise ValueError(f"it is not laid out as the SEC's files are: {error}") from error
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        if text.lstrip().startswith(b"<"):
            raise ValueError("it is a web page, as when the SEC refuses a request") from error
        raise ValueError(f"it is not valid JSON: {error}" if text.strip() else "it is empty") from error


def kind_of(document: Any) -> str | None:
    """Which of the SEC's documents this is, by its keys."""
    if not isinstance(document, dict):
        return None
    if "facts" in document:
        return "companyfacts"
    if "filings" in document:
        return "submissions"
    if "accessionNumber" in document:
        return "submissions_page"
    first = next(iter(document.values()), None)
    if (isinstance(first, dict) and "cik_str" in first) or {"fields", "data"} <= document.keys():
        return "tickers"
    return None


def read_document(content: bytes, source_file: str, tags: list[Tag]) -> Tables:
    try:
        document = decode(content, _Company | list | None)
        is_company = isinstance(document, _Company) and document.facts is not msgspec.UNSET
        document = document if is_company else decode(content)
    except ValueError as error:
        return unreadable(source_file, str(error))
    try:
        if is_company:
            return _read_companyfacts(document, source_file, tags)
        match kind_of(document):
            case "submissions":
                return _read_submissions(document, source_file)
            case "submissions_page":
                return _read_page(document, source_file)
            case "tickers":
                return {"sec_tickers": read_tickers(document, source_file)}
    except WRONG_SHAPE as error:
        what = f"the field {error} is missing" if isinstance(error, KeyError) else str(error)
        return unreadable(source_file, f"it is not laid out as the SEC's files are: {what}")
    if not document:
        return unreadable(source_file, "it is empty")
    return unreadable(source_file, "it holds neither `facts` nor `filings`")


def unreadable(source_file: str, reason: str) -> Tables:
    """The row of a document that could not be read. The ticker list serves every firm, so it stops the build."""
    name = PurePosixPath(source_file).name
    if name.lower().startswith("company_tickers"):
        raise RedinkError(f"{source_file} cannot be read: {reason}. Download it again, or remove it.")
    named = COMPANY_FILE.search(name)
    return describe(
        source_file,
        kind="unreadable",
        firm_id=named[1] if named else None,
        problem="sec_file_unreadable",
        problem_detail=f"The file was not used, because {reason}. Download it again.",
    )


def read_tickers(document: dict[str, Any], source_file: str) -> pa.Table:
    """company_tickers.json or company_tickers_exchange.json. Both list a firm's main stock first."""
    if "fields" in document:
        rows = [dict(zip(document["fields"], row, strict=True)) for row in document["data"]]
        entries = [(row["cik"], row["ticker"], row["name"]) for row in rows]
    else:
        rows = [document[key] for key in sorted(document, key=int)]
        entries = [(row["cik_str"], row["ticker"], row["title"]) for row in rows]
    columns: dict[str, list[Any]] = {
        "source_file": [source_file] * len(entries),
        "firm_id": [firm_id_of(cik) for cik, _, _ in entries],
        "ticker": [ticker for _, ticker, _ in entries],
        "name": [one_line(name) for _, _, name in entries],
        "position": list(range(len(entries))),
    }
    return to_table("sec_tickers", columns)


def one_line(name: str | None) -> str | None:
    """A name without control characters, which databases and terminals do not take as text."""
    return re.sub(r"[\s\x00-\x1f]+", " ", name).strip() if name else None


def describe(source_file: str, **values: Any) -> Tables:
    values["source_file"] = source_file
    row = {name: [values.get(name)] for name in SCHEMAS["sec_documents"].names}
    return {"sec_documents": to_table("sec_documents", row)}


def _firm_id(cik: object, source_file: str) -> str:
    named = COMPANY_FILE.search(PurePosixPath(source_file).name)
    return named[1] if cik is None and named else firm_id_of(cik)


def _read_companyfacts(document: _Company, source_file: str, tags: list[Tag]) -> Tables:
    firm_id = _firm_id(document.cik, source_file)
    taxonomies = document.facts if isinstance(document.facts, dict) else {}
    groups: list[tuple[Tag, str, list[_Fact]]] = []
    for tag in tags:
        if concept := taxonomies.get(tag.taxonomy, {}).get(tag.name):
            for unit, listed in msgspec.json.decode(concept, type=_Concept).units.items():
                if tag.takes(unit):
                    groups.append((tag, unit, [fact for fact in listed if _may_be_report(fact.form)]))
    if interim := _interim_6k_filings([fact for *_, kept in groups for fact in kept]):
        groups = [(tag, unit, [one for one in kept if one.accn not in interim]) for tag, unit, kept in groups]
    facts = [fact for *_, kept in groups for fact in kept]
    places = pa.array(np.repeat(np.arange(len(groups)), [len(kept) for *_, kept in groups]))

    table = to_table(
        "sec_facts",
        {
            "source_file": pa.repeat(source_file, len(facts)),
            "firm_id": pa.repeat(firm_id, len(facts)),
            "taxonomy": pa.array([tag.taxonomy for tag, *_ in groups], TEXT).take(places),
            "tag": pa.array([tag.name for tag, *_ in groups], TEXT).take(places),
            "unit": pa.array([unit for _, unit, _ in groups], TEXT).take(places),
            "period_start": [fact.start for fact in facts],
            "period_end": [fact.end for fact in facts],
            "value": [float(fact.val) for fact in facts],
            "accession_number": [fact.accn for fact in facts],
            "form": [fact.form for fact in facts],
            "filing_date": [fact.filed for fact in facts],
        },
    )
    if any(table[column].null_count for column in ("period_end", "accession_number", "filing_date")):
        raise ValueError("a fact has no `end`, `accn` or `filed`")
    firm = {"kind": "companyfacts", "firm_id": firm_id, "name": one_line(document.name)}
    if not any(tag.name in BALANCE_TOTALS for tag, _, kept in groups if kept):
        detail = (
            "The file holds no balance sheet of an annual or quarterly report. To score the company, give its "
            "statements in a fundamentals file."
        )
        return describe(source_file, **firm, problem="sec_no_statements", problem_detail=detail)
    last_filed = max(fact.filed or "" for fact in facts)
    return describe(source_file, **firm, last_filing_date=last_filed) | {"sec_facts": table}


@functools.lru_cache(maxsize=1000)
def _may_be_report(form: str | None) -> bool:
    return (form or "").startswith((*REPORT_FORMS, "6-K"))


def _interim_6k_filings(facts: list[_Fact]) -> set[str | None]:
    """Form 6-K holds anything. It is an annual report where its latest period is a year, and not twelve rolling months."""
    spans: dict[str | None, set[tuple[str, str]]] = {}
    for fact in facts:
        if fact.form and fact.form[0] == "6":
            of_filing = spans.setdefault(fact.accn, set())
            if fact.start and fact.end and fact.fp in ("FY", "Q4", None):
                of_filing.add((fact.end, fact.start))

    def is_annual(periods: set[tuple[str, str]]) -> bool:
        last = max(periods, default=("", ""))[0]
        days = [
            (date.fromisoformat(end) - date.fromisoformat(start)).days
            for end, start in periods
            if end == last
        ]
        return 350 <= max(days, default=0) <= 380

    return {accession for accession, periods in spans.items() if not is_annual(periods)}


def _read_submissions(document: dict[str, Any], source_file: str) -> Tables:
    firm_id = _firm_id(document.get("cik"), source_file)
    recent = document["filings"]["recent"]
    pages = document["filings"].get("files") or []
    # Most filers in the bulk file are people and funds.
    is_company = document.get("sic") or document.get("tickers") or _has_company_forms(recent)
    if not is_company and ".zip/" in source_file.lower():
        return {}
    sic = str(document.get("sic") or "").strip()
    described = describe(
        source_file,
        kind="submissions",
        firm_id=firm_id,
        name=one_line(document.get("name")),
        tickers=[ticker for ticker in document.get("tickers") or [] if ticker],
        sic_code=int(sic) if sic.isdecimal() and int(sic) > 0 else None,
        last_filing_date=max(recent["filingDate"], default=None),
        overflow_pages=[
            page["name"] for page in pages if (page.get("filingTo") or FIRST_DAY_OF_ITEM) >= FIRST_DAY_OF_ITEM
        ],
    )
    return described | _noted_filings(recent, firm_id, source_file)


def _read_page(document: dict[str, Any], source_file: str) -> Tables:
    """An overflow page of older filings. Only its file name says whose they are."""
    named = COMPANY_FILE.search(PurePosixPath(source_file).name)
    if not named or not named[2]:
        raise ValueError(
            "a page of older filings must keep its name, such as CIK0000000001-submissions-001.json"
        )
    page = f"CIK{named[1]}{named[2].lower()}.json"
    described = describe(source_file, kind="submissions_page", firm_id=named[1], page=page)
    return described | _noted_filings(document, named[1], source_file)


def _has_company_forms(filings: dict[str, list[Any]]) -> bool:
    return any((form or "").startswith((*REPORT_FORMS, "8-K")) for form in filings["form"])


def _noted_filings(filings: dict[str, list[Any]], firm_id: str, source_file: str) -> Tables:
    """The reports and notices, and the filings of any form with a noted item: SQL decides what each means."""
    if len(filings["items"]) != len(filings["form"]):
        raise ValueError("its lists of forms and items differ in length")
    found = [
        row
        for row, (form, items) in enumerate(zip(filings["form"], filings["items"], strict=True))
        if (form or "").startswith(NOTED_FORMS) or (items and NOTED_ITEMS.search(items))
    ]
    if not found:
        return {}
    columns = {
        "source_file": [source_file] * len(found),
        "firm_id": [firm_id] * len(found),
        "accession_number": [filings["accessionNumber"][row] for row in found],
        "form": [filings["form"][row] for row in found],
        "filing_date": [filings["filingDate"][row] for row in found],
        "report_date": [filings["reportDate"][row] or None for row in found],
        "items": [filings["items"][row] or "" for row in found],
    }
    return {"sec_filings": to_table("sec_filings", columns)}
