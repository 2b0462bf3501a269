-- Everything that fct_statement_provenance reads, hashed by the month in which its period ends. The SEC's
-- tables are numbered anew in each build, so they count as one.
with

-- Origins are numbered anew too, so they go by what they say.
origins as (
    select list(hash(source_file, sheet, label, derivation) order by origin) as versions
    from {{ ref('stg_own__line_origins') }}
),

lines as (
    select
        lines.* replace (
            {% for item in statement_items() %}
            origins.versions[lines.{{ item }}_origin + 1] as {{ item }}_origin{{ ',' if not loop.last }}
            {% endfor %}
        )
    from {{ ref('stg_own__statement_lines') }} as lines
    cross join origins
),

hashed_rows as (
    {% for rows, month in [
        (ref('int_statement_rows'), month_number('period_end')),
        ('lines', month_number('period_end')),
        (ref('int_sec_valued_statements'), 0),
        (ref('int_sec_statement_items'), 0),
        (ref('int_sec_reports'), 0),
    ] %}
    select
        {{ month }} as month_number,
        {{ row_hash('hashed', loop.index) }} as version
    from {{ rows }} as hashed  -- noqa: AL05
    union all
    {% endfor %}
    select
        0 as month_number,
        0 as version
)

select
    'figures' as scope,
    month_number,
    sum(version) as version,
    false as may_lapse
from hashed_rows
group by month_number
