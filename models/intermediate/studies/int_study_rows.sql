{{ config(tags='closed_windows') }}

with

common_models as (
    select
        study_number,
        list(model_number) as model_numbers
    from {{ ref('int_compared_models') }}
    where is_in_common
    group by study_number
),

study_rows as (
    select
        observations.* exclude (scored_by, trained_on_by),
        inputs.annual_rate,
        observations.is_evaluated
        and coalesce(list_has_all(observations.scored_by, common_models.model_numbers), false) as is_common
    from {{ ref('int_study_observations') }} as observations
    inner join {{ ref('int_observation_inputs') }} as inputs
        on observations.observation_id = inputs.observation_id
    left join common_models on observations.study_number = common_models.study_number
)

select * from study_rows
order by study_number
