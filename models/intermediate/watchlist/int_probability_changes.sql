{{ config(enabled=var('redink_enabled', true)) }}

with

months as (
    select
        months.*,
        ln(months.probability / (1 - months.probability)) as log_odds,
        blends.card_id,
        blends.card_log_odds,
        blends.own_card_id,
        blends.own_log_odds,
        blends.own_share,
        inputs.total_liabilities
    from {{ ref('redink', 'int_watchlist_months') }} as months
    inner join {{ ref('redink', 'int_headline_blends') }} as blends on months.observation_id = blends.observation_id
    inner join {{ ref('redink', 'int_observation_inputs') }} as inputs on months.observation_id = inputs.observation_id
    where months.probability is not null
),

wanted as (
    select
        observation_id,
        unnest([observation_id_1m_ago, observation_id_12m_ago]) as compared_id
    from months
    where is_latest
    union
    select
        observation_id,
        compared_id
    from {{ ref('redink', 'int_watchlist_moves') }}
),

-- The firm's own move is what the earlier date's model shows. Across a refit, the card stands in for the fit on the
-- user's history. All else is the model's.
pairs as (
    select
        wanted.*,
        new.log_odds - old.log_odds as whole_move,
        new.card_id = old.card_id as has_same_card,
        (new.period_end, new.statement_public_date) = (old.period_end, old.statement_public_date) as has_same_accounts,
        if(year(new.as_of_date) = year(old.as_of_date) and new.own_card_id = old.own_card_id, old.own_share, 0)
        * {{ flag('new.own_log_odds is not null') }} as own_weight,
        (1 - own_weight) * (new.card_log_odds - old.card_log_odds)
        + coalesce(own_weight * (new.own_log_odds - old.own_log_odds), 0) as firm_move,
        old.market_equity / nullif(new.market_equity, 0) as equity_factor,
        (old.market_equity + old.total_liabilities) / (new.market_equity + old.total_liabilities) as assets_factor
    from wanted
    inner join months as new on wanted.observation_id = new.observation_id
    inner join months as old on wanted.compared_id = old.observation_id
),

ends as (
    select
        *,
        unnest([observation_id, compared_id]) as end_id,
        unnest([1, -1]) as sign
    from pairs
),

-- Of two cards, only a ratio that both read and that has changed can be compared.
drivers as (
    select
        ends.observation_id,
        ends.compared_id,
        terms.feature,
        max(if(ends.sign = -1, terms.value, null)) as value_before,
        max(if(ends.sign = 1, terms.value, null)) as value_after,
        sum(ends.sign * terms.points * if(terms.part = 'own', ends.own_weight, 1 - ends.own_weight)) as points
    from ends
    inner join {{ ref('redink', 'int_headline_contributions') }} as terms on ends.end_id = terms.observation_id
    group by ends.observation_id, ends.compared_id, ends.has_same_card, terms.feature
    having abs(sum(ends.sign * terms.points * if(terms.part = 'own', ends.own_weight, 1 - ends.own_weight))) > 1e-9
        and (ends.has_same_card or (value_before != value_after and sum(ends.sign) = 0))
),

-- A ratio of an amount to the market value is split by what the market value alone would have done to it.
split as (
    select
        drivers.*,
        pairs.has_same_accounts,
        coalesce(catalogue.label, features.theme) as label,
        if(features.value_format in ('number', 'log_dollars'), features.value_format, 'percent') as value_format,
        case
            when drivers.feature like '%to_market_equity' then pairs.equity_factor
            when drivers.feature like '%to_market_assets' then pairs.assets_factor
        end as factor,
        case
            when not features.needs_market_value or drivers.feature = 'log_liabilities_usd' then 0
            when pairs.has_same_accounts or factor is null then 1
            else coalesce({{ clip(
                'drivers.value_before * (factor - 1) / nullif(drivers.value_after - drivers.value_before, 0)', 0, 1
            ) }}, 0)
        end as market_share,
        -- What rounding or the tempering of high scores leaves is spread over the drivers.
        case
            when not pairs.has_same_card then 0
            when abs(pairs.whole_move - pairs.firm_move) < 1e-6 then pairs.whole_move - sum(drivers.points) over pair
            else pairs.firm_move - sum(drivers.points) over pair
        end as leftover,
        drivers.points + leftover * abs(drivers.points) / sum(abs(drivers.points)) over pair as driver_move
    from drivers
    inner join pairs on drivers.observation_id = pairs.observation_id and drivers.compared_id = pairs.compared_id
    inner join {{ ref('redink', 'headline_features') }} as features on drivers.feature = features.feature
    left join {{ ref('redink', 'features') }} as catalogue on drivers.feature = catalogue.feature
    window pair as (partition by drivers.observation_id, drivers.compared_id)
),

changes as (
    select
        observation_id,
        compared_id,
        -- The same accounts move only with the price index or a forecast.
        unnest(['market', if(has_same_accounts, 'model', 'accounts')]) as source,
        feature as driver,
        label as driver_label,
        value_before,
        value_after,
        value_format,
        unnest([market_share * driver_move, (1 - market_share) * driver_move]) as log_odds_change
    from split
    union all by name
    select
        pairs.observation_id,
        pairs.compared_id,
        'model' as source,
        'model' as driver,
        if(pairs.has_same_card, 'The level, or the fit on your history', 'Another card') as driver_label,
        pairs.whole_move - coalesce(sum(split.driver_move), 0) as log_odds_change
    from pairs
    left join split on pairs.observation_id = split.observation_id and pairs.compared_id = split.compared_id
    group by pairs.observation_id, pairs.compared_id, pairs.has_same_card, pairs.whole_move
)

select
    * exclude (value_format),
    {{ worded_value('value_before', 'value_format') }} as text_before,
    {{ worded_value('value_after', 'value_format') }} as text_after
from changes
where abs(log_odds_change) > 1e-13
