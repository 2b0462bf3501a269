"""Fits the firms' pages into the room that is left, in blocks that the page unpacks one at a time."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from redink.report.firms import FULL, SHORT, Detail, read_pages
from redink.report.formats import counted
from redink.report.marts import Marts, Row
from redink.report.packing import pack

BLOCK_SIZE = 100
BLOCKS_PER_READ = 10
MARKUP_PER_BLOCK = 80
# However many firms there are, the first few hundred get full pages.
ROOM_FOR_THE_RISKIEST = 800_000

FULL_PAGE = (
    f"every model's scores for {FULL.score_years} years, {FULL.figure_years} years of key figures, the whole yearly"
    f" history, and up to {FULL.months} months of the monthly one"
)
SHORT_PAGE = (
    f"the main models' latest scores, {SHORT.figure_years} years of key figures, and a yearly history in place of a"
    " monthly one, without the causes of its moves or the sources of its figures"
)


@dataclass
class FirmBlocks:
    blocks: list[str]
    n_full: int
    n_short: int
    n_absent: int

    @property
    def omissions(self) -> list[str]:
        remedy = "The riskiest live firms come first; `redink report` with a larger --max-size keeps more."
        omissions = []
        if self.n_short:
            omissions.append(f"Short pages for {counted(self.n_short, 'firm')}: {SHORT_PAGE}. {remedy}")
        if self.n_absent:
            omissions.append(f"No page for {counted(self.n_absent, 'firm')}. {remedy}")
        return omissions


def read_directory(marts: Marts) -> list[Row]:
    """Every firm, in the order of its claim to room: the watchlist by risk, then the bankrupt, then the rest."""
    return marts.rows(
        """
        select firm_id, coalesce(firms.name, firm_id) as name, firms.ticker
        from dim_firms as firms
        left join fct_watchlist as watchlist using (firm_id)
        order by
            status is null, status = 'filed', risk_rank nulls last, firms.bankruptcy_date desc nulls last, firm_id
        """
    )


def _packed(marts: Marts, firm_ids: list[str], detail: Detail) -> Iterator[str]:
    """Two threads, so that one draws while the other waits for DuckDB or for the compressor."""

    def blocks(own_marts: Marts, start: int) -> list[str]:
        pages = read_pages(own_marts, firm_ids[start : start + BLOCK_SIZE * BLOCKS_PER_READ], detail)
        return [pack(pages[first : first + BLOCK_SIZE]) for first in range(0, len(pages), BLOCK_SIZE)]

    starts = range(0, len(firm_ids), BLOCK_SIZE * BLOCKS_PER_READ)
    with ThreadPoolExecutor(2) as pool:
        for some in pool.map(blocks, [marts.for_a_thread() for _ in starts], starts):
            yield from some


def _size(*blocks: str) -> int:
    return sum(len(block) + MARKUP_PER_BLOCK for block in blocks)


def fit_firms(marts: Marts, firm_ids: list[str], room: int) -> FirmBlocks:
    """Give as many firms as fit a short page, and then as many of those as fit a full one.

    The first block says how much room the short pages will take, so that few are drawn in both forms.
    """

    def short_block(number: int) -> str:
        return pack(read_pages(marts, firm_ids[number * BLOCK_SIZE : (number + 1) * BLOCK_SIZE], SHORT))

    kept_for_full_pages = min(room // 5, ROOM_FOR_THE_RISKIEST)
    usual, n_blocks = _size(short_block(0)), -(-len(firm_ids) // BLOCK_SIZE)
    full: list[str] = []
    for block in _packed(marts, firm_ids, FULL):
        if _size(*full, block) > max(room - usual * (n_blocks - len(full) - 1), kept_for_full_pages):
            break
        full.append(block)

    short: list[str] = []
    for block in _packed(marts, firm_ids[len(full) * BLOCK_SIZE :], SHORT):
        while _size(*full, *short, block) > room and full and _size(*full) > kept_for_full_pages:
            full.pop()
            short.insert(0, short_block(len(full)))
        if _size(*full, *short, block) > room:
            break
        short.append(block)
    n_full, n_kept = (min(len(some) * BLOCK_SIZE, len(firm_ids)) for some in (full, full + short))
    return FirmBlocks(full + short, n_full, n_kept - n_full, len(firm_ids) - n_kept)
