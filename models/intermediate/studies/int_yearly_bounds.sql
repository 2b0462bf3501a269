{{ config(tags='closed_windows') }}

with

studies as (
    select * from {{ ref('int_studies') }}
    where scoring_winsorizing = 'by_year'
),

clipped_features as (
    select distinct
        studies.study_number,
        studies.calendar,
        catalogue.feature,
        list_position(listed.names, catalogue.feature) as place
    from studies
    cross join {{ feature_names() }} as listed
    inner join {{ ref('int_study_models') }} as study_models on studies.study_id = study_models.study_id
    inner join {{ ref('features') }} as catalogue
        on list_contains([term.feature for term in study_models.terms], catalogue.feature)
    where study_models.is_refit and catalogue.kind = 'ratio'
),

features as materialized (
    {{ with_features('studies') }}
),

feature_values as materialized (
    select
        clipped_features.study_number,
        clipped_features.feature,
        features.observation_id,
        features.features[clipped_features.place] as value
    from features
    inner join clipped_features on features.calendar = clipped_features.calendar
),

-- Huettemann and Hess, section 3.1, clip each year at its own percentiles. Those are not known until the year
-- has ended, so a score takes the year before's.
percentiles as (
    select
        study_number,
        samples.year + 1 as year,
        feature_values.feature,
        quantile_cont(feature_values.value, [{{ var('winsor_tail') }}, {{ 1 - var('winsor_tail') }}]) as tails
    from feature_values
    inner join {{ ref('int_study_samples') }} as samples using (study_number, observation_id)
    group by all
),

bounds as (
    select
        study_number,
        year,
        map_from_entries(list((feature, tails))) as tails
    from percentiles
    group by study_number, year
)

select * from bounds
