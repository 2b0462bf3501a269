{{ config(enabled=var('redink_enabled', true), materialized='view') }}

with

prices as not materialized (
    select
        firm_id,
        month_number,
        market_equity,
        close * split_factor as level
    from {{ ref('redink', 'int_price_months') }}
),

observations as (
    select
        observations.observation_id,
        observations.firm_id,
        observations.as_of_date,
        {{ month_number('observations.market_month') }} as market_month_number,
        {{ month_number(nearest_month_end('observations.period_end')) }} as statement_month_number,
        inputs.market_equity,
        inputs.total_liabilities,
        inputs.net_income,
        latest.market_equity as latest_equity,
        latest.level as latest_level
    from {{ ref('redink', 'int_observations') }} as observations
    inner join {{ ref('redink', 'int_observation_inputs') }} as inputs
        on observations.observation_id = inputs.observation_id
    left join prices as latest
        on observations.firm_id = latest.firm_id
            and {{ month_number('observations.market_month') }} = latest.month_number
    where inputs.market_equity > 0 and inputs.net_income is not null and observations.calendar != 'scenario'
        and not observations.is_warm_up
),

incomes as (
    select
        *,
        {{ month_number(nearest_month_end('period_end')) }} as month_number
    from {{ ref('redink', 'int_quarterly_incomes') }}
    where net_income is not null
    qualify row_number() over (partition by firm_id, month_number order by public_date, period_end) = 1
),

-- Each quarter's income is set against the market value of as many months ago.
quarters as (
    select
        observations.observation_id,
        lags.months,
        coalesce(earlier.market_equity / observations.latest_equity, earlier.level / observations.latest_level, 1)
        * observations.market_equity as equity_then,
        coalesce(
            {{ ratio(
                'incomes.net_income',
                'equity_then + coalesce(incomes.total_liabilities, observations.total_liabilities)'
            ) }},
            {{ ratio(
                'observations.net_income / 4', 'observations.market_equity + observations.total_liabilities'
            ) }}
        ) as income_to_market_assets
    from observations
    cross join (values (0), (3), (6), (9)) as lags (months)
    left join incomes
        on observations.firm_id = incomes.firm_id
            and observations.statement_month_number - lags.months = incomes.month_number
            and observations.as_of_date >= incomes.public_date
    left join prices as earlier
        on observations.firm_id = earlier.firm_id
            and observations.market_month_number - lags.months = earlier.month_number
),

-- Campbell, Hilscher and Szilagyi (2008), NIMTAAVG
averages as (
    select
        observation_id,
        weighted_avg({{ clip('income_to_market_assets', -0.069, 0.028) }}, {{ campbell_weight('months') }})
            as average_income_to_market_assets
    from quarters
    group by observation_id
)

select * from averages
