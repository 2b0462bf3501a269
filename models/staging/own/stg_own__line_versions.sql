select * from {{ source('raw', 'line_versions') }}
