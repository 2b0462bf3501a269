{{ config(enabled=var('redink_enabled', true), materialized='view') }}

-- No worsening may improve a ratio that a card reads. So each sets what helps a firm (assets, cash, earnings, market
-- value) against what hurts it (liabilities, losses, interest), and never one of a kind against another.
with

-- A blank is derived from what is there, or takes a usual share: see "Blank items" in docs/model_card.md.
usual as (
    select
        *,
        coalesce(interest_expense, 0.03 * total_liabilities) as usual_interest,
        coalesce(ebit, net_income + 0.015 * total_assets) as usual_ebit,
        coalesce(depreciation, 0.04 * total_assets) as usual_depreciation,
        {{ clip('current_assets - coalesce(inventory, 0) - coalesce(receivables, 0)', 0, 'null') }} as unitemised,
        -- The measures that are shown beside the probability take nothing as usual.
        coalesce(cash, current_assets - inventory - receivables) as shown_cash,
        coalesce(operating_cash_flow, net_income + depreciation) as shown_cash_flow
    from {{ ref('redink', 'int_market_features') }}
),

derived as (
    select
        *,
        coalesce(net_income, ebit - usual_interest) as usual_net_income,
        coalesce(operating_cash_flow, usual_ebit + usual_depreciation - usual_interest) as cash_flow,
        case
            when current_assets is null then cash
            when inventory is not null and receivables is not null then unitemised
            when cash is not null then cash + 0.2 * greatest(unitemised - cash, 0)
            else 0.3 * unitemised
        end as liquid
    from usual
),

amounts as (
    select
        *,
        coalesce(current_assets - inventory, liquid + receivables, 0.4 * liquid + 0.6 * current_assets) as quick,
        {{ clip('cash_flow', 0, 'null') }} as inflow,
        {{ clip('-cash_flow', 0, 'null') }} as burn
    from derived
),

features as (
    select
        *,
        {{ gain_or_loss('usual_net_income') }} as scaled_net_income,
        {{ gain_or_loss('prior_net_income', 'prior_total_liabilities', 'prior_total_assets') }}
            as scaled_prior_net_income,
        {{ gain_or_loss('retained_earnings') }} as scaled_retained_earnings,
        {{ gain_or_loss('cash_flow') }} as scaled_cash_flow,
        {{ gain_or_loss('quick + cash_flow - current_liabilities') }} as scaled_surplus,
        {{ cover('quick + inflow', 'current_liabilities + burn') }} as sources_to_uses,
        {{ cover('liquid + inflow', 'total_liabilities + burn') }} as cash_sources_to_liabilities,
        {{ cover('sales', 'total_liabilities') }} as sales_to_liabilities,
        {{ cover('usual_ebit', 'usual_interest', 20) }} as estimated_interest_cover,
        if(burn = 0 and liquid is not null, 36, {{ cover('12 * liquid', 'burn', 36) }}) as estimated_months_of_cash,
        {{ clip(
            ratio('total_liabilities', 'total_assets') ~ ' - ' ~ ratio('prior_total_liabilities', 'prior_total_assets'),
            0,
            'null'
        ) }} as leverage_rise,
        {{ ratio(clip('current_liabilities - prior_current_liabilities', 0, 'null'), 'total_assets') }}
            as current_liabilities_rise,
        {{ ratio(clip('-usual_net_income', 0, 'null'), 'market_equity') }} as loss_to_market_equity,
        {{ ratio('current_liabilities', 'market_equity') }} as current_liabilities_to_market_equity,
        {{ safe_ln(clip('total_liabilities * usd_per_unit', 1, 'null')) }} as log_liabilities_usd,

        -- Debt service
        {{ ratio('ebit', 'interest_expense') }} as interest_cover,
        {{ ratio('shown_cash + shown_cash_flow', 'short_term_debt') }} as debt_due_cover,
        {{ ratio('12 * ' ~ clip('shown_cash', 0, 'null'), '-shown_cash_flow') }} as months_of_cash
    from amounts
)

select * from features
