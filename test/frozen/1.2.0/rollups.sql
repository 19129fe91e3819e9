-- A dump of test/support/kept_database.sql under 1.2.0, without its extension. Never change it.
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
CREATE TABLE public.events (
    id integer,
    day integer,
    tenant text COLLATE pg_catalog."C",
    x double precision
)
PARTITION BY LIST (day);
SET default_table_access_method = heap;
CREATE TABLE public.ever (
    id integer,
    day integer,
    tenant text COLLATE pg_catalog."C",
    x double precision
);
CREATE PROCEDURE public.add_events(IN first integer, IN count integer)
    LANGUAGE sql
    BEGIN ATOMIC
 WITH added AS (
          INSERT INTO public.events (id, day, tenant, x)  SELECT i.i,
                     ((i.i % 4) + ((add_events.first > 1))::integer),
                     NULLIF(('t'::text || (i.i % 3)), 't0'::text) AS "nullif",
                     (i.i % 40)
                    FROM generate_series(add_events.first, ((add_events.first + add_events.count) - 1)) i(i)
           RETURNING events.id,
             events.day,
             events.tenant,
             events.x
         )
  INSERT INTO public.ever (id, day, tenant, x)  SELECT added.id,
             added.day,
             added.tenant,
             added.x
            FROM added;
END;
CREATE FUNCTION public.agrees(rollup regclass, truth text DEFAULT NULL::text) RETURNS text
    LANGUAGE plpgsql
    AS $$
DECLARE
    found text := (SELECT string_agg(left(line, 200), E'\n') FROM differences(rollup, truth) line);
BEGIN
    PERFORM exsketch_fold_rollup(rollup);
    RETURN coalesce(found, (SELECT 'folded: ' || string_agg(left(line, 200), E'\n') FROM differences(rollup, truth) line), 'agrees');
END $$;
CREATE FUNCTION public.differences(rollup regclass, truth text DEFAULT NULL::text) RETURNS SETOF text
    LANGUAGE plpgsql STABLE
    AS $_$
BEGIN
    truth := rtrim(coalesce(truth, (SELECT query FROM exsketch_rollups() WHERE name = rollup)), ';');
    RETURN QUERY EXECUTE format(
        'SELECT ''extra '' || extra::text FROM (TABLE %1$s EXCEPT ALL (%2$s)) extra UNION ALL
         SELECT ''missing '' || missing::text FROM ((%2$s) EXCEPT ALL TABLE %1$s) missing', rollup, truth);
END $_$;
CREATE FUNCTION public.outcome_of(command text) RETURNS text
    LANGUAGE plpgsql
    AS $$
DECLARE
    hint text;
BEGIN
    EXECUTE command;
    RETURN 'done';
EXCEPTION WHEN OTHERS THEN
    GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
    RETURN SQLSTATE || ' ' || SQLERRM || coalesce(E'\n    ' || nullif(hint, ''), '');
END $$;
CREATE FUNCTION public.state_of(command text) RETURNS text
    LANGUAGE sql
    RETURN "left"(public.outcome_of(command), 5);
CREATE TABLE public.daily_parts (
    written_at timestamp with time zone NOT NULL,
    stage smallint NOT NULL,
    c1 integer,
    c2 text COLLATE pg_catalog."C",
    c3 bigint,
    c5 public.kll,
    raw_rows bigint,
    inserted_rows bigint,
    c4 double precision,
    c4_lacks boolean,
    c6 public.req,
    c6_lacks boolean,
    c7 public.exphist,
    c7_lacks boolean,
    c8 public.ull,
    c8_lacks boolean,
    c9 public.cms,
    c9_lacks boolean,
    c10 public.topk,
    c10_lacks boolean,
    c11 public.theta,
    c11_lacks boolean
)
WITH (toast_tuple_target='8160');
CREATE TABLE public.daily_pending (
    c1 integer,
    c2 text COLLATE pg_catalog."C",
    c3 bigint,
    c5 public.kll,
    raw_rows bigint,
    inserted_rows bigint,
    c4 double precision,
    c4_lacks boolean,
    c6 public.req,
    c6_lacks boolean,
    c7 public.exphist,
    c7_lacks boolean,
    c8 public.ull,
    c8_lacks boolean,
    c9 public.cms,
    c9_lacks boolean,
    c10 public.topk,
    c10_lacks boolean,
    c11 public.theta,
    c11_lacks boolean
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');
ALTER TABLE ONLY public.daily_pending REPLICA IDENTITY FULL;
CREATE VIEW public.daily_query AS
 SELECT events.day,
    events.tenant,
    count(*) AS n,
    max(events.x) FILTER (WHERE (events.x < (9)::double precision)) AS max,
    public.kll_agg(events.x) AS kll,
    public.req_agg(events.x) AS req,
    public.exphist_agg(events.x) AS exphist,
    public.ull_agg(events.x) AS ull,
    public.cms_agg(events.x) AS cms,
    public.topk_agg(events.x) AS topk,
    public.theta_agg(events.x) AS theta
   FROM public.events
  GROUP BY events.day, events.tenant;
CREATE VIEW public.daily AS
 SELECT parts.c1 AS day,
    parts.c2 AS tenant,
    (sum(parts.c3))::bigint AS n,
        CASE
            WHEN (bool_or(parts.c4_lacks) IS NOT TRUE) THEN max(parts.c4)
            ELSE NULL::double precision
        END AS max,
    public.kll_merge_agg(parts.c5) AS kll,
        CASE
            WHEN (bool_or(parts.c6_lacks) IS NOT TRUE) THEN public.req_merge_agg(parts.c6)
            ELSE NULL::public.req
        END AS req,
        CASE
            WHEN (bool_or(parts.c7_lacks) IS NOT TRUE) THEN public.exphist_merge_agg(parts.c7)
            ELSE NULL::public.exphist
        END AS exphist,
        CASE
            WHEN (bool_or(parts.c8_lacks) IS NOT TRUE) THEN public.ull_merge_agg(parts.c8)
            ELSE NULL::public.ull
        END AS ull,
        CASE
            WHEN (bool_or(parts.c9_lacks) IS NOT TRUE) THEN public.cms_merge_agg(parts.c9)
            ELSE NULL::public.cms
        END AS cms,
        CASE
            WHEN (bool_or(parts.c10_lacks) IS NOT TRUE) THEN public.topk_merge_agg(parts.c10)
            ELSE NULL::public.topk
        END AS topk,
        CASE
            WHEN (bool_or(parts.c11_lacks) IS NOT TRUE) THEN public.theta_merge_agg(parts.c11)
            ELSE NULL::public.theta
        END AS theta
   FROM ( SELECT daily_parts.c1,
            daily_parts.c2,
            daily_parts.c3,
            daily_parts.c4,
            daily_parts.c5,
            daily_parts.c6,
            daily_parts.c7,
            daily_parts.c8,
            daily_parts.c9,
            daily_parts.c10,
            daily_parts.c11,
            daily_parts.c4_lacks,
            daily_parts.c6_lacks,
            daily_parts.c7_lacks,
            daily_parts.c8_lacks,
            daily_parts.c9_lacks,
            daily_parts.c10_lacks,
            daily_parts.c11_lacks
           FROM public.daily_parts
        UNION ALL
         SELECT daily_pending.c1,
            daily_pending.c2,
            daily_pending.c3,
            daily_pending.c4,
            daily_pending.c5,
            daily_pending.c6,
            daily_pending.c7,
            daily_pending.c8,
            daily_pending.c9,
            daily_pending.c10,
            daily_pending.c11,
            daily_pending.c4_lacks,
            daily_pending.c6_lacks,
            daily_pending.c7_lacks,
            daily_pending.c8_lacks,
            daily_pending.c9_lacks,
            daily_pending.c10_lacks,
            daily_pending.c11_lacks
           FROM public.daily_pending) parts
  WHERE public.exsketch_rollup_layout(1, 'public.daily_query'::regclass, 'public.daily_parts'::regclass, 'public.daily_pending'::regclass)
  GROUP BY parts.c1, parts.c2;
CREATE TABLE public.later (
    x double precision,
    tenant text COLLATE pg_catalog."C",
    day integer,
    id integer
);
CREATE TABLE public.tenants_parts (
    written_at timestamp with time zone NOT NULL,
    stage smallint NOT NULL,
    c1 text COLLATE pg_catalog."C",
    c2 numeric,
    c3 public.kll,
    raw_rows bigint,
    inserted_rows bigint
)
WITH (toast_tuple_target='8160');
CREATE TABLE public.tenants_pending (
    c1 text COLLATE pg_catalog."C",
    c2 numeric,
    c3 public.kll,
    raw_rows bigint,
    inserted_rows bigint
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');
ALTER TABLE ONLY public.tenants_pending REPLICA IDENTITY FULL;
CREATE VIEW public.tenants_query AS
 SELECT daily.tenant,
    sum(daily.n) AS n,
    public.sum(daily.kll) AS kll
   FROM public.daily
  GROUP BY daily.tenant;
CREATE VIEW public.tenants AS
 SELECT parts.c1 AS tenant,
    sum(parts.c2) AS n,
    public.kll_merge_agg(parts.c3) AS kll
   FROM ( SELECT tenants_parts.c1,
            tenants_parts.c2,
            tenants_parts.c3
           FROM public.tenants_parts
        UNION ALL
         SELECT tenants_pending.c1,
            tenants_pending.c2,
            tenants_pending.c3
           FROM public.tenants_pending
        UNION ALL
         SELECT source.c2 AS c1,
            (source.c3)::numeric AS c2,
            source.c5 AS c3
           FROM ( SELECT daily_pending.c2,
                    daily_pending.c3,
                    daily_pending.c5
                   FROM public.daily_pending) source
          WHERE true) parts
  WHERE public.exsketch_rollup_layout(1, 'public.tenants_query'::regclass, 'public.tenants_parts'::regclass, 'public.tenants_pending'::regclass)
  GROUP BY parts.c1;
CREATE TABLE public.total_parts (
    written_at timestamp with time zone NOT NULL,
    stage smallint NOT NULL,
    c1 bigint,
    raw_rows bigint,
    inserted_rows bigint
)
WITH (toast_tuple_target='8160');
CREATE TABLE public.total_pending (
    c1 bigint,
    raw_rows bigint,
    inserted_rows bigint
)
WITH (toast_tuple_target='8160', vacuum_truncate='false');
ALTER TABLE ONLY public.total_pending REPLICA IDENTITY FULL;
CREATE VIEW public.total_query AS
 SELECT count(*) AS n
   FROM public.events
  WHERE (events.id > 0);
CREATE VIEW public.total AS
 SELECT COALESCE((sum(parts.c1))::bigint, (0)::bigint) AS n
   FROM ( SELECT total_parts.c1
           FROM public.total_parts
        UNION ALL
         SELECT total_pending.c1
           FROM public.total_pending) parts
  WHERE public.exsketch_rollup_layout(1, 'public.total_query'::regclass, 'public.total_parts'::regclass, 'public.total_pending'::regclass);
CREATE VIEW public.problems AS
 SELECT differences.differences AS line
   FROM public.differences('public.daily'::regclass, 'TABLE true_daily'::text) differences(differences)
UNION ALL
 SELECT differences.differences AS line
   FROM public.differences('public.tenants'::regclass, 'SELECT tenant, count(*), kll_agg(x) FROM ever GROUP BY 1'::text) differences(differences)
UNION ALL
 SELECT differences.differences AS line
   FROM public.differences('public.total'::regclass, 'SELECT count(*) FROM ever WHERE id > 0'::text) differences(differences);
CREATE VIEW public.true_daily AS
 SELECT ever.day,
    ever.tenant,
    count(*) AS n,
    max(ever.x) FILTER (WHERE ((ever.x < (9)::double precision) AND (ever.day > 0))) AS max,
    public.kll_agg(ever.x) AS kll,
    public.req_agg(ever.x) FILTER (WHERE (ever.day > 0)) AS req_agg,
    public.exphist_agg(ever.x) FILTER (WHERE (ever.day > 0)) AS exphist_agg,
    public.ull_agg(ever.x) FILTER (WHERE (ever.day > 0)) AS ull_agg,
    public.cms_agg(ever.x) FILTER (WHERE (ever.day > 0)) AS cms_agg,
    public.topk_agg(ever.x) FILTER (WHERE (ever.day > 0)) AS topk_agg,
    public.theta_agg(ever.x) FILTER (WHERE (ever.day > 0)) AS theta_agg
   FROM public.ever
  GROUP BY ever.day, ever.tenant;
ALTER TABLE ONLY public.events ATTACH PARTITION public.later DEFAULT;
COPY public.daily_parts (written_at, stage, c1, c2, c3, c5, raw_rows, inserted_rows, c4, c4_lacks, c6, c6_lacks, c7, c7_lacks, c8, c8_lacks, c9, c9_lacks, c10, c10_lacks, c11, c11_lacks) FROM stdin;
2026-12-20 03:34:48.905401+00	1	0	t2	17	\\xa11200c8010a0003204992248001b70100b9be3095	17	\N	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t
2026-12-20 03:34:48.905403+00	1	0	t1	17	\\xa11200c8010a0003204992248001db020032f77921	17	\N	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t
2026-12-20 03:34:48.905409+00	1	0	\N	16	\\xa11200c8010a00032049922480016c0300f1faea5c	16	\N	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t
2026-12-20 03:34:48.998663+00	1	3	\N	25	\\xa11200c801120403c8b22ccbc265218001a218030068b5c7fa	25	\N	7	\N	\\xa122010c120403c8b22ccbc265218001a2180300738e907a	\N	\\xa17007100c86800101008082020008000081032000010800820100010008820140002000010084010020020800000002020010040200040200022000000020f004048601cc07d964c0e7	\N	\\xa138040e12175633ab3d8d00ac8b35b7752381c40807b8e54cde8dd51f22148d120d8ba7116c60c231d0a87dc403e920874d57d9953321cf16040342064450908501a5f96053	\N	\\xa1400400801005195a09cb5c6a20b267cea856497c0db061400c9a09b73e6caab14187213a42d099e82080c7a31001952308910957d43e0a62fc8b0357335e72d0300c020e35010efdb3d704422c0c46d081da14c5822e1b018bb4704609249cd80360a9ce008684c01451e409031b5418860ff194a445821b901c01010d218f001f0d4374	\N	\\xa1510400e807191201feff0302565555550501a2180381020306070a0b0e0f121316171b1e1f2223273bf69cef	\N	\\xa1600400802012a989abb3d60c2374724f23589e4e51f485715b37542a81c4908f70809b5d15402cbd5aacfe4030118a06eb92685880c1d308464f03130eaab84f4002d8110f045f3ac8617c2c5d656359e54c08073d5b100066688e72	\N
2026-12-20 03:34:48.998707+00	1	3	t1	26	\\xa11200c801130403c8b22ccbb270590080018a62040018cfd034	26	\N	7	\N	\\xa122010c130403c8b22ccbb270590080018a62040077f487bd	\N	\\xa17007100c8680010100808202000800008103200002800000008101102082014000200002000010800100200102100202000008012081022000000020f00404860124087c64018e	\N	\\xa138040e13175633ab3d8d0058820daa0494dbba9140628403dc7226efc6ea0f118a468986c5d30866008a7ec403958fe1aac852a6abecca9990670b0204021803100212311214009e2c0395	\N	\\xa14004008010051a5f09cb5c6a200240cfc556499eb81960c3801834136e7dd85463838e0a70e8084167a283001e0181c41b0c0a336c11c2156a4563a203aeccf012071a5cb00a043118a0460087fc634f1310c48281114978024a3b01324c540b091674d920e1c41e004b5b320c6048084c8e054f7478c2c0061586e1433c256991e0062401688a8836d5185149	\N	\\xa1510400e8071a1301feff07025655555515018a620481020306070a0b0e0f121316171a1b1f22232627a443f938	\N	\\xa1600400802013a989abb3d60c2374724f2360c7c6dde4b73e9c7b2e8cdbbaa1520924867c8403dcecaa0062e9d562f50782895034589744c3020c9e463024d3e7b002d8110f041be5633820aa224be163e92a1bcb2a674238e8d98200397befa8	\N
2026-12-20 03:34:48.998717+00	1	3	t2	24	\\xa11200c801120403c8b22c0b97850b800128c6000045a9fa49	24	\N	7	\N	\\xa122010c120403c8b22c0b97850b800128c600005e92adc9	\N	\\xa17007100b868001010080810220008103200002800000008201000100088101080402000010808201080000010201001008020000024001040020f0040486018007f0dd5477	\N	\\xa138040e12175633ab3d8d0058820daa04b45c7f0a07b8e54cde8dd51f22148d120d8ba7116c60c231d0a87dc403958fe1aac852a6abec99b0140402180021200131120441bb968d	\N	\\xa1400400801005185a09cb5c6a28a2674ed4244fdc0cb061400c9a09b73e6caab14147857242d01111c063c696100194c005ca0957d43e0a62fc4baf192f39c8580521860135010efdb3d70442ac2f493c81da14c5822e1b0141119a4609249cd80360694b068884c0e458f04487270c15310c1fe229c98d1b901c0101c0096a004da8509e	\N	\\xa1510400e807181201feff030256555555050128c60081020306070a0b0e0f1213171a1b1e1f232627e0271f31	\N	\\xa1600400802012a989abb3d60c2374724f2360c7c6dde4b73e9c7b82b65c7f928f70809b5d15402cbd5aacfe4030118a06eb92685880c1d308464f03130eaab84f4002d8110f041be5633820aa224be163e92a1bd267c252009aebc8f7	\N
2026-12-20 03:34:48.998724+00	1	4	t2	9	\\xa11200c8010906044044448404800000008d9b72	9	\N	7	\N	\\xa122010c090604404444840480000077444ff2	\N	\\xa1700710098c80010120008104080081010020810100040100808101020001010001000101040030f004048601cc020a55fa65	\N	\\xa138040e091856332b2b4957acf65e399377e8fe1c251a16a4e698c94082d90c960246580018383a8c	\N	\\xa1400400801005092d0acb24054c7149f8420a1fb7ec524365e81ce1ce156a4543ee581c7803c128891009412c5fa003ca6f00095b8a026058d9945097c387780a74030036b682f9	\N	\\xa1510400e807090901fe0102565501008103070b0f13171b23277d0f5bb2	\N	\\xa1600400802009a989abb3d60c233f4679add621abbdd7ae0a20966240f7e7b02e898605e130c70cf9480612245e368325a0f7b68d	\N
2026-12-20 03:34:48.99873+00	1	4	t1	8	\\xa11200c80108060440444448800000e8195c0a	8	\N	7	\N	\\xa122010c080604404444488000008afb7623	\N	\\xa1700710088c80010120008104080081010020810100040100808101020001002001000130b0040486014002d9c1c8aa	\N	\\xa138040e081956332b5692ae2cd79f0807b891337907dd9f4332c02bd1268c020611859fc298	\N	\\xa140040080100508280b1502467192e08b864ce016bba84165d071046684e00a211dcb3e20308a44d8a709224107287eb305a3300422000a849812e7819e2471c30d00a7b63db2	\N	\\xa1510400e807080801fe025655008103070b0f13171f2314bc684e	\N	\\xa1600400802008a989abb3d60c233f4679ad0eda72fd493ec2016e765500b11403ba3f87567afb38bd146dc20893f851ad	\N
2026-12-20 03:34:48.998737+00	1	1	\N	25	\\xa11200c801130003c8b22ccbb22c5c008001288a01009a331daa	25	\N	8	\N	\\xa122010c130003c8b22ccbb22c5c008001288a0100f5084a23	\N	\\xa1701710010cfe7f0100808107008082010002000081010080020000200081012010010080020008000002000108000120020240200000022000100400d0040486011007095f77a2	\N	\\xa138040e1318a4a22a686e09ec0c09a0031a89da2a4c983eb49c26e64d0ac55a8688a013f7a59f97c3598ed602c0281796243c868e9d4cb7067bfe0881f438034805005202644800c9b2b3a4	\N	\\xa1400400801005195f0909302c986042c0bf78474728cca1c00b8a4d493a445d20270a823f101aa2a003d2023045013194081109ec04d02260814730129f726002d0824dac25e840d4c0f7e5a20a155f7001a12100f78016016392a040092c0010daa1c84f9c3d35183c4bc20d08a94bb7707d00b0a0098a4c52aa490a68cc000401e24848255606f401	\N	\\xa1510400e807191301fcff0702595555551501288a01808101040508090c0d1011141518191c1d212425120863cc	\N	\\xa1600400802013aea7d2a2d50c22e8f4cc2d11e17586141fa8e55c2ee371a7a05ec2f4797796d34438f3268547bcdb94f81f824e10185da188e072380b20476b01ab80512e90ac24e1f1b3d0b1534aa65b032ef5fc11e808a4c70160fbdf7b	\N
2026-12-20 03:34:48.998743+00	1	2	t2	25	\\xa11200c801120203c8b22ccbc265218001a21803009fcd0dae	25	\N	6	\N	\\xa122010c120203c8b22ccbc265218001a218030084f65a2e	\N	\\xa17007100dfe7f01008082030000008081051000012000810100040200020000010010028000000001200402000004080200000002014004021008008010e0040486016807a0c1b984	\N	\\xa138040e1218d14d2cc7d32a99350bf0a41f192e1c336a22b49c260bc081e5745303130e37a7605b5e1ae56338e5d70916388c953321317043c7b50f04200803200131021413c9277481	\N	\\xa140040080100519590a09606084008d7d01803ba3989383021bc861830156804506223a5400c7046054c347073fcc6048920160717235090504e49a12ecc517075f04111179e1852f0343501cae57e50b1d482b5e33206221de1c320180dac4580971f6ec3040a583a9a5397878d0e1a910aa0082d85593c4459aa304060001b4653000b1ae3500	\N	\\xa1510400e807191201feff0302565555550501a218038101020506090a0d0e111215161a1d1e21222670d043b3	\N	\\xa16004008020129deee8cdd80c22ae4b5fe8fb3466cdb2f7dfa6de5e305c38259d5113797796d3a448baa36627e574533d0d4c38e81071b1b459cb4b838df2311cb7caaf13c0abc061b4ac7226c45418b821578e6b1f00e7525e47	\N
2026-12-20 03:34:48.99875+00	1	2	\N	26	\\xa11200c801130203c8b22ccbb270590080018a620400fe0e2013	26	\N	6	\N	\\xa122010c130203c8b22ccbb270590080018a6204009135779a	\N	\\xa17007100dfe7f010080820300000080810510000200080000810100040110000100100280000000020004200001002202000004020200002000021004008410e004048601bc077cd0a141	\N	\\xa138040e1318d14d2cc7d32a99350bf0a41f192e1c336a22b49c26e64d0a257277288922bdeb3003130e37a7605b5e1ae56338e5d70916388c953321317043042008030022013102140331b2940c	\N	\\xa14004008010051a5e0909301811d8e80b00775b8e98cba160831c1b06ac802523a7828e0a702680a9c6a7c38f1901d060a5e40ad01620002d044c11cc0b5f38f0852044b051cb052ff862c0102830a0d7525fd001c90aafe960810502014041401401109109c060cc211367cf0e03543a985a9a8387071d9e0a25f20000802076d5247191e628010142d109180d1c3c54	\N	\\xa1510400e8071a1301feff07025655555515018a62048101020506090a0d0e11121516191a1e21222526bb60f33e	\N	\\xa16004008020139deee8cdd80c22ae4b5fe8fb3466cdb2f7dfa6de5e305c38259d5113797796d34438f32685411cf38510a0248a34d2bb0ed3d3c084830e11174b9bb5bc34d8281fc371abfc3a01bc0a1c46cb2a67424c85811b0200ca2a80	\N
2026-12-20 03:34:48.998756+00	1	4	\N	8	\\xa11200c80108060440448484800000d762cf27	8	\N	7	\N	\\xa122010c08060440448484800000b580e50e	\N	\\xa1700710078c8001012000810408008101002081010004010080810201208101040030f0040486016002568d6050	\N	\\xa138040e0818817c82cbf527e10037399377e8fe1c251a16a4e698c94082024158b1d40637	\N	\\xa140040080100508280bcb488aa110420a344ce016bba84165d041911008271a48e4803720308a44d8c70bb1f842d2b650140030042200092b85ba1c2e2ec98d1b006ca464d0	\N	\\xa1510400e807080801fe025655008103070b0f131b1f27d4b17d2f	\N	\\xa1600400802008e895909fc10d22415bae3fe5231ce0b6ab0288650ce8fe1ceb92685808873966e823194810abd9dbc8	\N
2026-12-20 03:34:48.998762+00	1	2	t1	24	\\xa11200c801120203c8b22c0b97850b800128c60000b2d1301d	24	\N	6	\N	\\xa122010c120203c8b22c0b97850b800128c60000a9ea679d	\N	\\xa17007100dfe7f01008081030080810510000200080000810100040200020000010010010800020004200002000000080100120200102000020008004410e00404860120070101fcd1	\N	\\xa138040e1218d14d2cc7d32a99350bf0a41f192e1c336a22b49c26e64d0a257277288922bdeb3003130e92057be56338fb0f96953321317043c7b50f04200803002201231413e08091f1	\N	\\xa1400400801005185a0a0960608400ff34f20500ee6c7104480a6c20870d06dc764d053a5400c7046054c347073fcc604892016085598c090504d02250f1c517075f04c5aa75c19d81212818e8ad57e50b1d482b5e336861c102301801e00845a20973c8c4b965804a07534b736cd1e1a950220f000008122e898b3447090c00014139a00095f9a7d1	\N	\\xa1510400e807181201feff030256555555050128c6008101020506090a0d0e111216191a1d1e22252696c09447	\N	\\xa16004008020129deee8cdd80c22ae4b5fe8fb3466cdb2f7dfa6de5e305c38259d5113797796d34438f32685411cf38510a0248a34d2bb0ed3d3c08443753e465836cac7709cd67fb0b4ac7226c45418b821578e6b1f007809ba6f	\N
2026-12-20 03:34:48.998769+00	1	1	t1	25	\\xa11200c801120003c8b22ccbc265218001a21803009d371061	25	\N	8	\N	\\xa122010c120003c8b22ccbc265218001a2180300860c47e1	\N	\\xa1701710010cfe7f0200000080810700808101100081010080020000200082010004000201008001200002000108000200000800014880022000000800d0040486010407b89650cf	\N	\\xa138040e1218a4a22a686e09ec0c09a0031a89da2a4c983eb49c26e64d0a4dfb99f7a59f97c3598ed602c028173e1ea9de94304cb7067bfe0881f438034805004a000c0923c869c6	\N	\\xa1400400801005195a0909302c986042c0bf7847479c129343c1a14d67a22e901305c11f080d51d0e136c402b0bb0152990c020902681198526a833f4c005ab089b5041d881af8be5c54a1e20b2e203778b7600180d00e45012fd62055095c42c4d95383c1b324dc80907a8aeb0380054d50646252a09aa480c60c00012c347001d95ffc0f	\N	\\xa1510400e807191201fcff0302595555550501a21803808101040508090c0d10111415191c1d20212584e4e943	\N	\\xa1600400802012aea7d2a2d50c22e8f4cc2d11e17586141fa8e55c2ee371a7a05ec2f4797796d34438f3268545447ca80446572822b81cce02c8d15ac02a60940bd17b3c5249eaa6849192e9d6804b3d7f043a02e9710024a7dd9d	\N
2026-12-20 03:34:48.99878+00	1	1	t2	25	\\xa11200c80112020358966559162e0b800145310200cd0089ca	25	\N	8	\N	\\xa122010c12020358966559162e0b800145310200d63bde4a	\N	\\xa17007100cfe7f02000000808107008082010002000081010080010004820100040002010080020008000001100202000408000200200040021000100810d00404860154070833afe3	\N	\\xa138040e1218a4a22af47e2c89da2a4c983eb49c26e64d0ac55a8688a013f7a59f97c3598ed602c0281796243ca8f96cde94304cb7067bfe0881f4380208a00531052f1075eb	\N	\\xa1400400801005195a0909302c986042c0bf78479789c9a1c00b8a4d493a74951305c11f0836e9701b6261293b01016319884909b40858e0516a03894f3932b560136b49c21af8be5c54a1e24b3e1a02700f68c10200a11d0103c9348d098ab88488b3a706838c1d495dba85eb03800576323129504d52406306200001c47091011d4d6e96	\N	\\xa1510400e807191201feff03025655555505014531028101040508090c0d1011141518191d20212425796e4476	\N	\\xa1600400802012aea7d2a2d50c231defc41dcc653cee14a897307dbc3bcb694238f326058f78b729e17f083a81c0e80a45082e87b300e4682dc02a60940b485692f0d00a359f0d49dd9430a464ba35c0a59e3f023a02e97100659fc0da	\N
\.
COPY public.daily_pending (c1, c2, c3, c5, raw_rows, inserted_rows, c4, c4_lacks, c6, c6_lacks, c7, c7_lacks, c8, c8_lacks, c9, c9_lacks, c10, c10_lacks, c11, c11_lacks) FROM stdin;
-1	t1	1	\\xa11200c801010a0080000031d742aa	\N	1	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t	\N	t
2	t1	2	\\xa11200c801022a04c0800000f52e6a6d	2	\N	\N	\N	\\xa122010c022a04c0800000269e1f07	\N	\\xa170071002a2800101000281020400d0029004028601d815d3d646	\N	\\xa138040e021a4b202b9668720101019ed5bd97	\N	\\xa1400400801005020a0bd5444b71188f28b5c41e571fcb1c002a375e24	\N	\\xa1510400e807020201020206008115213e90eb25	\N	\\xa1600400802002a0ad82b2c50e20884a34b93f9ea9aa	\N
3	t2	2	\\xa11200c801022c04c080000041b91304	2	\N	\N	\N	\\xa122010c022c04c08000009209666e	\N	\\xa170071002a2800101002081022000e002a004028601e0f76d026a	\N	\\xa138040e021a3a2a9e84ef5b0a0207afc9da85	\N	\\xa1400400801005020a0b5a9a0c588fa35d258d94c8e8031f007aa060d9	\N	\\xa1510400e8070202010202060081162253cb5c02	\N	\\xa1600400802002ffa1c78acf0d24e465fa7809423f8b70	\N
4	\N	2	\\xa11200c801022e04c080000082199fdf	2	\N	\N	\N	\\xa122010c022e04c080000051a9eab5	\N	\\xa170071002a4800101020081010001f002b004028601e871f2307f	\N	\\xa138040e021a56332b8c81480c0202177eb6b8	\N	\\xa1400400801005020a0bd67a50948d12d2f12e08140506290061f80b3a	\N	\\xa1510400e8070202010202060081172327d095e3	\N	\\xa1600400802002a989abb3d60c2541af3c1411b0481f69	\N
1	t1	2	\\xa11200c801023004c080000017a6ec16	2	\N	\N	\N	\\xa122010c023004c0800000c416997c	\N	\\xa170071002a48001012000810100048003c004028601f003d79073	\N	\\xa138040e0219ccd977f55bc60202061edac771	\N	\\xa1400400801005020a0c79e5100a071c23f10902b81bd0b66400e59ef01c	\N	\\xa1510400e8070202010202060081182431be26d0	\N	\\xa1600400802002a4e19cfb9d0e22535ca8d603143378ce	\N
2	t2	2	\\xa11200c801023204c0800000d40660cd	2	\N	\N	\N	\\xa122010c023204c080000007b615a7	\N	\\xa170071002a48001010002810100209003d004028601f8abd11e4c	\N	\\xa138040e0218077ff14dfb990208c86b9fa8	\N	\\xa1400400801005020a0b6cc9113481edb41e0dd91d20ff0000f70e3812	\N	\\xa1510400e8070202010202060081192545a5ef31	\N	\\xa160040080200286ffe0dff80d221611f1a102496d0823	\N
3	\N	2	\\xa11200c801023404c0800000609119a4	2	\N	\N	\N	\\xa122010c023404c0800000b3216cce	\N	\\xa170071002a4800101001081010080a003e004028701012ef2c180	\N	\\xa138040e021a315762682d6e080428c3198cf4	\N	\\xa1400400801005020a0b5bd2d6e994b57a77b4b2b24ada0200d8a7cb36	\N	\\xa1510400e80702020102020600811a2628fe5816	\N	\\xa160040080200289a0ccaba20d24680652d60ab8e52c56	\N
4	t1	2	\\xa11200c801023604c0800000a331957f	2	\N	\N	\N	\\xa122010c023604c08000007081e015	\N	\\xa170071002a6800101010081010400b003f0040486010801166bab68	\N	\\xa138040e0219731f8cdb4e3602020675908f6e	\N	\\xa1400400801005020a0bcbf0ebe7a351c639c662a98d941700d2449c9d	\N	\\xa1510400e80702020102020600811b275ce591f7	\N	\\xa1600400802002f999f783a30e2200f40f1e03acfa1047	\N
1	t2	2	\\xa11200c80102000580038000009a533b54	2	\N	0	\N	\\xa122010c02000580038000007534d294	\N	\\xa17017100101a6800101080000c003028601709e6c903c	\N	\\xa138040e02160c11343b4302032940e6b4c8	\N	\\xa1400400801005020a0bca6b219e2c254e41d9b0cb26491b0003f52ee7	\N	\\xa1510400e80702020002090080811c277d79c0	\N	\\xa160040080200296918691e80c2144789d2101059aedc5	\N
2	\N	1	\\xa11200c801013a00800000b503c83e	1	\N	\N	\N	\\xa122010c013a008000004e9ebcac	\N	\\xa170071001a68001014000d003d00302860174d3088540	\N	\\xa138040e011a134c88030101115a4f01	\N	\\xa140040080100501050c6c30bc054b3a070d00ee020116	\N	\\xa1510400e807010100020200811dd2d2bc97	\N	\\xa16004008020018dcde084f10ed52d0ef4	\N
3	t1	1	\\xa11200c801013c008000005d62afae	1	\N	\N	\N	\\xa122010c013c00800000a6ffdb3c	\N	\\xa170071001a68001010004e003e003028601783cfa8822	\N	\\xa138040e01191479ca0100e9e4c345	\N	\\xa140040080100501050c4af3b208a2a4030d004a013394	\N	\\xa1510400e807010100020200811e2621ec84	\N	\\xa1600400802001e6a491cfb20ea948836c	\N
4	t2	1	\\xa11200c801013e0080000005bd8dde	1	\N	\N	\N	\\xa122010c013e00800000fe20f94c	\N	\\xa170071001a68001010020f003f0030286017c24b1b095	\N	\\xa138040e01184c72aa00e42dead5	\N	\\xa140040080100501050cb3165531bb878e0600878908f8	\N	\\xa1510400e807010100020200811f25a28776	\N	\\xa1600400802001a9ccc99cd50d338c986d	\N
1	\N	1	\\xa11200c80101400080000056695628	1	\N	\N	\N	\\xa122010c014000800000adf422ba	\N	\\xa170071001a6800101008080048004028601805e57fb0a	\N	\\xa138040e011a6e01480300c7c94fe7	\N	\\xa140040080100501050c7294774a84cac30700271de9fa	\N	\\xa1510400e8070101000202008120b0d77718	\N	\\xa1600400802001a4bb8b80e90e0ca09a19	\N
\.
COPY public.ever (id, day, tenant, x) FROM stdin;
1	1	t1	1
2	2	t2	2
3	3	\N	3
4	0	t1	4
5	1	t2	5
6	2	\N	6
7	3	t1	7
8	0	t2	8
9	1	\N	9
10	2	t1	10
11	3	t2	11
12	0	\N	12
13	1	t1	13
14	2	t2	14
15	3	\N	15
16	0	t1	16
17	1	t2	17
18	2	\N	18
19	3	t1	19
20	0	t2	20
21	1	\N	21
22	2	t1	22
23	3	t2	23
24	0	\N	24
25	1	t1	25
26	2	t2	26
27	3	\N	27
28	0	t1	28
29	1	t2	29
30	2	\N	30
31	3	t1	31
32	0	t2	32
33	1	\N	33
34	2	t1	34
35	3	t2	35
36	0	\N	36
37	1	t1	37
38	2	t2	38
39	3	\N	39
40	0	t1	0
41	1	t2	1
42	2	\N	2
43	3	t1	3
44	0	t2	4
45	1	\N	5
46	2	t1	6
47	3	t2	7
48	0	\N	8
49	1	t1	9
50	2	t2	10
51	3	\N	11
52	0	t1	12
53	1	t2	13
54	2	\N	14
55	3	t1	15
56	0	t2	16
57	1	\N	17
58	2	t1	18
59	3	t2	19
60	0	\N	20
61	1	t1	21
62	2	t2	22
63	3	\N	23
64	0	t1	24
65	1	t2	25
66	2	\N	26
67	3	t1	27
68	0	t2	28
69	1	\N	29
70	2	t1	30
71	3	t2	31
72	0	\N	32
73	1	t1	33
74	2	t2	34
75	3	\N	35
76	0	t1	36
77	1	t2	37
78	2	\N	38
79	3	t1	39
80	0	t2	0
81	1	\N	1
82	2	t1	2
83	3	t2	3
84	0	\N	4
85	1	t1	5
86	2	t2	6
87	3	\N	7
88	0	t1	8
89	1	t2	9
90	2	\N	10
91	3	t1	11
92	0	t2	12
93	1	\N	13
94	2	t1	14
95	3	t2	15
96	0	\N	16
97	1	t1	17
98	2	t2	18
99	3	\N	19
100	0	t1	20
101	1	t2	21
102	2	\N	22
103	3	t1	23
104	0	t2	24
105	1	\N	25
106	2	t1	26
107	3	t2	27
108	0	\N	28
109	1	t1	29
110	2	t2	30
111	3	\N	31
112	0	t1	32
113	1	t2	33
114	2	\N	34
115	3	t1	35
116	0	t2	36
117	1	\N	37
118	2	t1	38
119	3	t2	39
120	0	\N	0
121	1	t1	1
122	2	t2	2
123	3	\N	3
124	0	t1	4
125	1	t2	5
126	2	\N	6
127	3	t1	7
128	0	t2	8
129	1	\N	9
130	2	t1	10
131	3	t2	11
132	0	\N	12
133	1	t1	13
134	2	t2	14
135	3	\N	15
136	0	t1	16
137	1	t2	17
138	2	\N	18
139	3	t1	19
140	0	t2	20
141	1	\N	21
142	2	t1	22
143	3	t2	23
144	0	\N	24
145	1	t1	25
146	2	t2	26
147	3	\N	27
148	0	t1	28
149	1	t2	29
150	2	\N	30
151	3	t1	31
152	0	t2	32
153	1	\N	33
154	2	t1	34
155	3	t2	35
156	0	\N	36
157	1	t1	37
158	2	t2	38
159	3	\N	39
160	0	t1	0
161	1	t2	1
162	2	\N	2
163	3	t1	3
164	0	t2	4
165	1	\N	5
166	2	t1	6
167	3	t2	7
168	0	\N	8
169	1	t1	9
170	2	t2	10
171	3	\N	11
172	0	t1	12
173	1	t2	13
174	2	\N	14
175	3	t1	15
176	0	t2	16
177	1	\N	17
178	2	t1	18
179	3	t2	19
180	0	\N	20
181	1	t1	21
182	2	t2	22
183	3	\N	23
184	0	t1	24
185	1	t2	25
186	2	\N	26
187	3	t1	27
188	0	t2	28
189	1	\N	29
190	2	t1	30
191	3	t2	31
192	0	\N	32
193	1	t1	33
194	2	t2	34
195	3	\N	35
196	0	t1	36
197	1	t2	37
198	2	\N	38
199	3	t1	39
200	0	t2	0
201	2	\N	1
202	3	t1	2
203	4	t2	3
204	1	\N	4
205	2	t1	5
206	3	t2	6
207	4	\N	7
208	1	t1	8
209	2	t2	9
210	3	\N	10
211	4	t1	11
212	1	t2	12
213	2	\N	13
214	3	t1	14
215	4	t2	15
216	1	\N	16
217	2	t1	17
218	3	t2	18
219	4	\N	19
220	1	t1	20
221	2	t2	21
222	3	\N	22
223	4	t1	23
224	1	t2	24
225	2	\N	25
226	3	t1	26
227	4	t2	27
228	1	\N	28
229	2	t1	29
230	3	t2	30
231	4	\N	31
232	1	t1	32
233	2	t2	33
234	3	\N	34
235	4	t1	35
236	1	t2	36
237	2	\N	37
238	3	t1	38
239	4	t2	39
240	1	\N	0
241	2	t1	1
242	3	t2	2
243	4	\N	3
244	1	t1	4
245	2	t2	5
246	3	\N	6
247	4	t1	7
248	1	t2	8
249	2	\N	9
250	3	t1	10
251	4	t2	11
252	1	\N	12
253	2	t1	13
254	3	t2	14
255	4	\N	15
256	1	t1	16
257	2	t2	17
258	3	\N	18
259	4	t1	19
260	1	t2	20
261	2	\N	21
262	3	t1	22
263	4	t2	23
264	1	\N	24
265	2	t1	25
266	3	t2	26
267	4	\N	27
268	1	t1	28
269	2	t2	29
270	3	\N	30
271	4	t1	31
272	1	t2	32
273	2	\N	33
274	3	t1	34
275	4	t2	35
276	1	\N	36
277	2	t1	37
278	3	t2	38
279	4	\N	39
280	1	t1	0
281	2	t2	1
282	3	\N	2
283	4	t1	3
284	1	t2	4
285	2	\N	5
286	3	t1	6
287	4	t2	7
288	1	\N	8
289	2	t1	9
290	3	t2	10
291	4	\N	11
292	1	t1	12
293	2	t2	13
294	3	\N	14
295	4	t1	15
296	1	t2	16
297	2	\N	17
298	3	t1	18
299	4	t2	19
300	1	\N	20
-1	-1	t1	5
301	2	t1	21
302	3	t2	22
303	4	\N	23
304	1	t1	24
305	2	t2	25
306	3	\N	26
307	4	t1	27
308	1	t2	28
309	2	\N	29
310	3	t1	30
311	4	t2	31
312	1	\N	32
313	2	t1	33
314	3	t2	34
315	4	\N	35
316	1	t1	36
317	2	t2	37
318	3	\N	38
319	4	t1	39
320	1	t2	0
\.
COPY public.later (x, tenant, day, id) FROM stdin;
1	t1	1	1
2	t2	2	2
3	\N	3	3
5	t2	1	5
6	\N	2	6
7	t1	3	7
9	\N	1	9
10	t1	2	10
11	t2	3	11
13	t1	1	13
14	t2	2	14
15	\N	3	15
17	t2	1	17
18	\N	2	18
19	t1	3	19
21	\N	1	21
22	t1	2	22
23	t2	3	23
25	t1	1	25
26	t2	2	26
27	\N	3	27
29	t2	1	29
30	\N	2	30
31	t1	3	31
33	\N	1	33
34	t1	2	34
35	t2	3	35
37	t1	1	37
38	t2	2	38
39	\N	3	39
1	t2	1	41
2	\N	2	42
3	t1	3	43
5	\N	1	45
6	t1	2	46
7	t2	3	47
9	t1	1	49
10	t2	2	50
11	\N	3	51
13	t2	1	53
14	\N	2	54
15	t1	3	55
17	\N	1	57
18	t1	2	58
19	t2	3	59
21	t1	1	61
22	t2	2	62
23	\N	3	63
25	t2	1	65
26	\N	2	66
27	t1	3	67
29	\N	1	69
30	t1	2	70
31	t2	3	71
33	t1	1	73
34	t2	2	74
35	\N	3	75
37	t2	1	77
38	\N	2	78
39	t1	3	79
1	\N	1	81
2	t1	2	82
3	t2	3	83
5	t1	1	85
6	t2	2	86
7	\N	3	87
9	t2	1	89
10	\N	2	90
11	t1	3	91
13	\N	1	93
14	t1	2	94
15	t2	3	95
17	t1	1	97
18	t2	2	98
19	\N	3	99
21	t2	1	101
22	\N	2	102
23	t1	3	103
25	\N	1	105
26	t1	2	106
27	t2	3	107
29	t1	1	109
30	t2	2	110
31	\N	3	111
33	t2	1	113
34	\N	2	114
35	t1	3	115
37	\N	1	117
38	t1	2	118
39	t2	3	119
1	t1	1	121
2	t2	2	122
3	\N	3	123
5	t2	1	125
6	\N	2	126
7	t1	3	127
9	\N	1	129
10	t1	2	130
11	t2	3	131
13	t1	1	133
14	t2	2	134
15	\N	3	135
17	t2	1	137
18	\N	2	138
19	t1	3	139
21	\N	1	141
22	t1	2	142
23	t2	3	143
25	t1	1	145
26	t2	2	146
27	\N	3	147
29	t2	1	149
30	\N	2	150
31	t1	3	151
33	\N	1	153
34	t1	2	154
35	t2	3	155
37	t1	1	157
38	t2	2	158
39	\N	3	159
1	t2	1	161
2	\N	2	162
3	t1	3	163
5	\N	1	165
6	t1	2	166
7	t2	3	167
9	t1	1	169
10	t2	2	170
11	\N	3	171
13	t2	1	173
14	\N	2	174
15	t1	3	175
17	\N	1	177
18	t1	2	178
19	t2	3	179
21	t1	1	181
22	t2	2	182
23	\N	3	183
25	t2	1	185
26	\N	2	186
27	t1	3	187
29	\N	1	189
30	t1	2	190
31	t2	3	191
33	t1	1	193
34	t2	2	194
35	\N	3	195
37	t2	1	197
38	\N	2	198
39	t1	3	199
1	\N	2	201
2	t1	3	202
3	t2	4	203
4	\N	1	204
5	t1	2	205
6	t2	3	206
7	\N	4	207
8	t1	1	208
9	t2	2	209
10	\N	3	210
11	t1	4	211
12	t2	1	212
13	\N	2	213
14	t1	3	214
15	t2	4	215
16	\N	1	216
17	t1	2	217
18	t2	3	218
19	\N	4	219
20	t1	1	220
21	t2	2	221
22	\N	3	222
23	t1	4	223
24	t2	1	224
25	\N	2	225
26	t1	3	226
27	t2	4	227
28	\N	1	228
29	t1	2	229
30	t2	3	230
31	\N	4	231
32	t1	1	232
33	t2	2	233
34	\N	3	234
35	t1	4	235
36	t2	1	236
37	\N	2	237
38	t1	3	238
39	t2	4	239
0	\N	1	240
1	t1	2	241
2	t2	3	242
3	\N	4	243
4	t1	1	244
5	t2	2	245
6	\N	3	246
7	t1	4	247
8	t2	1	248
9	\N	2	249
10	t1	3	250
11	t2	4	251
12	\N	1	252
13	t1	2	253
14	t2	3	254
15	\N	4	255
16	t1	1	256
17	t2	2	257
18	\N	3	258
19	t1	4	259
20	t2	1	260
21	\N	2	261
22	t1	3	262
23	t2	4	263
24	\N	1	264
25	t1	2	265
26	t2	3	266
27	\N	4	267
28	t1	1	268
29	t2	2	269
30	\N	3	270
31	t1	4	271
32	t2	1	272
33	\N	2	273
34	t1	3	274
35	t2	4	275
36	\N	1	276
37	t1	2	277
38	t2	3	278
39	\N	4	279
0	t1	1	280
1	t2	2	281
2	\N	3	282
3	t1	4	283
4	t2	1	284
5	\N	2	285
6	t1	3	286
7	t2	4	287
8	\N	1	288
9	t1	2	289
10	t2	3	290
11	\N	4	291
12	t1	1	292
13	t2	2	293
14	\N	3	294
15	t1	4	295
16	t2	1	296
17	\N	2	297
18	t1	3	298
19	t2	4	299
20	\N	1	300
21	t1	2	301
22	t2	3	302
23	\N	4	303
24	t1	1	304
25	t2	2	305
26	\N	3	306
27	t1	4	307
28	t2	1	308
29	\N	2	309
30	t1	3	310
31	t2	4	311
32	\N	1	312
33	t1	2	313
34	t2	3	314
35	\N	4	315
36	t1	1	316
37	t2	2	317
38	\N	3	318
39	t1	4	319
0	t2	1	320
\.
COPY public.tenants_parts (written_at, stage, c1, c2, c3, raw_rows, inserted_rows) FROM stdin;
2026-12-20 03:34:49.027864+00	1	\N	100	\\xa11200c801280001feffffff0002a5699aa6695a966501ff0002599600bcd200ad	100	\N
2026-12-20 03:34:49.028004+00	1	t2	100	\\xa11200c801280001feffffff0002699aa6699a96655901ff000296650013265e13	100	\N
2026-12-20 03:34:49.028008+00	1	t1	100	\\xa11200c801280001feffffff00029aa6699aa665599601ff000265590072764328	100	\N
\.
COPY public.tenants_pending (c1, c2, c3, raw_rows, inserted_rows) FROM stdin;
\.
COPY public.total_parts (written_at, stage, c1, raw_rows, inserted_rows) FROM stdin;
2026-12-20 03:34:49.041175+00	1	300	300	\N
\.
COPY public.total_pending (c1, raw_rows, inserted_rows) FROM stdin;
20	20	\N
\.
CREATE INDEX daily_parts_by_key ON public.daily_parts USING btree (c1, c2);
CREATE UNIQUE INDEX daily_parts_by_stage ON public.daily_parts USING btree (stage, written_at);
ALTER TABLE ONLY public.daily_parts REPLICA IDENTITY USING INDEX daily_parts_by_stage;
CREATE INDEX tenants_parts_by_key ON public.tenants_parts USING btree (c1);
CREATE UNIQUE INDEX tenants_parts_by_stage ON public.tenants_parts USING btree (stage, written_at);
ALTER TABLE ONLY public.tenants_parts REPLICA IDENTITY USING INDEX tenants_parts_by_stage;
CREATE UNIQUE INDEX total_parts_by_stage ON public.total_parts USING btree (stage, written_at);
ALTER TABLE ONLY public.total_parts REPLICA IDENTITY USING INDEX total_parts_by_stage;
CREATE TRIGGER exsketch_daily_append AFTER INSERT ON public.daily FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_append();
CREATE TRIGGER exsketch_daily_change INSTEAD OF INSERT OR DELETE ON public.daily FOR EACH ROW EXECUTE FUNCTION public.exsketch_rollup_change();
CREATE TRIGGER exsketch_daily_guard BEFORE INSERT ON public.daily_parts FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_guard();
ALTER TABLE public.daily_parts ENABLE ALWAYS TRIGGER exsketch_daily_guard;
CREATE TRIGGER exsketch_daily_guard BEFORE INSERT ON public.daily_pending FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_guard();
ALTER TABLE public.daily_pending ENABLE ALWAYS TRIGGER exsketch_daily_guard;
CREATE TRIGGER exsketch_daily_insert AFTER INSERT ON public.events FOR EACH ROW WHEN (public.exsketch_rollup_inserted('public.daily'::regclass, new.tableoid, new.day, new.tenant, new.x)) EXECUTE FUNCTION public.exsketch_rollup_append();
ALTER TABLE public.events ENABLE ALWAYS TRIGGER exsketch_daily_insert;
CREATE TRIGGER exsketch_daily_move AFTER DELETE ON public.events FOR EACH ROW WHEN (public.exsketch_rollup_deleted('public.daily'::regclass, old.tableoid, old.ctid, old.day, old.tenant, old.x)) EXECUTE FUNCTION public.exsketch_rollup_append();
ALTER TABLE public.events ENABLE ALWAYS TRIGGER exsketch_daily_move;
CREATE TRIGGER exsketch_daily_update AFTER UPDATE ON public.events FOR EACH ROW WHEN (public.exsketch_rollup_updated('public.daily'::regclass, old.tableoid, old.day, new.day, old.tenant, new.tenant, old.x, new.x)) EXECUTE FUNCTION public.exsketch_rollup_append();
CREATE TRIGGER exsketch_tenants_append AFTER INSERT ON public.tenants FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_append();
CREATE TRIGGER exsketch_tenants_change INSTEAD OF INSERT OR DELETE ON public.tenants FOR EACH ROW EXECUTE FUNCTION public.exsketch_rollup_change();
CREATE TRIGGER exsketch_tenants_guard BEFORE INSERT ON public.tenants_parts FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_guard();
ALTER TABLE public.tenants_parts ENABLE ALWAYS TRIGGER exsketch_tenants_guard;
CREATE TRIGGER exsketch_tenants_guard BEFORE INSERT ON public.tenants_pending FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_guard();
ALTER TABLE public.tenants_pending ENABLE ALWAYS TRIGGER exsketch_tenants_guard;
CREATE TRIGGER exsketch_total_append AFTER INSERT ON public.total FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_append();
CREATE TRIGGER exsketch_total_change INSTEAD OF INSERT OR DELETE ON public.total FOR EACH ROW EXECUTE FUNCTION public.exsketch_rollup_change();
CREATE TRIGGER exsketch_total_guard BEFORE INSERT ON public.total_parts FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_guard();
ALTER TABLE public.total_parts ENABLE ALWAYS TRIGGER exsketch_total_guard;
CREATE TRIGGER exsketch_total_guard BEFORE INSERT ON public.total_pending FOR EACH STATEMENT EXECUTE FUNCTION public.exsketch_rollup_guard();
ALTER TABLE public.total_pending ENABLE ALWAYS TRIGGER exsketch_total_guard;
CREATE TRIGGER exsketch_total_insert AFTER INSERT ON public.events FOR EACH ROW WHEN (public.exsketch_rollup_inserted('public.total'::regclass, new.tableoid, new.id)) EXECUTE FUNCTION public.exsketch_rollup_append();
ALTER TABLE public.events ENABLE ALWAYS TRIGGER exsketch_total_insert;
CREATE TRIGGER exsketch_total_move AFTER DELETE ON public.events FOR EACH ROW WHEN (public.exsketch_rollup_deleted('public.total'::regclass, old.tableoid, old.ctid, old.id)) EXECUTE FUNCTION public.exsketch_rollup_append();
ALTER TABLE public.events ENABLE ALWAYS TRIGGER exsketch_total_move;
CREATE TRIGGER exsketch_total_update AFTER UPDATE ON public.events FOR EACH ROW WHEN (public.exsketch_rollup_updated('public.total'::regclass, old.tableoid, old.id, new.id)) EXECUTE FUNCTION public.exsketch_rollup_append();
