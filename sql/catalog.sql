-- What holds for every object of the extension.
\pset format unaligned
\pset tuples_only on

CREATE TEMP VIEW members AS
SELECT classid, objid, pg_describe_object(classid, objid, 0) AS name FROM pg_depend
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'exsketch') AND deptype = 'e';

-- Array types come with their element type, and are members only from version 17 on.
SELECT name FROM members
WHERE name NOT LIKE 'type %[]' AND NOT EXISTS (SELECT FROM pg_description WHERE classoid = classid AND objoid = objid);
SELECT name FROM members JOIN pg_proc ON oid = objid WHERE (provolatile <> 'i' OR proparallel <> 's') AND proname !~ 'rollup';
SELECT name FROM members JOIN pg_aggregate ON aggfnoid = objid
WHERE 0 IN (aggcombinefn, aggserialfn, aggdeserialfn, aggfinalfn) OR aggtransspace = 0 OR aggfinalmodify <> 'r';
SELECT count(*) > 200 FROM members;

-- A large table gets a parallel plan at default settings.
RESET ALL;
CREATE UNLOGGED TABLE large AS SELECT i AS x FROM generate_series(1, 500000) i;
ANALYZE large;
SELECT fails_for($$plan_has('SELECT @_agg(x) FROM large', '"Partial"')$$);
SELECT fails_for($$plan_has('SELECT @_agg(x) FROM large GROUP BY x < 9', '"Partial"')$$);
DROP TABLE large;
