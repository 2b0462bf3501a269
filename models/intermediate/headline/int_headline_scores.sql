{{ config(enabled=var('redink_enabled', true), materialized='view') }}

with

inputs as (
    select * from {{ ref('redink', 'int_headline_inputs') }}
),

scores as (
    select
        inputs.observation_id,
        shipped.model_id,
        cards.log_odds,
        coalesce(inputs.unscored_reason, if(cards.log_odds is null, 'no market value of equity', null))
            as unscored_reason,
        {{ is_in_scorecards_sample('inputs', 'shipped') }} as is_in_sample
    from inputs
    cross join {{ ref('redink', 'scorecards') }} as shipped
    left join {{ ref('redink', 'int_card_scores') }} as cards
        on inputs.observation_id = cards.observation_id and shipped.model_id = cards.model_id
    union all
    select
        inputs.observation_id,
        'redink_market' as model_id,
        if(cards.model_id = 'redink_market', cards.log_odds, null) as log_odds,
        coalesce(inputs.unscored_reason, case
            when not cards.needs_market_value then 'no market value of equity'
            when cards.model_id != 'redink_market' then 'too few recent share prices that moved'
        end) as unscored_reason,
        coalesce(cards.is_in_sample, false) as is_in_sample
    from inputs
    left join {{ ref('redink', 'int_best_cards') }} as cards on inputs.observation_id = cards.observation_id
    union all
    select
        inputs.observation_id,
        'redink' as model_id,
        own.log_odds,
        coalesce(inputs.unscored_reason, own.no_fit_reason, if(
            own.log_odds is null,
            'no fit: fewer than ' || greatest({{ setting('min_bankruptcies_to_fit') }}, 1) || ' bankruptcies',
            null
        )) as unscored_reason,
        false as is_in_sample
    from inputs
    left join {{ ref('redink', 'int_redink_scores') }} as own on inputs.observation_id = own.observation_id
)

select
    * exclude (log_odds),
    round(log_odds, 9) as risk_score
from scores
