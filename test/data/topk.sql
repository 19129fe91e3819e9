-- Checks the frequent-items images that datasketches-cpp wrote. Run in the folder that holds them.
CREATE EXTENSION IF NOT EXISTS exsketch;

CREATE TEMP TABLE frequent_images (v jsonb);
\copy frequent_images FROM 'datasketches-sets.jsonl' (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')

DO $$
DECLARE
    v jsonb;
    sketch topk;
    checked int := 0;
BEGIN
    FOR v IN SELECT * FROM frequent_images i WHERE i.v ->> 'sketch' = 'frequent' LOOP
        sketch := topk_deserialize_datasketches(decode(v ->> 'hex', 'hex'), v ->> 'items');
        ASSERT topk_info(sketch) @> jsonb_build_object('count', v -> 'total', 'error_bound', v -> 'offset',
                                                       'retained', v -> 'retained'), v - 'hex';
        ASSERT NOT EXISTS (
            SELECT FROM generate_series((v ->> 'from')::int, (v ->> 'to')::int) j,
                 LATERAL (SELECT (v ->> 'scale')::bigint / (j - (v ->> 'from')::int + 1) AS weight) truth,
                 LATERAL (SELECT * FROM topk_bounds(sketch, j) WHERE v ->> 'items' = 'bigint' UNION ALL
                          SELECT * FROM topk_bounds(sketch, 'item-' || j) WHERE v ->> 'items' = 'text') bounds
            WHERE weight NOT BETWEEN lower AND upper), v - 'hex';
        ASSERT (SELECT count(*) FROM topk_items(sketch, 1000000) WHERE item ~ '^(item-)?\d+$')
               = (v ->> 'retained')::int, v - 'hex';
        checked := checked + 1;
    END LOOP;

    ASSERT checked > 0, 'there are no frequent-items vectors';
    RAISE INFO 'all % frequent-items vectors agree', checked;
END $$;
