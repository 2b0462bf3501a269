{{ config(enabled=var('redink_enabled', true), materialized='view') }}

with

inputs as (
    select
        *,
        case when market_equity > 0 then market_equity + total_liabilities end as market_assets,
        book_equity + 0.1 * (market_equity - book_equity) as adjusted_book_equity
    from {{ ref('redink', 'int_accounting_features') }}
),

features as (
    select
        *,

        -- Shumway (2001), section 4.2
        {{ safe_ln(ratio('market_equity', 'market_value')) }} as relative_size,
        filled_growth - market_growth as excess_return,
        {{ safe_ln('age') }} as log_age,

        -- Huettemann and Hess, section 2.4
        {{ ratio('debt', 'debt + market_equity') }} as market_leverage,

        -- Bharath and Shumway (2008), model 7
        {{ safe_ln('market_equity * usd_per_unit / 1e6') }} as log_market_equity,
        -- A firm with no debt takes the least that Compustat reports, and so keeps its row.
        case when naive_debt >= 0 then ln(greatest(naive_debt * usd_per_unit, 1e3) / 1e6) end
            as log_naive_debt,
        case when equity_volatility >= 1e-9 then 1 / equity_volatility end as inverse_equity_volatility,
        stock_return - (exp(risk_free_rate) - 1) as return_over_rate,

        -- Campbell, Hilscher and Szilagyi (2008). They give a negative book value one dollar, and so a huge
        -- ratio, and then winsorise; the cap does the same in any currency.
        {{ ratio('net_income', 'market_assets') }} as net_income_to_market_assets,
        {{ ratio('total_liabilities', 'market_assets') }} as liabilities_to_market_assets,
        {{ ratio('cash', 'market_assets') }} as cash_to_market_assets,
        case
            when market_equity >= 100 * adjusted_book_equity then 100
            else {{ ratio('market_equity', 'adjusted_book_equity') }}
        end as market_to_book,
        {{ safe_ln(ratio('filled_growth', 'market_growth')) }} as log_excess_return,
        {{ safe_ln(clip('share_price * coalesce(usd_per_unit, 1)', 'null', 15)) }} as log_share_price,

        -- The redink models
        {{ ratio('current_liabilities', 'market_assets') }} as current_liabilities_to_market_assets,
        {{ ratio('long_term_debt', 'market_assets') }} as long_term_debt_to_market_assets,
        {{ ratio('liquid_assets', 'market_assets') }} as liquid_assets_to_market_assets,
        {{ ratio('market_assets', 'total_assets') }} as market_to_book_assets,
        {{ ratio('nullif(market_equity, 0)', 'prior_market_equity') }} - 1 as market_equity_growth,
        {{ safe_ln('market_equity * usd_per_unit') }} as log_market_equity_usd
    from inputs
)

select * from features
