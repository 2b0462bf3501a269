{{ config(enabled=var('redink_enabled', true)) }}

with

observations as (
    select
        observations.*,
        observations.as_of_date = settings.build_as_of_date as is_latest,
        -- A filing with no accounts does not move the build's date, so the latest rows see newer ones too.
        if(is_latest, date '9999-12-31', observations.as_of_date) as filings_known_through
    from {{ ref('redink', 'int_observations') }} as observations
    cross join {{ ref('redink', 'int_settings') }} as settings
    where observations.calendar = 'monthly' and not observations.is_warm_up
),

bsm as (
    select * from {{ ref('redink', 'int_bsm_estimates') }}
    where model_id = 'bsm'
),

prices as (
    select * from {{ ref('redink', 'int_price_months') }}
    where firm_id in (select observations.firm_id from observations)
),

listed_reports as (
    select distinct
        firm_id,
        filing_date,
        max({{ nearest_month_end('period_end') }}) over (partition by firm_id order by filing_date)
            as period_end
    from {{ ref('redink', 'int_listed_reports') }}
),

-- An as-of join sorts its rows, so it gets narrow ones.
news as materialized (
    select
        observations.observation_id,
        prices.last_price_date,
        prices.n_daily_returns,
        listed_reports.period_end as listed_period_end
    from observations
    asof left join prices
        on observations.firm_id = prices.firm_id and observations.as_of_date >= prices.last_price_date
    asof left join listed_reports
        on observations.firm_id = listed_reports.firm_id
            and observations.filings_known_through >= listed_reports.filing_date
),

months as (
    select
        observations.observation_id,
        observations.firm_id,
        observations.as_of_date,
        observations.is_latest,
        observations.filings_known_through,
        {{ month_number('observations.as_of_date') }} as month_number,
        {{ month_number(nearest_month_end('observations.as_of_date')) }} as nearest_month_number,
        observations.period_end,
        statements.statement_type,
        statements.public_date as statement_public_date,
        {{ forecast_unless_filed('headline', 'spells.bankruptcy_date') }},
        headline.is_in_sample,
        market_equity.market_equity,
        bsm.asset_value,
        bsm.default_point,
        bsm.distance_to_default,
        news.last_price_date,
        cast(observations.as_of_date - news.last_price_date as integer) as price_age_days,
        -- Monthly prices are a month apart when nothing is wrong.
        price_age_days > {{ setting('stale_price_days') }} + if(news.n_daily_returns > 0, 0, 31)
            as has_old_price,
        -- The SEC lists a report before its figures can be read. The next one's deadline then counts.
        coalesce(news.listed_period_end > statements.statement_month, false) as has_unread_report,
        case
            when has_unread_report
                then {{ add_months('news.listed_period_end', 'deadlines.months_to_next') }}
            else deadlines.next_period_end
        end as expected_period_end,
        if(has_unread_report, {{ setting('annual_lag_months') }}, deadlines.lag_months) as months_to_file,
        {{ add_months('expected_period_end', 'months_to_file') }}
        + {{ setting('filing_grace_days') }} as due_date,
        observations.as_of_date > due_date as is_filing_overdue
    from observations
    inner join {{ ref('redink', 'int_statements') }} as statements
        on observations.statement_id = statements.statement_id
    inner join {{ ref('redink', 'int_filing_deadlines') }} as deadlines
        on observations.statement_id = deadlines.statement_id
    left join {{ ref('redink', 'int_headline') }} as headline on observations.observation_id = headline.observation_id
    left join {{ ref('redink', 'int_market_equity') }} as market_equity
        on observations.observation_id = market_equity.observation_id
    left join bsm on observations.observation_id = bsm.observation_id
    left join {{ ref('redink', 'int_bankruptcy_spells') }} as spells
        on observations.firm_id = spells.firm_id
            and observations.as_of_date >= spells.bankruptcy_date
            and observations.as_of_date < coalesce(spells.emerged_date, date '9999-12-31')
    left join news on observations.observation_id = news.observation_id
),

earlier as materialized (
    select
        firm_id,
        month_number,
        observation_id,
        probability,
        grade
    from months
),

-- "A month ago" is the month end nearest to that day, or each change would vanish on the first of a month.
compared as (
    select
        months.*,
        nullif(concat_ws(
            '; ',
            if(months.is_filing_overdue, 'no statement for ' || months.expected_period_end || ' yet', null),
            if(months.has_old_price, 'the last price is ' || months.price_age_days || ' days old', null)
        ), '') as stale_reason,
        stale_reason is not null as is_stale,
        greatest(months.statement_public_date, months.last_price_date) as news_date,
        month_ago.observation_id as observation_id_1m_ago,
        month_ago.probability as probability_1m_ago,
        year_ago.observation_id as observation_id_12m_ago,
        year_ago.probability as probability_12m_ago,
        year_ago.grade as grade_12m_ago
    from months
    left join earlier as month_ago
        on months.firm_id = month_ago.firm_id and months.nearest_month_number - 1 = month_ago.month_number
    left join earlier as year_ago
        on months.firm_id = year_ago.firm_id and months.nearest_month_number - 12 = year_ago.month_number
)

select * from compared
