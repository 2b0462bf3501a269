-- Everything that fct_statement_provenance reads, hashed by the month in which its period ends. The SEC's tables
-- are numbered anew in each build, so they count as one.
with

hashes as (
    {% for name, month in [
        ('int_statement_rows', month_number('period_end')),
        ('stg_own__line_versions', month_number('period_end')),
        ('int_sec_valued_statements', 0),
        ('int_sec_statement_items', 0),
        ('int_sec_reports', 0),
    ] %}
    select
        {{ month }} as month_number,
        {{ row_hash('hashed', loop.index) }} as version
    from {{ ref(name) }} as hashed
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
from hashes
group by month_number
