-- Checks the theta images that datasketches-cpp wrote. Run in the folder that holds the vectors.
CREATE EXTENSION IF NOT EXISTS exsketch;

CREATE TEMP TABLE set_images (v jsonb);
\copy set_images FROM 'datasketches-sets.jsonl' (FORMAT csv, QUOTE e'\x01', DELIMITER e'\x02')

DO $$
DECLARE
    v jsonb;
    image bytea;
    imported theta;
    built theta;
    checked int := 0;
BEGIN
    FOR v IN SELECT * FROM set_images WHERE set_images.v ->> 'sketch' = 'theta' LOOP
        image := decode(v ->> 'hex', 'hex');
        imported := theta_deserialize_datasketches(image);
        ASSERT theta_info(imported) -> 'retained' = v -> 'retained', v ->> 'name';
        ASSERT abs(theta_estimate(imported) - (v ->> 'estimate')::float8) <= 1e-12 * theta_estimate(imported), v ->> 'name';
        ASSERT theta_serialize_datasketches(imported) = image OR v ->> 'name' ~ 'unordered|version 4', v ->> 'name';

        -- Built with room for all items, and cut to the image's threshold by the intersection.
        SELECT CASE v ->> 'items' WHEN 'text' THEN theta_datasketches_agg('item-' || i, 65536)
                                  ELSE theta_datasketches_agg(i, 65536) END
        INTO built FROM generate_series((v ->> 'from')::bigint, (v ->> 'to')::bigint) i;
        ASSERT built IS NULL OR (imported & built = imported AND theta_estimate(built - imported) = 0), v ->> 'name';
        checked := checked + 1;
    END LOOP;
    ASSERT checked > 0, 'no theta images';
    RAISE NOTICE '% theta images agree', checked;
END $$;
