-- A ull records the kinds of its items, and reports a mix that can never be equal.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE made AS
SELECT n, ull_agg(i) AS numbers, ull_agg(i::text) AS strings, ull_hashed_agg(exsketch_hash(i)) AS unrecorded
FROM unnest('{1, 100, 5000}'::int[]) n, generate_series(1, n) i GROUP BY n;

SELECT ull_info(s) ->> 'kinds'
FROM unnest(ARRAY[ull_new(), ull_update(NULL, 1), ull_update_many(NULL, ARRAY[date '2026-01-01']),
                  ull_update(NULL, (1, 'a'::text)), ull_update_hashed(ull_update(NULL, 1), 7),
                  ull_update(ull_from_registers(ull_registers(ull_new())), true)]) s;

-- The record takes one byte, is no part of the content, and survives every lossless way.
SELECT n, length(numbers::bytea) - length(unrecorded::bytea), numbers = unrecorded,
       ull_hash_value_extended(numbers, 1) = ull_hash_value_extended(unrecorded, 1),
       (SELECT string_agg(DISTINCT ull_info(s) ->> 'kinds', ', ')
        FROM unnest(ARRAY[numbers::text::ull, ull_deserialize(ull_serialize(numbers)), ull_downsize(numbers, 6),
                          numbers || ull_new(), ull_new(8) || numbers, numbers || numbers]) s)
FROM made ORDER BY n;

-- An id that a driver sent without a type. The result is as it always was.
PREPARE again AS SELECT ull_estimate(ull_update(ull_agg(42), $1));
EXECUTE again(42);

-- Once for each call, however many rows.
SELECT count(numbers || strings) FROM made;

SET exsketch.suspect_input = error;

SELECT call, split_part(error_of(format('SELECT count(%s) FROM made WHERE n = %s', call, n)), E'\n', 1) AS outcome,
       count(*)
FROM made, unnest(ARRAY[
    'ull_update(numbers, ''1'')', 'ull_update_many(strings, ARRAY[1])', 'ull_merge(numbers, strings)',
    'ull_overlap(strings, numbers)', '(SELECT ull_merge_agg(s) FROM unnest(ARRAY[numbers, strings]) s)',
    'ull_update(ull_update(NULL, (1, now())), (now(), 1))',
    -- Honest mixes, and sketches without a record.
    'ull_update(numbers, 1.5)', 'ull_update(strings, ''1''::varchar)', 'ull_update(strings, ''\x31''::bytea)',
    'ull_update(unrecorded, ''1'')', 'ull_update(ull_update(unrecorded, 1), ''1'')', 'unrecorded || strings',
    'ull_overlap(unrecorded, strings)', 'ull_update_hashed(numbers, 1)']) WITH ORDINALITY calls (call, position)
GROUP BY position, 1, 2 ORDER BY position;

RESET exsketch.suspect_input;

-- A mix that was reported once is quiet from then on.
SELECT ull_info(ull_update(ull_update(numbers || strings, 'a'), 0)) ->> 'kinds' FROM made WHERE n = 1;
