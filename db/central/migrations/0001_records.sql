-- The schema `records` has a station's tables, with the same columns and types: db/migrations says
-- what they mean. The stations have checked their rows, and no check here may hold one up.
-- Ids are unique over all stations; db/central/lineage.h says how. The views are in `public`.

CREATE SCHEMA records;

CREATE TABLE records.version (number integer NOT NULL);
INSERT INTO records.version VALUES (0);

CREATE TABLE records.stations (
    number bigint PRIMARY KEY GENERATED ALWAYS AS IDENTITY,
    name text NOT NULL UNIQUE, -- also its role's
    reached_at timestamptz
);

-- Once a station has been restored, ids no longer tell which row is the latest.
CREATE SEQUENCE records.arrivals;

CREATE TABLE records.journal (
    id bigint PRIMARY KEY, source text, source_id bigint, mark bigint
);

CREATE TABLE records.files (
    id bigint PRIMARY KEY, sha256 text, text text
);

CREATE TABLE records.lots (
    id bigint PRIMARY KEY, uuid text, name text, panel text, supplier text, lot_size bigint,
    standard text, level text, counting text, two_minors text, discontinue text, draw_seed text,
    resubmits_id bigint, profile_id bigint, simulated bigint, opened_by text, opened_at text
);

CREATE TABLE records.plans (
    lot_id bigint, class text, aql float8, severity text, severity_reason text, code_letter text,
    sample_size bigint, accept bigint, reject bigint, PRIMARY KEY (lot_id, class)
);

CREATE TABLE records.tallies (
    id bigint PRIMARY KEY, lot_id bigint, verdict text, drawn bigint, minor_inspected bigint,
    minor_count bigint, major_inspected bigint, major_count bigint, critical_inspected bigint,
    critical_count bigint, notes text, made_at text, arrival bigint DEFAULT nextval('records.arrivals')
);

CREATE TABLE records.attempts (
    id bigint PRIMARY KEY, uuid text, lot_id bigint, serial text, number bigint, operator text,
    inspection text, source text, digest text, station text, software text, started_at text
);

CREATE TABLE records.findings (
    id bigint PRIMARY KEY, attempt_id bigint, kind text, "column" bigint, "row" bigint, color text,
    x_mm float8, y_mm float8, length_mm float8, width_mm float8, depth_mm float8, zone text,
    call text, note text
);

CREATE TABLE records.photos (
    finding_id bigint PRIMARY KEY, type text, bytes bytea
);

CREATE TABLE records.withdrawals (
    finding_id bigint PRIMARY KEY, withdrawn_at text
);

CREATE TABLE records.blind_checks (
    attempt_id bigint PRIMARY KEY, step bigint, pattern text, "column" bigint, "row" bigint,
    color text, look text, outcome text, made_at text
);

CREATE TABLE records.outcomes (
    attempt_id bigint, verdict text, class text, grade text, reason text,
    worst_seen text, over_current bigint, minor_defects bigint, major_defects bigint,
    critical_defects bigint, bench_id bigint, kernel text, display_driver text, panel_owner text,
    duration_ms bigint, ended_at text
);

-- A station that is restored to the middle of an attempt calls it interrupted. Its real end may
-- arrive before or after that.
CREATE UNIQUE INDEX outcomes_key ON records.outcomes (attempt_id, (verdict = 'interrupted'));

CREATE TABLE records.measurements (
    attempt_id bigint, number bigint, name text, title text, clause text, value float8, unit text,
    low float8, typical float8, high float8, house_limit bigint, verdict text, source text,
    note text, PRIMARY KEY (attempt_id, number)
);

CREATE TABLE records.readings (
    attempt_id bigint, number bigint, pattern text, dimmer text, dimmed_to float8, quantity text,
    rail text, x_mm float8, y_mm float8, sensor text, raw float8, value float8, unit text,
    PRIMARY KEY (attempt_id, number)
);

CREATE TABLE records.violations (
    attempt_id bigint, number bigint, is_question bigint, clause text, class text, message text,
    PRIMARY KEY (attempt_id, number)
);

CREATE TABLE records.power_steps (
    attempt_id bigint, number bigint, direction text, switch text, after text, waited_ms float8,
    allowed text, PRIMARY KEY (attempt_id, number)
);

CREATE TABLE records.attempt_calibrations (
    attempt_id bigint, number bigint, sensor text, state text, origin text, calibration_id bigint,
    date text, expires text, PRIMARY KEY (attempt_id, number)
);

CREATE TABLE records.trials (
    lot_id bigint PRIMARY KEY, test text, title text, conditions text, operating bigint,
    duration_ms bigint, recovery_ms bigint, sample_size bigint, powered bigint
);

CREATE TABLE records.trial_criteria (
    lot_id bigint, number bigint, title text, measurement text, at_most float8,
    PRIMARY KEY (lot_id, number)
);

CREATE TABLE records.trial_units (
    lot_id bigint, serial text, position bigint, PRIMARY KEY (lot_id, serial)
);

CREATE TABLE records.stresses (
    id bigint PRIMARY KEY, lot_id bigint, serial text, before_id bigint, chamber text,
    conditions text, note text, started_by text, started_at text, made_at text, run text,
    steady_ms bigint
);

CREATE TABLE records.stress_ends (
    stress_id bigint PRIMARY KEY, outcome text, reason text, duration_ms bigint, ended_by text,
    ended_at text, made_at text, run text, steady_ms bigint
);

CREATE TABLE records.stress_currents (
    id bigint PRIMARY KEY, stress_id bigint, elapsed_ms bigint, rail text, pattern text,
    current_ma float8, saturated bigint
);

CREATE TABLE records.voids (
    attempt_id bigint PRIMARY KEY, made_by text, reason text, made_at text
);

CREATE TABLE records.closures (
    lot_id bigint PRIMARY KEY, made_by text, reason text, made_at text,
    arrival bigint DEFAULT nextval('records.arrivals')
);

CREATE TABLE records.dispositions (
    id bigint PRIMARY KEY, lot_id bigint, disposition text, made_by text, reason text, made_at text,
    arrival bigint DEFAULT nextval('records.arrivals')
);

CREATE TABLE records.decisions (
    id bigint PRIMARY KEY, supplier text, panel text, class text, simulated bigint, decision text,
    after_lot_id bigint, made_by text, reason text, made_at text
);

CREATE TABLE records.access_events (
    id bigint PRIMARY KEY, action text, subject text, detail text, made_by text, made_at text
);

CREATE TABLE records.calibrations (
    id bigint PRIMARY KEY, station text, simulated bigint, sensor text, identity text, panel text,
    serial text, fit text, raw_readings text, meter text, made_by text, warning text, date text,
    expires text, made_at text
);

CREATE TABLE records.golden_units (
    id bigint PRIMARY KEY, station text, simulated bigint, panel text, serial text, made_by text,
    made_at text
);

CREATE TABLE records.golden_values (
    golden_id bigint, number bigint, name text, unit text, reference float8, tolerance float8,
    PRIMARY KEY (golden_id, number)
);

CREATE TABLE records.golden_checks (
    id bigint PRIMARY KEY, golden_id bigint, passed bigint, made_by text, made_at text
);

CREATE TABLE records.golden_drifts (
    check_id bigint, number bigint, value float8, drift float8, passed bigint, note text,
    PRIMARY KEY (check_id, number)
);

-- Who may do what. It goes by row security and by no list of roles, so that a dump restores onto any
-- server. A role that is no station sees no row of these tables, and can add none.

GRANT USAGE ON SCHEMA records TO PUBLIC;
GRANT SELECT ON records.version, records.stations TO PUBLIC;
GRANT USAGE ON SEQUENCE records.arrivals TO PUBLIC;
GRANT UPDATE (reached_at) ON records.stations TO PUBLIC;

ALTER TABLE records.stations ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_row ON records.stations USING (name = current_user);

-- A station may read its rows and add to them, but not change or delete any. Every id in a new row
-- must be its own, or it could void another's attempt. A migration calls this for each table that
-- it makes, or gives a further column of ids.
CREATE PROCEDURE records.guard(guarded regclass) LANGUAGE plpgsql AS $$
DECLARE
    own constant text := '%1$I BETWEEN'
        ' (SELECT number * 1000000000000 FROM records.stations WHERE name = current_user) AND'
        ' (SELECT number * 1000000000000 + 999999999999 FROM records.stations'
        '  WHERE name = current_user)';
    ids name[] := ARRAY(SELECT attname FROM pg_attribute
                        WHERE attrelid = guarded AND attname ~ '(^|_)id$' ORDER BY attnum);
BEGIN
    EXECUTE format('ALTER TABLE %1$s ENABLE ROW LEVEL SECURITY;'
                   'GRANT SELECT, INSERT ON %1$s TO PUBLIC;'
                   'DROP POLICY IF EXISTS own_rows ON %1$s;'
                   'CREATE POLICY own_rows ON %1$s USING (%2$s) WITH CHECK (%3$s)',
                   guarded, format(own, ids[1]),
                   (SELECT string_agg(format('(%1$I IS NULL OR ' || own || ' IS TRUE)', id), ' AND ')
                    FROM unnest(ids) id));
END $$;

REVOKE EXECUTE ON PROCEDURE records.guard FROM PUBLIC;

DO $$
DECLARE
    guarded regclass;
BEGIN
    FOR guarded IN SELECT oid FROM pg_class
                   WHERE relnamespace = 'records'::regnamespace AND relkind = 'r'
                     AND relname NOT IN ('version', 'stations')
    LOOP
        CALL records.guard(guarded);
    END LOOP;
END $$;

-- Two things that queries written for SQLite count on.

CREATE COLLATION nocase (provider = icu, locale = 'und-u-ks-level2', deterministic = false);

CREATE FUNCTION round(value float8, places integer) RETURNS float8
LANGUAGE sql IMMUTABLE PARALLEL SAFE RETURN round(value::numeric, places);

CREATE INDEX ON records.lots (name);
CREATE INDEX ON records.attempts (lot_id, serial);
CREATE INDEX ON records.attempts (serial);
CREATE INDEX ON records.attempts (serial COLLATE nocase);
CREATE INDEX ON records.attempts (started_at);
CREATE INDEX ON records.attempts (uuid);
CREATE INDEX ON records.findings (attempt_id);
CREATE INDEX ON records.tallies (lot_id, arrival);
CREATE INDEX ON records.dispositions (lot_id, arrival);
CREATE INDEX ON records.stresses (lot_id, serial);
CREATE INDEX ON records.stress_currents (stress_id);
CREATE INDEX journal_of_audited ON records.journal (source, source_id)
    WHERE source NOT IN ('attempts', 'findings', 'outcomes', 'stress_currents', 'tallies');

-- Views. Each follows the station's view of its name, which has the comments.

CREATE VIEW station_results AS
SELECT name AS station, number,
       to_char(reached_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"') AS reached_at
FROM records.stations;

CREATE VIEW records.lot_records AS
SELECT s.name AS station, l.simulated <> 0 AS is_simulated, l.*
FROM records.lots l
LEFT JOIN records.stations s ON s.number = l.id / 1000000000000;

-- Leaves trials out.
CREATE VIEW records.deliveries AS
SELECT * FROM records.lot_records l WHERE NOT EXISTS (SELECT FROM records.trials WHERE lot_id = l.id);

-- A restored station may go on with a lot that it had closed. The verdict at the closure stands.
CREATE VIEW records.standing_tallies AS
SELECT t.* FROM records.tallies t
WHERE NOT EXISTS (SELECT FROM records.closures c WHERE c.lot_id = t.lot_id AND c.arrival < t.arrival);

CREATE VIEW records.standing_outcomes AS
SELECT * FROM records.outcomes o
WHERE verdict != 'interrupted'
   OR NOT EXISTS (SELECT FROM records.outcomes
                  WHERE attempt_id = o.attempt_id AND verdict != 'interrupted');

CREATE VIEW lot_results AS
SELECT l.station, l.name AS lot, l.panel, l.lot_size, t.verdict, l.is_simulated AS simulated,
       l.supplier, l.standard, l.level, l.counting, l.two_minors,
       (SELECT max(sample_size) FROM records.plans WHERE lot_id = l.id) AS sample_size, t.drawn,
       t.notes, (SELECT name FROM records.lots WHERE id = l.resubmits_id) AS resubmits,
       d.disposition, d.reason AS disposition_reason, d.made_by AS disposed_by,
       d.made_at AS disposed_at, l.opened_by, l.opened_at, c.made_by AS closed_by,
       c.made_at AS closed_at, l.draw_seed, f.sha256 AS profile_sha256, l.uuid, l.id AS lot_id,
       (SELECT min(id) / 1000000000 != max(id) / 1000000000 FROM records.tallies
        WHERE lot_id = l.id) AS restored
FROM records.lot_records l
LEFT JOIN records.files f ON f.id = l.profile_id
JOIN LATERAL (SELECT * FROM records.standing_tallies WHERE lot_id = l.id
              ORDER BY arrival DESC LIMIT 1) t ON true
LEFT JOIN LATERAL (SELECT * FROM records.dispositions WHERE lot_id = l.id
                   ORDER BY arrival DESC LIMIT 1) d ON true
LEFT JOIN records.closures c ON c.lot_id = l.id;

CREATE VIEW class_results AS
SELECT l.station, l.name AS lot, p.class, p.aql, p.severity, p.code_letter, p.sample_size, p.accept,
       p.reject,
       CASE p.class WHEN 'minor' THEN t.minor_inspected WHEN 'major' THEN t.major_inspected
                    ELSE t.critical_inspected END AS inspected,
       CASE p.class WHEN 'minor' THEN t.minor_count WHEN 'major' THEN t.major_count
                    ELSE t.critical_count END AS count,
       p.severity_reason, l.panel, l.is_simulated AS simulated, l.id AS lot_id
FROM records.lot_records l
JOIN records.plans p ON p.lot_id = l.id
JOIN LATERAL (SELECT * FROM records.standing_tallies WHERE lot_id = l.id
              ORDER BY arrival DESC LIMIT 1) t ON true;

CREATE VIEW unit_results AS
SELECT l.station, l.name AS lot, a.serial, a.number AS attempt,
       coalesce(o.verdict, 'running') AS verdict, o.class, a.operator, a.started_at,
       l.is_simulated AS simulated, l.panel, o.grade, o.reason,
       coalesce(o.verdict IN ('pass', 'fail'), false) AND v.attempt_id IS NULL
       AND (a.number = 1 AND a.id / 1000000000 = a.lot_id / 1000000000 -- spares most the search
            OR NOT EXISTS (SELECT FROM records.attempts e JOIN records.outcomes x ON x.attempt_id = e.id
                           WHERE e.lot_id = a.lot_id AND e.serial = a.serial AND e.id < a.id
                             AND x.verdict IN ('pass', 'fail')
                             AND NOT EXISTS (SELECT FROM records.voids WHERE attempt_id = e.id)))
           AS counts,
       v.attempt_id IS NOT NULL AS voided, v.reason AS void_reason, v.made_by AS voided_by,
       o.ended_at, o.duration_ms, a.inspection, a.source AS imported_from, a.software, o.kernel,
       o.display_driver, o.panel_owner, b.sha256 AS bench_sha256, a.uuid, a.lot_id,
       a.id AS attempt_id
FROM records.attempts a
JOIN records.deliveries l ON l.id = a.lot_id
LEFT JOIN records.standing_outcomes o ON o.attempt_id = a.id
LEFT JOIN records.voids v ON v.attempt_id = a.id
LEFT JOIN records.files b ON b.id = o.bench_id;

CREATE VIEW measurement_results AS
SELECT l.station, l.name AS lot, a.serial, a.number AS attempt, m.name, m.value, m.unit, m.low,
       m.high, m.verdict, m.typical, m.house_limit <> 0 AS house_limit, m.title, m.clause, m.source,
       m.note, l.panel, l.is_simulated AS simulated, m.attempt_id
FROM records.measurements m
JOIN records.attempts a ON a.id = m.attempt_id
JOIN records.deliveries l ON l.id = a.lot_id;

CREATE VIEW records.kept_findings AS
SELECT * FROM records.findings f
WHERE NOT EXISTS (SELECT FROM records.withdrawals WHERE finding_id = f.id);

CREATE VIEW finding_results AS
SELECT l.station, l.name AS lot, a.serial, a.number AS attempt, f.kind, f.x_mm, f.y_mm, f."column",
       f."row", f.color, f.length_mm, f.width_mm, f.depth_mm, f.zone, f.call, f.note, l.panel,
       l.is_simulated AS simulated, f.attempt_id, f.id AS finding_id, p.finding_id AS photo_id
FROM records.kept_findings f
JOIN records.attempts a ON a.id = f.attempt_id
JOIN records.deliveries l ON l.id = a.lot_id
LEFT JOIN records.photos p ON p.finding_id = f.id;

CREATE VIEW blind_check_results AS
SELECT l.station, l.name AS lot, a.serial, a.number AS attempt, a.operator, b.outcome, b.pattern,
       b.look, b."column", b."row", b.color, b.made_at, l.panel, l.is_simulated AS simulated,
       b.attempt_id
FROM records.blind_checks b
JOIN records.attempts a ON a.id = b.attempt_id
JOIN records.lot_records l ON l.id = a.lot_id;

CREATE VIEW violation_results AS
SELECT l.station, l.name AS lot, a.serial, a.number AS attempt, v.clause, v.class, v.message,
       l.panel, l.is_simulated AS simulated, v.attempt_id
FROM records.violations v
JOIN records.attempts a ON a.id = v.attempt_id
JOIN records.deliveries l ON l.id = a.lot_id
WHERE v.is_question = 0;

CREATE VIEW records.ended_attempts AS
SELECT a.id, a.lot_id, a.serial, o.verdict, o.over_current, o.worst_seen
FROM records.attempts a JOIN records.outcomes o ON o.attempt_id = a.id;

CREATE VIEW records.trial_inspections AS
SELECT t.lot_id, t.serial, t.position, s.id AS stress_id,
       coalesce(s.before_id, graded.id) AS before_id,
       coalesce((SELECT min(id) FROM records.ended_attempts
                 WHERE lot_id = t.lot_id AND serial = t.serial AND id > s.before_id
                   AND verdict IN ('pass', 'fail')),
                CASE WHEN graded.id > s.before_id THEN graded.id END) AS after_id
FROM records.trial_units t
LEFT JOIN LATERAL (SELECT * FROM records.stresses WHERE lot_id = t.lot_id AND serial = t.serial
                   ORDER BY id DESC LIMIT 1) s ON true
JOIN LATERAL (SELECT max(id) AS id FROM records.ended_attempts
              WHERE lot_id = t.lot_id AND serial = t.serial
                AND verdict IN ('pass', 'fail', 'undecided')) graded ON true;

CREATE VIEW records.new_findings AS
SELECT i.lot_id, i.serial, f.id
FROM records.trial_inspections i
JOIN records.kept_findings f ON f.attempt_id = i.after_id
WHERE (SELECT sum(CASE WHEN e.attempt_id = i.before_id THEN -1 ELSE (e.id <= f.id)::int END) > 0
       FROM records.kept_findings e
       WHERE e.attempt_id IN (i.before_id, i.after_id) AND e.kind = f.kind
         AND (e."column", e."row", e.color) IS NOT DISTINCT FROM (f."column", f."row", f.color)
         AND CASE WHEN num_nulls(e.x_mm, e.y_mm, f.x_mm, f.y_mm) > 0
                      THEN e.x_mm IS NOT DISTINCT FROM f.x_mm
                  ELSE abs(e.x_mm - f.x_mm) <= 2 AND abs(e.y_mm - f.y_mm) <= 2 END);

-- As SQLite rounds: PostgreSQL's round() would take a half to the even side.
CREATE FUNCTION records.millionths(value float8) RETURNS numeric
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN floor(least(abs(value), 1e12) * 1e6 + 0.5)::numeric;

CREATE VIEW trial_criterion_results AS
SELECT station, trial, serial, number, title, measurement, at_most, before, after, unit,
       CASE WHEN after IS NULL OR (measurement IS NOT NULL AND before IS NULL) THEN 'undecided'
            WHEN measurement IS NULL THEN CASE WHEN after <= at_most THEN 'pass' ELSE 'fail' END
            WHEN records.millionths(after) * 1000000
                 <= records.millionths(before) * records.millionths(at_most) THEN 'pass'
            ELSE 'fail' END AS verdict,
       panel, simulated, lot_id AS trial_id
FROM (SELECT c.*, l.station, l.name AS trial, l.panel, l.is_simulated AS simulated, i.serial,
             b.value AS before, b.unit,
             CASE WHEN c.measurement IS NULL AND i.after_id IS NOT NULL
                      THEN (SELECT count(*) FROM records.new_findings
                            WHERE lot_id = i.lot_id AND serial = i.serial)
                  ELSE a.value END AS after
      FROM records.trial_inspections i
      JOIN records.trial_criteria c ON c.lot_id = i.lot_id
      JOIN records.lot_records l ON l.id = i.lot_id
      LEFT JOIN records.measurements b ON b.attempt_id = i.before_id AND b.name = c.measurement
                                      AND b.verdict IN ('pass', 'fail', 'recorded')
      LEFT JOIN records.measurements a ON a.attempt_id = i.after_id AND a.name = c.measurement
                                      AND a.verdict IN ('pass', 'fail', 'recorded')) compared;

-- NULL where there is no such time: one station's bad row must not fail everyone's query.
CREATE FUNCTION records.time_after(start text, milliseconds bigint) RETURNS timestamptz
LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    RETURN start::timestamptz + milliseconds * interval '1 millisecond';
EXCEPTION WHEN data_exception THEN
    RETURN NULL;
END $$;

CREATE VIEW records.trial_progress AS
SELECT i.*, b.verdict AS before_verdict, a.verdict AS after_verdict, e.outcome AS stress_outcome,
       stress.stressed_ms, stress.stretches,
       records.time_after(e.ended_at, t.recovery_ms) AS recovered_at,
       stress.over_current OR later.over_current AS over_current, later.fault_seen
FROM records.trial_inspections i
JOIN records.trials t ON t.lot_id = i.lot_id
LEFT JOIN records.standing_outcomes b ON b.attempt_id = i.before_id
LEFT JOIN records.standing_outcomes a ON a.attempt_id = i.after_id
LEFT JOIN records.stress_ends e ON e.stress_id = i.stress_id
JOIN LATERAL (SELECT coalesce(sum(duration_ms), 0)::bigint AS stressed_ms, count(*) AS stretches,
                     bool_or(outcome = 'over_current') AS over_current
              FROM records.stresses s LEFT JOIN records.stress_ends ON stress_id = id
              WHERE s.lot_id = i.lot_id AND s.serial = i.serial) stress ON true
JOIN LATERAL (SELECT bool_or(over_current <> 0) AS over_current, count(worst_seen) > 0 AS fault_seen
              FROM records.ended_attempts
              WHERE lot_id = i.lot_id AND serial = i.serial AND id > i.before_id
                AND i.stress_id IS NOT NULL) later ON true;

CREATE VIEW trial_unit_results AS
SELECT *, CASE WHEN cause IS NULL THEN 'pass'
               WHEN cause IN ('criterion', 'inspection') THEN 'fail'
               WHEN cause IN ('unfinished', 'short') THEN 'incomplete'
               ELSE 'undecided' END AS verdict
FROM (SELECT l.station, l.name AS trial, l.panel, t.test, p.serial, p.position,
             CASE WHEN p.before_id IS NULL THEN 'first_inspection'
                  WHEN p.stress_id IS NULL THEN 'ready'
                  WHEN p.stress_outcome IS NULL THEN 'stress'
                  WHEN p.after_id IS NOT NULL THEN 'done'
                  WHEN p.recovered_at > now() THEN 'recovery'
                  ELSE 'second_inspection' END AS stage,
             CASE WHEN criteria.any_failed THEN 'criterion'
                  WHEN p.before_verdict = 'pass' AND p.after_verdict = 'fail' THEN 'inspection'
                  WHEN p.over_current THEN 'over_current'
                  WHEN p.after_id IS NULL THEN 'unfinished'
                  WHEN p.stress_outcome != 'done' OR p.stressed_ms < t.duration_ms THEN 'short'
                  WHEN p.before_verdict != 'pass' THEN 'unsound'
                  WHEN p.after_verdict != 'pass' OR p.fault_seen OR NOT criteria.all_passed
                      THEN 'unjudged'
                  END AS cause,
             p.before_verdict, p.after_verdict, p.stress_outcome, p.stressed_ms, t.duration_ms,
             p.stretches,
             to_char(p.recovered_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')
                 AS recovered_at,
             l.is_simulated AS simulated, p.before_id AS before_attempt_id,
             p.after_id AS after_attempt_id, p.stress_id, p.lot_id AS trial_id
      FROM records.trial_progress p
      JOIN records.trials t ON t.lot_id = p.lot_id
      JOIN records.lot_records l ON l.id = p.lot_id
      JOIN LATERAL (SELECT bool_or(verdict = 'fail') AS any_failed,
                           bool_and(verdict = 'pass') AS all_passed
                    FROM trial_criterion_results
                    WHERE trial_id = p.lot_id AND serial = p.serial) criteria ON true) units;

CREATE VIEW trial_results AS
SELECT l.station, l.name AS trial, l.panel, t.test, t.title, t.conditions,
       t.operating <> 0 AS operating, t.powered <> 0 AS powered, t.duration_ms, t.recovery_ms,
       t.sample_size, l.lot_size AS unit_count,
       (SELECT CASE WHEN bool_or(verdict = 'fail') THEN 'fail'
                    WHEN bool_or(verdict = 'incomplete') OR l.lot_size < t.sample_size
                        THEN 'incomplete'
                    WHEN bool_and(verdict = 'pass') THEN 'pass'
                    ELSE 'undecided' END
        FROM trial_unit_results WHERE trial_id = t.lot_id) AS verdict,
       l.is_simulated AS simulated, l.opened_by, l.opened_at, t.lot_id AS trial_id
FROM records.trials t
JOIN records.lot_records l ON l.id = t.lot_id;

CREATE VIEW records.audited (source, source_id, made_at, made_by, action, subject, detail, reason,
                             simulated, lot_id, trial_id) AS
SELECT 'access_events', id, made_at, made_by, action, subject, detail, NULL, NULL::bigint,
       NULL::bigint, NULL::bigint
FROM records.access_events
UNION ALL
SELECT 'voids', a.id, v.made_at, v.made_by, 'void', l.name, a.serial || ' #' || a.number, v.reason,
       l.simulated, l.id, NULL
FROM records.voids v
JOIN records.attempts a ON a.id = v.attempt_id JOIN records.lots l ON l.id = a.lot_id
UNION ALL
SELECT 'closures', l.id, made_at, made_by, 'closure', l.name, NULL, reason, l.simulated, l.id, NULL
FROM records.closures JOIN records.lots l ON l.id = lot_id
UNION ALL
SELECT 'dispositions', d.id, made_at, made_by, 'disposition', l.name, disposition, reason,
       l.simulated, l.id, NULL
FROM records.dispositions d JOIN records.lots l ON l.id = lot_id
UNION ALL
SELECT 'decisions', id, made_at, made_by, 'switching', supplier || ', ' || panel,
       class || ': ' || decision, reason, simulated, NULL, NULL
FROM records.decisions
UNION ALL
SELECT 'calibrations', id, made_at, made_by, 'calibration', sensor, panel || ', ' || meter, NULL,
       simulated, NULL, NULL
FROM records.calibrations
UNION ALL
SELECT 'golden_units', id, made_at, made_by, 'golden_unit', serial, panel, NULL, simulated, NULL,
       NULL
FROM records.golden_units
UNION ALL
SELECT 'trials', l.id, l.opened_at, l.opened_by, 'trial_opened', l.name, l.panel || ', ' || title,
       NULL, l.simulated, NULL, l.id
FROM records.trials JOIN records.lots l ON l.id = lot_id
UNION ALL
SELECT 'stresses', s.id, made_at, started_by, 'stress_begun', l.name,
       format('%s: %s, %s', serial, chamber, conditions), note, l.simulated, NULL, l.id
FROM records.stresses s JOIN records.lots l ON l.id = lot_id
UNION ALL
SELECT 'stress_ends', s.id, e.made_at, ended_by, 'stress_ended', l.name, serial || ': ' || outcome,
       reason, l.simulated, NULL, l.id
FROM records.stress_ends e
JOIN records.stresses s ON s.id = stress_id JOIN records.lots l ON l.id = lot_id;

-- The NOT IN is that of journal_of_audited, which serves only a query that repeats it.
CREATE VIEW audit_trail AS
SELECT s.name AS station, made_at, made_by, action, subject, detail, reason,
       simulated <> 0 AS simulated, lot_id, trial_id,
       (SELECT min(id) FROM records.journal
        WHERE source = e.source AND source_id = e.source_id
          AND source NOT IN ('attempts', 'findings', 'outcomes', 'stress_currents', 'tallies'))
           AS event_id
FROM records.audited e
LEFT JOIN records.stations s ON s.number = e.source_id / 1000000000000;

CREATE VIEW golden_results AS
SELECT s.name AS station, d.check_id, c.made_at, c.made_by, u.simulated <> 0 AS simulated, u.panel,
       u.serial, d.number, v.name, v.unit, v.reference, v.tolerance, d.value, d.drift,
       CASE WHEN d.passed <> 0 THEN 'pass' ELSE 'fail' END AS verdict, d.note
FROM records.golden_drifts d
JOIN records.golden_checks c ON c.id = d.check_id
JOIN records.golden_units u ON u.id = c.golden_id
JOIN records.golden_values v ON v.golden_id = u.id AND v.number = d.number
LEFT JOIN records.stations s ON s.number = c.id / 1000000000000;

-- What no view above shows, for readers, who see no row of the tables themselves.
CREATE VIEW files AS TABLE records.files;
CREATE VIEW photos AS TABLE records.photos;
CREATE VIEW readings AS TABLE records.readings;
CREATE VIEW power_steps AS TABLE records.power_steps;
CREATE VIEW calibrations AS TABLE records.calibrations;
CREATE VIEW attempt_calibrations AS TABLE records.attempt_calibrations;
CREATE VIEW stresses AS TABLE records.stresses;
CREATE VIEW stress_ends AS TABLE records.stress_ends;
CREATE VIEW stress_currents AS TABLE records.stress_currents;
