{{ config(enabled=var('redink_enabled', true), materialized='view') }}

with

forecasts as (
    select * from {{ ref('redink', 'int_earnings_forecasts') }}
),

-- `max(if(..))` takes half the time of a filtered aggregate.
features as (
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

select * from features
