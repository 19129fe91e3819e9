-- Exchange of theta sketches with Apache DataSketches.
\pset format unaligned
\pset tuples_only on

-- Written by datasketches-cpp, of the items 1 to n or 'item-1' to 'item-n'.
CREATE TEMP TABLE theta_images (name text, items text, n int, image bytea);
INSERT INTO theta_images VALUES
    ('version 3, ordered', 'bigint', 0, '\x01030300001ecc93'),
    ('version 3, ordered', 'bigint', 1, '\x01030300001acc9315f97dcbbd86a105'),
    ('version 3, ordered', 'text', 1, '\x01030300001acc938a07b99471bb8637'),
    ('version 3, ordered', 'bigint', 2, '\x02030300001acc93020000000000000015f97dcbbd86a105c397fc1281709d1e'),
    ('version 4', 'bigint', 2, '\x0104033d011acc93022d0c35ee5befc8ae3efa70d1dfa7ab80'),
    ('version 3, ordered', 'text', 2, '\x02030300001acc9302000000000000008a07b99471bb8637f3f75b363c16057c'),
    ('version 4', 'text', 2, '\x0104033f011acc93026f0d76e329720f1511f96b2a868bc1a4'),
    ('no entries, but not empty', 'bigint', 0, '\x03030300001acc930000000000000000dd764d9766436102'),
    ('version 3, unordered', 'bigint', 20, '\x02030300000acc93140000000000000015f97dcbbd86a1051ad1300b998c2f2223a55b381afd741f3ebadca36f6fb62040de2ee1c9db3d08571ec49caf41973a643d126e8bd73b4967f8adf578d98b3f698bb991b86857086da916bc4a66611eb7621a298d094b48ba40b3c1da06695dbd3273724691cc14c397fc1281709d1ed82d23774bb9357edc9ffcb1d447286fe0f48bea9983c37ce1ee28e20ad8cd44fb38798913248f01fe162113fb98bc10');

SELECT name, items, n, theta_estimate(imported), imported = built, theta_serialize_datasketches(imported) = image AS same_image
FROM theta_images, theta_deserialize_datasketches(image) imported,
     LATERAL (SELECT coalesce(CASE items WHEN 'text' THEN theta_datasketches_agg('item-' || i) ELSE theta_datasketches_agg(i) END,
                              theta_deserialize_datasketches(theta_serialize_datasketches(theta_new()))) AS built
              FROM generate_series(1, n) i) rows;
SELECT theta_info(theta_deserialize_datasketches(image)), theta_bounds(theta_deserialize_datasketches(image))
FROM theta_images WHERE name LIKE 'no entries%';

-- Java marks a single item with a flag of its own.
SELECT theta_deserialize_datasketches(set_byte(image, 5, 58)) = theta_datasketches_agg(1) FROM theta_images
WHERE (items, n) = ('bigint', 1) GROUP BY image;

-- An import meets our rows, and an update follows its hash.
SELECT theta_estimate(imported & rows), theta_estimate(imported - rows), theta_estimate(theta_update(imported, 20)),
       theta_estimate(theta_update_many(imported, ARRAY[19, 20, 21])), theta_estimate(theta_new() || imported)
FROM theta_images, theta_deserialize_datasketches(image) imported,
     (SELECT theta_datasketches_agg(i) AS rows FROM generate_series(16, 30) i) ours
WHERE n = 20;

-- There and back, at the default seed and at one that needs 64 bits. An import keeps all of its entries.
SELECT k, seed, theta_info(back) -> 'k', theta_downsize(back, k) = sketch,
       theta_deserialize_datasketches(theta_serialize_datasketches(sketch), seed, k) = sketch
FROM (VALUES (16, 9001), (4096, -5000000000), (5000, 9001)) styles (k, seed),
     LATERAL (SELECT theta_datasketches_agg(x, k, seed) AS sketch FROM numbers) built,
     theta_deserialize_datasketches(theta_serialize_datasketches(sketch), seed) back;
SELECT theta_datasketches_agg(x) = theta_datasketches_agg(x, 4096) AND theta_datasketches_agg(x) = theta_datasketches_agg(x, 4096, 9001),
       theta_deserialize_datasketches(theta_serialize_datasketches(theta_datasketches_agg(x)), 9001, 99) = theta_datasketches_agg(x, 99),
       theta_info(theta_deserialize_datasketches(theta_serialize_datasketches(theta_datasketches_agg(x)), 9001, 65536)) -> 'k'
FROM numbers;

-- Items as those libraries take them: integers of any width, one zero and one NaN, and no empty string.
CREATE DOMAIN pg_temp.account AS int;
SELECT theta_estimate(theta_datasketches_agg(-1::int2) || theta_datasketches_agg(-1) || theta_datasketches_agg(-1::int8)
                      || theta_datasketches_agg((-1)::pg_temp.account)),
       theta_estimate(theta_datasketches_agg(0.5::float4) || theta_datasketches_agg(0.5::float8)),
       theta_estimate(theta_datasketches_agg('é'::text) || theta_datasketches_agg('é'::varchar) || theta_datasketches_agg('é'::char(3))
                      || theta_datasketches_agg('\xc3a9'::bytea)),
       theta_estimate(theta_datasketches_agg(''::text) || theta_datasketches_agg(' '::char(3)) || theta_datasketches_agg(''::bytea));
SELECT theta_estimate(theta_datasketches_agg(x)) FROM unnest(ARRAY[0, -0::float8, 'NaN', -'NaN'::float8]) x;

SELECT error_of(call) FROM unnest(ARRAY[
    'theta_datasketches_agg(1.5)', 'theta_datasketches_agg(gen_random_uuid())', 'theta_datasketches_agg((1, 2))',
    'theta_update(theta_datasketches_agg(1), current_date)', 'theta_datasketches_agg(1) & theta_datasketches_agg(1::float8)',
    'theta_agg(1) || theta_datasketches_agg(1)', 'theta_datasketches_agg(1) & theta_agg(1)', 'theta_serialize_datasketches(theta_agg(1))',
    'theta_deserialize_datasketches(theta_serialize_datasketches(theta_datasketches_agg(1)), 7)',
    'theta_deserialize_datasketches(NULL, NULL)', 'theta_deserialize_datasketches(NULL, 9001, 15)',
    'theta_deserialize_datasketches(kll_serialize_datasketches(kll_new()))', 'theta_deserialize_datasketches(theta_new()::bytea)',
    'theta_serialize_datasketches(theta_new())::theta']) call;
SELECT num_nulls(theta_deserialize_datasketches(NULL), theta_serialize_datasketches(NULL));

-- Damaged images: each check once, and then every truncation.
SELECT error_of(format('theta_deserialize_datasketches(%L)', replace(image, ' ', ''))) FROM unnest(ARRAY[
    '\x04030300001acc93', '\x01020300001acc93', '\x01030300001bcc93', '\x01030300001acc93 0000000000000000',
    '\x01030300001acc93 ffffffffffffffff', '\x01030300001ecc93 00', '\x02030300001acc93 ffffffff00000000',
    '\x02030300001acc93 0000000100000000', '\x02030300001ecc93 0100000000000000 0100000000000000',
    '\x02030300001acc93 0200000000000000 0200000000000000 0100000000000000',
    '\x02030300000acc93 0200000000000000 0200000000000000 0200000000000000',
    '\x03030300001acc93 0000000000000000 0000000000000000',
    '\x03030300001acc93 0100000000000000 0500000000000000 0500000000000000',
    '\x01040300011acc93 01', '\x01040340011acc93 01', '\x01040308051acc93 01', '\x01040308011acc93 02 0100']) image;
SELECT name, size FROM theta_images, generate_series(0, length(image) - 1) size
WHERE error_of(format('theta_deserialize_datasketches(%L)', substr(image, 1, size))) NOT LIKE '22P03 %';
