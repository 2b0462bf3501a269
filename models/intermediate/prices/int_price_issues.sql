{{ config(enabled=var('redink_enabled', true), materialized='view') }}

with

months as not materialized (
    select
        *,
        not has_total_returns and adjusted_close is null as is_from_closes
    from {{ ref('redink', 'int_matched_months') }}
),

still_months as (
    select
        source_file,
        firm_id,
        month_end
    from months
    where firm_id in (
            select quiet.firm_id from months as quiet
            where quiet.n_zero_returns >= 10 or quiet.monthly_return = 0
        )
    window last_three as (partition by firm_id order by month_end rows 2 preceding)
    qualify n_zero_returns >= 10
        or (max(abs(monthly_return)) over last_three = 0 and count(monthly_return) over last_three = 3)
),

-- A month with no day left has not been matched to a firm, so it goes by the id in its file.
conflicts as (
    select
        source_file,
        firm_id,
        month_end
    from months
    where n_conflicting_days > 0
    union all
    select
        if(price_source = 'own', 'prices', price_source) as source_file,
        security_id as firm_id,
        month_end
    from {{ ref('redink', 'int_month_sums') }}
    where last_price_date is null
),

findings as (
    select
        'warning' as severity,
        'stale_prices' as issue,
        source_file,
        firm_id,
        month_end,
        'The price did not move on ten days or more of the month, or for three months, which understates '
        || 'volatility. Remove prices that were carried forward.' as problem
    from still_months
    union all
    select
        'error' as severity,
        'conflicting_duplicate' as issue,
        source_file,
        firm_id,
        month_end,
        'Days with two different prices were set aside. Keep one row for each firm and date.' as problem
    from conflicts
)

select
    severity,
    issue,
    min(source_file) as source_file,
    firm_id,
    {{ count_and_first('month', 'month_end') }} || problem as detail
from findings
group by severity, issue, firm_id, problem

union all

select
    'info' as severity,
    'split_after_download' as issue,
    downloads.source_file,
    firm_id,
    'The file ends on ' || downloads.download_date || ', so its closes were taken not to be adjusted for the '
    || 'split of ' || min(splits.date)
    || '. If it was downloaded after that, download it again up to the present.' as detail
from (
    select distinct
        firm_id,
        source_file,
        download_date
    from months
    where close_basis = 'split_adjusted'
) as downloads
inner join {{ ref('redink', 'int_known_splits') }} as splits using (firm_id)
where splits.date > downloads.download_date and splits.ratio <> 1
group by downloads.source_file, firm_id, downloads.download_date

union all

select
    'info' as severity,
    'repeated_row' as issue,
    source_file,
    null as firm_id,
    count(*) || ' firm-month(s) have a date more than once. Equal rows count once.' as detail
from months
where n_conflicting_days is not null
group by source_file

union all

select
    'info' as severity,
    'returns_without_dividends' as issue,
    source_file,
    null as firm_id,
    'Returns of ' || count(distinct firm_id) || ' firm(s) come from the close alone, and leave out any '
    || 'dividends.' as detail
from months
where is_from_closes and not coalesce(has_dividends, false)
group by source_file
