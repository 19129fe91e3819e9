# Writers on one key wait neither for each other nor for a fold, a rebuild or a DELETE, at any
# isolation level. Each snapshot sees its own rows once.

setup
{
    CREATE TABLE events (k int, x int);
    INSERT INTO events VALUES (1, 1), (2, 1);
    SELECT FROM exsketch_create_rollup('kept', 'SELECT k, count(*) AS n, kll_agg(x) FROM events GROUP BY 1');
    SELECT FROM exsketch_create_rollup('total', 'SELECT sum(n) AS n FROM kept');
    INSERT INTO events VALUES (1, 2);
    CREATE VIEW seen AS SELECT (SELECT count(*) FROM events) AS raw, (SELECT sum(n) FROM kept) AS kept, (TABLE total) AS total;
}
teardown { SET client_min_messages = warning; DROP TABLE events CASCADE; }

session a
step a_committed    { BEGIN ISOLATION LEVEL READ COMMITTED; }
step a_repeatable   { BEGIN ISOLATION LEVEL REPEATABLE READ; }
step a_serializable { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step a_write        { INSERT INTO events VALUES (1, 3); }
step a_read         { TABLE seen; }
step a_delete       { DELETE FROM kept WHERE k = 1; }
step a_commit       { COMMIT; }

session b
step b_serializable { BEGIN ISOLATION LEVEL SERIALIZABLE; }
step b_write        { INSERT INTO events VALUES (1, 4), (1, 5); }
step b_fold         { SELECT FROM exsketch_fold_rollup('kept'); }
step b_commit       { COMMIT; }

session upkeep
step begin   { BEGIN; }
step fold    { SELECT FROM exsketch_fold_rollup('kept'); }
step rebuild { SELECT exsketch_rebuild_rollup('kept'); }
step delete  { DELETE FROM kept WHERE k = 1; }
step commit  { COMMIT; }
step abort   { ROLLBACK; }
step read    { TABLE seen; }

permutation a_serializable b_serializable a_write b_write fold a_write b_write a_commit b_commit read
permutation a_serializable b_serializable a_write b_write b_fold a_write b_commit a_commit read
permutation a_repeatable a_read b_write fold a_write a_read rebuild a_read a_commit read
permutation begin fold a_serializable a_write b_write a_read commit a_write a_read a_commit read
permutation a_committed a_write begin rebuild b_write a_commit a_read commit read fold read
permutation begin rebuild b_write b_fold abort read
permutation a_committed a_write begin delete b_write a_commit commit read
permutation begin fold a_delete commit read
permutation a_repeatable a_read fold a_delete a_commit read
