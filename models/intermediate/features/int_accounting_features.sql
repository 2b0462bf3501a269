{{ config(enabled=var('redink_enabled', true), materialized='view') }}

with

inputs as (
    select
        *,
        total_assets * usd_per_unit as assets_in_dollars,
        -- The papers' sizes are in dollars, whatever the currency of the accounts.
        1e6 / usd_per_unit as million
    from {{ ref('redink', 'int_observation_inputs') }}
),

features as (
    select
        *,

        -- Altman (1968, 1983)
        {{ ratio('working_capital', 'total_assets') }} as working_capital_to_assets,
        {{ ratio('retained_earnings', 'total_assets') }} as retained_earnings_to_assets,
        {{ ratio('ebit', 'total_assets') }} as ebit_to_assets,
        {{ ratio('market_equity', 'total_liabilities') }} as market_equity_to_liabilities,
        {{ ratio('book_equity', 'total_liabilities') }} as book_equity_to_liabilities,
        {{ ratio('sales', 'total_assets') }} as sales_to_assets,

        -- Ohlson (1980), model 1. Assets are in whole dollars: millions would add 5.6 to O.
        {{ safe_ln('assets_in_dollars / price_level') }} as ohlson_size,
        {{ ratio('total_liabilities', 'total_assets') }} as liabilities_to_assets,
        {{ ratio('current_liabilities', 'current_assets') }} as current_liabilities_to_current_assets,
        {{ ratio('net_income', 'total_assets') }} as net_income_to_assets,
        {{ ratio('funds_from_operations', 'total_liabilities') }} as funds_from_operations_to_liabilities,
        {{ flag('net_income < 0') }} * {{ flag('prior_net_income < 0') }} as has_two_losses,
        {{ flag('net_income + prior_net_income < 0') }} as has_cumulative_loss,
        {{ flag('total_liabilities > total_assets') }} as has_negative_equity,
        case
            when net_income = 0 and prior_net_income = 0 then 0
            else (net_income - prior_net_income) / (abs(net_income) + abs(prior_net_income))
        end as net_income_change,

        -- Hillegeist et al. (2004) name no unit. Thousands come nearest to their O-Scores.
        {{ safe_ln('assets_in_dollars / 1e3 / price_level') }} as hillegeist_size,

        -- Zmijewski (1984)
        {{ ratio('current_assets', 'current_liabilities') }} as current_ratio,

        -- Heaps (2015), section II.a
        {{ safe_ln('total_assets / million') }} as log_assets,
        {{ ratio('ebitda', 'total_liabilities') }} as ebitda_to_liabilities,

        -- Huettemann and Hess, sections 2.2 and 2.3
        {{ ratio('debt', 'total_assets') }} as book_leverage,
        {{ ratio('capital_expenditures', 'total_assets') }} as capital_expenditures_to_assets,
        income_tax / million as tax_in_millions,
        {{ safe_ln('sales / million') }} as log_sales,
        {{ flag('book_equity < 0') }} as has_negative_book_equity,
        book_equity / million as book_equity_in_millions,
        earnings / million as earnings_in_millions,
        {{ flag('earnings < 0') }} as has_negative_earnings,
        {{ clip('earnings', 'null', 0) }} / million as negative_earnings_in_millions,
        accruals / million as accruals_in_millions,

        -- The redink models. Buybacks can take a profitable firm's book equity below zero, while its earnings
        -- still support its debts.
        {{ ratio('total_liabilities', 'greatest(total_assets, 10 * ebit)') }}
            as liabilities_to_supported_assets,
        {{ ratio('long_term_debt', 'total_assets') }} as long_term_debt_to_assets,
        {{ ratio('short_term_debt', 'total_assets') }} as short_term_debt_to_assets,
        liabilities_to_assets - {{ ratio('prior_total_liabilities', 'prior_total_assets') }}
            as leverage_change,
        {{ ratio('net_income', 'owed') }} as net_income_to_liabilities,
        {{ ratio('ebitda', 'owed') }} as ebitda_cover,
        {{ ratio('prior_net_income', 'prior_total_assets') }} as prior_net_income_to_assets,
        {{ ratio('net_income - prior_net_income', 'total_assets') }} as net_income_change_to_assets,
        {{ ratio('current_assets', 'owed_soon') }} as current_cover,
        {{ ratio('current_liabilities', 'total_assets') }} as current_liabilities_to_assets,
        {{ ratio('current_liabilities - prior_current_liabilities', 'total_assets') }}
            as current_liabilities_change_to_assets,
        {{ ratio('liquid_assets', 'total_assets') }} as liquid_assets_to_assets,
        {{ ratio('liquid_assets + ebitda', 'owed') }} as resources_to_liabilities,
        {{ ratio('liquid_assets + ebitda', 'owed_soon') }} as resources_to_current_liabilities,
        {{ ratio('liquid_assets + ebitda + receivables - current_liabilities', 'owed') }}
            as surplus_to_liabilities,
        {{ ratio('cash', 'owed') }} as cash_to_liabilities,
        {{ ratio('operating_cash_flow', 'owed') }} as operating_cash_flow_to_liabilities,
        {{ ratio('ebit', clip('interest_expense', 'total_assets / 10000', 'null')) }} as interest_coverage,
        {{ ratio('interest_expense', 'total_assets') }} as interest_to_assets,
        {{ ratio('receivables', 'total_assets') }} as receivables_to_assets,
        {{ ratio('inventory', 'total_assets') }} as inventory_to_assets,
        {{ ratio('sales', 'prior_sales') }} - 1 as sales_growth,
        {{ ratio('total_assets', 'prior_total_assets') }} - 1 as asset_growth,
        {{ safe_ln('assets_in_dollars') }} as log_assets_usd
    from inputs
)

select * from features
