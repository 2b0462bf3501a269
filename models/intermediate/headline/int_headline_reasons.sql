{{ config(enabled=var('redink_enabled', true)) }}

{% set features, in_cards = seed_rows('headline_features'), card_features() %}

with

-- A firm under 0.1% needs no explaining.
explained as (
    select
        blends.observation_id,
        blends.own_share
    from {{ ref('redink', 'int_headline_blends') }} as blends
    left join {{ ref('redink', 'int_base_rate_shifts') }} as shifts on blends.as_of_date = shifts.as_of_date
    where blends.log_odds + coalesce(shifts.base_rate_shift, 0) >= ln(0.001 / 0.999)
),

-- A theme is one reason. Its features' points give its weight, and the first of them whose value an analyst would
-- call weak gives its words. Lists of plain numbers unnest far faster than one of structs.
{% set themes = features | groupby('theme') %}
{% set worded = features | selectattr('wording') | map(attribute='feature') | sort(case_sensitive=true) %}
themes as (
    select
        explained.observation_id,
        unnest([
            {% for theme, members in themes %}
            0
            {% for member in members if not member.is_only_wording %}
            {% if member.feature in in_cards %}
            + (1 - explained.own_share) * coalesce(cards.{{ as_name(member.feature) }}, 0)
            {% endif %}
            + explained.own_share * coalesce(own.{{ as_name(member.feature) }}, 0)
            {% endfor %},
            {% endfor %}
        ]) as points,
        unnest([
            {% for theme, members in themes %}
            case
                {% set members = members | selectattr('wording') | list %}
                {% for member in members | selectattr('wording_order') | sort(attribute='wording_order')
                    + members | rejectattr('wording_order') | list %}
                when {{ member.direction | int }} * ratios.{{ as_name(member.feature) }}
                    > {{ as_double(-1e300 if member.adverse_beyond is none else member.direction * member.adverse_beyond) }}
                    then {{ worded.index(member.feature) + 1 }}
                {% endfor %}
                when false then 0
            end,
            {% endfor %}
        ]) as place,
        [{% for feature in worded %}ratios.{{ as_name(feature) }}, {% endfor %}] as ratios
    from explained
    inner join {{ ref('redink', 'int_best_cards') }} as cards on explained.observation_id = cards.observation_id
    inner join {{ ref('redink', 'int_headline_values') }} as ratios on explained.observation_id = ratios.observation_id
    left join {{ ref('redink', 'int_redink_scores') }} as own on explained.observation_id = own.observation_id
),

-- What raises the odds by less than a fifth is no reason.
weighty as (
    select
        observation_id,
        round(points, 6) as contribution,
        [{% for feature in worded %}{{ as_text(feature) }}, {% endfor %}][place] as feature,
        ratios[place] as value
    from themes
    where place is not null and round(points, 6) >= ln(1.2)
),

ranked as (
    select
        *,
        cast(row_number() over (partition by observation_id order by contribution desc, feature asc) as integer) as rank
    from weighty
    qualify rank <= 3
),

reasons as (
    select
        ranked.*,
        features.theme,
        ranked.value < 0 and features.negative_wording is not null as is_worded_as_negative,
        if(is_worded_as_negative, -ranked.value, ranked.value) as worded,
        replace(
            if(is_worded_as_negative, features.negative_wording, features.wording),
            '{}',
            {{ worded_value('worded', 'features.value_format') }}
        ) as reason
    from ranked
    inner join {{ ref('redink', 'headline_features') }} as features on ranked.feature = features.feature
)

select * exclude (is_worded_as_negative, worded) from reasons
