"""Finds a trial balance in a sheet: its accounts, each with its number, its type and its balance."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from redink.landing.statements import amounts
from redink.landing.statements.amounts import Cell, as_text
from redink.landing.statements.sheets import UnreadError
from redink.landing.statements.tables import Reading

_ROWS_ABOVE = 15
_DEBIT, _CREDIT = (
    re.compile(rf"\b({word}s?|{short})\b") for word, short in (("debit", "dr"), ("credit", "cr"))
)
_TITLE = re.compile(r"trial ?balance|\btb\b")
_CLOSING = re.compile(r"\b(ytd|year to date|closing|ending|end|adjusted|balance)\b")
_OPENING = re.compile(r"\b(opening|beginning|prior|previous|last|unadjusted|budget)\b")
_CODE = re.compile(r"\b(code|number|no|num|nominal|n c|acct|id|gl)\b|^account$")
_NAME = re.compile(r"\b(name|description|title|particulars|label)\b|^accounts?$")
_TYPE = re.compile(r"\b(type|class|category|section|group)\b")
_TOTAL = re.compile(r"(grand |sub ?)?totals?\b|net (income|profit|loss)", re.I)
_NUMBERED = re.compile(r"(\d{3,})(?:[-.]\d+)*\s*[-·:]?\s+(\D.*)|(.*\D)\s\((\d{3,})\)")


@dataclass
class Account:
    # As it is written, and as a row of statement_labels.csv may name it.
    label: str
    name: str
    code: str
    type: str
    # Debits less credits.
    balance: float


@dataclass
class Ledger:
    titles: list[str]
    accounts: list[Account]


def _words(cell: Any) -> str:
    return " ".join(re.findall("[a-z]+", as_text(cell).lower()))


def find_ledger(reading: Reading) -> Ledger | None:
    """A column of debits and one of credits, or one of balances under the title `Trial Balance`."""
    titles: list[str] = []
    above: list[str] = []
    is_titled = any(_TITLE.search(_words(name)) for name in reading.sheet.own_names)
    for index, (_, row) in enumerate(reading.head[:_ROWS_ABOVE]):
        titles += above
        is_titled = is_titled or any(_TITLE.search(_words(text)) for text in above)
        headers, above = list(map(_words, row)), list(filter(None, map(as_text, row)))
        if any(re.fullmatch(r"(\w+ )?date|date \w+", header) for header in headers) and not is_titled:
            continue  # a journal or a bank statement
        debits, credits = (_last(headers, side) for side in (_DEBIT, _CREDIT))
        if debits is not None and credits is not None and debits != credits:
            signs = {debits: 1, credits: -1}
        elif (
            is_titled
            and sum(map(bool, headers)) > 1
            and (one := _last(headers, re.compile("balance$|^amount$|^current year$")))
        ):
            signs = {one: 1}
        else:
            continue
        accounts = _accounts(reading, index, headers, signs)
        if is_titled or (
            len(accounts) > 3
            and len({one.label for one in accounts}) == len(accounts)
            and is_in_balance(accounts)
        ):
            return Ledger([*titles, *map(as_text, row[: max(signs) + 1]), *reading.sheet.own_names], accounts)
        return None
    return None


def is_in_balance(accounts: list[Account]) -> bool:
    return abs(sum(one.balance for one in accounts)) <= 0.001 * sum(abs(one.balance) for one in accounts)


def _last(headers: list[str], side: re.Pattern[str]) -> int | None:
    """Of several pairs, such as the month's and the year's, the closing one."""
    found = [
        place for place, header in enumerate(headers) if side.search(header) and not _OPENING.search(header)
    ]
    return max(found, key=lambda place: (bool(_CLOSING.search(headers[place])), place), default=None)


def _accounts(reading: Reading, index: int, headers: list[str], signs: dict[int, int]) -> list[Account]:
    sheet, header_line = reading.sheet, reading.head[index][0]
    rows = sheet.text.rows(header_line) if sheet.text else list(enumerate(sheet.cells or [], 1))[header_line:]
    body = [(line, [*row, *[""] * len(headers)]) for line, row in rows]
    cells = [Cell(row[place], line, headers[place]) for line, row in body for place in signs]
    values = amounts.parse(reading, cells, [as_text(cell.value) for cell in cells]).reshape(-1, len(signs))
    beside = range(min(signs)) or range(max(signs) + 1, len(headers))
    described = [place for place, header in enumerate(headers) if place in beside or _TYPE.search(header)]
    types = [place for place in described if _TYPE.search(headers[place])]
    accounts, heading, debits, total = [], "", 0.0, 0.0
    for (line, row), own in zip(body, values, strict=True):
        texts = {place: as_text(row[place]) for place in described if place not in types}
        worded = [place for place, text in texts.items() if re.search(r"[^\W\d]{2}", text)]
        names = [
            texts[place] for place in sorted(worded, key=lambda place: bool(_NAME.search(headers[place])))
        ]
        codes = [
            text
            for place, text in texts.items()
            if re.fullmatch(r"\d[\d.-]+", text) and _CODE.search(headers[place] or "no")
        ]
        if not names or _TOTAL.match(names[-1]):
            # The grand total is the one whose sides are equal.
            total = own[0] if len(own) == 2 and own[0] == own[1] else total
            continue
        if not np.isfinite(own).any() and not codes:
            heading = names[-1]
            continue
        if np.isinf(own).any():
            raise UnreadError(f"row {line} has a balance that is not a number. Correct it.")
        debits += np.nan_to_num(own[0])
        name, code = names[-1], codes[-1] if codes else ""
        if not code and (numbered := _NUMBERED.fullmatch(name)):
            name, code = numbered[2] or numbered[3], numbered[1] or numbered[4]
        kind = " ".join(as_text(row[place]) for place in types).strip() or heading
        accounts.append(
            Account(names[-1], name, code, kind, float(np.nan_to_num(own) @ list(signs.values())))
        )
    if total and abs(debits - total) > 0.001 * abs(total):
        raise UnreadError(
            f"its debits add up to {debits:,.2f}, and its total is {total:,.2f}. If it lists groups of accounts as "
            "well as their members, export it with only one of the two."
        )
    return [account for account in accounts if account.balance]
