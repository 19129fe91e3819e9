-- Runs a query of one number, and gives the number and the time that it took.
CREATE FUNCTION pg_temp.timed(query text, OUT answer float8, OUT ms numeric) LANGUAGE plpgsql AS $$
DECLARE
    started timestamptz := clock_timestamp();
BEGIN
    EXECUTE query INTO answer;
    ms := round(1000 * extract(epoch FROM clock_timestamp() - started), 1);
END $$;
