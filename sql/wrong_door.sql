-- What belongs elsewhere is named, with the function that takes it.
\pset format unaligned
\pset tuples_only on

-- A number that is compared with a sketch.
SELECT error_of(format('SELECT %s_agg(1) > ''1000''', type)) FROM unnest('{kll,req,ull,cms,topk,theta}'::text[]) type;
SELECT error_of(format('SELECT ull_agg(1) > %L', number)), count(*)
FROM unnest('{0, 100, -5, +7, 0.5, -.5, 1e6, 2.5E-3, " 12 ", 18446744073709551615}'::text[]) number GROUP BY 1;
