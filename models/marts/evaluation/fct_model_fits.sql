{{ config(tags='closed_windows') }}

select * exclude (terms, null_log_likelihood) from {{ ref('int_fits') }}
