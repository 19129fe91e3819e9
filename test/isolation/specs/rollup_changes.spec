# A create, an alter or a drop beside writers: each row is counted once, or the call is refused.

setup
{
    CREATE TABLE events (k int, x int) PARTITION BY LIST (k);
    CREATE TABLE events1 PARTITION OF events DEFAULT;
    INSERT INTO events VALUES (1, 1);
}
teardown { SET client_min_messages = warning; DROP TABLE events CASCADE; }

session writer
step w_begin      { BEGIN; }
step w_repeatable { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT count(*) FROM pg_am WHERE false; }
step w_write      { INSERT INTO events1 VALUES (1, 10); }
step w_new_key    { INSERT INTO events VALUES (0, 100); }
step w_history    { INSERT INTO kept VALUES (1, 1000); }
step w_read       { SELECT count(*) FROM kept; }
step w_rewrite    { ALTER TABLE events1 SET UNLOGGED; }
step w_commit     { COMMIT; }

session owner
step begin        { BEGIN; }
step repeatable   { BEGIN ISOLATION LEVEL REPEATABLE READ; }
step create       { SELECT FROM exsketch_create_rollup('kept', 'SELECT k, count(*) AS n FROM events GROUP BY 1'); }
step create_empty { SELECT FROM exsketch_create_rollup('kept', 'SELECT k, count(*) AS n FROM events GROUP BY 1', false); }
step rebuild      { SELECT exsketch_rebuild_rollup('kept'); }
step alter        { SELECT FROM exsketch_alter_rollup('kept', 'SELECT sum(x), k, count(*) AS n FROM events GROUP BY 2'); }
step stack        { SELECT FROM exsketch_create_rollup('above', 'SELECT 1 / k AS inverse, sum(n) FROM kept GROUP BY 1'); }
step drop         { SELECT FROM exsketch_drop_rollup('kept'); }
step commit       { COMMIT; }
step read         { SELECT * FROM kept ORDER BY k; }
step read_above   { TABLE above; }
step read_raw     { SELECT count(*) FROM events; }

permutation w_begin w_write create w_commit w_write read
permutation w_repeatable begin create w_write commit w_commit read
permutation w_begin w_write repeatable create commit w_commit
permutation w_begin w_write repeatable create_empty w_commit commit w_write read rebuild read
permutation create w_begin w_write alter w_commit w_new_key read
permutation create w_write w_repeatable begin alter w_new_key commit w_write w_commit read rebuild read
permutation create w_begin w_history alter w_commit read
permutation create w_begin w_write stack w_commit w_write w_new_key read_above
permutation create w_write begin stack w_new_key commit read_above
permutation create w_begin w_write drop w_commit w_write read_raw
permutation create w_write begin drop w_write commit read_raw
permutation create w_begin w_read alter w_write w_commit read
permutation create w_begin w_rewrite rebuild w_commit read
