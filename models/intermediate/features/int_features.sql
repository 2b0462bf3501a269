{{ config(enabled=var('redink_enabled', true)) }}

{% set features = seed_rows('features') | map(attribute='feature') | list %}
{% set lags = range(setting('shumway_carry_years') + 1) %}

-- The linter compiles this with no seed rows, and then misreads the loops' indents and commas.
-- noqa: disable=LT02,LT09,CV03
with

-- With the filters on both sides of the join, DuckDB holds the narrow one in memory.
features as not materialized (
    select *
    from {{ ref('redink', 'int_card_features') }}
    left join {{ ref('redink', 'int_modelled_features') }} using (observation_id, calendar, is_warm_up)
),

shumway_years as materialized (
    select
        {%- for feature in features %}
        {{ as_name(feature) }},
        {%- endfor %}
        observation_id,
        firm_number,
        year,
        as_of_date,
        statement_month
    from features
    where calendar = 'shumway'
)

select
    observation_id,
    {%- for feature in features %}
    {{ as_name(feature) }},
    {%- endfor %}
from features
where calendar != 'shumway' and not is_warm_up

union all

-- Shumway (2001), section 4.2: a missing value is carried from earlier years. The calendar has already
-- carried statements, so a year whose statement would now be too old gives nothing.
select
    back_0.observation_id,
    {%- for feature in features %}
    coalesce({% for lag in lags %}back_{{ lag }}.{{ as_name(feature) }}{{ ', ' if not loop.last }}{% endfor %}),
    {%- endfor %}
from shumway_years as back_0
{%- for lag in lags[1:] %}
left join shumway_years as back_{{ lag }}
    on back_0.firm_number = back_{{ lag }}.firm_number and back_0.year - {{ lag }} = back_{{ lag }}.year
        and coalesce(date_diff('month', back_{{ lag }}.statement_month, back_0.as_of_date), 0)
        <= {{ shumway_statement_months() }}
{%- endfor %}
