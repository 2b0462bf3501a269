-- Everything that a score reads, hashed by the first month whose scores may read it. No score looks ahead, so
-- those before the first month that differs from the last build's still stand.
-- An input that is added to int_observation_inputs, the features or a fit must be added here.
with

settings as (
    select * from {{ ref('int_settings') }}
),

firms as (
    select * from {{ ref('int_firm_histories') }}
),

observations as (
    select * from {{ ref('int_observations') }}
),

-- The monthly calendar is left out, since its start moves on. It follows from the statements and the date.
firm_years as (
    select
        observations.* exclude (firm_number, statement_id, holds_bankruptcy, is_in_study_period) replace (
            if(observations.is_bankrupt, observations.bankruptcy_date, null) as bankruptcy_date
        ),
        firms.listing_date
    from observations
    inner join firms on observations.firm_number = firms.firm_number
    where observations.calendar not in ('monthly', 'scenario')
),

statements as (
    select
        reports.* exclude (source_file),
        firms.listing_date,
        firms.is_financial,
        firms.has_known_outcomes
    from (
        select * rename (fiscal_year_end as period_end) from {{ ref('int_fundamentals') }}
        union all by name
        select * from {{ ref('int_interim_fundamentals') }}
    ) as reports
    inner join firms on reports.firm_id = firms.firm_id
),

prices as (
    select * exclude (conversion, conversion_fault, vendor_close, close_basis, download_date, source_file)
    from {{ ref('int_price_months') }}
),

days as (
    select * from {{ ref('int_daily_returns') }}
    where {{ fits_daily_assets() }}
),

-- The last digits of a sum depend on the order of its rows.
markets as (
    select
        * replace (
            cast(market_return as float) as market_return, cast(market_value as float) as market_value
        )
    from {{ ref('int_market_months') }}
),

bankruptcy_rates as (
    select
        month_number,
        cast(annual_rate as float) as annual_rate
    from {{ ref('int_annual_rates') }}
),

hashed_rows as (
    select
        0 as month_number,
        hash(is_simulated, is_unrelated_to_training) as version
    from {{ ref('int_dataset') }}
    {% for rows, month in [
        ('firm_years', month_number('as_of_date')),
        ('statements', month_number('coalesce(filing_date, ' ~ nearest_month_end('period_end') ~ ')')),
        ('prices', 'month_number'),
        ('days', month_number('date')),
        ('markets', 'month_number'),
        ('bankruptcy_rates', 'month_number'),
        (ref('int_quarterly_incomes'), month_number('public_date')),
        (ref('int_rates'), month_number('date')),
        (ref('int_price_levels'), '12 * year + 13'),
        (ref('int_bankruptcies'), month_number('bankruptcy_date')),
        ('(select build_as_of_date as date from settings)', month_number('date')),
        ('(select outcomes_through as date from settings)', 'coalesce(' ~ month_number('date') ~ ', 0)'),
    ] %}
    union all
    select
        cast({{ month }} as integer) as month_number,
        {{ row_hash('hashed', loop.index) }} as version
    from {{ rows }} as hashed  -- noqa: AL05
    {% endfor %}
),

months as (
    select
        month_number,
        sum(version) as version
    from hashed_rows
    group by month_number
),

studied as (
    select * from observations
    where is_in_study_period
),

-- The fits and the studies read nothing dated after their last row, but for outcomes.
closed_windows as (
    select sum(version) as version
    from (
        select version from months
        where month_number <= (select {{ month_number('max(studied.as_of_date)') }} from studied)
        union all
        select hash(outcomes_through) as version from settings
        union all
        -- The years to fit. The monthly calendar takes the annual one's fits.
        select distinct hash(replace(calendar, 'monthly', 'annual'), year) as version
        from observations
        where not is_warm_up and calendar != 'scenario'
        union all
        select hash(bankruptcies.firm_id, bankruptcies.bankruptcy_date) as version
        from {{ ref('int_bankruptcies') }} as bankruptcies
        inner join settings on bankruptcies.bankruptcy_date <= settings.outcomes_through
        union all
        select hash(firm_id, sic_code) as version
        from firms
        where firm_id in (select studied.firm_id from studied)
    ) as parts
),

shown_months as (
    select distinct {{ month_number('as_of_date') }} as month_number
    from observations
    where calendar = 'monthly' and not is_warm_up
)

select
    'scores' as scope,
    month_number,
    version,
    false as may_lapse
from months
union all
-- A month that comes into the monthly calendar must be scored, after its months of warm-up. One that
-- leaves it changes no other.
select distinct
    'scores' as scope,
    unnest(generate_series(month_number - {{ warm_up_months() }}, month_number)) as month_number,
    0 as version,
    true as may_lapse
from shown_months
union all
select
    'closed_windows' as scope,
    0 as month_number,
    version,
    false as may_lapse
from closed_windows
union all
select
    'closed_months' as scope,
    0 as month_number,
    version + hash((select min(shown_months.month_number) from shown_months)) as version,
    false as may_lapse
from closed_windows
