{# dbt's own `table` and `view` build under another name, rename twice and drop, in up to ten round trips.
   DuckDB's DDL is transactional, so one does the same, which counts over hundreds of small models.
   Contracts, hooks and comments work as usual. A table with a tag of macros/upkeep.sql keeps what still stands. #}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set relation = this.incorporate(type='table') %}
    {% do refuse_ignored_configs() %}
    {% do run_each(pre_hooks) %}
    {% set existing = load_cached_relation(relation) %}
    {% set upkeep = model.tags and existing and existing.is_table and upkeep_of(model) %}
    {% set draft = relation.incorporate(path={'identifier': relation.identifier ~ '__dbt_tmp'}) %}
    {% if upkeep and not upkeep.outdated %}
        {% do store_raw_result('main', message='KEPT', code='KEPT', rows_affected=0) %}
    {% elif model.language == 'python' %}
        {# It writes through a cursor of its own, which would not see an uncommitted drop. #}
        {% do adapter.execute('drop table if exists ' ~ (draft if upkeep else relation)) %}
        {% do set_first_outdated_month(upkeep) %}
        {% call statement('main', language='python') -%}
            {{ create_table_as(false, draft if upkeep else relation, compiled_code, 'python') }}
        {%- endcall %}
        {% if upkeep %}
            {% do adapter.execute(replace_outdated_rows(relation, draft, upkeep) ~ 'drop table ' ~ draft) %}
        {% endif %}
    {% elif upkeep %}
        {% do set_first_outdated_month(upkeep) %}
        {% call statement('main', auto_begin=false) %}
            {{ replace_outdated_rows(relation, '(' ~ compiled_code ~ '\n)', upkeep) }}
        {% endcall %}
    {% else %}
        {% do replace_relation_with(relation, create_table_as(false, relation, compiled_code)) %}
    {% endif %}
    {% do run_each(post_hooks) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% set relation = this.incorporate(type='view') %}
    {% do refuse_ignored_configs() %}
    {% do run_each(pre_hooks) %}
    {% do replace_relation_with(relation, create_view_as(relation, compiled_code)) %}
    {% do run_each(post_hooks) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro refuse_ignored_configs() %}
    {% for name in ['grants', 'indexes', 'partition_by', 'partitioned_by', 'sort_by', 'sorted_by'] if config.get(name) %}
        {% do exceptions.raise_compiler_error(
            model.name ~ ' sets `' ~ name ~ '`, which the `table` and `view` of redink would ignore. Remove it, or '
            ~ 'delete macros/materializations.sql to use those of dbt.'
        ) %}
    {% endfor %}
{% endmacro %}

{% macro replace_relation_with(relation, create) %}
    {% set existing = load_cached_relation(relation) %}
    {% call statement('main', auto_begin=false) %}
        begin;
        {% if existing %}drop {{ existing.type }} if exists {{ existing }};{% endif %}
        {{ create }}
        {% if config.persist_relation_docs() %}
            {{ duckdb__alter_relation_comment(relation, model.description) }}
        {% endif %}
        {% for column in model.columns.values() if config.persist_column_docs() %}
            comment on column {{ relation }}.{{ adapter.quote(column.name) }}
            is {{ duckdb_escape_comment(column.description) }};
        {% endfor %}
        commit;
    {% endcall %}
{% endmacro %}

{% macro run_each(hooks) %}
    {% for hook in hooks %}
        {% do adapter.execute(render(hook.sql)) %}
    {% endfor %}
{% endmacro %}
