-- Checks every vector that the other libraries wrote. Run in the folder that holds them.
CREATE EXTENSION IF NOT EXISTS exsketch;

CREATE TEMP TABLE hashes (v jsonb);
CREATE TEMP TABLE frames (v jsonb);
CREATE TEMP TABLE registers (v jsonb);
CREATE TEMP TABLE images (v jsonb);

-- Two control characters that JSON never holds turn CSV into plain lines.
\copy hashes FROM 'hash.jsonl' (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')
\copy frames FROM 'exsk.jsonl' (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')
\copy registers FROM 'ultraloglog.jsonl' (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')
\copy images FROM 'datasketches.jsonl' (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')

CREATE FUNCTION pg_temp.evaluate(query text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    result text;
BEGIN
    EXECUTE 'SELECT (' || query || ')::text' INTO result;
    RETURN result;
END $$;

-- The params and the state of a frame of either envelope.
CREATE FUNCTION pg_temp.content(frame bytea) RETURNS bytea LANGUAGE sql AS $$
    SELECT CASE get_byte(frame, 4)
        WHEN 1 THEN substr(frame, 7, 4 + get_byte(frame, 6)) || substr(frame, 15 + get_byte(frame, 6))
        ELSE substr(substr(frame, 1, length(frame) - 4), 1 + get_byte(frame, 8) + 256 * get_byte(frame, 9))
    END
$$;

-- Readers on a sketch of either quantile family; @ in the call stands for it.
CREATE FUNCTION pg_temp.ask(family text, sketch text, call text) RETURNS float8 LANGUAGE sql AS $$
    SELECT pg_temp.evaluate(family || '_' || replace(call, '@', quote_literal(sketch)))::float8
$$;

CREATE PROCEDURE pg_temp.check_quantiles(v jsonb, sketch text) LANGUAGE plpgsql AS $$
DECLARE
    family text := v ->> 'family';
    pair jsonb;
    truth float8;
BEGIN
    ASSERT pg_temp.ask(family, sketch, 'count(@)') = (v ->> 'count')::float8, v ->> 'name';
    ASSERT pg_temp.ask(family, sketch, 'min_value(@)') IS NOT DISTINCT FROM (v ->> 'min')::float8, v ->> 'name';
    ASSERT pg_temp.ask(family, sketch, 'max_value(@)') IS NOT DISTINCT FROM (v ->> 'max')::float8, v ->> 'name';
    ASSERT pg_temp.evaluate(format('%s_info(%L) @> %L', family, sketch, v -> 'params'))::boolean, v ->> 'name';
    ASSERT pg_temp.ask(family, sketch, format('count(%s_update(@::%1$s || @, 1))', family))
           = 2 * (v ->> 'count')::float8 + 1, v ->> 'name';
    FOR pair IN SELECT jsonb_array_elements(v -> 'ranks') LOOP
        ASSERT abs(pg_temp.ask(family, sketch, format('rank(@, %s)', pair -> 0)) - (pair -> 1)::float8) < 1e-12, v ->> 'name';
        truth := pg_temp.evaluate(format('SELECT avg((item <= %s)::int) FROM (%s) items', pair -> 0, v ->> 'items_sql'));
        ASSERT pg_temp.evaluate(format('SELECT %s BETWEEN lower - 1e-12 AND upper + 1e-12 FROM %s_rank_bounds(%L, %s)',
                                       truth, family, sketch, pair -> 0))::boolean, (v ->> 'name') || ': bounds';
    END LOOP;
    FOR pair IN SELECT jsonb_array_elements(v -> 'quantiles') LOOP
        ASSERT pg_temp.ask(family, sketch, format('quantile(@, %s)', pair -> 0)) = (pair -> 1)::float8, v ->> 'name';
    END LOOP;
END $$;

CREATE PROCEDURE pg_temp.check_ull(v jsonb, frame bytea) LANGUAGE plpgsql AS $$
DECLARE
    sketch ull := ull_deserialize(frame);
    added text := format('SELECT ull_update_many(%L, array_agg(item)) FROM (%s) items', sketch, v ->> 'items_sql');
    built text := format('SELECT ull_agg(item, %s, %s) FROM (%s) items', v #> '{params,p}', v #> '{params,seed}', v ->> 'items_sql');
BEGIN
    ASSERT (v -> 'distinct')::float8 BETWEEN (ull_bounds(sketch, 0.999)).lower AND (ull_bounds(sketch, 0.999)).upper, v ->> 'name';
    ASSERT pg_temp.content(ull_serialize(sketch)) = pg_temp.content(frame), v ->> 'name';
    IF v #>> '{params,hash}' <> 'phash2' THEN
        ASSERT pg_temp.evaluate(added)::ull = sketch, v ->> 'name';
    END IF;
    IF v #>> '{params,hash}' = 'xxhash3' THEN
        ASSERT pg_temp.content(ull_serialize(coalesce(pg_temp.evaluate(built)::ull, ull_new(10)), 1))
               = pg_temp.content(frame), v ->> 'name';
    END IF;
END $$;

CREATE PROCEDURE pg_temp.check_cms(v jsonb, frame bytea) LANGUAGE plpgsql AS $$
DECLARE
    sketch cms := cms_deserialize(frame);
    params jsonb := v -> 'params';
    pair jsonb;
BEGIN
    ASSERT cms_count(sketch) = (v -> 'total')::bigint AND cms_info(sketch) @> (params - 'hash'), v ->> 'name';
    ASSERT pg_temp.content(cms_serialize(sketch)) = pg_temp.content(frame), v ->> 'name';
    IF params ->> 'hash' = 'phash2' THEN
        RETURN;
    END IF;
    ASSERT pg_temp.evaluate(format('SELECT cms_update_many(%L, array_agg(item)) FROM (%s) items', sketch, v ->> 'items_sql'))::cms
           = sketch || sketch, v ->> 'name';

    -- We answer from the first row, so never less than the library's least of all rows.
    FOR pair IN SELECT jsonb_array_elements(v -> 'estimates') LOOP
        ASSERT pg_temp.evaluate(format('cms_estimate(%L, %s)', sketch, pair ->> 0))::bigint >= (pair -> 1)::bigint, v ->> 'name';
    END LOOP;
    IF params ->> 'hash' = 'xxhash3' THEN
        ASSERT pg_temp.content(cms_serialize(pg_temp.evaluate(format(
            'SELECT cms_agg(item, %s, %s, %s, %s, true) FROM (%s) items', params -> 'width', params -> 'depth',
            params -> 'counter_width', params -> 'seed', v ->> 'items_sql'))::cms)) = pg_temp.content(frame), v ->> 'name';
    END IF;
END $$;

DO $$
DECLARE
    v jsonb;
    sketch text;
    checked int := 0;
BEGIN
    FOR v IN TABLE hashes LOOP
        ASSERT pg_temp.evaluate(format('exsketch_hash(%s, %s)', v ->> 'item_sql', v -> 'seed')) = v ->> 'hash', v::text;
        checked := checked + 1;
    END LOOP;

    FOR v IN TABLE frames LOOP
        IF v ->> 'family' = 'ull' THEN
            CALL pg_temp.check_ull(v, decode(v ->> 'frame', 'hex'));
        ELSIF v ->> 'family' = 'cms' THEN
            CALL pg_temp.check_cms(v, decode(v ->> 'frame', 'hex'));
        ELSE
            CALL pg_temp.check_quantiles(v, v ->> 'frame');
        END IF;
        checked := checked + 1;
    END LOOP;

    FOR v IN TABLE registers LOOP
        sketch := pg_temp.evaluate(format('SELECT ull_agg(item, %s) FROM (%s) items', v -> 'p', v ->> 'items_sql'));
        ASSERT encode(ull_registers(sketch::ull), 'hex') = v ->> 'registers', v ->> 'items_sql';
        ASSERT pg_temp.content(ull_serialize(sketch::ull)) = pg_temp.content(decode(v ->> 'frame', 'hex')), v ->> 'items_sql';
        ASSERT ull_from_registers(decode(v ->> 'registers', 'hex')) = (v ->> 'frame')::ull, v ->> 'items_sql';
        ASSERT abs(ull_estimate((v ->> 'frame')::ull) / (v -> 'ml_estimate')::float8 - 1) < 0.001, v ->> 'items_sql';
        checked := checked + 1;
    END LOOP;

    FOR v IN TABLE images LOOP
        sketch := pg_temp.evaluate(format('%s_deserialize_datasketches(%L)', v ->> 'family', '\x' || (v ->> 'image')));
        CALL pg_temp.check_quantiles(v, sketch);
        sketch := pg_temp.evaluate(format('%1$s_deserialize_datasketches(%1$s_serialize_datasketches(%2$L))', v ->> 'family', sketch));
        CALL pg_temp.check_quantiles(v, sketch);
        checked := checked + 1;
    END LOOP;

    ASSERT checked > 0, 'the vector files are empty';
    RAISE INFO 'all % vectors agree', checked;
END $$;
