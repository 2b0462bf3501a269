{{ config(enabled=var('redink_enabled', true), meta={'rows_from': ['raw.sec_facts', 'raw.sec_data_set_reports']}) }}

with

documents as (
    select * from {{ ref('redink', 'stg_sec__documents') }}
),

facts as (
    select * from {{ ref('redink', 'stg_sec__facts') }}
),

tags as (
    select * from {{ ref('redink', 'sec_tags') }}
),

links as (
    select * from {{ ref('redink', 'stg_sec__predecessors') }}
),

successions as (
    select
        filer_id,
        min(filing_date) as succession_date
    from {{ ref('redink', 'stg_sec__filings') }}
    where is_succession
    group by filer_id
),

-- A later download repeats all of an earlier one.
latest_downloads as (
    select source_file
    from documents
    where kind = 'companyfacts' and last_filing_date is not null
    qualify row_number() over (partition by firm_id order by last_filing_date desc, source_file asc) = 1
),

dates as (
    select
        facts.firm_id as filer_id,
        facts.source_file,
        facts.is_from_data_set,
        facts.accession_number,
        facts.currency,
        facts.period_end,
        min(facts.form) as form,
        min(facts.filing_date) as filing_date,
        list_unique(list(hash(facts.tag))) as n_tags  -- quicker than count(distinct)
    from facts
    inner join tags on facts.taxonomy = tags.taxonomy and facts.tag = tags.tag
    left join latest_downloads on facts.source_file = latest_downloads.source_file
    where tags.kind != 'market'
        and facts.period_end <= facts.filing_date
        and (facts.is_from_data_set or latest_downloads.source_file is not null)
    group by all
),

counted as (
    select
        *,
        sum(n_tags) over (partition by filer_id, accession_number, source_file, currency) as n_in_currency
    from dates
),

-- Companyfacts has the exact dates, which the data sets lack. A filing's currency is that of most of its
-- figures: dollars beside as many in another are a translation for the reader's convenience.
readings as (
    select * from counted
    qualify
        rank() over (
            partition by filer_id, accession_number
            order by
                is_from_data_set asc, source_file asc, n_in_currency desc, currency = 'USD' asc, currency asc
        ) = 1
),

-- A few facts after the balance sheet are subsequent events, or the opening of a new accounting standard.
statement_dates as (
    select * from readings
    qualify 3 * n_tags >= max(n_tags) over (partition by filer_id, accession_number)
),

filed as (
    select
        filer_id,
        accession_number,
        form,
        filing_date,
        period_end,
        form not like '10-Q%' as is_annual,
        form like '%/A' as is_amendment,
        currency,
        source_file
    from statement_dates
    qualify period_end = max(period_end) over (partition by filer_id, accession_number)
),

-- Until it took over, a holding company was an empty shell. After that, its predecessor is a subsidiary.
reports as (
    select
        coalesce(links.firm_id, filed.filer_id) as firm_id,
        filed.*
    from filed
    left join links on filed.filer_id = links.filer_id
    left join successions on filed.filer_id = successions.filer_id
    where (links.has_predecessor and filed.filing_date < successions.succession_date) is not true
    qualify
        (filed.filing_date >= min(filed.filing_date) over (
            partition by coalesce(links.firm_id, filed.filer_id) order by coalesce(links.generation, 0)
            range between unbounded preceding and 1 preceding
        )) is not true
),

numbered as (
    select
        row_number() over (
            order by firm_id, filing_date, period_end, is_amendment, accession_number
        ) as report_id,
        *
    from reports
)

select * from numbered
