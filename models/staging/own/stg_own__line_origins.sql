select * from {{ source('raw', 'line_origins') }}
