{{ config(enabled=var('redink_enabled', true)) }}

{% set columns = {
    'score': ['altman_z', 'altman_z_private', 'altman_z_nonmanufacturing', 'ohlson_o', 'pnbe'],
    'probability': [
        'ohlson_o', 'zmijewski', 'shumway', 'bsm', 'naive_dd', 'redink_scorecard', 'redink_scorecard_private',
        'redink_market'
    ],
} %}

with

scores as (
    select
        {% for measure, model_ids in columns.items() %}
        {% for model_id in model_ids %}
        max(if(model_id = '{{ model_id }}', {{ measure }}, null))
            as {{ model_id ~ ('_probability' if measure == 'probability' else '') }},
        {% endfor %}
        {% endfor %}
        firm_id,
        fiscal_year_end
    from {{ ref('redink', 'fct_scores') }}
    where model_id in ('{{ (columns.score + columns.probability) | join("', '") }}')  -- noqa: LT05
    group by firm_id, fiscal_year_end
),

wide as (
    select
        headline.firm_id,
        firms.name,
        firms.ticker,
        firms.industry,
        headline.fiscal_year_end,
        headline.as_of_date,
        headline.model_id,
        headline.probability,
        headline.grade,
        scores.* exclude (firm_id, fiscal_year_end),
        headline.is_bankrupt
    from {{ ref('redink', 'fct_probabilities') }} as headline
    inner join {{ ref('redink', 'dim_firms') }} as firms on headline.firm_id = firms.firm_id
    left join scores
        on headline.firm_id = scores.firm_id and headline.fiscal_year_end = scores.fiscal_year_end
)

select * from wide
