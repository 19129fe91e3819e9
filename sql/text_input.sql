-- A sketch's text, as people move it.
\pset format unaligned
\pset tuples_only on

CREATE TEMP TABLE moved AS
SELECT kll_agg(x) AS kll, req_agg(x) AS req, ull_agg(x) AS ull, cms_agg(x, 16, 2) AS cms FROM numbers WHERE position <= 40;

-- White space of any sort, anywhere.
SELECT kll_count(E'\\xa11210c801031e05a05080010200afc8e\r\ncc4'::kll);
SELECT fails_for($$
    SELECT bool_and(regexp_replace(@::text, format('(.{%s})', width), '\1' || space, 'g')::@ = @)
    FROM moved, unnest('{1,2,7}'::int[]) width, unnest(ARRAY[' ', E'\r\n\t', chr(160), chr(8239), chr(8203), chr(65279)]) space$$,
    '{kll,req,ull,cms}');

-- The hint names what happened to the rest.
SELECT how || E'\n    ' || error_of(format('%L::kll', text)) FROM moved, LATERAL (VALUES
    ('base64', encode(kll_new()::bytea, 'base64')),
    ('base64 in lines', encode(kll::bytea || kll::bytea, 'base64')),
    ('a frame in base64', encode(kll_serialize(kll), 'base64')),
    ('COPY''s text format', '\' || kll::text),
    ('escape format', encode(kll::bytea, 'escape')),
    ('a frame in escape format', encode(kll_serialize(kll), 'escape')),
    ('a tdigest', 'flags 1 count 1 compression 100 centroids 1 (1.000000, 1)'),
    ('no backslash', substr(kll::text, 2)),
    ('quoted', '"' || kll::text || '"'),
    ('in curly quotes', chr(8220) || kll || chr(8221)),
    ('printed by Python', 'b''\xa1\x12'''),
    ('printed by Node.js', '<Buffer a1 12>'),
    ('shortened', left(kll::text, 20) || '...'),
    ('shortened after a no-break space', chr(160) || left(kll::text, 20) || chr(8230)),
    ('a NULL of COPY', '\N'),
    ('cut', left(kll::text, 21)),
    ('a slip', overlay(encode(kll::bytea, 'hex') PLACING 'O' FROM 30)),
    ('only space', chr(160))
) texts (how, text);
SELECT error_of(format('%L::ull', left(ull_agg(x, 18)::text, cell))) FROM numbers, unnest('{32767,50000}'::int[]) cell
GROUP BY cell ORDER BY cell;

-- A whole sketch may be just as long.
SELECT bool_and(rpad(kll::text, cell)::kll = kll) FROM moved, unnest('{32767,50000}'::int[]) cell;
