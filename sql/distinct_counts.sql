-- UltraLogLog against count(DISTINCT).
\pset format unaligned
\pset tuples_only on

SELECT ull_count_distinct(x % 1000), ull_count_distinct(x % 7, 10), ull_estimate(ull_agg(x % 1000)),
       ull_count(ull_agg(x % 1000)), ull_bounds(ull_agg(x % 1000))
FROM numbers;

-- Counts up to 50 * 2^p, and one by one around the switch to dense, within four standard errors.
SELECT p, n, estimate
FROM unnest('{4,6,10,14}'::int[]) p, LATERAL (
    SELECT n, ull_estimate(ull_agg(i, p)) AS estimate
    FROM (SELECT (2 ^ p / 4)::int + step FROM generate_series(-3, 5) step
          UNION SELECT (50 * 2 ^ p / 3 ^ step)::int + 1 FROM generate_series(0, 13) step) counts (n),
         generate_series(1, n) i
    GROUP BY n) trials
WHERE abs(ln(estimate / n)) > 4 * 0.761 / sqrt(2 ^ p);

SELECT ull_info(ull_agg(x) FILTER (WHERE x <= 4096)) ->> 'representation',
       ull_info(ull_agg(x) FILTER (WHERE x <= 4100)) ->> 'representation',
       100000 BETWEEN (ull_bounds(ull_agg(x))).lower AND (ull_bounds(ull_agg(x))).upper
FROM numbers;

-- The same bytes by every way in.
SELECT ull_agg(x) = ull_agg(x ORDER BY -x), ull_agg(x) = ull_update_many(ull_new(), array_agg(x)),
       ull_agg(x, 9, 5) = ull_hashed_agg(exsketch_hash(x, 5), 9, 5),
       ull_agg(x, 9) = ull_downsize(ull_agg(x), 9), ull_agg(x, 9, 5) <> ull_agg(x, 9),
       ull_agg(x) = (SELECT ull_merge_agg(s) FROM (SELECT ull_agg(x) AS s FROM numbers GROUP BY x % 300) parts)
FROM numbers;
SELECT ull_update(ull_new(10, -1), 'a') = ull_update_hashed(ull_new(10, -1), exsketch_hash('a', seed => -1));

-- Overlaps: exact while both sides are sparse, and else within bounds.
SELECT ull_overlap(ull_agg(x) FILTER (WHERE x <= 300), ull_agg(x) FILTER (WHERE x BETWEEN 201 AND 500)) FROM numbers;
SELECT 20000 BETWEEN lower AND upper, estimate BETWEEN lower AND upper, upper - lower < 4000
FROM (SELECT ull_agg(x) FILTER (WHERE x <= 60000) AS a, ull_agg(x) FILTER (WHERE x > 40000) AS b FROM numbers) sides,
     ull_overlap(a, b);

-- Registers at their highest values.
SELECT bool_and(estimate > 1e17 AND estimate < 'Infinity')
FROM generate_series(240, 255) value,
     ull_estimate(ull_from_registers(decode(repeat(to_hex(value), 16), 'hex'))) estimate;

SELECT ull_info(ull_update(ull_new(10, 3), 'a'));
