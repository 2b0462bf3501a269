{{ config(enabled=var('redink_enabled', true), meta={'rows_from': ['int_matched_months']}) }}

with

-- An SEC firm's value is the one reconciled with its filings, or none: with no `close`, nothing can make
-- another.
months as not materialized (
    select
        months.* replace (
            if(filed.firm_id is null, months.close / coalesce(months.depositary_ratio, 1), null) as close,
            if(filed.firm_id is null, months.market_equity, filed.market_equity) as market_equity
        ),
        if(filed.firm_id is null, months.close, filed.close) as share_price,
        coalesce(months.price_currency, if(filed.firm_id is not null or months.looks_american, 'USD', null))
            as quoted_in,
        coalesce(
            filed.firm_id is null and months.looks_american
            and months.price_currency is null and months.depositary_ratio is null,
            false
        ) as may_be_depositary
    from {{ ref('redink', 'int_mended_months') }} as months
    left join {{ ref('redink', 'int_sec_months') }} as filed using (firm_id, month_end)
    where filed.set_aside_cause is null
),

accounts as (
    select
        firm_id,
        currency,
        if(
            row_number() over (partition by firm_id order by min(period_end), currency) = 1,
            date '1800-01-01',
            {{ nearest_month_end('min(period_end)') }}
        ) as first_month_end
    from {{ ref('redink', 'int_statement_rows') }}
    where currency is not null and set_aside_reason is null
    group by firm_id, currency
),

-- Accounts that name no currency are taken to be in that of the price, though never in pence.
quoted as (
    select
        months.firm_id,
        months.month_end,
        months.last_price_date,
        months.quoted_in,
        months.may_be_depositary,
        coalesce(accounts.currency, ({{ hundredths() }})[months.quoted_in]) as currency
    from months
    asof left join accounts
        on months.firm_id = accounts.firm_id and months.month_end >= accounts.first_month_end
    where months.quoted_in is not null
),

-- Only the user's word on a firm settles whether its quotes are in hundredths.
units as (
    select
        firms.firm_id,
        firms.price_currency is null as is_open,
        bool_or(list_contains(map_values({{ hundredths() }}), accounts.currency)) as has_hundredths
    from {{ ref('redink', 'int_firm_descriptions') }} as firms
    left join accounts on firms.firm_id = accounts.firm_id
    group by all
),

foreign_quotes as (
    select * from quoted
    where quoted_in <> currency
),

conversions as (
    select
        quoted.firm_id,
        quoted.month_end,
        price.rate / statement.rate as factor,
        case
            when factor is null then 'no_exchange_rate'
            -- A foreign firm's American listing is often of depositary shares, each worth several of its own.
            when quoted.may_be_depositary then 'no_depositary_ratio'
        end as fault,
        quoted.quoted_in || ' to ' || quoted.currency as conversion
    from foreign_quotes as quoted
    {{ join_exchange_rate('price', 'quoted.quoted_in', 'quoted.last_price_date') }}
    {{ join_exchange_rate('statement', 'quoted.currency', 'quoted.last_price_date') }}
),

converted as (
    select
        months.*,
        conversions.conversion,
        conversions.fault as conversion_fault,
        if(conversions.fault is null, coalesce(conversions.factor, 1), null) as factor,
        case
            when not units.is_open then null
            when map_contains({{ hundredths() }}, months.quoted_in) then 100
            when list_contains(map_values({{ hundredths() }}), months.quoted_in) then 0.01
            when months.quoted_in is null and units.has_hundredths then 0.01
        end as other_unit_factor
    from months
    left join conversions using (firm_id, month_end)
    left join units using (firm_id)
)

select
    firm_id,
    month_end,
    {{ month_number('month_end') }} as month_number,
    last_price_date,
    cast(n_daily_returns as bigint) as n_daily_returns,
    sum_daily_returns,
    sum_squared_daily_returns,
    monthly_return,
    share_price * factor as share_price,
    close * factor as close,
    split_factor,
    market_equity * factor as market_equity,
    cast(other_unit_factor as double) as other_unit_factor,
    has_false_leap,
    conversion,
    conversion_fault,
    vendor_close,
    close_basis,
    download_date,
    source_file
from converted
