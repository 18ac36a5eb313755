-- Results are append-only: db/migrate.c guards every table against UPDATE and DELETE, but for
-- `station` and the derived summary_* tables.
-- Order comes from ids, times are UTC, and durations come from the monotonic clock.

-- Every profile and bench file that a record was made under, whole.
CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    sha256 TEXT NOT NULL UNIQUE,
    text TEXT NOT NULL
) STRICT;

CREATE TABLE lots (
    id INTEGER PRIMARY KEY,
    uuid TEXT NOT NULL,
    name TEXT NOT NULL UNIQUE,
    panel TEXT NOT NULL,
    supplier TEXT,
    lot_size INTEGER NOT NULL CHECK (lot_size > 0),
    standard TEXT NOT NULL,
    level TEXT NOT NULL,
    counting TEXT NOT NULL,
    two_minors TEXT NOT NULL,
    discontinue TEXT NOT NULL,
    draw_seed TEXT, -- 16 hex digits, from which the units to pull follow; NULL if already pulled
    resubmits_id INTEGER REFERENCES lots,
    profile_id INTEGER NOT NULL REFERENCES files,
    simulated INTEGER NOT NULL,
    opened_by TEXT,
    opened_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

-- The station's own state, which is not a result.
CREATE TABLE station (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    lot_id INTEGER REFERENCES lots
) STRICT;

INSERT INTO station (id) VALUES (1);

CREATE INDEX lots_by_supplier ON lots (supplier COLLATE NOCASE, panel, simulated);
CREATE INDEX lots_by_standard ON lots (supplier COLLATE NOCASE, panel, simulated, standard);

CREATE TABLE plans (
    lot_id INTEGER NOT NULL REFERENCES lots,
    class TEXT NOT NULL CHECK (class IN ('minor', 'major', 'critical')),
    aql REAL NOT NULL,
    severity TEXT NOT NULL,
    severity_reason TEXT NOT NULL,
    code_letter TEXT NOT NULL,
    sample_size INTEGER NOT NULL,
    accept INTEGER NOT NULL,
    reject INTEGER NOT NULL,
    PRIMARY KEY (lot_id, class)
) STRICT, WITHOUT ROWID;

-- Where a lot stood after each change. The latest row is its verdict.
CREATE TABLE tallies (
    id INTEGER PRIMARY KEY,
    lot_id INTEGER NOT NULL REFERENCES lots,
    verdict TEXT NOT NULL CHECK (verdict IN ('incomplete', 'accept', 'reject', 'hold')),
    drawn INTEGER NOT NULL,
    minor_inspected INTEGER NOT NULL,
    minor_count INTEGER NOT NULL,
    major_inspected INTEGER NOT NULL,
    major_count INTEGER NOT NULL,
    critical_inspected INTEGER NOT NULL,
    critical_count INTEGER NOT NULL,
    notes TEXT NOT NULL, -- a JSON list of texts
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE INDEX tallies_by_lot ON tallies (lot_id);

-- Written before the unit is powered. An attempt is running until it has an outcome.
CREATE TABLE attempts (
    id INTEGER PRIMARY KEY,
    uuid TEXT NOT NULL,
    lot_id INTEGER NOT NULL REFERENCES lots,
    serial TEXT NOT NULL,
    number INTEGER NOT NULL,
    operator TEXT,
    inspection TEXT NOT NULL, -- 'operator' or 'file' on the bench, or 'import' without it
    source TEXT, -- for an import: the file's name, and the hash of what it says of this unit
    digest TEXT,
    station TEXT NOT NULL,
    software TEXT NOT NULL,
    started_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    UNIQUE (lot_id, serial, number)
) STRICT;

CREATE INDEX attempts_by_serial ON attempts (serial COLLATE NOCASE);

CREATE TABLE outcomes (
    attempt_id INTEGER PRIMARY KEY REFERENCES attempts,
    verdict TEXT NOT NULL
        CHECK (verdict IN ('pass', 'fail', 'undecided', 'error', 'aborted', 'interrupted')),
    class TEXT CHECK (class IN ('minor', 'major', 'critical')),
    grade TEXT, -- the best of the profile's grades that a pass makes, if it has any
    reason TEXT,
    worst_seen TEXT, -- the class, or what it would have been when an attempt was cut short
    over_current INTEGER NOT NULL DEFAULT 0, -- whether that is what cut it short
    minor_defects INTEGER NOT NULL DEFAULT 0,
    major_defects INTEGER NOT NULL DEFAULT 0,
    critical_defects INTEGER NOT NULL DEFAULT 0,
    bench_id INTEGER REFERENCES files,
    kernel TEXT, -- its release
    display_driver TEXT,
    panel_owner TEXT CHECK (panel_owner IN ('station', 'kernel')), -- of its mode and power
    duration_ms INTEGER,
    ended_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE INDEX outcomes_in_error ON outcomes (attempt_id) WHERE verdict IN ('error', 'interrupted');

CREATE TABLE findings (
    id INTEGER PRIMARY KEY,
    attempt_id INTEGER NOT NULL REFERENCES attempts,
    kind TEXT NOT NULL,
    "column" INTEGER,
    "row" INTEGER,
    color TEXT,
    x_mm REAL,
    y_mm REAL,
    length_mm REAL,
    width_mm REAL,
    depth_mm REAL,
    zone TEXT NOT NULL,
    call TEXT,
    note TEXT
) STRICT;

CREATE INDEX findings_by_attempt ON findings (attempt_id);

CREATE TABLE photos (
    finding_id INTEGER PRIMARY KEY REFERENCES findings,
    type TEXT NOT NULL CHECK (type IN ('image/jpeg', 'image/png')),
    bytes BLOB NOT NULL
) STRICT;

-- Findings that the operator took back before the attempt ended.
CREATE TABLE withdrawals (
    finding_id INTEGER PRIMARY KEY REFERENCES findings,
    withdrawn_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

-- A dot that the station planted in a step's pattern. It is no finding, and no verdict reads it.
CREATE TABLE blind_checks (
    attempt_id INTEGER PRIMARY KEY REFERENCES attempts,
    step INTEGER NOT NULL, -- counted from 0
    pattern TEXT NOT NULL,
    "column" INTEGER NOT NULL,
    "row" INTEGER NOT NULL,
    color TEXT NOT NULL,
    look TEXT NOT NULL CHECK (look IN ('bright', 'dark')),
    outcome TEXT NOT NULL CHECK (outcome IN ('found', 'missed')),
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

-- The rest are written with the outcome, and numbered from 1 within their attempt.

CREATE TABLE measurements (
    attempt_id INTEGER NOT NULL REFERENCES attempts,
    number INTEGER NOT NULL,
    name TEXT NOT NULL,
    title TEXT NOT NULL,
    clause TEXT NOT NULL,
    value REAL,
    unit TEXT NOT NULL,
    low REAL,
    typical REAL,
    high REAL,
    house_limit INTEGER NOT NULL,
    verdict TEXT NOT NULL,
    source TEXT,
    note TEXT,
    PRIMARY KEY (attempt_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE readings (
    attempt_id INTEGER NOT NULL REFERENCES attempts,
    number INTEGER NOT NULL,
    pattern TEXT,
    dimmer TEXT, -- 'pwm' or 'analog'; NULL at full drive
    dimmed_to REAL, -- in %
    quantity TEXT NOT NULL,
    rail TEXT,
    x_mm REAL,
    y_mm REAL,
    sensor TEXT NOT NULL,
    raw REAL,
    value REAL,
    unit TEXT NOT NULL,
    PRIMARY KEY (attempt_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE violations (
    attempt_id INTEGER NOT NULL REFERENCES attempts,
    number INTEGER NOT NULL,
    is_question INTEGER NOT NULL, -- the clause could not be judged
    clause TEXT NOT NULL,
    class TEXT,
    message TEXT NOT NULL,
    PRIMARY KEY (attempt_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE power_steps (
    attempt_id INTEGER NOT NULL REFERENCES attempts,
    number INTEGER NOT NULL,
    direction TEXT NOT NULL CHECK (direction IN ('up', 'down')),
    switch TEXT NOT NULL,
    after TEXT,
    waited_ms REAL,
    allowed TEXT,
    PRIMARY KEY (attempt_id, number)
) STRICT, WITHOUT ROWID;

-- A reliability trial keeps its attempts in a row of `lots` that has neither plans nor tallies.
-- The *_results views of lots and units leave it out. A query on the tables themselves does so
-- with `lot_id NOT IN (SELECT lot_id FROM trials)`.
CREATE TABLE trials (
    lot_id INTEGER PRIMARY KEY REFERENCES lots,
    test TEXT NOT NULL, -- its name in the profile
    title TEXT NOT NULL,
    conditions TEXT NOT NULL,
    operating INTEGER NOT NULL,
    duration_ms INTEGER, -- NULL for a stress that is counted and not timed
    recovery_ms INTEGER NOT NULL,
    sample_size INTEGER,
    powered INTEGER AS (operating AND duration_ms IS NOT NULL) -- by the station
) STRICT;

CREATE TABLE trial_criteria (
    lot_id INTEGER NOT NULL REFERENCES trials,
    number INTEGER NOT NULL,
    title TEXT NOT NULL,
    measurement TEXT, -- NULL where it counts new findings
    at_most REAL NOT NULL, -- a multiple of the first value, or a number of findings
    PRIMARY KEY (lot_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE trial_units (
    lot_id INTEGER NOT NULL REFERENCES trials,
    serial TEXT NOT NULL,
    position INTEGER NOT NULL,
    PRIMARY KEY (lot_id, serial)
) STRICT, WITHOUT ROWID;

-- One unbroken stretch of a unit's stress. Written before the unit is powered.
CREATE TABLE stresses (
    id INTEGER PRIMARY KEY,
    lot_id INTEGER NOT NULL,
    serial TEXT NOT NULL,
    before_id INTEGER NOT NULL REFERENCES attempts, -- the first inspection
    chamber TEXT NOT NULL,
    conditions TEXT NOT NULL, -- as they really were
    note TEXT,
    started_by TEXT,
    started_at TEXT NOT NULL, -- QA may give this afterwards, so the audit trail shows made_at
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    -- The same moment on a clock that is never set, and that holds for one run of the daemon. They
    -- are NULL if QA gave the time.
    run TEXT,
    steady_ms INTEGER,
    FOREIGN KEY (lot_id, serial) REFERENCES trial_units
) STRICT;

CREATE INDEX stresses_by_unit ON stresses (lot_id, serial);

CREATE TABLE stress_ends (
    stress_id INTEGER PRIMARY KEY REFERENCES stresses,
    outcome TEXT NOT NULL
        CHECK (outcome IN ('done', 'stopped', 'interrupted', 'error', 'over_current')),
    reason TEXT,
    duration_ms INTEGER NOT NULL,
    ended_by TEXT,
    ended_at TEXT NOT NULL,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ')),
    run TEXT, -- as in `stresses`, but also for a time that QA gave
    steady_ms INTEGER
) STRICT;

CREATE TABLE stress_currents (
    id INTEGER PRIMARY KEY,
    stress_id INTEGER NOT NULL REFERENCES stresses,
    elapsed_ms INTEGER NOT NULL, -- of the unit's whole stress, earlier stretches included
    rail TEXT NOT NULL,
    pattern TEXT NOT NULL,
    current_ma REAL,
    saturated INTEGER NOT NULL,
    UNIQUE (stress_id, elapsed_ms, rail)
) STRICT;

-- QA's word on records.

CREATE TABLE voids (
    attempt_id INTEGER PRIMARY KEY REFERENCES outcomes,
    made_by TEXT,
    reason TEXT NOT NULL,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE TABLE closures (
    lot_id INTEGER PRIMARY KEY REFERENCES lots,
    made_by TEXT,
    reason TEXT,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE TABLE dispositions (
    id INTEGER PRIMARY KEY,
    lot_id INTEGER NOT NULL REFERENCES lots,
    disposition TEXT NOT NULL CHECK (disposition IN ('return', 'sort', 'use_as_is')),
    made_by TEXT,
    reason TEXT NOT NULL,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE INDEX dispositions_by_lot ON dispositions (lot_id);

-- On switching. Each holds for the lots that are opened after `after_lot_id`.
CREATE TABLE decisions (
    id INTEGER PRIMARY KEY,
    supplier TEXT NOT NULL,
    panel TEXT NOT NULL,
    class TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    decision TEXT NOT NULL CHECK (decision IN ('reduce', 'normal', 'resume')),
    after_lot_id INTEGER NOT NULL REFERENCES lots,
    made_by TEXT,
    reason TEXT NOT NULL,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE INDEX decisions_by_history
    ON decisions (supplier COLLATE NOCASE, panel, class, simulated, after_lot_id);

-- Changes to accounts and tokens, and lock-outs. Their secrets are in a file of their own.
CREATE TABLE access_events (
    id INTEGER PRIMARY KEY,
    action TEXT NOT NULL,
    subject TEXT NOT NULL,
    detail TEXT,
    made_by TEXT,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

-- A light sensor against a reference meter. It serves the sensor of the same station, `simulated`
-- and `identity`; a colour sensor's serves only this panel.
CREATE TABLE calibrations (
    id INTEGER PRIMARY KEY,
    station TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    sensor TEXT NOT NULL,
    identity TEXT NOT NULL, -- its chip, address and place
    panel TEXT NOT NULL,
    serial TEXT NOT NULL,
    fit TEXT NOT NULL, -- JSON, with the keys of a bench file's calibration
    raw_readings TEXT NOT NULL, -- JSON: the sensor's and the meter's, by pattern
    meter TEXT NOT NULL,
    made_by TEXT NOT NULL,
    warning TEXT,
    date TEXT NOT NULL,
    expires TEXT NOT NULL, -- the last day on which it serves
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE INDEX calibrations_by_identity ON calibrations (identity);

-- What each light sensor went by in an attempt.
CREATE TABLE attempt_calibrations (
    attempt_id INTEGER NOT NULL REFERENCES attempts,
    number INTEGER NOT NULL,
    sensor TEXT NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('valid', 'expired', 'postdated', 'uncalibrated')),
    origin TEXT CHECK (origin IN ('database', 'bench_file')),
    calibration_id INTEGER REFERENCES calibrations,
    date TEXT,
    expires TEXT,
    PRIMARY KEY (attempt_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE golden_units (
    id INTEGER PRIMARY KEY,
    station TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    panel TEXT NOT NULL,
    serial TEXT NOT NULL,
    made_by TEXT,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE TABLE golden_values (
    golden_id INTEGER NOT NULL REFERENCES golden_units,
    number INTEGER NOT NULL,
    name TEXT NOT NULL,
    unit TEXT NOT NULL,
    reference REAL NOT NULL,
    tolerance REAL NOT NULL,
    PRIMARY KEY (golden_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE golden_checks (
    id INTEGER PRIMARY KEY,
    golden_id INTEGER NOT NULL REFERENCES golden_units,
    passed INTEGER NOT NULL,
    made_by TEXT,
    made_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
) STRICT;

CREATE INDEX golden_checks_by_unit ON golden_checks (golden_id);

CREATE TABLE golden_drifts (
    check_id INTEGER NOT NULL REFERENCES golden_checks,
    number INTEGER NOT NULL, -- as in golden_values
    value REAL,
    drift REAL,
    passed INTEGER NOT NULL,
    note TEXT,
    PRIMARY KEY (check_id, number)
) STRICT, WITHOUT ROWID;

-- Every record, in the order of writing. Times cannot tell that, since the clock may be set back.
-- The audit trail and forwarding go by it. A table with no trigger here holds parts of another's
-- rows, which are written in the same transaction: db/central/tables.c says whose.
CREATE TABLE journal (
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL, -- a table
    source_id INTEGER NOT NULL, -- and the row's key there
    -- A restored database uses ids again. This tells the entries that share one apart.
    mark INTEGER NOT NULL DEFAULT (random())
) STRICT;

CREATE INDEX journal_by_source ON journal (source);

CREATE TRIGGER journal_files AFTER INSERT ON files
BEGIN INSERT INTO journal (source, source_id) VALUES ('files', NEW.rowid); END;
CREATE TRIGGER journal_lots AFTER INSERT ON lots
BEGIN INSERT INTO journal (source, source_id) VALUES ('lots', NEW.rowid); END;
CREATE TRIGGER journal_tallies AFTER INSERT ON tallies
BEGIN INSERT INTO journal (source, source_id) VALUES ('tallies', NEW.rowid); END;
CREATE TRIGGER journal_attempts AFTER INSERT ON attempts
BEGIN INSERT INTO journal (source, source_id) VALUES ('attempts', NEW.rowid); END;
CREATE TRIGGER journal_outcomes AFTER INSERT ON outcomes
BEGIN INSERT INTO journal (source, source_id) VALUES ('outcomes', NEW.rowid); END;
CREATE TRIGGER journal_findings AFTER INSERT ON findings
BEGIN INSERT INTO journal (source, source_id) VALUES ('findings', NEW.rowid); END;
CREATE TRIGGER journal_photos AFTER INSERT ON photos
BEGIN INSERT INTO journal (source, source_id) VALUES ('photos', NEW.rowid); END;
CREATE TRIGGER journal_withdrawals AFTER INSERT ON withdrawals
BEGIN INSERT INTO journal (source, source_id) VALUES ('withdrawals', NEW.rowid); END;
CREATE TRIGGER journal_blind_checks AFTER INSERT ON blind_checks
BEGIN INSERT INTO journal (source, source_id) VALUES ('blind_checks', NEW.rowid); END;
CREATE TRIGGER journal_trials AFTER INSERT ON trials
BEGIN INSERT INTO journal (source, source_id) VALUES ('trials', NEW.rowid); END;
CREATE TRIGGER journal_stresses AFTER INSERT ON stresses
BEGIN INSERT INTO journal (source, source_id) VALUES ('stresses', NEW.rowid); END;
CREATE TRIGGER journal_stress_ends AFTER INSERT ON stress_ends
BEGIN INSERT INTO journal (source, source_id) VALUES ('stress_ends', NEW.rowid); END;
CREATE TRIGGER journal_stress_currents AFTER INSERT ON stress_currents
BEGIN INSERT INTO journal (source, source_id) VALUES ('stress_currents', NEW.rowid); END;
CREATE TRIGGER journal_voids AFTER INSERT ON voids
BEGIN INSERT INTO journal (source, source_id) VALUES ('voids', NEW.rowid); END;
CREATE TRIGGER journal_closures AFTER INSERT ON closures
BEGIN INSERT INTO journal (source, source_id) VALUES ('closures', NEW.rowid); END;
CREATE TRIGGER journal_dispositions AFTER INSERT ON dispositions
BEGIN INSERT INTO journal (source, source_id) VALUES ('dispositions', NEW.rowid); END;
CREATE TRIGGER journal_decisions AFTER INSERT ON decisions
BEGIN INSERT INTO journal (source, source_id) VALUES ('decisions', NEW.rowid); END;
CREATE TRIGGER journal_access_events AFTER INSERT ON access_events
BEGIN INSERT INTO journal (source, source_id) VALUES ('access_events', NEW.rowid); END;
CREATE TRIGGER journal_calibrations AFTER INSERT ON calibrations
BEGIN INSERT INTO journal (source, source_id) VALUES ('calibrations', NEW.rowid); END;
CREATE TRIGGER journal_golden_units AFTER INSERT ON golden_units
BEGIN INSERT INTO journal (source, source_id) VALUES ('golden_units', NEW.rowid); END;
CREATE TRIGGER journal_golden_checks AFTER INSERT ON golden_checks
BEGIN INSERT INTO journal (source, source_id) VALUES ('golden_checks', NEW.rowid); END;

-- Summaries. They are no records: db/summaries.c can make them all anew from the tables above, and
-- no view reads them. `day` is that on which the lot was opened, and no supplier is ''.

CREATE TABLE summary_lots (
    lot_id INTEGER PRIMARY KEY,
    panel TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    supplier TEXT NOT NULL COLLATE NOCASE,
    day TEXT NOT NULL,
    resubmitted INTEGER NOT NULL, -- its units are in no summary
    verdict TEXT NOT NULL,
    tested INTEGER NOT NULL DEFAULT 0,
    passed INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE INDEX summary_lots_by_day ON summary_lots (panel, simulated, day) WHERE NOT resubmitted;

-- In these two, what is summed over comes last in the key, so that a sum needs no sorting.
CREATE TABLE summary_defects (
    panel TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    origin TEXT NOT NULL,
    name TEXT NOT NULL,
    day TEXT NOT NULL,
    supplier TEXT NOT NULL COLLATE NOCASE,
    units INTEGER NOT NULL,
    failed INTEGER NOT NULL,
    PRIMARY KEY (panel, simulated, origin, name, day, supplier)
) STRICT, WITHOUT ROWID;

CREATE TABLE summary_places (
    panel TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    x_mm INTEGER NOT NULL,
    y_mm INTEGER NOT NULL,
    day TEXT NOT NULL,
    supplier TEXT NOT NULL COLLATE NOCASE,
    findings INTEGER NOT NULL,
    PRIMARY KEY (panel, simulated, x_mm, y_mm, day, supplier)
) STRICT, WITHOUT ROWID;

-- Each switching history that there is.
CREATE TABLE summary_histories (
    supplier TEXT NOT NULL COLLATE NOCASE,
    panel TEXT NOT NULL,
    class TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    last_lot_id INTEGER NOT NULL,
    PRIMARY KEY (supplier, panel, class, simulated)
) STRICT, WITHOUT ROWID;

-- Where the replay of such a history may start: a struct switching_bookmark.
CREATE TABLE summary_bookmarks (
    supplier TEXT NOT NULL COLLATE NOCASE,
    panel TEXT NOT NULL,
    class TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    standard TEXT NOT NULL,
    discontinue TEXT NOT NULL,
    from_lot_id INTEGER NOT NULL,
    through_lot_id INTEGER NOT NULL,
    aql REAL NOT NULL,
    severity TEXT NOT NULL,
    score INTEGER NOT NULL,
    reason TEXT NOT NULL,
    PRIMARY KEY (supplier, panel, class, simulated, standard, discontinue)
) STRICT, WITHOUT ROWID;

CREATE TABLE summary_blind_checks (
    operator TEXT NOT NULL, -- or ''
    made_at TEXT NOT NULL,
    attempt_id INTEGER NOT NULL,
    found INTEGER NOT NULL,
    PRIMARY KEY (operator, made_at, attempt_id)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER summarise_tally AFTER INSERT ON tallies BEGIN
    INSERT INTO summary_lots (lot_id, panel, simulated, supplier, day, resubmitted, verdict)
    SELECT id, panel, simulated, coalesce(supplier, ''), date(opened_at), resubmits_id NOT NULL,
           NEW.verdict
    FROM lots WHERE id = NEW.lot_id
    ON CONFLICT DO UPDATE SET verdict = NEW.verdict WHERE verdict != NEW.verdict;

    DELETE FROM summary_bookmarks
    WHERE (supplier, panel) = (SELECT supplier, panel FROM summary_lots WHERE lot_id = NEW.lot_id)
      AND through_lot_id >= NEW.lot_id;
END;

CREATE TRIGGER summarise_plan AFTER INSERT ON plans WHEN NEW.aql > 0 BEGIN
    REPLACE INTO summary_histories
    SELECT supplier, panel, NEW.class, simulated, id
    FROM lots WHERE id = NEW.lot_id AND supplier NOT NULL;
END;

CREATE TRIGGER summarise_blind_check AFTER INSERT ON blind_checks BEGIN
    INSERT INTO summary_blind_checks
    SELECT coalesce(operator, ''), NEW.made_at, id, NEW.outcome = 'found'
    FROM attempts WHERE id = NEW.attempt_id;
END;

-- Views. Scripts rely on `audit_trail` and those named *_results, which only ever gain columns.
-- The others are their parts, and may change.

-- Each unit of a lot, with the attempt that gave it its place in the draw and the one that counts.
-- A void leaves the unit its place, unless it has no other graded attempt.
CREATE VIEW lot_units AS
SELECT lot_id, serial, count(*) AS attempts,
       iif(max(graded AND stands), min(id) FILTER (WHERE graded), NULL) AS drawn_by,
       coalesce(min(id) FILTER (WHERE decided AND stands), max(id) FILTER (WHERE graded AND stands),
                max(id)) AS attempt_id
FROM (SELECT a.lot_id, a.serial, a.id, o.verdict IN ('pass', 'fail') AS decided,
             o.verdict IN ('pass', 'fail', 'undecided') AS graded, v.attempt_id IS NULL AS stands
      FROM attempts a
      LEFT JOIN outcomes o ON o.attempt_id = a.id
      LEFT JOIN voids v ON v.attempt_id = a.id)
GROUP BY lot_id, serial;

CREATE VIEW lot_results AS
SELECT l.name AS lot, l.panel, l.lot_size, t.verdict, l.simulated, l.supplier, l.standard, l.level,
       l.counting, l.two_minors,
       (SELECT max(sample_size) FROM plans WHERE lot_id = l.id) AS sample_size, t.drawn, t.notes,
       (SELECT name FROM lots WHERE id = l.resubmits_id) AS resubmits,
       d.disposition, d.reason AS disposition_reason, d.made_by AS disposed_by,
       d.made_at AS disposed_at, l.opened_by, l.opened_at, c.made_by AS closed_by,
       c.made_at AS closed_at, l.draw_seed, f.sha256 AS profile_sha256, l.uuid, l.id AS lot_id
FROM lots l
JOIN files f ON f.id = l.profile_id
JOIN tallies t ON t.id = (SELECT max(id) FROM tallies WHERE lot_id = l.id)
LEFT JOIN dispositions d ON d.id = (SELECT max(id) FROM dispositions WHERE lot_id = l.id)
LEFT JOIN closures c ON c.lot_id = l.id;

CREATE VIEW class_results AS
SELECT l.name AS lot, p.class, p.aql, p.severity, p.code_letter, p.sample_size, p.accept, p.reject,
       CASE p.class WHEN 'minor' THEN t.minor_inspected WHEN 'major' THEN t.major_inspected
                    ELSE t.critical_inspected END AS inspected,
       CASE p.class WHEN 'minor' THEN t.minor_count WHEN 'major' THEN t.major_count
                    ELSE t.critical_count END AS count,
       p.severity_reason, l.panel, l.simulated, l.id AS lot_id
FROM lots l
JOIN plans p ON p.lot_id = l.id
JOIN tallies t ON t.id = (SELECT max(id) FROM tallies WHERE lot_id = l.id);

-- The *_records views hold trials too.
CREATE VIEW attempt_records AS
SELECT l.name AS lot, a.serial, a.number AS attempt, coalesce(o.verdict, 'running') AS verdict,
       o.class, a.operator, a.started_at, l.simulated, l.panel, o.grade, o.reason,
       iif(o.verdict IN ('pass', 'fail'),
           a.id IS (SELECT e.id FROM attempts e JOIN outcomes x ON x.attempt_id = e.id
                    WHERE e.lot_id = a.lot_id AND e.serial = a.serial
                      AND x.verdict IN ('pass', 'fail')
                      AND e.id NOT IN (SELECT attempt_id FROM voids)
                    ORDER BY e.number LIMIT 1), 0) AS counts,
       v.attempt_id IS NOT NULL AS voided, v.reason AS void_reason, v.made_by AS voided_by,
       o.ended_at, o.duration_ms, a.inspection, a.source AS imported_from, a.station,
       a.software, o.kernel, o.display_driver, o.panel_owner,
       b.sha256 AS bench_sha256, a.uuid, a.lot_id, a.id AS attempt_id
FROM attempts a
JOIN lots l ON l.id = a.lot_id
LEFT JOIN outcomes o ON o.attempt_id = a.id
LEFT JOIN voids v ON v.attempt_id = a.id
LEFT JOIN files b ON b.id = o.bench_id;

CREATE VIEW unit_results AS
SELECT * FROM attempt_records WHERE lot_id NOT IN (SELECT lot_id FROM trials);

CREATE VIEW measurement_results AS
SELECT l.name AS lot, a.serial, a.number AS attempt, m.name, m.value, m.unit, m.low, m.high,
       m.verdict, m.typical, m.house_limit, m.title, m.clause, m.source, m.note, l.panel,
       l.simulated, m.attempt_id
FROM measurements m
JOIN attempts a ON a.id = m.attempt_id
JOIN lots l ON l.id = a.lot_id
WHERE l.id NOT IN (SELECT lot_id FROM trials);

CREATE VIEW finding_records AS
SELECT l.name AS lot, a.serial, a.number AS attempt, f.kind, f.x_mm, f.y_mm, f."column", f."row",
       f.color, f.length_mm, f.width_mm, f.depth_mm, f.zone, f.call, f.note, l.panel, l.simulated,
       f.attempt_id, f.id AS finding_id,
       (SELECT finding_id FROM photos WHERE finding_id = f.id) AS photo_id
FROM findings f
JOIN attempts a ON a.id = f.attempt_id
JOIN lots l ON l.id = a.lot_id
WHERE NOT EXISTS (SELECT 1 FROM withdrawals WHERE finding_id = f.id);

CREATE VIEW blind_check_results AS
SELECT l.name AS lot, a.serial, a.number AS attempt, a.operator, b.outcome, b.pattern, b.look,
       b."column", b."row", b.color, b.made_at, l.panel, l.simulated, b.attempt_id
FROM blind_checks b
JOIN attempts a ON a.id = b.attempt_id
JOIN lots l ON l.id = a.lot_id;

CREATE VIEW finding_results AS
SELECT * FROM finding_records
WHERE lot NOT IN (SELECT name FROM trials CROSS JOIN lots ON id = lot_id);

CREATE VIEW violation_results AS
SELECT l.name AS lot, a.serial, a.number AS attempt, v.clause, v.class, v.message, l.panel,
       l.simulated, v.attempt_id
FROM violations v
JOIN attempts a ON a.id = v.attempt_id
JOIN lots l ON l.id = a.lot_id
WHERE NOT v.is_question AND l.id NOT IN (SELECT lot_id FROM trials);

-- Each unit of a trial, with its two inspections. Until the stress begins, the latest is the first.
-- After it, the earliest that passes or fails is the second.
CREATE VIEW trial_inspections AS
SELECT lot_id, serial, position, stress_id,
       iif(stress_id, before_id, graded_id) AS before_id,
       coalesce((SELECT min(id) FROM attempts a JOIN outcomes ON attempt_id = id
                 WHERE a.lot_id = u.lot_id AND a.serial = u.serial AND id > u.before_id
                   AND verdict IN ('pass', 'fail')),
                iif(graded_id > before_id, graded_id, NULL)) AS after_id
FROM (SELECT t.*, s.id AS stress_id, s.before_id,
             (SELECT max(id) FROM attempts a JOIN outcomes ON attempt_id = id
              WHERE a.lot_id = t.lot_id AND a.serial = t.serial
                AND verdict IN ('pass', 'fail', 'undecided')) AS graded_id
      FROM trial_units t
      LEFT JOIN stresses s
        ON s.id = (SELECT max(id) FROM stresses WHERE lot_id = t.lot_id AND serial = t.serial)) u;

-- A finding of the second inspection is new unless the first has one of its own to match it: of the
-- same kind, on the same sub-pixel or, for what is placed by eye, within 2 mm each way.
CREATE VIEW trial_findings AS
SELECT i.lot_id, i.serial, f.kind, f."column", f."row", f.color, f.x_mm, f.y_mm, f.length_mm,
       f.width_mm, f.note, f.finding_id,
       (SELECT sum(iif(e.attempt_id = i.before_id, -1, e.id <= f.finding_id)) > 0 FROM findings e
        WHERE e.attempt_id IN (i.before_id, i.after_id) AND e.kind = f.kind
          AND e.id NOT IN (SELECT finding_id FROM withdrawals)
          AND e."column" IS f."column" AND e."row" IS f."row" AND e.color IS f.color
          AND coalesce(max(abs(e.x_mm - f.x_mm), abs(e.y_mm - f.y_mm)) <= 2, e.x_mm IS f.x_mm))
           AS is_new
FROM trial_inspections i
JOIN finding_records f ON f.attempt_id = i.after_id;

-- Ratios are judged in whole millionths, so that exactly twice is within twice.
CREATE VIEW trial_criterion_results AS
SELECT trial, serial, number, title, measurement, at_most, before, after, unit,
       CASE WHEN after IS NULL OR (measurement IS NOT NULL AND before IS NULL) THEN 'undecided'
            WHEN measurement IS NULL THEN iif(after <= at_most, 'pass', 'fail')
            WHEN CAST(round(abs(after) * 1e6) AS INTEGER) * 1000000
                 <= CAST(round(abs(before) * 1e6) AS INTEGER) * CAST(round(at_most * 1e6) AS INTEGER)
                THEN 'pass'
            ELSE 'fail' END AS verdict,
       panel, simulated, lot_id AS trial_id
FROM (SELECT c.*, l.name AS trial, l.panel, l.simulated, i.serial, b.value AS before, b.unit,
             iif(c.measurement IS NULL AND i.after_id,
                 (SELECT count(*) FROM trial_findings f
                  WHERE f.lot_id = i.lot_id AND f.serial = i.serial AND is_new), a.value) AS after
      FROM trial_inspections i
      JOIN trial_criteria c ON c.lot_id = i.lot_id
      JOIN lots l ON l.id = i.lot_id
      LEFT JOIN measurements b ON b.attempt_id = i.before_id AND b.name = c.measurement
                              AND b.verdict IN ('pass', 'fail', 'recorded')
      LEFT JOIN measurements a ON a.attempt_id = i.after_id AND a.name = c.measurement
                              AND a.verdict IN ('pass', 'fail', 'recorded'));

CREATE VIEW trial_progress AS
SELECT i.*, b.verdict AS before_verdict, a.verdict AS after_verdict, e.outcome AS stress_outcome,
       (SELECT coalesce(sum(duration_ms), 0) FROM stresses s JOIN stress_ends ON stress_id = id
        WHERE s.lot_id = i.lot_id AND s.serial = i.serial) AS stressed_ms,
       (SELECT count(*) FROM stresses s WHERE s.lot_id = i.lot_id AND s.serial = i.serial)
           AS stretches,
       strftime('%Y-%m-%dT%H:%M:%fZ', e.ended_at, (t.recovery_ms / 1000.0) || ' seconds')
           AS recovered_at,
       EXISTS (SELECT 1 FROM stresses s JOIN stress_ends ON stress_id = id
               WHERE s.lot_id = i.lot_id AND s.serial = i.serial AND outcome = 'over_current')
       OR EXISTS (SELECT 1 FROM attempts x JOIN outcomes o ON o.attempt_id = x.id
                  WHERE x.lot_id = i.lot_id AND x.serial = i.serial AND x.id > i.before_id
                    AND i.stress_id AND o.over_current) AS over_current,
       -- Stop and a retest must not make a fault vanish.
       EXISTS (SELECT 1 FROM attempts x JOIN outcomes o ON o.attempt_id = x.id
               WHERE x.lot_id = i.lot_id AND x.serial = i.serial AND x.id > i.before_id
                 AND i.stress_id AND o.worst_seen IS NOT NULL) AS fault_seen
FROM trial_inspections i
JOIN trials t ON t.lot_id = i.lot_id
LEFT JOIN outcomes b ON b.attempt_id = i.before_id
LEFT JOIN outcomes a ON a.attempt_id = i.after_id
LEFT JOIN stress_ends e ON e.stress_id = i.stress_id;

-- One row for each unit of a trial. Only a `cause` of NULL is a pass. SQLite works a view's column
-- out anew wherever it is named, so this view and the next name the costly ones only once.
CREATE VIEW trial_unit_results AS
SELECT *, CASE coalesce(cause, '') WHEN '' THEN 'pass'
               WHEN 'criterion' THEN 'fail' WHEN 'inspection' THEN 'fail'
               WHEN 'unfinished' THEN 'incomplete' WHEN 'short' THEN 'incomplete'
               ELSE 'undecided' END AS verdict
FROM (SELECT l.name AS trial, l.panel, t.test, p.serial, p.position,
             CASE WHEN p.before_id IS NULL THEN 'first_inspection'
                  WHEN p.stress_id IS NULL THEN 'ready'
                  WHEN p.stress_outcome IS NULL THEN 'stress'
                  WHEN p.after_id THEN 'done'
                  WHEN p.recovered_at > strftime('%Y-%m-%dT%H:%M:%fZ') THEN 'recovery'
                  ELSE 'second_inspection' END AS stage,
             CASE WHEN EXISTS (SELECT 1 FROM trial_criterion_results c WHERE c.trial_id = p.lot_id
                               AND c.serial = p.serial AND verdict = 'fail') THEN 'criterion'
                  WHEN p.before_verdict = 'pass' AND p.after_verdict = 'fail' THEN 'inspection'
                  WHEN p.over_current THEN 'over_current'
                  WHEN p.after_id IS NULL THEN 'unfinished'
                  WHEN p.stress_outcome != 'done' OR p.stressed_ms < t.duration_ms THEN 'short'
                  WHEN p.before_verdict != 'pass' THEN 'unsound'
                  WHEN p.after_verdict != 'pass' OR p.fault_seen
                    OR EXISTS (SELECT 1 FROM trial_criterion_results c WHERE c.trial_id = p.lot_id
                               AND c.serial = p.serial AND verdict != 'pass') THEN 'unjudged'
                  END AS cause,
             p.before_verdict, p.after_verdict, p.stress_outcome, p.stressed_ms, t.duration_ms,
             p.stretches, p.recovered_at, l.simulated, p.before_id AS before_attempt_id,
             p.after_id AS after_attempt_id, p.stress_id, p.lot_id AS trial_id
      FROM trial_progress p
      JOIN trials t ON t.lot_id = p.lot_id
      JOIN lots l ON l.id = p.lot_id);

-- One row for each trial. It passes only if all its units do, and they are enough.
CREATE VIEW trial_results AS
SELECT l.name AS trial, l.panel, t.test, t.title, t.conditions, t.operating, t.powered,
       t.duration_ms, t.recovery_ms, t.sample_size, l.lot_size AS unit_count,
       (SELECT CASE max(max(CASE verdict WHEN 'fail' THEN 3 WHEN 'incomplete' THEN 2
                                         WHEN 'undecided' THEN 1 ELSE 0 END),
                        iif(l.lot_size < t.sample_size, 2, 0))
               WHEN 3 THEN 'fail' WHEN 2 THEN 'incomplete' WHEN 0 THEN 'pass' ELSE 'undecided' END
        FROM trial_unit_results WHERE trial_id = t.lot_id) AS verdict,
       l.simulated, l.opened_by, l.opened_at, t.lot_id AS trial_id
FROM trials t
JOIN lots l ON l.id = t.lot_id;

-- Who changed what, in the order of `event_id`. The casts give each column one affinity, without
-- which SQLite would sort the whole trail for a page instead of merging indexes.
CREATE VIEW audit_trail AS
SELECT made_at, made_by, action, subject, detail, CAST(NULL AS TEXT) AS reason,
       CAST(NULL AS INTEGER) AS simulated, CAST(NULL AS INTEGER) AS lot_id,
       CAST(NULL AS INTEGER) AS trial_id, n.id AS event_id
FROM journal n JOIN access_events e ON source = 'access_events' AND e.id = source_id
UNION ALL
SELECT v.made_at, v.made_by, CAST('void' AS TEXT), l.name,
       CAST(a.serial || ' #' || a.number AS TEXT), v.reason, l.simulated, l.id,
       CAST(NULL AS INTEGER), n.id
FROM journal n JOIN voids v ON n.source = 'voids' AND v.attempt_id = source_id
JOIN attempts a ON a.id = v.attempt_id JOIN lots l ON l.id = a.lot_id
UNION ALL
SELECT c.made_at, c.made_by, CAST('closure' AS TEXT), l.name, CAST(NULL AS TEXT), c.reason,
       l.simulated, l.id, CAST(NULL AS INTEGER), n.id
FROM journal n JOIN closures c ON n.source = 'closures' AND c.lot_id = source_id
JOIN lots l ON l.id = c.lot_id
UNION ALL
SELECT d.made_at, d.made_by, CAST('disposition' AS TEXT), l.name, d.disposition, d.reason,
       l.simulated, l.id, CAST(NULL AS INTEGER), n.id
FROM journal n JOIN dispositions d ON n.source = 'dispositions' AND d.id = source_id
JOIN lots l ON l.id = d.lot_id
UNION ALL
SELECT made_at, made_by, CAST('switching' AS TEXT), CAST(supplier || ', ' || panel AS TEXT),
       CAST(class || ': ' || decision AS TEXT), reason, simulated, CAST(NULL AS INTEGER),
       CAST(NULL AS INTEGER), n.id
FROM journal n JOIN decisions d ON n.source = 'decisions' AND d.id = source_id
UNION ALL
SELECT made_at, made_by, CAST('calibration' AS TEXT), sensor, CAST(panel || ', ' || meter AS TEXT),
       CAST(NULL AS TEXT), simulated, CAST(NULL AS INTEGER), CAST(NULL AS INTEGER), n.id
FROM journal n JOIN calibrations c ON n.source = 'calibrations' AND c.id = source_id
UNION ALL
SELECT made_at, made_by, CAST('golden_unit' AS TEXT), serial, panel, CAST(NULL AS TEXT), simulated,
       CAST(NULL AS INTEGER), CAST(NULL AS INTEGER), n.id
FROM journal n JOIN golden_units g ON n.source = 'golden_units' AND g.id = source_id
UNION ALL
SELECT l.opened_at, l.opened_by, CAST('trial_opened' AS TEXT), l.name,
       CAST(l.panel || ', ' || t.title AS TEXT), CAST(NULL AS TEXT), l.simulated,
       CAST(NULL AS INTEGER), l.id, n.id
FROM journal n JOIN trials t ON n.source = 'trials' AND t.lot_id = source_id
JOIN lots l ON l.id = t.lot_id
UNION ALL
SELECT s.made_at, s.started_by, CAST('stress_begun' AS TEXT), l.name,
       CAST(format('%s: %s, %s', s.serial, s.chamber, s.conditions) AS TEXT), s.note, l.simulated,
       CAST(NULL AS INTEGER), l.id, n.id
FROM journal n JOIN stresses s ON n.source = 'stresses' AND s.id = source_id
JOIN lots l ON l.id = s.lot_id
UNION ALL
SELECT e.made_at, e.ended_by, CAST('stress_ended' AS TEXT), l.name,
       CAST(s.serial || ': ' || e.outcome AS TEXT), e.reason, l.simulated, CAST(NULL AS INTEGER),
       l.id, n.id
FROM journal n JOIN stress_ends e ON n.source = 'stress_ends' AND e.stress_id = source_id
JOIN stresses s ON s.id = e.stress_id JOIN lots l ON l.id = s.lot_id;

CREATE VIEW golden_results AS
SELECT d.check_id, c.made_at, c.made_by, u.station, u.simulated, u.panel, u.serial, d.number,
       v.name, v.unit, v.reference, v.tolerance, d.value, d.drift,
       iif(d.passed, 'pass', 'fail') AS verdict, d.note
FROM golden_drifts d
JOIN golden_checks c ON c.id = d.check_id
JOIN golden_units u ON u.id = c.golden_id
JOIN golden_values v ON v.golden_id = u.id AND v.number = d.number;
