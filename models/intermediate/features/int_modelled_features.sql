{{ config(enabled=var('redink_enabled', true)) }}

-- A table, since DuckDB would push a reader's filters into these joins, and then could not spill them to disk.
with

structural as (
    select
        observation_id,
        max(if(model_id = 'naive_dd', probability, null)) as naive_probability,
        max(if(model_id = 'bsm_risk_neutral', distance_to_default, null)) as distance_to_default
    from {{ ref('redink', 'int_bsm_estimates') }}
    where model_id in ('naive_dd', 'bsm_risk_neutral')
    group by observation_id
),

forecasts as (
    select * from {{ ref('redink', 'int_earnings_forecasts') }}
),

-- `max(if(..))` takes half the time of a filtered aggregate.
earnings as (
    select
        observation_id,
        max(if(earnings_model_id = 'ri', pnbe, null)) as pnbe,
        max(if(earnings_model_id = 'ri', forecast, null)) as earnings_forecast,
        {{ flag('earnings_forecast < 0') }} as has_negative_forecast,
        max(if(earnings_model_id = 'ri' and forecast is not null, book_equity, null)) as scaled_book_equity,
        max(if(earnings_model_id = 'ri', 1 / deviation, null)) as inverse_forecast_deviation,
        {% for other in ['ep', 'hvz', 'ri_levels', 'ep_levels'] %}
        max(if(earnings_model_id = '{{ other }}', pnbe, null)) as pnbe_{{ other }},
        max(if(earnings_model_id = '{{ other }}', {{ flag('forecast < 0') }}, null))
            as has_negative_forecast_{{ other }},
        {% endfor %}
        max(if(earnings_model_id = 'ri', distance, null)) as pnbe_distance,
        max(if(earnings_model_id = 'ri_2y', distance, null)) as pnbe_2y_distance,
        max(if(earnings_model_id = 'ri_3y', distance, null)) as pnbe_3y_distance
    from forecasts
    group by observation_id
)

select
    observations.calendar,
    observations.is_warm_up,
    observations.firm_number,
    observations.year,
    observations.as_of_date,
    {{ nearest_month_end('observations.period_end') }} as statement_month,
    observation_id,
    earnings.* exclude (observation_id),
    incomes.* exclude (observation_id),
    structural.* exclude (observation_id)
from {{ ref('redink', 'int_observations') }} as observations
left join earnings using (observation_id)
left join {{ ref('redink', 'int_average_incomes') }} as incomes using (observation_id)
left join structural using (observation_id)
