--
-- PostgreSQL database dump
--


-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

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

--
-- Name: tripd; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA tripd;


--
-- Name: note_travel(); Type: FUNCTION; Schema: tripd; Owner: -
--

CREATE FUNCTION tripd.note_travel() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $$
begin
    if tg_op = 'TRUNCATE' then
        delete from tripd.travel_revisions;
    else
        insert into tripd.travel_revisions as r
        select distinct depot_id, concat(pg_current_xact_id(), ' ', extract(epoch from now())) from changed order by 1
        on conflict (depot_id) do update set revision = excluded.revision where r.revision <> excluded.revision;
    end if;
    return null;
end $$;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: plans; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.plans (
    depot_id text NOT NULL,
    service_date date NOT NULL,
    version integer NOT NULL,
    status text NOT NULL,
    cost double precision NOT NULL,
    lower_bound double precision,
    gap double precision,
    request_id text NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL,
    stops integer NOT NULL,
    unassigned integer NOT NULL,
    vehicles text[] NOT NULL,
    plan json NOT NULL,
    problem json NOT NULL
);


--
-- Name: current_plans; Type: VIEW; Schema: tripd; Owner: -
--

CREATE VIEW tripd.current_plans AS
 SELECT DISTINCT ON (plans.depot_id, plans.service_date) plans.depot_id,
    plans.service_date,
    plans.version,
    plans.status,
    plans.cost,
    plans.lower_bound,
    plans.request_id,
    plans.created_at,
    plans.gap,
    plans.stops,
    plans.unassigned
   FROM tripd.plans
  ORDER BY plans.depot_id DESC, plans.service_date DESC, plans.version DESC;


--
-- Name: stops; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.stops (
    depot_id text NOT NULL,
    service_date date NOT NULL,
    version integer NOT NULL,
    vehicle_id text NOT NULL,
    trip_no integer NOT NULL,
    stop_no integer NOT NULL,
    order_id text NOT NULL,
    load_start_at timestamp with time zone NOT NULL,
    departure_at timestamp with time zone NOT NULL,
    arrival_at timestamp with time zone NOT NULL,
    start_at timestamp with time zone NOT NULL,
    end_at timestamp with time zone NOT NULL,
    return_at timestamp with time zone NOT NULL,
    frozen boolean NOT NULL,
    outcome text,
    violations jsonb
);


--
-- Name: current_stops; Type: VIEW; Schema: tripd; Owner: -
--

CREATE VIEW tripd.current_stops AS
 SELECT s.depot_id,
    s.service_date,
    s.version,
    s.vehicle_id,
    s.trip_no,
    s.stop_no,
    s.order_id,
    s.load_start_at,
    s.departure_at,
    s.arrival_at,
    s.start_at,
    s.end_at,
    s.return_at,
    s.frozen,
    s.outcome,
    s.violations
   FROM (tripd.current_plans
     JOIN tripd.stops s USING (depot_id, service_date, version));


--
-- Name: unassigned; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.unassigned (
    depot_id text NOT NULL,
    service_date date NOT NULL,
    version integer NOT NULL,
    order_id text NOT NULL,
    reason text NOT NULL,
    detail text NOT NULL
);


--
-- Name: current_unassigned; Type: VIEW; Schema: tripd; Owner: -
--

CREATE VIEW tripd.current_unassigned AS
 SELECT u.depot_id,
    u.service_date,
    u.version,
    u.order_id,
    u.reason,
    u.detail
   FROM (tripd.current_plans
     JOIN tripd.unassigned u USING (depot_id, service_date, version));


--
-- Name: depots; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.depots (
    id text NOT NULL,
    timezone text NOT NULL,
    opens interval NOT NULL,
    closes interval NOT NULL,
    lat double precision,
    lon double precision,
    setup_s double precision DEFAULT 0,
    max_trip_s double precision,
    plan_at interval,
    location text,
    require_all boolean DEFAULT false,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);


--
-- Name: events; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.events (
    run_id bigint NOT NULL,
    depot_id text NOT NULL,
    service_date date NOT NULL,
    type text NOT NULL,
    at timestamp with time zone NOT NULL,
    order_id text,
    body json NOT NULL,
    refused boolean DEFAULT false NOT NULL
);


--
-- Name: migrations; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.migrations (
    name text NOT NULL,
    applied_at timestamp with time zone DEFAULT now() NOT NULL
);


--
-- Name: orders; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.orders (
    depot_id text NOT NULL,
    service_date date NOT NULL,
    id text NOT NULL,
    name text,
    lat double precision,
    lon double precision,
    location text,
    demand jsonb DEFAULT '{}'::jsonb,
    window_start timestamp with time zone,
    window_end timestamp with time zone,
    more_windows tstzmultirange,
    service_s double precision DEFAULT 0,
    loading_s double precision DEFAULT 0,
    release_at timestamp with time zone,
    max_ride_s double precision,
    skills text[] DEFAULT '{}'::text[],
    priority integer DEFAULT 1,
    cancelled boolean DEFAULT false,
    event_id text
);


--
-- Name: outbox; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.outbox (
    id bigint NOT NULL,
    message_id uuid DEFAULT gen_random_uuid() NOT NULL,
    subject text NOT NULL,
    body bytea NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);


--
-- Name: outbox_id_seq; Type: SEQUENCE; Schema: tripd; Owner: -
--

ALTER TABLE tripd.outbox ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tripd.outbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: road_cache; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.road_cache (
    key text NOT NULL,
    legs bytea NOT NULL,
    stored_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE ONLY tripd.road_cache ALTER COLUMN legs SET STORAGE EXTERNAL;


--
-- Name: runs; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.runs (
    id bigint NOT NULL,
    kind text NOT NULL,
    request_id text NOT NULL,
    depot_id text NOT NULL,
    service_date date,
    message text,
    time_limit interval,
    state text DEFAULT 'queued'::text NOT NULL,
    claim integer DEFAULT 0 NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    worker text,
    lease_until timestamp with time zone,
    not_before timestamp with time zone DEFAULT now() NOT NULL,
    received_at timestamp with time zone DEFAULT now() NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    version integer,
    code text,
    error text,
    CONSTRAINT runs_kind_check CHECK ((kind = ANY (ARRAY['request'::text, 'event'::text, 'nightly'::text]))),
    CONSTRAINT runs_state_check CHECK ((state = ANY (ARRAY['queued'::text, 'running'::text, 'done'::text, 'failed'::text])))
);


--
-- Name: runs_id_seq; Type: SEQUENCE; Schema: tripd; Owner: -
--

ALTER TABLE tripd.runs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tripd.runs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: sink_outbox; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.sink_outbox (
    depot_id text NOT NULL,
    service_date date NOT NULL,
    version integer NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);


--
-- Name: travel; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.travel (
    depot_id text NOT NULL,
    from_location text NOT NULL,
    to_location text NOT NULL,
    duration_s double precision,
    distance_m double precision
);


--
-- Name: travel_revisions; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.travel_revisions (
    depot_id text NOT NULL,
    revision text NOT NULL
);


--
-- Name: vehicles; Type: TABLE; Schema: tripd; Owner: -
--

CREATE TABLE tripd.vehicles (
    depot_id text NOT NULL,
    id text NOT NULL,
    capacity jsonb DEFAULT '{}'::jsonb,
    shift_start interval,
    shift_end interval,
    skills text[] DEFAULT '{}'::text[],
    max_trips integer,
    fixed_cost double precision DEFAULT 0,
    cost_per_km double precision DEFAULT 1,
    cost_per_hour double precision DEFAULT 0,
    active boolean DEFAULT true
);


--
-- Data for Name: depots; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.depots VALUES ('dairy', 'Europe/Lisbon', '05:00:00', '15:00:00', 38.72, -9.14, 240, 7200, NULL, NULL, false, '2026-12-20 08:33:05.676943+00');


--
-- Data for Name: events; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.events VALUES (2, 'dairy', '2099-06-02', 'order_added', '2099-06-02 04:10:00+00', 'rush', '{"id":"order_added","type":"order_added","at":"2099-06-02T05:10:00+01:00","order":{"id":"rush","lat":38.72,"lon":-9.17,"demand":{"crates":1},"windows":[["11:00","13:00"]]}}', false);
INSERT INTO tripd.events VALUES (3, 'dairy', '2099-06-02', 'order_cancelled', '2099-06-02 04:20:00+00', '6', '{"id":"order_cancelled","type":"order_cancelled","at":"2099-06-02T05:20:00+01:00","order_id":"6"}', false);
INSERT INTO tripd.events VALUES (4, 'dairy', '2099-06-02', 'vehicle_down', '2099-06-02 04:25:00+00', NULL, '{"id":"vehicle_down","type":"vehicle_down","at":"2099-06-02T05:25:00+01:00","vehicle_id":"van"}', false);
INSERT INTO tripd.events VALUES (5, 'dairy', '2099-06-02', 'vehicle_up', '2099-06-02 04:30:00+00', NULL, '{"id":"vehicle_up","type":"vehicle_up","at":"2099-06-02T05:30:00+01:00","vehicle_id":"van"}', false);
INSERT INTO tripd.events VALUES (6, 'dairy', '2099-06-02', 'stop_done', '2099-06-02 05:12:00+00', '1', '{"id":"stop_done","type":"stop_done","at":"2099-06-02T06:12:00+01:00","order_id":"1"}', false);
INSERT INTO tripd.events VALUES (7, 'dairy', '2099-06-02', 'vehicle_delayed', '2099-06-02 05:14:00+00', NULL, '{"id":"vehicle_delayed","type":"vehicle_delayed","at":"2099-06-02T06:14:00+01:00","vehicle_id":"reefer","delay_s":300}', false);
INSERT INTO tripd.events VALUES (8, 'dairy', '2099-06-02', 'stop_failed', '2099-06-02 05:30:00+00', '2', '{"id":"stop_failed","type":"stop_failed","at":"2099-06-02T06:30:00+01:00","order_id":"2"}', false);
INSERT INTO tripd.events VALUES (9, 'dairy', '2099-06-02', 'orders_changed', '2099-06-02 05:31:00+00', NULL, '{"id":"orders_changed","type":"orders_changed","at":"2099-06-02T06:31:00+01:00"}', false);


--
-- Data for Name: migrations; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.migrations VALUES ('migrations/001_inputs.sql', '2026-12-20 08:33:05.612798+00');
INSERT INTO tripd.migrations VALUES ('migrations/002_plans.sql', '2026-12-20 08:33:05.612798+00');
INSERT INTO tripd.migrations VALUES ('migrations/003_work.sql', '2026-12-20 08:33:05.612798+00');


--
-- Data for Name: orders; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', '1', 'Pastelaria São João', 38.74, -9.15, NULL, '{"crates": 1}', '2099-06-02 05:00:00+00', '2099-06-02 05:05:00+00', NULL, 300, 0, NULL, NULL, '{chilled}', 1, false, NULL);
INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', '2', NULL, 38.75, -9.13, NULL, '{"crates": 1}', '2099-06-02 05:15:00+00', '2099-06-02 06:00:00+00', NULL, 300, 0, NULL, NULL, '{chilled}', 1, false, NULL);
INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', '3', NULL, 38.76, -9.11, NULL, '{"crates": 1}', '2099-06-02 05:40:00+00', '2099-06-02 07:00:00+00', NULL, 300, 0, NULL, NULL, '{chilled}', 1, false, NULL);
INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', '4', NULL, 38.7, -9.18, NULL, '{"crates": 2}', '2099-06-02 08:00:00+00', '2099-06-02 09:00:00+00', '{["2099-06-02 11:00:00+00","2099-06-02 12:00:00+00"]}', 240, 60, NULL, NULL, '{}', 1, false, NULL);
INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', '5', NULL, 38.71, -9.2, NULL, '{"crates": 1}', '2099-06-02 08:00:00+00', '2099-06-02 10:00:00+00', NULL, 0, 0, '2099-06-02 07:00:00+00', 3600, '{}', 2, false, NULL);
INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', 'too heavy', NULL, 38.73, -9.12, NULL, '{"crates": 9}', NULL, NULL, NULL, 0, 0, NULL, NULL, '{}', 1, false, NULL);
INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', 'rush', NULL, 38.72, -9.17, NULL, '{"crates": 1}', '2099-06-02 10:00:00+00', '2099-06-02 12:00:00+00', NULL, 0, 0, NULL, NULL, '{}', 1, false, 'order_added');
INSERT INTO tripd.orders VALUES ('dairy', '2099-06-02', '6', NULL, 38.73, -9.16, NULL, '{"crates": 1}', '2099-06-02 10:00:00+00', '2099-06-02 11:00:00+00', NULL, 0, 0, NULL, NULL, '{}', 1, true, NULL);


--
-- Data for Name: outbox; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.outbox OVERRIDING SYSTEM VALUE VALUES (29, 'f51412f0-c25d-4e67-9037-3f01aa764743', 'tripd.schedule.dairy.2099-06-02.reefer', '\x7b226465706f74223a226461697279222c2264617465223a22323039392d30362d3032222c2276657273696f6e223a31302c22726571756573745f6964223a22756e616e6e6f756e636564222c2276656869636c65223a22726565666572222c227472697073223a5b7b226c6f61645f7374617274223a22323039392d30362d30325430353a35343a34372b30313a3030222c22646570617274757265223a22323039392d30362d30325430353a35383a34372b30313a3030222c2272657475726e223a22323039392d30362d30325430363a35383a32342b30313a3030222c2273746f7073223a5b7b226f72646572223a2231222c226172726976616c223a22323039392d30362d30325430363a30353a30302b30313a3030222c227374617274223a22323039392d30362d30325430363a30373a30302b30313a3030222c22656e64223a22323039392d30362d30325430363a31323a30302b30313a3030222c226f7574636f6d65223a22646f6e65222c2276696f6c6174696f6e73223a5b7b2272756c65223a2277696e646f77222c2264657461696c223a2276656869636c65205c227265656665725c22207472697020313a206f72646572205c22315c22207374617274732061742030363a30372c206f757473696465206974732077696e646f77206f662030363a303020746f2030363a3035227d5d7d2c7b226f72646572223a2232222c226172726976616c223a22323039392d30362d30325430363a32323a32322b30313a3030222c227374617274223a22323039392d30362d30325430363a32353a30302b30313a3030222c22656e64223a22323039392d30362d30325430363a33303a30302b30313a3030222c226f7574636f6d65223a226661696c6564227d2c7b226f72646572223a2233222c226172726976616c223a22323039392d30362d30325430363a33353a32322b30313a3030222c227374617274223a22323039392d30362d30325430363a34303a30302b30313a3030222c22656e64223a22323039392d30362d30325430363a34353a30302b30313a3030227d5d2c2266726f7a656e223a747275657d2c7b226c6f61645f7374617274223a22323039392d30362d30325430383a34313a30392b30313a3030222c22646570617274757265223a22323039392d30362d30325430383a34363a30392b30313a3030222c2272657475726e223a22323039392d30362d30325430393a32303a30362b30313a3030222c2273746f7073223a5b7b226f72646572223a2235222c226172726976616c223a22323039392d30362d30325430393a30303a30302b30313a3030222c227374617274223a22323039392d30362d30325430393a30303a30302b30313a3030222c22656e64223a22323039392d30362d30325430393a30303a30302b30313a3030227d2c7b226f72646572223a2234222c226172726976616c223a22323039392d30362d30325430393a30353a32322b30313a3030222c227374617274223a22323039392d30362d30325430393a30353a32322b30313a3030222c22656e64223a22323039392d30362d30325430393a30393a32322b30313a3030227d5d7d2c7b226c6f61645f7374617274223a22323039392d30362d30325431303a34393a31332b30313a3030222c22646570617274757265223a22323039392d30362d30325431303a35333a31332b30313a3030222c2272657475726e223a22323039392d30362d30325431313a30363a34372b30313a3030222c2273746f7073223a5b7b226f72646572223a2272757368222c226172726976616c223a22323039392d30362d30325431313a30303a30302b30313a3030222c227374617274223a22323039392d30362d30325431313a30303a30302b30313a3030222c22656e64223a22323039392d30362d30325431313a30303a30302b30313a3030227d5d7d5d7d', '2026-12-20 08:33:09.243288+00');
INSERT INTO tripd.outbox OVERRIDING SYSTEM VALUE VALUES (30, '89ab9bf2-39fa-42a6-a9e4-a4dce9470d4d', 'tripd.schedule.dairy.2099-06-02.van', '\x7b226465706f74223a226461697279222c2264617465223a22323039392d30362d3032222c2276657273696f6e223a31302c22726571756573745f6964223a22756e616e6e6f756e636564222c2276656869636c65223a2276616e222c227472697073223a5b5d7d', '2026-12-20 08:33:09.24336+00');
INSERT INTO tripd.outbox OVERRIDING SYSTEM VALUE VALUES (31, 'cac8c10d-89a6-45b1-bde9-e6ce10df48ce', 'tripd.planned.dairy.2099-06-02', '\x7b226465706f74223a226461697279222c2264617465223a22323039392d30362d3032222c2276657273696f6e223a31302c22726571756573745f6964223a22756e616e6e6f756e636564222c2274696d657a6f6e65223a224575726f70652f4c6973626f6e222c22737461747573223a226f7074696d616c222c22636f7374223a39342e343834352c226c6f7765725f626f756e64223a39342e343834352c22676170223a302c22756e61737369676e6564223a5b7b226f72646572223a22746f6f206865617679222c22726561736f6e223a226361706163697479222c2264657461696c223a226e656564732039206372617465733b20746865206c6172676573742076656869636c652074616b6573203320637261746573227d5d2c227363686564756c6573223a322c227761726e696e6773223a5b2274726176656c20697320612073747261696768742d6c696e6520657374696d6174652c206e6f7420726f6164733a20312e332074696d657320746865206469726563742064697374616e63652c206174203330206b6d2f68225d2c2270726573656e74223a22323039392d30362d30325430363a33313a30302b30313a3030222c226368616e676573223a7b226164646564223a5b5d2c2272656d6f766564223a5b5d2c226d6f766564223a5b5d2c2273686966746564223a5b5d7d2c227374617473223a7b227365636f6e6473223a302e3030373736363339382c2273747275637475726573223a31302c226e6f646573223a332c22697465726174696f6e73223a36347d7d', '2026-12-20 08:33:09.243366+00');


--
-- Data for Name: plans; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 1, 'optimal', 92.9295, 92.9295, 0, 'night', '2026-12-20 08:33:05.917913+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":92.9295,"lower_bound":92.9295,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:50:38+01:00","departure":"2099-06-02T10:54:38+01:00","return":"2099-06-02T11:05:22+01:00","stops":[{"order":"6","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.012707577,"structures":18,"nodes":3,"iterations":1696}}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"6","Name":"","Place":6,"Position":{"X":-9.16,"Y":38.73},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084081200}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 2, 'optimal', 95.729, 95.729, 0, 'order_added', '2026-12-20 08:33:06.126565+00', 7, 1, '{reefer,van}', '{"status":"optimal","cost":95.729,"lower_bound":95.729,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:09:03+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"},{"order":"6","arrival":"2099-06-02T11:03:41+01:00","start":"2099-06-02T11:03:41+01:00","end":"2099-06-02T11:03:41+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.012008225,"structures":25,"nodes":3,"iterations":832},"present":"2099-06-02T05:10:00+01:00","changes":{"added":["rush"],"removed":[],"moved":[],"shifted":[{"order":"6","from":"2099-06-02T11:00:00+01:00","to":"2099-06-02T11:03:41+01:00"}]}}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"6","Name":"","Place":6,"Position":{"X":-9.16,"Y":38.73},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084081200}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"rush","Name":"","Place":7,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":8,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 3, 'optimal', 94.4845, 94.4845, 0, 'order_cancelled', '2026-12-20 08:33:06.340304+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":94.4845,"lower_bound":94.4845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.009808037,"structures":18,"nodes":5,"iterations":1696},"present":"2099-06-02T05:20:00+01:00","changes":{"added":[],"removed":["6"],"moved":[],"shifted":[]}}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 4, 'optimal', 94.4845, 94.4845, 0, 'vehicle_down', '2026-12-20 08:33:06.554175+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":94.4845,"lower_bound":94.4845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.011289387,"structures":18,"nodes":5,"iterations":736},"present":"2099-06-02T05:25:00+01:00","changes":{"added":[],"removed":[],"moved":[],"shifted":[]}}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 5, 'optimal', 94.4845, 94.4845, 0, 'vehicle_up', '2026-12-20 08:33:06.770076+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":94.4845,"lower_bound":94.4845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.011141188,"structures":18,"nodes":5,"iterations":736},"present":"2099-06-02T05:30:00+01:00","changes":{"added":[],"removed":[],"moved":[],"shifted":[]}}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 6, 'optimal', 94.4845, 94.4845, 0, 'stop_done', '2026-12-20 08:33:06.976915+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":94.4845,"lower_bound":94.4845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:07:00+01:00","end":"2099-06-02T06:12:00+01:00","outcome":"done","violations":[{"rule":"window","detail":"vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]},{"order":"2","arrival":"2099-06-02T06:17:22+01:00","start":"2099-06-02T06:17:22+01:00","end":"2099-06-02T06:22:22+01:00"},{"order":"3","arrival":"2099-06-02T06:27:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}],"frozen":true},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.011019888,"structures":10,"nodes":3,"iterations":1088},"present":"2099-06-02T06:12:00+01:00","changes":{"added":[],"removed":[],"moved":[],"shifted":[{"order":"1","from":"2099-06-02T06:05:00+01:00","to":"2099-06-02T06:07:00+01:00"},{"order":"2","from":"2099-06-02T06:15:22+01:00","to":"2099-06-02T06:17:22+01:00"}]},"dispatched":[{"vehicle":"reefer","trip":{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]}}]}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 9, 'optimal', 94.4845, 94.4845, 0, 'orders_changed', '2026-12-20 08:33:07.580305+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":94.4845,"lower_bound":94.4845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:07:00+01:00","end":"2099-06-02T06:12:00+01:00","outcome":"done","violations":[{"rule":"window","detail":"vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]},{"order":"2","arrival":"2099-06-02T06:22:22+01:00","start":"2099-06-02T06:25:00+01:00","end":"2099-06-02T06:30:00+01:00","outcome":"failed"},{"order":"3","arrival":"2099-06-02T06:35:22+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}],"frozen":true},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.005617787,"structures":10,"nodes":3,"iterations":1088},"present":"2099-06-02T06:31:00+01:00","changes":{"added":[],"removed":[],"moved":[],"shifted":[]},"dispatched":[{"vehicle":"reefer","trip":{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]}}]}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 7, 'optimal', 95.9845, 95.9845, 0, 'vehicle_delayed', '2026-12-20 08:33:07.177721+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":95.9845,"lower_bound":95.9845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T07:03:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:07:00+01:00","end":"2099-06-02T06:12:00+01:00","outcome":"done","violations":[{"rule":"window","detail":"vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]},{"order":"2","arrival":"2099-06-02T06:22:22+01:00","start":"2099-06-02T06:22:22+01:00","end":"2099-06-02T06:27:22+01:00"},{"order":"3","arrival":"2099-06-02T06:32:44+01:00","start":"2099-06-02T06:45:00+01:00","end":"2099-06-02T06:50:00+01:00"}],"frozen":true},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.005614251,"structures":10,"nodes":3,"iterations":1088},"present":"2099-06-02T06:14:00+01:00","changes":{"added":[],"removed":[],"moved":[],"shifted":[{"order":"2","from":"2099-06-02T06:17:22+01:00","to":"2099-06-02T06:22:22+01:00"},{"order":"3","from":"2099-06-02T06:40:00+01:00","to":"2099-06-02T06:45:00+01:00"}]},"dispatched":[{"vehicle":"reefer","trip":{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]}}]}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 8, 'optimal', 94.4845, 94.4845, 0, 'stop_failed', '2026-12-20 08:33:07.376988+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":94.4845,"lower_bound":94.4845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:07:00+01:00","end":"2099-06-02T06:12:00+01:00","outcome":"done","violations":[{"rule":"window","detail":"vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]},{"order":"2","arrival":"2099-06-02T06:22:22+01:00","start":"2099-06-02T06:25:00+01:00","end":"2099-06-02T06:30:00+01:00","outcome":"failed"},{"order":"3","arrival":"2099-06-02T06:35:22+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}],"frozen":true},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.004798138,"structures":10,"nodes":3,"iterations":1088},"present":"2099-06-02T06:30:00+01:00","changes":{"added":[],"removed":[],"moved":[],"shifted":[{"order":"2","from":"2099-06-02T06:22:22+01:00","to":"2099-06-02T06:25:00+01:00"},{"order":"3","from":"2099-06-02T06:45:00+01:00","to":"2099-06-02T06:40:00+01:00"}]},"dispatched":[{"vehicle":"reefer","trip":{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]}}]}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');
INSERT INTO tripd.plans VALUES ('dairy', '2099-06-02', 10, 'optimal', 94.4845, 94.4845, 0, 'unannounced', '2026-12-20 08:33:09.23723+00', 6, 1, '{reefer,van}', '{"status":"optimal","cost":94.4845,"lower_bound":94.4845,"gap":0,"vehicles":[{"id":"reefer","trips":[{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:07:00+01:00","end":"2099-06-02T06:12:00+01:00","outcome":"done","violations":[{"rule":"window","detail":"vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]},{"order":"2","arrival":"2099-06-02T06:22:22+01:00","start":"2099-06-02T06:25:00+01:00","end":"2099-06-02T06:30:00+01:00","outcome":"failed"},{"order":"3","arrival":"2099-06-02T06:35:22+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}],"frozen":true},{"load_start":"2099-06-02T08:41:09+01:00","departure":"2099-06-02T08:46:09+01:00","return":"2099-06-02T09:20:06+01:00","stops":[{"order":"5","arrival":"2099-06-02T09:00:00+01:00","start":"2099-06-02T09:00:00+01:00","end":"2099-06-02T09:00:00+01:00"},{"order":"4","arrival":"2099-06-02T09:05:22+01:00","start":"2099-06-02T09:05:22+01:00","end":"2099-06-02T09:09:22+01:00"}]},{"load_start":"2099-06-02T10:49:13+01:00","departure":"2099-06-02T10:53:13+01:00","return":"2099-06-02T11:06:47+01:00","stops":[{"order":"rush","arrival":"2099-06-02T11:00:00+01:00","start":"2099-06-02T11:00:00+01:00","end":"2099-06-02T11:00:00+01:00"}]}]},{"id":"van","trips":[]}],"unassigned":[{"order":"too heavy","reason":"capacity","detail":"needs 9 crates; the largest vehicle takes 3 crates"}],"warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"stats":{"seconds":0.007766398,"structures":10,"nodes":3,"iterations":64},"present":"2099-06-02T06:31:00+01:00","changes":{"added":[],"removed":[],"moved":[],"shifted":[]},"dispatched":[{"vehicle":"reefer","trip":{"load_start":"2099-06-02T05:54:47+01:00","departure":"2099-06-02T05:58:47+01:00","return":"2099-06-02T06:58:24+01:00","stops":[{"order":"1","arrival":"2099-06-02T06:05:00+01:00","start":"2099-06-02T06:05:00+01:00","end":"2099-06-02T06:10:00+01:00"},{"order":"2","arrival":"2099-06-02T06:15:22+01:00","start":"2099-06-02T06:15:22+01:00","end":"2099-06-02T06:20:22+01:00"},{"order":"3","arrival":"2099-06-02T06:25:44+01:00","start":"2099-06-02T06:40:00+01:00","end":"2099-06-02T06:45:00+01:00"}]}}]}', '{"Date":"2099-06-02","Units":{"Zone":null,"TimeScale":1,"DistanceScale":1,"CostScale":10000,"Loads":[{"Name":"crates","Scale":1}]},"Depot":{"ID":"dairy","Place":0,"Position":{"X":-9.14,"Y":38.72},"Hours":{"Open":4084056000,"Close":4084092000},"Setup":240},"Vehicles":[{"ID":"reefer","Capacity":[3],"Shift":{"Open":4084056000,"Close":4084092000},"Skills":["chilled"],"MaxTrips":1073741824,"FixedCost":400000,"DistanceCost":5,"TimeCost":50},{"ID":"van","Capacity":[3],"Shift":{"Open":4084059600,"Close":4084088400},"Skills":null,"MaxTrips":4,"FixedCost":300000,"DistanceCost":4,"TimeCost":50}],"Orders":[{"ID":"1","Name":"Pastelaria São João","Place":1,"Position":{"X":-9.15,"Y":38.74},"Demand":[1],"Windows":[{"Open":4084059600,"Close":4084059900}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"2","Name":"","Place":2,"Position":{"X":-9.13,"Y":38.75},"Demand":[1],"Windows":[{"Open":4084060500,"Close":4084063200}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"3","Name":"","Place":3,"Position":{"X":-9.11,"Y":38.76},"Demand":[1],"Windows":[{"Open":4084062000,"Close":4084066800}],"Service":300,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":["chilled"],"Priority":1,"Rejected":null},{"ID":"4","Name":"","Place":4,"Position":{"X":-9.18,"Y":38.7},"Demand":[2],"Windows":[{"Open":4084070400,"Close":4084074000},{"Open":4084081200,"Close":4084084800}],"Service":240,"Loading":60,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"5","Name":"","Place":5,"Position":{"X":-9.2,"Y":38.71},"Demand":[1],"Windows":[{"Open":4084070400,"Close":4084077600}],"Service":0,"Loading":0,"Release":4084066800,"MaxRide":3600,"Skills":null,"Priority":2,"Rejected":null},{"ID":"rush","Name":"","Place":6,"Position":{"X":-9.17,"Y":38.72},"Demand":[1],"Windows":[{"Open":4084077600,"Close":4084084800}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null},{"ID":"too heavy","Name":"","Place":7,"Position":{"X":-9.12,"Y":38.73},"Demand":[9],"Windows":[{"Open":4084056000,"Close":4084092000}],"Service":0,"Loading":0,"Release":-288230376151711744,"MaxRide":288230376151711744,"Skills":null,"Priority":1,"Rejected":null}],"Travel":null,"MaxTrip":7200,"RequireAll":false,"Warnings":["travel is a straight-line estimate, not roads: 1.3 times the direct distance, at 30 km/h"],"Timezone":"Europe/Lisbon"}');


--
-- Data for Name: road_cache; Type: TABLE DATA; Schema: tripd; Owner: -
--



--
-- Data for Name: runs; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (10, 'request', 'Z6CZHXJSTQVHQ7CYW2JLEXZVNZ', 'nowhere', '2099-06-02', 'tripd_work/1/1797755588162651339', NULL, 'failed', 0, 0, NULL, NULL, '2026-12-20 08:33:08.164239+00', '2026-12-20 08:33:08.164239+00', NULL, '2026-12-20 08:33:08.221797+00', NULL, 'unknown_depot', 'unknown depot "nowhere": tripd.depots has no such id');
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (1, 'request', 'night', 'dairy', '2099-06-02', 'tripd_work/1/1797755585824573792', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:20.846585+00', '2026-12-20 08:33:05.827198+00', '2026-12-20 08:33:05.827198+00', '2026-12-20 08:33:05.838651+00', '2026-12-20 08:33:05.927193+00', 1, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (2, 'event', 'order_added', 'dairy', '2099-06-02', 'tripd_work/2/1797755585991713446', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:21.058352+00', '2026-12-20 08:33:05.994326+00', '2026-12-20 08:33:05.994326+00', '2026-12-20 08:33:06.005449+00', '2026-12-20 08:33:06.129191+00', 2, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (3, 'event', 'order_cancelled', 'dairy', '2099-06-02', 'tripd_work/3/1797755586199822111', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:21.263789+00', '2026-12-20 08:33:06.201019+00', '2026-12-20 08:33:06.201019+00', '2026-12-20 08:33:06.210419+00', '2026-12-20 08:33:06.345015+00', 3, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (4, 'event', 'vehicle_down', 'dairy', '2099-06-02', 'tripd_work/4/1797755586419516574', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:21.483878+00', '2026-12-20 08:33:06.421306+00', '2026-12-20 08:33:06.421306+00', '2026-12-20 08:33:06.428464+00', '2026-12-20 08:33:06.557743+00', 4, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (5, 'event', 'vehicle_up', 'dairy', '2099-06-02', 'tripd_work/5/1797755586628522796', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:21.693143+00', '2026-12-20 08:33:06.629434+00', '2026-12-20 08:33:06.629434+00', '2026-12-20 08:33:06.633318+00', '2026-12-20 08:33:06.776617+00', 5, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (6, 'event', 'stop_done', 'dairy', '2099-06-02', 'tripd_work/6/1797755586838554856', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:21.904253+00', '2026-12-20 08:33:06.839503+00', '2026-12-20 08:33:06.839503+00', '2026-12-20 08:33:06.843929+00', '2026-12-20 08:33:06.980225+00', 6, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (7, 'event', 'vehicle_delayed', 'dairy', '2099-06-02', 'tripd_work/7/1797755587041532785', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:22.105226+00', '2026-12-20 08:33:07.042332+00', '2026-12-20 08:33:07.042332+00', '2026-12-20 08:33:07.048092+00', '2026-12-20 08:33:07.181099+00', 7, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (8, 'event', 'stop_failed', 'dairy', '2099-06-02', 'tripd_work/8/1797755587252808576', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:22.317218+00', '2026-12-20 08:33:07.254238+00', '2026-12-20 08:33:07.254238+00', '2026-12-20 08:33:07.258582+00', '2026-12-20 08:33:07.379017+00', 8, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (9, 'event', 'orders_changed', 'dairy', '2099-06-02', 'tripd_work/9/1797755587447193172', NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:22.511418+00', '2026-12-20 08:33:07.448788+00', '2026-12-20 08:33:07.448788+00', '2026-12-20 08:33:07.454355+00', '2026-12-20 08:33:07.582517+00', 9, NULL, NULL);
INSERT INTO tripd.runs OVERRIDING SYSTEM VALUE VALUES (11, 'request', 'unannounced', 'dairy', '2099-06-02', NULL, NULL, 'done', 1, 1, 'a daemon', '2026-12-20 08:33:24.147926+00', '2026-12-20 08:33:08.46412+00', '2026-12-20 08:33:08.46412+00', '2026-12-20 08:33:09.141615+00', '2026-12-20 08:33:09.24422+00', 10, NULL, NULL);


--
-- Data for Name: sink_outbox; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.sink_outbox VALUES ('dairy', '2099-06-02', 10, 1, '2026-12-20 08:33:09.244479+00');


--
-- Data for Name: stops; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 1, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:05:00+00', '2099-06-02 05:10:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 1, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:15:22+00', '2099-06-02 05:15:22+00', '2099-06-02 05:20:22+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 1, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:25:44+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 1, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 1, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 1, 'reefer', 3, 1, '6', '2099-06-02 09:50:38+00', '2099-06-02 09:54:38+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:05:22+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 2, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:05:00+00', '2099-06-02 05:10:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 2, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:15:22+00', '2099-06-02 05:15:22+00', '2099-06-02 05:20:22+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 2, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:25:44+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 2, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 2, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 2, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:09:03+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 2, 'reefer', 3, 2, '6', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:03:41+00', '2099-06-02 10:03:41+00', '2099-06-02 10:03:41+00', '2099-06-02 10:09:03+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 3, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:05:00+00', '2099-06-02 05:10:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 3, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:15:22+00', '2099-06-02 05:15:22+00', '2099-06-02 05:20:22+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 3, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:25:44+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 3, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 3, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 3, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 4, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:05:00+00', '2099-06-02 05:10:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 4, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:15:22+00', '2099-06-02 05:15:22+00', '2099-06-02 05:20:22+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 4, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:25:44+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 4, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 4, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 4, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 5, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:05:00+00', '2099-06-02 05:10:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 5, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:15:22+00', '2099-06-02 05:15:22+00', '2099-06-02 05:20:22+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 5, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:25:44+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 5, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 5, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 5, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 6, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:07:00+00', '2099-06-02 05:12:00+00', '2099-06-02 05:58:24+00', true, 'done', '[{"rule": "window", "detail": "vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]');
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 6, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:17:22+00', '2099-06-02 05:17:22+00', '2099-06-02 05:22:22+00', '2099-06-02 05:58:24+00', true, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 6, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:27:44+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', true, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 6, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 6, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 6, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 7, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:07:00+00', '2099-06-02 05:12:00+00', '2099-06-02 06:03:24+00', true, 'done', '[{"rule": "window", "detail": "vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]');
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 7, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:22:22+00', '2099-06-02 05:22:22+00', '2099-06-02 05:27:22+00', '2099-06-02 06:03:24+00', true, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 7, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:32:44+00', '2099-06-02 05:45:00+00', '2099-06-02 05:50:00+00', '2099-06-02 06:03:24+00', true, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 7, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 7, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 7, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 8, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:07:00+00', '2099-06-02 05:12:00+00', '2099-06-02 05:58:24+00', true, 'done', '[{"rule": "window", "detail": "vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]');
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 8, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:22:22+00', '2099-06-02 05:25:00+00', '2099-06-02 05:30:00+00', '2099-06-02 05:58:24+00', true, 'failed', NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 8, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:35:22+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', true, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 8, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 8, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 8, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 9, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:07:00+00', '2099-06-02 05:12:00+00', '2099-06-02 05:58:24+00', true, 'done', '[{"rule": "window", "detail": "vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]');
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 9, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:22:22+00', '2099-06-02 05:25:00+00', '2099-06-02 05:30:00+00', '2099-06-02 05:58:24+00', true, 'failed', NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 9, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:35:22+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', true, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 9, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 9, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 9, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 10, 'reefer', 1, 1, '1', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:05:00+00', '2099-06-02 05:07:00+00', '2099-06-02 05:12:00+00', '2099-06-02 05:58:24+00', true, 'done', '[{"rule": "window", "detail": "vehicle \"reefer\" trip 1: order \"1\" starts at 06:07, outside its window of 06:00 to 06:05"}]');
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 10, 'reefer', 1, 2, '2', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:22:22+00', '2099-06-02 05:25:00+00', '2099-06-02 05:30:00+00', '2099-06-02 05:58:24+00', true, 'failed', NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 10, 'reefer', 1, 3, '3', '2099-06-02 04:54:47+00', '2099-06-02 04:58:47+00', '2099-06-02 05:35:22+00', '2099-06-02 05:40:00+00', '2099-06-02 05:45:00+00', '2099-06-02 05:58:24+00', true, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 10, 'reefer', 2, 1, '5', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:00:00+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 10, 'reefer', 2, 2, '4', '2099-06-02 07:41:09+00', '2099-06-02 07:46:09+00', '2099-06-02 08:05:22+00', '2099-06-02 08:05:22+00', '2099-06-02 08:09:22+00', '2099-06-02 08:20:06+00', false, NULL, NULL);
INSERT INTO tripd.stops VALUES ('dairy', '2099-06-02', 10, 'reefer', 3, 1, 'rush', '2099-06-02 09:49:13+00', '2099-06-02 09:53:13+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:00:00+00', '2099-06-02 10:06:47+00', false, NULL, NULL);


--
-- Data for Name: travel; Type: TABLE DATA; Schema: tripd; Owner: -
--



--
-- Data for Name: travel_revisions; Type: TABLE DATA; Schema: tripd; Owner: -
--



--
-- Data for Name: unassigned; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 1, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 2, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 3, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 4, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 5, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 6, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 7, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 8, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 9, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');
INSERT INTO tripd.unassigned VALUES ('dairy', '2099-06-02', 10, 'too heavy', 'capacity', 'needs 9 crates; the largest vehicle takes 3 crates');


--
-- Data for Name: vehicles; Type: TABLE DATA; Schema: tripd; Owner: -
--

INSERT INTO tripd.vehicles VALUES ('dairy', 'reefer', '{"crates": 3}', NULL, NULL, '{chilled}', NULL, 40, 0.5, 18, true);
INSERT INTO tripd.vehicles VALUES ('dairy', 'van', '{"crates": 3}', '06:00:00', '14:00:00', '{}', 4, 30, 0.4, 18, true);


--
-- Name: outbox_id_seq; Type: SEQUENCE SET; Schema: tripd; Owner: -
--

SELECT pg_catalog.setval('tripd.outbox_id_seq', 31, true);


--
-- Name: runs_id_seq; Type: SEQUENCE SET; Schema: tripd; Owner: -
--

SELECT pg_catalog.setval('tripd.runs_id_seq', 11, true);


--
-- Name: depots depots_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.depots
    ADD CONSTRAINT depots_pkey PRIMARY KEY (id);


--
-- Name: events events_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (run_id);


--
-- Name: migrations migrations_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (name);


--
-- Name: orders orders_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.orders
    ADD CONSTRAINT orders_pkey PRIMARY KEY (depot_id, service_date, id);


--
-- Name: outbox outbox_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (id);


--
-- Name: plans plans_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.plans
    ADD CONSTRAINT plans_pkey PRIMARY KEY (depot_id, service_date, version);


--
-- Name: road_cache road_cache_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.road_cache
    ADD CONSTRAINT road_cache_pkey PRIMARY KEY (key);


--
-- Name: runs runs_depot_id_service_date_kind_request_id_key; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.runs
    ADD CONSTRAINT runs_depot_id_service_date_kind_request_id_key UNIQUE (depot_id, service_date, kind, request_id);


--
-- Name: runs runs_message_key; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.runs
    ADD CONSTRAINT runs_message_key UNIQUE (message);


--
-- Name: runs runs_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (id);


--
-- Name: sink_outbox sink_outbox_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.sink_outbox
    ADD CONSTRAINT sink_outbox_pkey PRIMARY KEY (depot_id, service_date, version);


--
-- Name: stops stops_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.stops
    ADD CONSTRAINT stops_pkey PRIMARY KEY (depot_id, service_date, version, order_id);


--
-- Name: travel travel_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.travel
    ADD CONSTRAINT travel_pkey PRIMARY KEY (depot_id, from_location, to_location);


--
-- Name: travel_revisions travel_revisions_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.travel_revisions
    ADD CONSTRAINT travel_revisions_pkey PRIMARY KEY (depot_id);


--
-- Name: vehicles vehicles_pkey; Type: CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.vehicles
    ADD CONSTRAINT vehicles_pkey PRIMARY KEY (depot_id, id);


--
-- Name: events_depot_id_service_date_order_id_idx; Type: INDEX; Schema: tripd; Owner: -
--

CREATE INDEX events_depot_id_service_date_order_id_idx ON tripd.events USING btree (depot_id, service_date, order_id);


--
-- Name: one_worker_a_day; Type: INDEX; Schema: tripd; Owner: -
--

CREATE UNIQUE INDEX one_worker_a_day ON tripd.runs USING btree (depot_id, service_date) WHERE (state = 'running'::text);


--
-- Name: plans_service_date_depot_id_version_idx; Type: INDEX; Schema: tripd; Owner: -
--

CREATE INDEX plans_service_date_depot_id_version_idx ON tripd.plans USING btree (service_date DESC, depot_id, version DESC);


--
-- Name: runs_depot_id_finished_at_idx; Type: INDEX; Schema: tripd; Owner: -
--

CREATE INDEX runs_depot_id_finished_at_idx ON tripd.runs USING btree (depot_id, finished_at) WHERE ((kind = 'nightly'::text) AND (state = 'done'::text));


--
-- Name: runs_id_idx; Type: INDEX; Schema: tripd; Owner: -
--

CREATE INDEX runs_id_idx ON tripd.runs USING btree (id) WHERE (state = 'queued'::text);


--
-- Name: unassigned_depot_id_service_date_version_idx; Type: INDEX; Schema: tripd; Owner: -
--

CREATE INDEX unassigned_depot_id_service_date_version_idx ON tripd.unassigned USING btree (depot_id, service_date, version);


--
-- Name: travel deleted; Type: TRIGGER; Schema: tripd; Owner: -
--

CREATE TRIGGER deleted AFTER DELETE ON tripd.travel REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION tripd.note_travel();


--
-- Name: travel inserted; Type: TRIGGER; Schema: tripd; Owner: -
--

CREATE TRIGGER inserted AFTER INSERT ON tripd.travel REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION tripd.note_travel();


--
-- Name: travel truncated; Type: TRIGGER; Schema: tripd; Owner: -
--

CREATE TRIGGER truncated AFTER TRUNCATE ON tripd.travel FOR EACH STATEMENT EXECUTE FUNCTION tripd.note_travel();


--
-- Name: travel updated_from; Type: TRIGGER; Schema: tripd; Owner: -
--

CREATE TRIGGER updated_from AFTER UPDATE ON tripd.travel REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION tripd.note_travel();


--
-- Name: travel updated_to; Type: TRIGGER; Schema: tripd; Owner: -
--

CREATE TRIGGER updated_to AFTER UPDATE ON tripd.travel REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION tripd.note_travel();


--
-- Name: events events_run_id_fkey; Type: FK CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.events
    ADD CONSTRAINT events_run_id_fkey FOREIGN KEY (run_id) REFERENCES tripd.runs(id) ON DELETE CASCADE;


--
-- Name: sink_outbox sink_outbox_depot_id_service_date_version_fkey; Type: FK CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.sink_outbox
    ADD CONSTRAINT sink_outbox_depot_id_service_date_version_fkey FOREIGN KEY (depot_id, service_date, version) REFERENCES tripd.plans(depot_id, service_date, version) ON DELETE CASCADE;


--
-- Name: stops stops_depot_id_service_date_version_fkey; Type: FK CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.stops
    ADD CONSTRAINT stops_depot_id_service_date_version_fkey FOREIGN KEY (depot_id, service_date, version) REFERENCES tripd.plans(depot_id, service_date, version) ON DELETE CASCADE;


--
-- Name: unassigned unassigned_depot_id_service_date_version_fkey; Type: FK CONSTRAINT; Schema: tripd; Owner: -
--

ALTER TABLE ONLY tripd.unassigned
    ADD CONSTRAINT unassigned_depot_id_service_date_version_fkey FOREIGN KEY (depot_id, service_date, version) REFERENCES tripd.plans(depot_id, service_date, version) ON DELETE CASCADE;


--
-- PostgreSQL database dump complete
--


