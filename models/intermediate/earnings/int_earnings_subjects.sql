{{ config(materialized='view') }}

select * from {{ ref('int_earnings_inputs') }}
where {{ is_outdated('observation_id') }}
