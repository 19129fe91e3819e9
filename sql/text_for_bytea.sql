-- A literal is text, so '\x0102' is six characters and not the two bytes that a sketch of bytea holds.
\pset format unaligned
\pset tuples_only on

SELECT item, count FROM topk_items((SELECT topk_update(topk_agg('\x0102'::bytea), '\x0102') FROM generate_series(1, 5)));
SELECT item, count FROM topk_items((SELECT topk_update(topk_agg('\x0102'::bytea), '\x0102'::bytea) FROM generate_series(1, 5)));

-- The types in which each call is suspect.
SET exsketch.suspect_input = error;
SELECT call, string_agg(type, ' ' ORDER BY type) FILTER (WHERE outcome LIKE '22023 %but was given%'),
       bool_and(outcome = 'no error' OR outcome LIKE '22023 %but was given%')
FROM unnest(ARRAY[
    $$@_update(@_agg('\x01'::bytea), '\x01')$$,
    $$@_update_many(@_agg('\x01'::bytea), ARRAY['\x01'])$$,
    $$@_update(@_agg((1, '\x01'::bytea)), (1, '\x01'))$$,
    $$@_update(@_agg(('a'::text, '\x01'::bytea)), ('a', '\x01'))$$,
    $$@_update(@_agg(ARRAY['\x01'::bytea]), ARRAY['\x01'])$$,
    $$@_update(@_agg((1, (2, '\x01'::bytea))), (1, (2, '\x01')))$$,
    $$@_update(@_agg('\x01'::bytea), '\x01'::bytea)$$,
    $$@_update(@_agg('\x01'::bytea), convert_to('a', 'UTF8'))$$,
    $$@_update(@_agg('a'::text), '\x01'::bytea)$$,
    $$@_update(@_update(@_agg('a'::text), '\x01'::bytea), 'b')$$,
    $$@_update(@_agg(('a'::text, '\x01'::bytea)), ('b', '\x02'::bytea))$$]) WITH ORDINALITY calls (call, place),
    unnest('{ull,cms,topk,theta}'::text[]) type, error_of('SELECT ' || replace(call, '@', type)) outcome
GROUP BY call, place ORDER BY place;
