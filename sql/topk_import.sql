-- topk: counts from postgresql-topn, and DataSketches' frequent-items images.
\pset format unaligned
\pset null NULL

SELECT * FROM topk_items(topk_from_jsonb('{"a": 50, "b": 20.0, "c": 12, "": 1, "never": 0}', 90), 2);
SELECT topk_info(s), topk_bounds(s, 'c'), topk_bounds(s, 'z') FROM topk_from_jsonb('{"a": 50, "c": 12}', 70) s;
SELECT topk_from_jsonb('{"a": 2, "b": 1}', 3) = topk_update_many(NULL, '{a,b,a}'::text[]) AS as_if_built,
       topk_from_jsonb('{}', 0) = topk_new() AS empty, topk_bounds(topk_from_jsonb('{}', 5), 'a') AS all_pruned;
SELECT topk_info(topk_from_jsonb(jsonb_object_agg(i, i))) - 'kinds' AS nothing_lost FROM generate_series(1, 3000) i;

-- Without a total there are no upper bounds, and nothing brings them back.
SELECT top.* FROM topk_from_jsonb('{"a": 5, "b": 2}') s,
     topk_items(topk_downsize(topk_update(topk_update(NULL, 'b', 7) || s, 'c'), 2)::text::topk) top;
SELECT topk_bounds(topk_merge_agg(s), 'a'), topk_count(topk_merge_agg(s))
FROM (VALUES (topk_update(NULL, 'a')), (topk_from_jsonb('{}'))) parts (s);

-- Written by datasketches-cpp: twelve bigints, and one string. The third has an offset of 2.
CREATE TABLE topk_images AS SELECT
    '\x04010a05040000000c000000000000003679000000000000000000000000000082060000000000001027000000000000d007000000000000050d000000000000881300000000000057040000000000008d030000000000009405000000000000c409000000000000e803000000000000e20400000000000041030000000000000600000000000000010000000000000005000000000000000300000000000000020000000000000009000000000000000b00000000000000070000000000000004000000000000000a0000000000000008000000000000000c00000000000000'::bytea AS numbers,
    '\x04010a05030000000100000000000000102700000000000000000000000000001027000000000000060000006974656d2d31'::bytea AS string,
    '\x04010a0c030000000100000000000000140000000000000002000000000000000500000000000000020000006869'::bytea AS purged;
SELECT topk_deserialize_datasketches(numbers, 'bigint')
           = (SELECT topk_weighted_agg(j, 10000 / j) FROM generate_series(1, 12) j) AS numbers,
       topk_deserialize_datasketches(string) = topk_update(NULL, 'item-1', 10000) AS string,
       topk_deserialize_datasketches('\x01010a0503050000', item_type => 'BIGINT') = topk_new() AS empty
FROM topk_images;
SELECT topk_info(s), topk_bounds(s, 'hi'), topk_bounds(s, 'ho') FROM topk_images, topk_deserialize_datasketches(purged) s;

\pset tuples_only on
SELECT error_of('SELECT ' || call || ' FROM topk_images') FROM (VALUES
    ($$topk_from_jsonb('[1]')$$),
    ($$topk_from_jsonb('1')$$),
    ($$topk_from_jsonb('{"a": "1"}')$$),
    ($$topk_from_jsonb('{"a": -1}')$$),
    ($$topk_from_jsonb('{"a": 1.5}')$$),
    ($$topk_from_jsonb('{"a": 1e19}')$$),
    ($$topk_from_jsonb('{"a": 5e18, "b": 5e18}')$$),
    ($$topk_from_jsonb('{"a": 2}', 1)$$),
    ($$topk_from_jsonb('{}', -1)$$),
    ($$topk_deserialize_datasketches(numbers)$$),
    ($$topk_deserialize_datasketches(string, 'bigint')$$),
    ($$topk_deserialize_datasketches(string, 'int')$$),
    ($$topk_deserialize_datasketches(string, NULL)$$),
    ($$topk_deserialize_datasketches(set_byte(string, 49, 255))$$),
    ($$topk_deserialize_datasketches(set_byte(string, 11, 255))$$),
    ($$topk_deserialize_datasketches(set_byte(purged, 16, 4))$$),
    ($$topk_deserialize_datasketches(set_byte(purged, 24, 16))$$),
    ($$topk_deserialize_datasketches(set_byte(numbers, 128, 1), 'bigint')$$),
    ($$topk_deserialize_datasketches(substr(string, 1, 49))$$),
    ($$topk_deserialize_datasketches(string || '\x00')$$),
    ($$topk_deserialize_datasketches(kll_serialize_datasketches(kll_new()))$$),
    ($$topk_deserialize_datasketches(topk_new()::bytea)$$),
    ($$string::topk$$)
) calls (call);

DROP TABLE topk_images;
