# A parallel restore may create the trigger of a partitioned table before it loads a partition. The
# restored rollup has those rows already. Anyone else's count, and so do the same session's.

setup
{
    CREATE TABLE events (k int) PARTITION BY LIST (k);
    CREATE TABLE events1 PARTITION OF events DEFAULT;
    SELECT FROM exsketch_create_rollup('kept', 'SELECT k, count(*) FROM events GROUP BY 1');
}
teardown { SET client_min_messages = warning; DROP TABLE events CASCADE; }

session triggers
setup { SET check_function_bodies = off; SELECT FROM set_config('search_path', '', false); }
step trigger
{
    DROP TRIGGER exsketch_kept_insert ON public.events;
    CREATE TRIGGER exsketch_kept_insert AFTER INSERT ON public.events FOR EACH ROW
    WHEN (public.exsketch_rollup_inserted('public.kept', NEW.tableoid, NEW.k)) EXECUTE FUNCTION public.exsketch_rollup_append();
}
step load_after { INSERT INTO public.events1 VALUES (1); }

session data
setup { SET check_function_bodies = off; SELECT FROM set_config('search_path', '', false); }
step load { INSERT INTO public.events1 VALUES (2); }

session application
step write { INSERT INTO events VALUES (3); }
step read  { SELECT * FROM kept ORDER BY k; }

permutation trigger load load_after write read
permutation load read
