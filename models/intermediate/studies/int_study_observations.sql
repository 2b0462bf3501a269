{{ config(tags='closed_windows') }}

with

coverage as (
    select
        study_number,
        observation_id,
        list_sort(list(model_number)) as scored_by,
        list_sort(list(model_number) filter (where is_in_sample)) as trained_on_by
    from {{ ref('int_study_scores') }}
    where risk_score is not null
    group by study_number, observation_id
),

study_observations as (
    select
        samples.study_number,
        samples.observation_id,
        samples.firm_number,
        samples.year,
        samples.is_bankrupt,
        samples.is_bankrupt is not null
        and (studies.split = 'walk_forward' or coalesce(samples.year > splits.split_year, false))
            as is_evaluated,
        coverage.scored_by,
        coalesce(coverage.trained_on_by, []) as trained_on_by
    from {{ ref('int_study_samples') }} as samples
    inner join {{ ref('int_studies') }} as studies using (study_number)
    left join {{ ref('int_study_splits') }} as splits using (study_number)
    left join coverage using (study_number, observation_id)
)

select * from study_observations
