{{ config(tags='by_as_of_date') }}

with

estimates as (
    select
        observations.firm_id,
        observations.period_end as fiscal_year_end,
        estimates.* exclude (observation_id),
        observations.as_of_date
    from {{ ref('int_bsm_estimates') }} as estimates
    inner join {{ ref('int_observations') }} as observations
        on estimates.observation_id = observations.observation_id
    where observations.calendar = 'annual' and {{ is_outdated('estimates.observation_id') }}
)

select * from estimates
