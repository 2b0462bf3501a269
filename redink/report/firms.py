"""Reads the marts for some firms' pages. A page is the firm's memo, and below it what the report's script draws."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from redink.report import formats
from redink.report.formats import MISSING, rounded
from redink.report.marts import Marts, Row, grouped
from redink.report.memo import KEY_FIGURES, Background, memo_of
from redink.report.templating import HTML

SEC_LINK = "https://www.sec.gov/%"


@dataclass(frozen=True)
class Detail:
    """How much of a firm's past its page holds."""

    score_years: int
    has_variants: bool
    figure_years: int
    months: int
    events: int
    has_workings: bool


FULL = Detail(score_years=3, has_variants=True, figure_years=3, months=120, events=30, has_workings=True)
SHORT = Detail(score_years=1, has_variants=False, figure_years=2, months=0, events=6, has_workings=False)


def _of_firms(marts: Marts, firm_ids: list[str], sql: str, *parameters: object) -> dict[str, list[Row]]:
    """The rows of a query by firm, in which `$1` is the firms. Unlike a join, such a filter reaches into the views."""
    return grouped(marts.rows(sql, firm_ids, *parameters) if firm_ids else [], "firm_id")


def _read_memo_rows(marts: Marts, firm_ids: list[str], detail: Detail) -> dict[str, dict[str, list[Row]]]:
    read = partial(_of_firms, marts, firm_ids)
    workings = partial(_of_firms, marts, firm_ids if detail.has_workings else [])
    return {
        "firm": read("select * from dim_firms where firm_id in $1"),
        "live": read("select * from fct_watchlist where firm_id in $1"),
        "exit": read("select * from fct_watchlist_exits where firm_id in $1"),
        "alerts": read(
            "select * from fct_alerts where firm_id in $1 and is_current order by severity, alert"
        ),
        "scenarios": read(
            """select firm_id, scenario_id, probability, grade
            from fct_scenario_scores where firm_id in $1 and probability > 0"""
        ),
        "latest": read(
            """select *, fiscal_year_end as period_end from fct_probabilities where firm_id in $1
            qualify row_number() over (partition by firm_id order by fiscal_year_end desc) = 1"""
        ),
        "years": read(
            """select firm_id, as_of_date, probability
            from fct_probabilities where firm_id in $1 order by fiscal_year_end"""
        ),
        "months": read(
            """select firm_id, as_of_date, probability, asset_value, default_point
            from fct_watchlist_history where firm_id in $1
            qualify row_number() over (partition by firm_id order by as_of_date desc) <= 1 + $2
            order by as_of_date""",
            detail.months,
        ),
        "figures": read(
            f"""select firm_id, fiscal_year_end, {", ".join(figure.column for figure in KEY_FIGURES)}
            from fct_firm_years where firm_id in $1
            qualify row_number() over (partition by firm_id order by fiscal_year_end desc) <= $2
            order by fiscal_year_end""",
            detail.figure_years,
        ),
        "changes": workings(
            """select firm_id, span, source, driver_label, text_before, text_after, log_odds_change
            from fct_probability_changes where firm_id in $1
            order by span, abs(log_odds_change) desc, driver"""
        ),
        "sources": workings(
            """select
                firm_id, item, value, source, is_derived, form, filing_date, provenance.currency, source_file,
                source_row, if(filing_url like $2, filing_url, null) as url
            from fct_statement_provenance as provenance
            join fct_watchlist as live using (firm_id, period_end, statement_type)
            where firm_id in $1 and public_date <= live.statement_public_date and item is not null
            qualify row_number() over (partition by firm_id, item order by public_date desc) = 1""",
            SEC_LINK,
        ),
        "bankruptcy_filings": read(
            """select firm_id, bankruptcy_date, filing_url from fct_bankruptcy_evidence
            where firm_id in $1 and is_event and filing_url like $2 order by bankruptcy_date""",
            SEC_LINK,
        ),
    }


def _read_further_rows(marts: Marts, firm_ids: list[str], detail: Detail) -> dict[str, dict[str, list[Row]]]:
    read = partial(_of_firms, marts, firm_ids)
    return {
        "events": read(
            """select *, if(filing_url like $2, filing_url, null) as url
            from fct_filing_events where firm_id in $1
            qualify row_number() over (partition by firm_id order by event_date desc, kind) <= $3
            order by event_date desc, kind""",
            SEC_LINK,
            detail.events,
        ),
        "assets": read(
            """select firm_id, fiscal_year_end, asset_value, default_point
            from fct_bsm_estimates where firm_id in $1 and model_id = 'bsm' order by fiscal_year_end"""
        ),
        "scores": read(
            """with years as (
                select firm_id, fiscal_year_end from fct_probabilities where firm_id in $1
                qualify row_number() over (partition by firm_id order by fiscal_year_end desc) <= $2
            )
            select
                firm_id, fiscal_year_end, list(model_id) as model_ids, list(unscored_reason) as reasons,
                list(score) as scores, list(probability) as probabilities,
                list(calibrated_probability) as calibrated, list(zone) as zones
            from fct_scores join years using (firm_id, fiscal_year_end) join dim_models using (model_id)
            where firm_id in $1 and (role = 'main' or $3)
            group by all
            order by fiscal_year_end desc""",
            detail.score_years,
            detail.has_variants,
        ),
    }


def _series(rows: list[Row], date: str, *columns: str) -> list[list[Any]]:
    """The dates and then each column, or nothing if the first column is empty."""
    if all(row[columns[0]] is None for row in rows):
        return []
    return [[row[date] for row in rows], *([rounded(row[column]) for row in rows] for column in columns)]


def _score(score: float, probability: float, calibrated: float, zone: str | None) -> list[str]:
    shown = MISSING if score == probability else formats.number(score)
    return [shown, formats.probability(probability), formats.probability(calibrated), zone or ""]


def _scores(year: Row, models: dict[str, Row]) -> Row:
    """A year's scores in the order of the models, whose names the page holds once."""
    columns = ("model_ids", "reasons", "scores", "probabilities", "calibrated", "zones")
    by_model = {
        model_id: reason or _score(*figures)
        for model_id, reason, *figures in zip(*(year[name] for name in columns), strict=True)
    }
    return {"period": year["fiscal_year_end"], "models": list(map(by_model.get, models))}


def read_memo(marts: Marts, firm_id: str) -> Row:
    parts = _read_memo_rows(marts, [firm_id], FULL)
    return memo_of({name: part[firm_id] for name, part in parts.items()}, Background.of(marts))


def read_pages(marts: Marts, firm_ids: list[str], detail: Detail) -> list[Row]:
    parts = _read_memo_rows(marts, firm_ids, detail) | _read_further_rows(marts, firm_ids, detail)
    background = Background.of(marts)
    draw = HTML.get_template("memo.html").module.memo  # type: ignore[attr-defined]

    def page(rows: dict[str, list[Row]]) -> Row:
        memo = memo_of(rows, background)
        return {
            "memo": draw(memo),
            "about": memo["about"],
            "filings": list(memo["filings"]),
            "events": [
                [
                    row["event_date"],
                    formats.sentence(row["event"]),
                    formats.sentence(row["description"]),
                    row["url"],
                ]
                for row in rows["events"]
            ],
            "yearly_assets": _series(rows["assets"], "fiscal_year_end", "asset_value", "default_point"),
            "monthly_assets": _series(rows["months"], "as_of_date", "asset_value", "default_point"),
            "scores": [_scores(year, marts.models) for year in rows["scores"]],
        }

    return [page({name: part[firm] for name, part in parts.items()}) for firm in firm_ids]
