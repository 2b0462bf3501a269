{{ config(tags='closed_windows') }}

select * from {{ ref('int_coefficients') }}
