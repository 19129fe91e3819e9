-- A user's database under the catalog of a release, with the bytes that it stored. The caller has
-- run common.sql, and filled the table frozen.
\ir corrections.sql

CALL for_each_type($$
    CREATE DOMAIN @_required AS @ NOT NULL CHECK (@_size_bytes(VALUE) > 0);
    CREATE TABLE @_stored (
        id int PRIMARY KEY,
        s @,
        required @_required DEFAULT @_new(),
        doubled @ GENERATED ALWAYS AS (s || s) STORED,
        n float8 GENERATED ALWAYS AS (@_count(s)) STORED
    );
    CREATE INDEX ON @_stored USING hash (s);
    CREATE INDEX ON @_stored (@_count(s));
    INSERT INTO @_stored SELECT id, raw_@(column_bytes(dumped)) FROM frozen WHERE family = '@';

    CREATE TABLE @_parts (id int, s @) PARTITION BY HASH (s);
    CREATE TABLE @_part0 PARTITION OF @_parts FOR VALUES WITH (MODULUS 5, REMAINDER 0);
    CREATE TABLE @_part1 PARTITION OF @_parts FOR VALUES WITH (MODULUS 5, REMAINDER 1);
    CREATE TABLE @_part2 PARTITION OF @_parts FOR VALUES WITH (MODULUS 5, REMAINDER 2);
    CREATE TABLE @_part3 PARTITION OF @_parts FOR VALUES WITH (MODULUS 5, REMAINDER 3);
    CREATE TABLE @_part4 PARTITION OF @_parts FOR VALUES WITH (MODULUS 5, REMAINDER 4);
    INSERT INTO @_parts SELECT id, s FROM @_stored;

    -- Three days, each starting from a sketch of 1 to 5 that the release stored.
    CREATE TABLE @_daily (day int PRIMARY KEY, s @);
    INSERT INTO @_daily SELECT day, s FROM generate_series(0, 2) day, @_stored JOIN frozen USING (id)
    WHERE recipe = '@_agg(i) FROM generate_series(1, 5) i';

    CREATE VIEW @_total AS SELECT @_merge_agg(s) AS s FROM @_daily;
    CREATE VIEW @_sliding AS SELECT day, @_merge_agg(s) OVER (ORDER BY day ROWS 1 PRECEDING) AS s FROM @_daily;
    CREATE VIEW @_groups AS SELECT s, count(*) AS n FROM (TABLE @_parts UNION ALL TABLE @_parts) twice GROUP BY s;
    CREATE MATERIALIZED VIEW @_copies AS SELECT id, s FROM @_stored;
    CREATE UNIQUE INDEX ON @_copies (id);
    CREATE FUNCTION @_add_rows(first int, last int) RETURNS void LANGUAGE sql BEGIN ATOMIC
        INSERT INTO @_daily SELECT i % 3, @_agg(i) FROM generate_series(first, last) i GROUP BY 1
        ON CONFLICT (day) DO UPDATE SET s = @_daily.s || excluded.s;
    END;
$$);

CREATE TABLE modified (kll kll(200), req req(12), ull ull(14), cms cms(2048, 5));
INSERT INTO modified SELECT k.s, r.s, u.s, c.s
FROM kll_daily k JOIN req_daily r USING (day) JOIN ull_daily u USING (day) JOIN cms_daily c USING (day);

CREATE TABLE events AS SELECT i FROM generate_series(1, 20000) i;
ANALYZE;
