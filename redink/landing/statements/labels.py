"""What a label means: the table labels.csv, with the user's own rows ahead of it."""

import csv
import difflib
import fnmatch
import functools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from redink.errors import RedinkError
from redink.landing.layouts.own import ITEMS
from redink.landing.statements.titles import without_unit

FILE_NAME = "statement_labels.csv"
STATEMENTS = ("balance", "income", "cash_flow")
# Say something about a period, and are no figure of it.
FIRM = ("firm_id", "ticker", "name")
ATTRIBUTES = {
    *(*FIRM, "sic_code", "portfolio"),
    *("period_end", "period_type", "filing_date", "currency", "unit"),
}
# The user's own labels rank first, then redink's column names written exactly, then the table's.
USERS, EXACT = -1, 0
# `label @ telltale` counts only in a sheet that also has the telltale.
_BESIDE = " @ "

_SAME_WORDS = {
    re.compile(r"(stock|share)(holder|owner)s?"): "shareholders",
    re.compile(r"isation"): "ization",
    re.compile(r"taxes|taxation"): "tax",
    re.compile(r"inventories"): "inventory",
    re.compile(
        "(revenue|expense|cost|flow|receivable|borrowing|expenditure|interest|dividend|obligation)s"
    ): r"\1",
}
_OPPOSITE = (
    r"(?:loss(?:es)?|deficit|deficiency|accumulated|benefit|expenses?|income|earnings|profit|credit|charge|"
    r"provision|provided|generated|used|outflow|inflow|retained|equity|recovery|in|for|from|by|of)"
)
_DECORATIONS = (
    r"^(us-gaap|ifrs-full|ifrs|dei)[:_]",
    r"^(\(?([a-z]|[ivx]{1,4}|\d{1,2})[.)]\s+|\d{3,6}\s*[-·:]?\s+|(less|add):\s*)+",
    r"[(\[](see )?(notes? [^)\]]*|\d{1,2}|[a-z]|[ivx\d\s+-]{3,})[)\]]",
    rf"\(\s*(?:{_OPPOSITE}\s*)+\)|/\s*(loss|deficit)\b",
    r"(?<=^total) for\b",
    # A caption that gives amounts of its own, as in `Cash (held by subsidiaries: $4 and $2)`.
    r"\([^()]*[$€£] ?\d[^()]*\)|[,(] ?(including|includes|of which|net of allowance)\b.*\d.*",
    # What pandas adds to a repeated header.
    r"(_[xy]|\.\d)$",
)
_PUNCTUATION = re.compile(r"[^\w*>]+|_")
_LETTER = re.compile(r"[^\W\d]")
_TOTAL = re.compile(r"^total|(net)?total$|totalnet$|net$")


@dataclass(frozen=True)
class Meaning:
    item: str
    # Where the label means this, the best source first. Anywhere, if none is listed.
    statements: tuple[str, ...]
    priority: float
    # `+` as written, `-` reversed, `loss` reversed if it is mostly positive.
    sign: str


@functools.lru_cache(maxsize=10_000)
def squash(label: str) -> str:
    """A label without its case, spacing, punctuation and variant spellings."""
    key = _PUNCTUATION.sub("", label.casefold().replace("&", "and"))
    for pattern, same in _SAME_WORDS.items():
        key = pattern.sub(same, key)
    return key


def _keys(label: str) -> Iterator[tuple[str, float]]:
    """The label as written, then ever barer, each with what it adds to the priority."""
    text = " ".join(unicodedata.normalize("NFKC", label[:300]).replace("*", "").split())
    yield squash(text), 0
    text = without_unit(text).casefold()
    # Copied from a web page, a label can come twice.
    text = re.sub(r"^(.+?) ?\1$", r"\1", text)
    for decoration in _DECORATIONS:
        text = re.sub(decoration, "", text)
    key = squash(text)
    yield key, 0
    # "Total receivables" is a better figure than an account called "Receivables" above it.
    yield _TOTAL.sub("", key), -0.5 if "total" in key else 0.25


def _fits(pattern: str, key: str) -> bool:
    """Its words are looked for first, which spares compiling nearly every pattern."""
    return all(part in key for part in pattern.split("[^>]*")) and bool(re.fullmatch(pattern, key))


@functools.cache
def shipped_rows() -> list[dict[str, str]]:
    with Path(__file__).with_name("labels.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def check_rows(rows: Iterable[Mapping[str, str]]) -> None:
    """Refuse a row of the user's table that could not be followed."""
    # No statement's line is read as expenses, but a trial balance's account may be placed there.
    items = sorted({row["item"] for row in shipped_rows()} | {"operating_expenses"})
    for number, row in enumerate(rows, 2):
        close = difflib.get_close_matches(row.get("item", ""), items, n=1) or ["total_assets"]
        faults = {
            "give a `label`": not row.get("label"),
            f"`item` must be one of redink's, such as `{close[0]}`": row.get("item") not in items,
            f"`statement` must be empty, or of {', '.join(STATEMENTS)}": not (
                set(row.get("statement", "").split()) <= set(STATEMENTS)
            ),
            "`priority` must be empty or a whole number": not re.fullmatch(r"-?\d*", row.get("priority", "")),
            "`sign` must be empty, +, - or loss": row.get("sign", "") not in ("", "+", "-", "loss"),
        }
        if fault := next((fault for fault, is_so in faults.items() if is_so), None):
            raise RedinkError(f"{FILE_NAME}, row {number}: {fault}.")


class Vocabulary:
    def __init__(self, rows: Iterable[Mapping[str, str]] = (), renames: Mapping[str, str] | None = None):
        """`rows` extend the table. `renames` are the `columns` of dataset.yml, and stand whatever it says."""
        self._given, self._variants = (list(rows), renames), dict[tuple[str, ...], Vocabulary]()
        self._renames = {
            " ".join(theirs.casefold().split()): ours.replace("fiscal_year_end", "period_end")
            for theirs, ours in (renames or {}).items()
        }
        self._exact: dict[str, list[Meaning]] = defaultdict(list)
        self._patterns: list[tuple[str, Meaning]] = []
        self._found: dict[tuple[str, str], list[Meaning]] = {}
        self.figure = functools.lru_cache(maxsize=10_000)(self._figure)
        self._conditional: list[Mapping[str, str]] = []
        own = {squash(row["label"]) for row in rows}
        for row in [*rows, *(row for row in shipped_rows() if not own or squash(row["label"]) not in own)]:
            if _BESIDE in row["label"]:
                self._conditional.append(row)
                continue
            key, statements = squash(row["label"]), tuple(row.get("statement", "").split())
            meaning = Meaning(
                row["item"], statements, int(row.get("priority") or USERS), row.get("sign") or "+"
            )
            if "*" in key:
                self._patterns.append((key.replace("*", "[^>]*"), meaning))
            else:
                self._exact[key].append(meaning)

    def among(self, cells: Iterable[object]) -> "Vocabulary":
        """For a sheet with these cells. Beside Orbis's code `toas`, `debt` is its code for debtors."""
        rows, renames = self._given
        seen = {squash(cell) for cell in set(cells) if isinstance(cell, str) and len(cell) < 80}
        own = {squash(row["label"]) for row in rows}
        applying: dict[str, Mapping[str, str]] = {}
        for row in self._conditional:
            label, telltale = row["label"].split(_BESIDE, 1)
            if fnmatch.filter(seen, squash(telltale)) and squash(label) not in own:
                applying.setdefault(label, {**row, "label": label})
        if applying and tuple(applying) not in self._variants:
            self._variants[tuple(applying)] = Vocabulary([*rows, *applying.values()], renames)
        return self._variants.get(tuple(applying), self)

    def meanings(self, label: str, section: str = "") -> list[Meaning]:
        """All that a label can mean, under a heading such as `current liabilities` if it has one."""
        if not _LETTER.search(label):
            return []
        if (label, section) not in self._found:
            found = self._look_up(label, section)
            self._found[label, section] = [meaning for meaning in found if meaning.item != "ignore"]
        return self._found[label, section]

    def _figure(self, label: str) -> str | None:
        """The item that a label names, if it is an amount."""
        return next((found.item for found in self.meanings(label) if found.item not in ATTRIBUTES), None)

    def attributes(self, label: str) -> list[Meaning]:
        return [found for found in self.meanings(label) if found.item in ATTRIBUTES]

    def _look_up(self, label: str, section: str) -> list[Meaning]:
        if ours := self._renames.get(" ".join(label.casefold().split())):
            return [Meaning(ours, (), USERS, "+")]
        if "%" in label:
            # "Sales %" is a ratio, and no amount.
            return self._exact["lossgivendefault"] if re.match("lgd|loss given", label, re.I) else []
        keys = list(_keys(label))
        if label in ITEMS:
            listed = self._exact[keys[0][0]][0]
            return [listed if listed.priority < EXACT else Meaning(label, listed.statements, EXACT, "+")]
        for prefix in dict.fromkeys([squash(f"{section}>") if section else "", ""]):
            for key, step in keys:
                found = self._exact.get(prefix + key, [])
                # "Total ID" names no firm.
                if found := [one for one in found if not step or one.item not in ATTRIBUTES]:
                    return [replace(one, priority=one.priority + step * (one.priority > 0)) for one in found]
            for pattern, meaning in self._patterns:
                if _fits(pattern, prefix + keys[1][0]):
                    return [meaning]
        return []

    def nearest(self, item: str, labels: Iterable[str]) -> str | None:
        """Of labels that mean nothing, the one that is nearly one of the item's."""
        known = [key for key, found in self._exact.items() if found[0].item == item and len(key) > 4]
        scored = [
            (difflib.SequenceMatcher(None, key, close).ratio(), label)
            for label in labels
            if not _ANOTHER_THING.search(key := squash(label))
            and "%" not in label
            and not self.meanings(label)
            for close in difflib.get_close_matches(key, known, n=1, cutoff=0.78)
        ]
        return max(scored)[1] if scored else None


_ANOTHER_THING = re.compile(
    r"other|noncurrent|costof|deferred|change|growth|margin|ratio$|pershare|tangible|(asset|inventory)turnover"
)
