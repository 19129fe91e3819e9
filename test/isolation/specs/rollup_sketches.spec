# Of two writers whose sketches don't merge, one fails, and neither waits. Others go on.

setup
{
    CREATE TABLE events (k int, s kll);
    SELECT FROM exsketch_create_rollup('kept', 'SELECT k, sum(s) AS s FROM events GROUP BY 1');
}
teardown { SET client_min_messages = warning; DROP TABLE events CASCADE; }

session a
step a_begin  { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step a_write  { INSERT INTO events SELECT 1, kll_agg(1); }
step a_commit { COMMIT; }
step a_abort  { ROLLBACK; }

session b
step b_begin  { BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT count(*) FROM pg_am WHERE false; }
step b_write  { INSERT INTO events SELECT 1, kll_agg(2); }
step b_clash  { INSERT INTO events SELECT 1, kll_agg(2, 100); }
step b_commit { COMMIT; }

session upkeep
step fold { SELECT FROM exsketch_fold_rollup('kept'); }
step read { SELECT kll_count(s) FROM kept; }

permutation a_begin a_write b_clash a_commit read
permutation a_begin a_write a_abort b_clash read
permutation b_begin a_write fold b_clash b_commit read
permutation a_begin b_begin a_write b_write a_write b_write a_commit b_commit read
