{# Whether this build needs the features of a row of int_observations. Shumway's calendar carries values on
   from earlier years. #}
{% macro needs_features(observations) -%}
    not {{ observations }}.is_warm_up
    and {{ is_outdated(observations ~ '.observation_id', 12 * var('shumway_carry_years')) }}
    and ({{ observations }}.calendar = 'shumway' or {{ is_outdated(observations ~ '.observation_id') }})
{%- endmacro %}
