{# A table that has one of these tags keeps what the last build made, as far as its inputs are the same.
   `versions` holds a hash of them for each month. Rows from the first month that differs are made again, going
   by the column `by`; with no such column, any difference rebuilds the table. See docs/architecture.md. #}
{% macro upkeep_rules() %}
    {{ return({
        'by_observation': {'versions': 'int_versions', 'scope': 'scores', 'by': 'observation_id'},
        'by_as_of_date': {'versions': 'int_versions', 'scope': 'scores', 'by': 'as_of_date'},
        'closed_windows': {'versions': 'int_versions', 'scope': 'closed_windows'},
        'closed_months': {'versions': 'int_versions', 'scope': 'closed_months'},
        'by_period': {'versions': 'int_figure_versions', 'scope': 'figures', 'by': 'period_end'},
    }) }}
{% endmacro %}

{# A tagged model must follow its versions. `redink score` keeps nothing, and is spared them. #}
{% macro wait_for(versions) -%}
    {{ '-- depends_on: ' ~ ref(versions) if flags.WHICH != 'score' }}
{%- endmacro %}

{# An id opens with its month, so a change in one month renumbers no other. #}
{% macro first_id_of(month) -%}
    (cast({{ month }} as bigint) * 100000000)
{%- endmacro %}

{# True for the rows that this build makes again, by an observation's id or by a date. Put in a tagged model, or
   in a view that one reads, it spares work and changes no result. Anywhere else it is always true. #}
{% macro is_outdated(column, months_before=0, month="coalesce(getvariable('first_outdated_month'), 0)") -%}
    {%- set first = month ~ ' - ' ~ months_before if months_before else month -%}
    {%- if column.endswith('_id') -%}
        {{ column }} >= {{ first_id_of(first) }}
    {%- else -%}
        {{ column }} >= cast(date '0001-01-01' + to_months({{ first }} - 13) as date)
    {%- endif -%}
{%- endmacro %}

{# What this build does with a node's table: none to make all of it, or else its rule, with the first outdated
   `month` and the condition `outdated`. Both are none if nothing is. #}
{% macro upkeep_of(node) %}
    {% for tag, rule in upkeep_rules().items() if tag in node.tags and flags.WHICH in ('build', 'run') %}
        {% set query %}
            with
            new as (from {{ graph.nodes['model.redink.' ~ rule.versions].relation_name }}),
            old as (from main.built_versions)
            select coalesce(min(month_number), -1)
            from ((from new except from old) union all (from old where not may_lapse except from new))
            where scope = '{{ rule.scope }}'
        {% endset %}
        {% set month = run_query(query).rows[0][0] | int %}
        {% if month < 0 %}
            {{ return({'month': none, 'outdated': none}) }}
        {% elif month > 0 and rule.by %}
            {{ return({'month': month, 'outdated': is_outdated(rule.by, month=month), 'by': rule.by}) }}
        {% endif %}
    {% endfor %}
    {{ return(none) }}
{% endmacro %}

{% macro set_first_outdated_month(upkeep) %}
    {% if upkeep %}
        {% do adapter.execute('set variable first_outdated_month = ' ~ upkeep.month) %}
    {% endif %}
{% endmacro %}

{% macro replace_outdated_rows(relation, rows, upkeep) %}
    begin;
    delete from {{ relation }} where {{ upkeep.outdated }};
    {% if upkeep.by == 'observation_id' %}
        {# The start of the monthly calendar moves on. #}
        delete from {{ relation }} where observation_id not in (
            select observation_id from {{ graph.nodes['model.redink.int_observations'].relation_name }}
        );
    {% endif %}
    insert into {{ relation }} by name select * from {{ rows }} where {{ upkeep.outdated }};
    commit;
    reset variable first_outdated_month;
{% endmacro %}

{# A build tests the rows that it made, since the others have passed. `dbt test` tests them all. #}
{% macro get_where_subquery(relation) %}
    {% set node = execute and flags.WHICH == 'build' and graph.nodes.get('model.redink.' ~ relation.identifier) %}
    {% set upkeep = node and target.type == 'duckdb' and not config.get('where') and upkeep_of(node) %}
    {% if upkeep %}
        {{ return('(select * from ' ~ relation ~ ' where ' ~ (upkeep.outdated or 'false') ~ ') as made') }}
    {% endif %}
    {{ return(dbt.get_where_subquery(relation)) }}
{% endmacro %}

{# A hash of a whole row, fit to be summed. DuckDB joins the columns' hashes with little mixing, so it is hashed
   again. `salt` tells one table from another. #}
{% macro row_hash(row, salt=0) -%}
    hash(hash({{ row }}), {{ salt }})
{%- endmacro %}
