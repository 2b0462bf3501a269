{{ config(tags='closed_windows') }}

with

terms as (
    {{ card_rows('scorecard_terms', 'terms') }}
),

knots as (
    {{ card_rows('scorecard_points', 'points') }}
),

pieces as (
    {{ curve_pieces('knots', ['card_id', 'feature'], ['points', 'core_points']) }}
)

select * from pieces
inner join terms using (card_id, feature)
