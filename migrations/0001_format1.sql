-- Format 1. Keep to the syntax of SQLite 3.40, and use no math function: the
-- file must open in the stock shell, Python and R.
--
-- Every row carries the seq of the event that stored it. The event is written
-- last, as its digest covers those rows, so the references to it are deferred.
-- So are all others, and the insert triggers ROLLBACK rather than ABORT: a
-- statement that can abort alone first copies every page that it touches.

-- +goose Up
-- +goose StatementBegin
CREATE TABLE events (
    seq             INTEGER PRIMARY KEY,
    at              TEXT NOT NULL,
    actor           TEXT NOT NULL, -- the declared name, or else the account
    account         TEXT NOT NULL,
    host            TEXT NOT NULL,
    command         TEXT NOT NULL,
    program_version TEXT NOT NULL,
    program_commit  TEXT NOT NULL,
    action          TEXT NOT NULL,
    subject         TEXT NOT NULL,
    dataset         TEXT,
    run_id          INTEGER,
    reason          TEXT NOT NULL,
    recipe          INTEGER NOT NULL,
    records         TEXT NOT NULL, -- one line for each kind of record stored: kind, count, digest
    digest          TEXT NOT NULL
) STRICT;
CREATE INDEX events_by_run ON events (run_id);

-- One sample's values as little-endian float64, in the order of its feature list.
CREATE TABLE sample_values (
    digest TEXT NOT NULL PRIMARY KEY,
    seq    INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    data   BLOB NOT NULL
) STRICT;

CREATE TABLE feature_lists (
    digest TEXT NOT NULL PRIMARY KEY,
    seq    INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    ids    TEXT NOT NULL -- a JSON array
) STRICT;

CREATE TABLE versions (
    dataset         TEXT NOT NULL,
    version         INTEGER NOT NULL,
    seq             INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    title           TEXT NOT NULL,
    n_samples       INTEGER NOT NULL,
    n_features      INTEGER NOT NULL,
    n_missing       INTEGER NOT NULL,
    features_digest TEXT NOT NULL REFERENCES feature_lists DEFERRABLE INITIALLY DEFERRED,
    content_digest  TEXT NOT NULL,
    PRIMARY KEY (dataset, version)
) STRICT, WITHOUT ROWID;

CREATE TABLE samples (
    dataset       TEXT NOT NULL,
    version       INTEGER NOT NULL,
    sample        TEXT NOT NULL,
    seq           INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    values_digest TEXT NOT NULL REFERENCES sample_values DEFERRABLE INITIALLY DEFERRED,
    PRIMARY KEY (dataset, version, sample),
    FOREIGN KEY (dataset, version) REFERENCES versions DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

CREATE TABLE annotation_columns (
    dataset  TEXT NOT NULL,
    version  INTEGER NOT NULL,
    name     TEXT NOT NULL,
    seq      INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    position INTEGER NOT NULL,
    unit     TEXT,
    PRIMARY KEY (dataset, version, name),
    FOREIGN KEY (dataset, version) REFERENCES versions DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

CREATE TABLE annotations (
    dataset TEXT NOT NULL,
    version INTEGER NOT NULL,
    name    TEXT NOT NULL,
    sample  TEXT NOT NULL,
    seq     INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    text    TEXT NOT NULL,
    value   REAL,
    PRIMARY KEY (dataset, version, name, sample),
    FOREIGN KEY (dataset, version, name) REFERENCES annotation_columns DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

CREATE TABLE sources (
    dataset       TEXT NOT NULL,
    version       INTEGER NOT NULL,
    position      INTEGER NOT NULL,
    seq           INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    role          TEXT NOT NULL,
    name          TEXT NOT NULL,
    size          INTEGER NOT NULL,
    sha256        TEXT NOT NULL,
    url           TEXT,
    final_url     TEXT,
    last_modified TEXT,
    retrieved_at  TEXT,
    PRIMARY KEY (dataset, version, position),
    FOREIGN KEY (dataset, version) REFERENCES versions DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

CREATE TABLE ingest_notes (
    dataset  TEXT NOT NULL,
    version  INTEGER NOT NULL,
    position INTEGER NOT NULL,
    seq      INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    topic    TEXT NOT NULL,
    text     TEXT NOT NULL,
    warning  INTEGER NOT NULL,
    PRIMARY KEY (dataset, version, position),
    FOREIGN KEY (dataset, version) REFERENCES versions DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

CREATE TABLE runs (
    run_id          INTEGER NOT NULL PRIMARY KEY,
    seq             INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    kind            TEXT NOT NULL,
    parent_run_id   INTEGER REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    dataset         TEXT,
    version         INTEGER,
    outcome         TEXT,
    unit            TEXT,
    n_samples       INTEGER NOT NULL,
    n_groups        INTEGER NOT NULL,
    n_features      INTEGER NOT NULL,
    features_digest TEXT REFERENCES feature_lists DEFERRABLE INITIALLY DEFERRED, -- set when a list narrowed the features
    settings        TEXT NOT NULL,
    FOREIGN KEY (dataset, version) REFERENCES versions DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;
CREATE INDEX runs_by_dataset ON runs (dataset, outcome);

CREATE TABLE exclusions (
    run_id INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    sample TEXT NOT NULL,
    seq    INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    reason TEXT NOT NULL,
    PRIMARY KEY (run_id, sample)
) STRICT, WITHOUT ROWID;

CREATE TABLE folds (
    run_id INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    method TEXT NOT NULL,
    sample TEXT NOT NULL,
    seq    INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    fold   INTEGER NOT NULL,
    PRIMARY KEY (run_id, method, sample)
) STRICT, WITHOUT ROWID;

CREATE TABLE grid_points (
    run_id   INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position INTEGER NOT NULL,
    seq      INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    t        REAL NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE run_warnings (
    run_id   INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position INTEGER NOT NULL,
    seq      INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    topic    TEXT NOT NULL,
    sample   TEXT,
    text     TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

-- A run with no row here is unfinished.
CREATE TABLE run_endings (
    run_id  INTEGER NOT NULL PRIMARY KEY REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq     INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    status  TEXT NOT NULL,
    message TEXT NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE predictions (
    run_id       INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    evaluation   TEXT NOT NULL,
    method       TEXT NOT NULL,
    sample       TEXT NOT NULL,
    seq          INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    group_id     TEXT NOT NULL,
    observed     REAL,
    predicted    REAL NOT NULL,
    t            REAL,
    r            REAL,
    at_grid_edge INTEGER,
    lower        REAL,
    upper        REAL,
    level        REAL,
    PRIMARY KEY (run_id, evaluation, method, sample)
) STRICT, WITHOUT ROWID;

CREATE TABLE paths (
    run_id     INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    evaluation TEXT NOT NULL,
    sample     TEXT NOT NULL,
    seq        INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    intercept  REAL NOT NULL,
    norm       REAL NOT NULL,    -- of the preprocessed sample
    selected   INTEGER NOT NULL, -- PAV's position on the grid
    points     TEXT NOT NULL,    -- JSON, in grid order: [[fit, r, admissible], ...]
    PRIMARY KEY (run_id, evaluation, sample)
) STRICT;

CREATE TABLE comparisons (
    run_id         INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    evaluation     TEXT NOT NULL,
    method         TEXT NOT NULL,
    seq            INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    position       INTEGER NOT NULL,
    n_samples      INTEGER NOT NULL,
    n_groups       INTEGER NOT NULL,
    mean_abs_error REAL,
    sd_abs_error   REAL,
    rmse           REAL,
    seconds        REAL NOT NULL,
    PRIMARY KEY (run_id, evaluation, method)
) STRICT, WITHOUT ROWID;

CREATE TABLE guarantee_checks (
    run_id             INTEGER NOT NULL PRIMARY KEY REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq                INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    n_tests            INTEGER NOT NULL,
    n_no_oracle        INTEGER NOT NULL,
    n_factor3_held     INTEGER NOT NULL,
    n_gaussian_held    INTEGER NOT NULL,
    n_at_smallest_t    INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

-- The reason is the event's.
CREATE TABLE retractions (
    run_id INTEGER NOT NULL PRIMARY KEY REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq    INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

CREATE TABLE replays (
    run_id             INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq                INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    agrees             INTEGER NOT NULL,
    largest_difference REAL NOT NULL,
    tolerance          REAL NOT NULL,
    PRIMARY KEY (run_id, seq)
) STRICT, WITHOUT ROWID;

CREATE INDEX sample_values_by_event ON sample_values (seq, digest);
CREATE INDEX feature_lists_by_event ON feature_lists (seq, digest);
CREATE INDEX versions_by_event ON versions (seq);
CREATE INDEX samples_by_event ON samples (seq);
CREATE INDEX annotation_columns_by_event ON annotation_columns (seq);
CREATE INDEX annotations_by_event ON annotations (seq);
CREATE INDEX sources_by_event ON sources (seq);
CREATE INDEX ingest_notes_by_event ON ingest_notes (seq);
CREATE INDEX runs_by_event ON runs (seq);
CREATE INDEX exclusions_by_event ON exclusions (seq);
CREATE INDEX folds_by_event ON folds (seq);
CREATE INDEX grid_points_by_event ON grid_points (seq);
CREATE INDEX run_warnings_by_event ON run_warnings (seq);
CREATE INDEX run_endings_by_event ON run_endings (seq);
CREATE INDEX predictions_by_event ON predictions (seq);
CREATE INDEX paths_by_event ON paths (seq, run_id, evaluation, sample);
CREATE INDEX comparisons_by_event ON comparisons (seq);
CREATE INDEX guarantee_checks_by_event ON guarantee_checks (seq);
CREATE INDEX retractions_by_event ON retractions (seq);
CREATE INDEX replays_by_event ON replays (seq);

CREATE VIEW v_datasets AS
SELECT v.dataset, v.version, v.n_samples, v.n_features, v.n_missing, v.content_digest,
       e.at AS created_at, e.actor AS created_by, v.title, e.reason,
       (SELECT max(version) FROM versions WHERE dataset = v.dataset) AS newest_version
FROM versions v JOIN events e USING (seq);

CREATE VIEW v_annotations AS
SELECT s.dataset, s.version, s.sample, c.name, a.text, a.value, c.unit
FROM samples s
JOIN annotation_columns c USING (dataset, version)
LEFT JOIN annotations a
    ON (a.dataset, a.version, a.name, a.sample) = (s.dataset, s.version, c.name, s.sample);

CREATE VIEW v_sources AS
SELECT dataset, version, role, name, size, sha256, url, final_url, last_modified, retrieved_at
FROM sources;

CREATE VIEW v_runs AS
SELECT r.run_id, r.parent_run_id, r.kind, coalesce(n.status, 'unfinished') AS status,
       r.dataset, r.version, r.outcome, r.unit, r.n_samples, r.n_groups, r.n_features,
       r.settings, v.content_digest, e.program_version, e.program_commit, e.command,
       e.at AS started_at, ended.at AS ended_at, e.actor AS created_by, e.account, e.host,
       nullif(n.message, '') AS message,
       x.run_id IS NOT NULL AS retracted, why.reason AS retraction_reason,
       (SELECT max(version) FROM versions WHERE dataset = r.dataset) AS newest_version
FROM runs r
JOIN events e ON e.seq = r.seq
LEFT JOIN versions v ON (v.dataset, v.version) = (r.dataset, r.version)
LEFT JOIN run_endings n ON n.run_id = r.run_id
LEFT JOIN events ended ON ended.seq = n.seq
LEFT JOIN retractions x ON x.run_id = r.run_id
LEFT JOIN events why ON why.seq = x.seq;

CREATE VIEW v_exclusions AS
SELECT run_id, sample, reason, run_id IN (SELECT run_id FROM retractions) AS retracted
FROM exclusions;

CREATE VIEW v_folds AS
SELECT run_id, method, sample, fold, run_id IN (SELECT run_id FROM retractions) AS retracted
FROM folds;

CREATE VIEW v_run_features AS
SELECT r.run_id, j.value AS feature, r.run_id IN (SELECT run_id FROM retractions) AS retracted
FROM runs r
JOIN feature_lists f ON f.digest = r.features_digest
CROSS JOIN json_each(f.ids) j;

CREATE VIEW v_warnings AS
SELECT run_id, topic, sample, text, run_id IN (SELECT run_id FROM retractions) AS retracted
FROM run_warnings;

CREATE VIEW v_predictions AS
SELECT run_id, evaluation, method, sample, group_id, observed, predicted,
       abs(observed - predicted) AS abs_error, t, r, at_grid_edge, lower, upper, level,
       run_id IN (SELECT run_id FROM retractions) AS retracted
FROM predictions;

-- bound = 2t|fit| = c * r * norm. CROSS JOIN fixes the order of the loops, so
-- that each path is unfolded once.
CREATE VIEW v_paths AS
SELECT p.run_id, p.evaluation, p.sample, g.t,
       CAST(j.value ->> 1 AS REAL) AS r,
       p.intercept + (j.value ->> 0) AS predicted,
       p.intercept,
       coalesce(2 * g.t * abs(j.value ->> 0) / nullif((j.value ->> 1) * p.norm, 0), 0.0) AS c,
       2 * g.t * abs(j.value ->> 0) AS bound,
       j.value ->> 2 AS admissible,
       g.position = p.selected AS selected,
       p.run_id IN (SELECT run_id FROM retractions) AS retracted
FROM paths p
CROSS JOIN json_each(p.points) j
CROSS JOIN grid_points g ON g.run_id = p.run_id AND g.position = j.key;

CREATE VIEW v_comparison AS
SELECT run_id, evaluation, method, n_samples, n_groups, mean_abs_error, sd_abs_error, rmse,
       seconds, run_id IN (SELECT run_id FROM retractions) AS retracted
FROM comparisons;

CREATE VIEW v_audit AS
SELECT seq, at, actor, action, subject, reason, digest, dataset, run_id,
       coalesce(run_id IN (SELECT run_id FROM retractions), 0) AS retracted,
       account, host, command, program_version, program_commit, recipe, records
FROM events;

-- Nothing is changed or removed. REPLACE skips DELETE triggers in most clients,
-- so an insert that meets an existing key, the rowid included, is refused too.
CREATE TRIGGER goose_db_version_no_update BEFORE UPDATE ON goose_db_version
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER goose_db_version_no_delete BEFORE DELETE ON goose_db_version
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER goose_db_version_no_replace BEFORE INSERT ON goose_db_version
WHEN EXISTS (SELECT 1 FROM goose_db_version WHERE id = NEW.id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER events_no_update BEFORE UPDATE ON events
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER events_no_delete BEFORE DELETE ON events
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER events_no_replace BEFORE INSERT ON events
WHEN EXISTS (SELECT 1 FROM events WHERE seq = NEW.seq)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER sample_values_no_update BEFORE UPDATE ON sample_values
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER sample_values_no_delete BEFORE DELETE ON sample_values
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER sample_values_no_replace BEFORE INSERT ON sample_values
WHEN EXISTS (SELECT 1 FROM sample_values WHERE digest = NEW.digest)
  OR EXISTS (SELECT 1 FROM sample_values WHERE rowid = NEW.rowid)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER feature_lists_no_update BEFORE UPDATE ON feature_lists
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER feature_lists_no_delete BEFORE DELETE ON feature_lists
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER feature_lists_no_replace BEFORE INSERT ON feature_lists
WHEN EXISTS (SELECT 1 FROM feature_lists WHERE digest = NEW.digest)
  OR EXISTS (SELECT 1 FROM feature_lists WHERE rowid = NEW.rowid)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER versions_no_update BEFORE UPDATE ON versions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER versions_no_delete BEFORE DELETE ON versions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER versions_no_replace BEFORE INSERT ON versions
WHEN EXISTS (SELECT 1 FROM versions WHERE (dataset, version) = (NEW.dataset, NEW.version))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER samples_no_update BEFORE UPDATE ON samples
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER samples_no_delete BEFORE DELETE ON samples
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER samples_no_replace BEFORE INSERT ON samples
WHEN EXISTS (SELECT 1 FROM samples WHERE (dataset, version, sample) = (NEW.dataset, NEW.version, NEW.sample))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER annotation_columns_no_update BEFORE UPDATE ON annotation_columns
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER annotation_columns_no_delete BEFORE DELETE ON annotation_columns
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER annotation_columns_no_replace BEFORE INSERT ON annotation_columns
WHEN EXISTS (SELECT 1 FROM annotation_columns WHERE (dataset, version, name) = (NEW.dataset, NEW.version, NEW.name))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER annotations_no_update BEFORE UPDATE ON annotations
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER annotations_no_delete BEFORE DELETE ON annotations
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER annotations_no_replace BEFORE INSERT ON annotations
WHEN EXISTS (SELECT 1 FROM annotations WHERE (dataset, version, name, sample) = (NEW.dataset, NEW.version, NEW.name, NEW.sample))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER sources_no_update BEFORE UPDATE ON sources
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER sources_no_delete BEFORE DELETE ON sources
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER sources_no_replace BEFORE INSERT ON sources
WHEN EXISTS (SELECT 1 FROM sources WHERE (dataset, version, position) = (NEW.dataset, NEW.version, NEW.position))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER ingest_notes_no_update BEFORE UPDATE ON ingest_notes
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER ingest_notes_no_delete BEFORE DELETE ON ingest_notes
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER ingest_notes_no_replace BEFORE INSERT ON ingest_notes
WHEN EXISTS (SELECT 1 FROM ingest_notes WHERE (dataset, version, position) = (NEW.dataset, NEW.version, NEW.position))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER runs_no_update BEFORE UPDATE ON runs
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER runs_no_delete BEFORE DELETE ON runs
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER runs_no_replace BEFORE INSERT ON runs
WHEN EXISTS (SELECT 1 FROM runs WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER exclusions_no_update BEFORE UPDATE ON exclusions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER exclusions_no_delete BEFORE DELETE ON exclusions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER exclusions_no_replace BEFORE INSERT ON exclusions
WHEN EXISTS (SELECT 1 FROM exclusions WHERE (run_id, sample) = (NEW.run_id, NEW.sample))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER folds_no_update BEFORE UPDATE ON folds
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER folds_no_delete BEFORE DELETE ON folds
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER folds_no_replace BEFORE INSERT ON folds
WHEN EXISTS (SELECT 1 FROM folds WHERE (run_id, method, sample) = (NEW.run_id, NEW.method, NEW.sample))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER grid_points_no_update BEFORE UPDATE ON grid_points
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER grid_points_no_delete BEFORE DELETE ON grid_points
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER grid_points_no_replace BEFORE INSERT ON grid_points
WHEN EXISTS (SELECT 1 FROM grid_points WHERE (run_id, position) = (NEW.run_id, NEW.position))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER run_warnings_no_update BEFORE UPDATE ON run_warnings
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_warnings_no_delete BEFORE DELETE ON run_warnings
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_warnings_no_replace BEFORE INSERT ON run_warnings
WHEN EXISTS (SELECT 1 FROM run_warnings WHERE (run_id, position) = (NEW.run_id, NEW.position))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER run_endings_no_update BEFORE UPDATE ON run_endings
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_endings_no_delete BEFORE DELETE ON run_endings
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_endings_no_replace BEFORE INSERT ON run_endings
WHEN EXISTS (SELECT 1 FROM run_endings WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER predictions_no_update BEFORE UPDATE ON predictions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER predictions_no_delete BEFORE DELETE ON predictions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER predictions_no_replace BEFORE INSERT ON predictions
WHEN EXISTS (SELECT 1 FROM predictions WHERE (run_id, evaluation, method, sample) = (NEW.run_id, NEW.evaluation, NEW.method, NEW.sample))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER paths_no_update BEFORE UPDATE ON paths
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER paths_no_delete BEFORE DELETE ON paths
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER paths_no_replace BEFORE INSERT ON paths
WHEN EXISTS (SELECT 1 FROM paths WHERE (run_id, evaluation, sample) = (NEW.run_id, NEW.evaluation, NEW.sample))
  OR EXISTS (SELECT 1 FROM paths WHERE rowid = NEW.rowid)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER comparisons_no_update BEFORE UPDATE ON comparisons
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER comparisons_no_delete BEFORE DELETE ON comparisons
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER comparisons_no_replace BEFORE INSERT ON comparisons
WHEN EXISTS (SELECT 1 FROM comparisons WHERE (run_id, evaluation, method) = (NEW.run_id, NEW.evaluation, NEW.method))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER guarantee_checks_no_update BEFORE UPDATE ON guarantee_checks
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER guarantee_checks_no_delete BEFORE DELETE ON guarantee_checks
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER guarantee_checks_no_replace BEFORE INSERT ON guarantee_checks
WHEN EXISTS (SELECT 1 FROM guarantee_checks WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER retractions_no_update BEFORE UPDATE ON retractions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER retractions_no_delete BEFORE DELETE ON retractions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER retractions_no_replace BEFORE INSERT ON retractions
WHEN EXISTS (SELECT 1 FROM retractions WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER replays_no_update BEFORE UPDATE ON replays
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER replays_no_delete BEFORE DELETE ON replays
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER replays_no_replace BEFORE INSERT ON replays
WHEN EXISTS (SELECT 1 FROM replays WHERE (run_id, seq) = (NEW.run_id, NEW.seq))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;
-- +goose StatementEnd
