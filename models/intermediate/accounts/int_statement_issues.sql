{{ config(enabled=var('redink_enabled', true), materialized='view') }}

with

statements as not materialized (
    select
        *,
        set_aside_reason like 'no twelve%' or (set_aside_reason is not null and report_id is not null and not is_annual)
            as is_quarter_unused
    from {{ ref('redink', 'int_statement_rows') }}
),

periods as not materialized (
    select
        statements.firm_id,
        statements.period_end,
        statements.source_file,
        statements.report_id,
        statements.is_annual,
        statements.is_from_quarters,
        statements.net_income,
        statements.set_aside_reason,
        derived.* like '%formula',
        years.ways[years.net_income_way].method as net_income_method
    from statements
    inner join {{ ref('redink', 'int_derived_statements') }} as derived using (reported_id)
    inner join {{ ref('redink', 'int_twelve_months') }} as years using (reported_id)
),

-- The SEC's filers leave many totals out, and fct_statement_provenance has each formula.
formulas as (
    select distinct
        source_file,
        replace(item, '_formula', '') as item,
        formula
    from periods
    unpivot (formula for item in (columns('_formula$')))
    where report_id is null and contains(formula, ' ')
),

usable as not materialized (
    select * from statements
    where set_aside_reason is null and report_id is null
),

with_currencies as (
    select
        *,
        currency <> lag(currency) over by_date as changes_currency
    from usable
    where firm_id in (
            select own.firm_id from usable as own
            group by own.firm_id
            having min(own.currency) <> max(own.currency)
        )
    window by_date as (partition by firm_id order by period_end, public_date, is_annual)
),

-- Whole amounts this small are rare, and those in millions nearly always are. A listed firm is larger still,
-- unless its share count shows that the file counts in ones.
firm_sizes as (
    select
        usable.source_file,
        max(usable.total_assets) as total_assets,
        max(usable.total_assets * usable.usd_per_unit) < if(
            bool_or(usable.market_equity is not null or firms.ticker is not null)
            and coalesce(max(usable.shares_outstanding) < 1e5, true),
            1e6,
            1e5
        ) as is_small
    from usable
    inner join {{ ref('redink', 'int_firm_descriptions') }} as firms using (firm_id)
    where not usable.is_unit_stated
    group by usable.source_file, firm_id
),

small_files as (
    select
        source_file,
        median(total_assets) as total_assets
    from firm_sizes
    group by source_file
    having 2 * count_if(is_small) > count(*)
),

unsummed as (
    select
        min(source_file) as source_file,
        firm_id
    from statements
    group by firm_id
    having
        bool_or(is_from_quarters) and not bool_or(is_annual and not is_from_quarters)
        and (not bool_or(is_annual) or (count(net_income) = 0 and bool_or(set_aside_reason like 'no twelve%')))
),

estimated as (
    select firm_id from periods
    where set_aside_reason is null
    group by firm_id
    having arg_max_null(net_income_method, period_end) = 'estimated'
),

findings as (
    select
        'error' as severity,
        case
            when is_misdated then 'impossible_date'
            when set_aside_reason like 'conflicting%' then 'conflicting_duplicate'
            else 'statement_set_aside'
        end as issue,
        source_file,
        firm_id,
        period_end,
        'Set aside: ' || set_aside_reason || '. Correct or remove the row.' as problem
    from statements
    where set_aside_reason is not null and (is_first_filed or report_id is null) and not is_quarter_unused
    {%- for rows, severity, issue, condition, problem in [
        ('statements', 'info', 'quarter_set_aside', 'is_quarter_unused',
            'A part of a year has no balance sheet, or no year before it, and was not used.'),
        ('periods', 'warning', 'flows_annualised',
            "net_income_method = 'annualised' and is_annual and set_aside_reason is null",
            'The fiscal year is not of twelve months, so its flows were scaled to twelve months.'),
        ('statements', 'info', 'repeated_row', 'n_copies > 1', 'The same row is there more than once, and counts once.'),
        ('statements', 'info', 'statement_in_two_sources', 'replaces_another_source and report_id is null',
            'Another kind of file has the same period. This one was used.'),
        ('statements', 'warning', 'filed_before_period_end', 'was_filed_too_early and not is_misdated',
            'The filing date is before the period ends, and was not used. Correct it.'),
        ('statements', 'error', 'negative_market_value', 'had_negative_market_value',
            'A negative share count or market value was not used. Correct it.'),
        ('with_currencies', 'warning', 'mixed_currencies', 'changes_currency',
            'It is in another currency than the statement before, so the two are not compared. Convert one.'),
    ] %}
    union all
    select
        '{{ severity }}' as severity,
        '{{ issue }}' as issue,
        source_file,
        firm_id,
        period_end,
        '{{ problem }}' as problem
    from {{ rows }}
    where {{ condition }}
    {%- endfor %}
)

select
    severity,
    issue,
    source_file,
    firm_id,
    {{ count_and_first('statement', 'period_end') }} || problem as detail
from findings
group by severity, issue, source_file, firm_id, problem

union all

select
    'warning' as severity,
    'amounts_too_small' as issue,
    if(count(*) = 1, min(source_file), null) as source_file,
    null as firm_id,
    format('Total assets are typically {:,.0f}', median(total_assets))
    || if(count(*) = 1, '', ' in ' || count(*) || ' files, such as ' || min(source_file))
    || ', which is very little for whole currency units, and no unit is stated. A wrong unit gives '
    || 'a wrong probability. Say which it is with `--unit millions` (or thousands, or 1), or with '
    || '`amount_unit: millions` in dataset.yml.' as detail
from small_files
having count(*) > 0

union all

select
    'warning' as severity,
    'too_few_quarters' as issue,
    source_file,
    firm_id,
    'Its quarters make no whole year: that takes four in a row, and a balance sheet at the '
    || 'fiscal year end. Add the quarters that are missing, or the annual statements.' as detail
from unsummed

union all

select
    'info' as severity,
    if(formula = '- ' || item, 'sign_reversed', 'item_derived') as issue,
    source_file,
    null as firm_id,
    if(formula = '- ' || item, 'The sign of `' || item || '` was reversed.', '`' || item || '` is ' || formula || '.')
        as detail
from formulas

union all

select
    'warning' as severity,
    'flows_estimated' as issue,
    null as source_file,
    if(count(*) = 1, min(firm_id), null) as firm_id,
    if(count(*) = 1, 'Its', 'For ' || count(*) || ' firms, such as ' || min(firm_id) || ', the')
    || ' latest twelve months are partly an estimate: the months since the last year, and the rest at that year''s'
    || ' rate. That misleads for a seasonal firm. Add the same months of the year before.' as detail
from estimated
having count(*) > 0

union all

select
    if(has_exchange_rate, 'info', 'warning') as severity,
    if(has_exchange_rate, 'not_in_dollars', 'no_exchange_rate') as issue,
    null as source_file,
    null as firm_id,
    count(distinct firm_id) || ' firm(s) report in ' || currency || if(
        has_exchange_rate,
        format(
            '. Amounts stay in it, and sizes are converted to US dollars, lately at {:.4g}.',
            arg_max(usd_per_unit, period_end)
        ),
        ', for which there is no rate by '
        || min(period_end)
        || '. Their sizes were taken as US dollars, so the '
        || 'probabilities are off. Add `exchange_rates` (date, currency, dollars_per_unit) with a rate of '
        || 'that day or before.'
    ) as detail
from statements
where currency <> 'USD'
group by currency, has_exchange_rate
