-- Format 2 adds yes/no and survival outcomes, K-fold evaluation, measures, blend,
-- excluded samples, screens and tasks, and stores less twice.
-- It changes no stored row: new facts go in new tables, and views gain columns at
-- their end. The rules at the top of format 1 hold here too.

-- +goose Up
-- +goose StatementBegin

-- A run with no row here has a number for its outcome.
CREATE TABLE run_outcomes (
    run_id  INTEGER NOT NULL PRIMARY KEY REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq     INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    kind    TEXT NOT NULL,
    horizon REAL
) STRICT, WITHOUT ROWID;

-- The samples of a run that has outer folds or survival times.
CREATE TABLE run_samples (
    run_id INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    sample TEXT NOT NULL,
    seq    INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    fold   INTEGER,
    time   REAL,
    PRIMARY KEY (run_id, sample)
) STRICT, WITHOUT ROWID;

CREATE TABLE measures (
    run_id     INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    evaluation TEXT NOT NULL,
    method     TEXT NOT NULL,
    measure    TEXT NOT NULL,
    seq        INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    value      REAL NOT NULL,
    lower      REAL,
    upper      REAL,
    PRIMARY KEY (run_id, evaluation, method, measure)
) STRICT, WITHOUT ROWID;

CREATE TABLE blend_weights (
    run_id     INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    evaluation TEXT NOT NULL,
    fold       INTEGER NOT NULL, -- -1 for the fit on all samples, as a key cannot be NULL
    view       TEXT NOT NULL,
    seq        INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    position   INTEGER NOT NULL,
    group_id   TEXT,             -- the patient who was left out, under leave-one-out
    weight     REAL NOT NULL,
    g          REAL NOT NULL,
    PRIMARY KEY (run_id, evaluation, fold, view)
) STRICT, WITHOUT ROWID;

-- Warnings that only the computation could give. Those known at the start are in run_warnings.
CREATE TABLE result_warnings (
    run_id   INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position INTEGER NOT NULL,
    seq      INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    topic    TEXT NOT NULL,
    sample   TEXT,
    text     TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

-- Each time that a sample was excluded from later runs, or taken back. The reason is the event's.
CREATE TABLE sample_exclusions (
    dataset  TEXT NOT NULL,
    sample   TEXT NOT NULL,
    seq      INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    excluded INTEGER NOT NULL,
    PRIMARY KEY (dataset, sample, seq)
) STRICT, WITHOUT ROWID;

-- The runs that one command made of several outcomes. A screen takes the number of its first run.
CREATE TABLE screen_runs (
    run_id    INTEGER NOT NULL PRIMARY KEY REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq       INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    screen_id INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

-- The outcomes that a screen could make no run of. They are stored with its first run.
CREATE TABLE screen_skips (
    run_id   INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position INTEGER NOT NULL,
    seq      INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    outcome  TEXT NOT NULL,
    reason   TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

-- The task that is to compute a planned run. The digest of its file covers all that a worker reads.
CREATE TABLE run_tasks (
    run_id INTEGER NOT NULL PRIMARY KEY REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq    INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    plan   TEXT NOT NULL,
    task   INTEGER NOT NULL,
    digest TEXT NOT NULL,
    folder TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- Who computed a planned run, by their own account. Its last event says who collected it.
CREATE TABLE run_workers (
    run_id          INTEGER NOT NULL PRIMARY KEY REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    seq             INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    account         TEXT NOT NULL,
    host            TEXT NOT NULL,
    program_version TEXT NOT NULL,
    program_commit  TEXT NOT NULL,
    threads         INTEGER NOT NULL,
    seconds         REAL NOT NULL -- of the whole task
) STRICT, WITHOUT ROWID;

-- r depends on the fit and not on the patient. Where several paths come from one fit, their r is here, once,
-- and their points are [fit, admissible].
CREATE TABLE shared_r (
    run_id     INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    evaluation TEXT NOT NULL,
    fold       INTEGER NOT NULL, -- -1 for the fit on all samples
    position   INTEGER NOT NULL,
    seq        INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    r          REAL NOT NULL,
    PRIMARY KEY (run_id, evaluation, fold, position)
) STRICT, WITHOUT ROWID;

-- A column that a version left as it was has no rows in annotations. They are those of an earlier version.
CREATE TABLE kept_annotations (
    dataset      TEXT NOT NULL,
    version      INTEGER NOT NULL,
    name         TEXT NOT NULL,
    seq          INTEGER NOT NULL REFERENCES events DEFERRABLE INITIALLY DEFERRED,
    from_version INTEGER NOT NULL,
    PRIMARY KEY (dataset, version, name),
    FOREIGN KEY (dataset, version, name) REFERENCES annotation_columns DEFERRABLE INITIALLY DEFERRED
) STRICT, WITHOUT ROWID;

CREATE INDEX sample_exclusions_by_event ON sample_exclusions (seq);
CREATE INDEX run_outcomes_by_event ON run_outcomes (seq);
CREATE INDEX run_samples_by_event ON run_samples (seq);
CREATE INDEX measures_by_event ON measures (seq);
CREATE INDEX blend_weights_by_event ON blend_weights (seq);
CREATE INDEX result_warnings_by_event ON result_warnings (seq);
CREATE INDEX screen_runs_by_event ON screen_runs (seq);
CREATE INDEX screen_skips_by_event ON screen_skips (seq);
CREATE INDEX run_tasks_by_event ON run_tasks (seq);
CREATE INDEX run_workers_by_event ON run_workers (seq);
CREATE INDEX shared_r_by_event ON shared_r (seq);
CREATE INDEX kept_annotations_by_event ON kept_annotations (seq);
CREATE INDEX runs_by_outcome ON runs (outcome);

-- Without it, storing each sample's values scans every sample for the foreign key.
CREATE INDEX samples_by_values ON samples (values_digest);

-- A run's note is the one that it was started with, or else the newest that was added.
DROP VIEW v_runs;
CREATE VIEW v_runs AS
SELECT r.run_id, r.parent_run_id, r.kind, coalesce(n.status, 'unfinished') AS status,
       r.dataset, r.version, r.outcome, r.unit, r.n_samples, r.n_groups, r.n_features,
       r.settings, v.content_digest, e.program_version, e.program_commit, e.command,
       e.at AS started_at, ended.at AS ended_at, e.actor AS created_by, e.account, e.host,
       nullif(n.message, '') AS message,
       x.run_id IS NOT NULL AS retracted, why.reason AS retraction_reason,
       (SELECT max(version) FROM versions WHERE dataset = r.dataset) AS newest_version,
       coalesce(o.kind, 'number') AS outcome_kind, o.horizon,
       coalesce(nullif(e.reason, ''),
           (SELECT reason FROM events WHERE run_id = r.run_id AND action = 'note' ORDER BY seq DESC LIMIT 1)) AS note,
       (SELECT screen_id FROM screen_runs WHERE run_id = r.run_id) AS screen_id
FROM runs r
JOIN events e ON e.seq = r.seq
LEFT JOIN versions v ON (v.dataset, v.version) = (r.dataset, r.version)
LEFT JOIN run_endings n ON n.run_id = r.run_id
LEFT JOIN events ended ON ended.seq = n.seq
LEFT JOIN retractions x ON x.run_id = r.run_id
LEFT JOIN events why ON why.seq = x.seq
LEFT JOIN run_outcomes o ON o.run_id = r.run_id;

-- Only survival has times, and there the distance of a risk from an event flag means nothing.
DROP VIEW v_predictions;
CREATE VIEW v_predictions AS
SELECT p.run_id, p.evaluation, p.method, p.sample, p.group_id, p.observed, p.predicted,
       CASE WHEN s.time IS NULL THEN abs(p.observed - p.predicted) END AS abs_error,
       p.t, p.r, p.at_grid_edge, p.lower, p.upper, p.level,
       p.run_id IN (SELECT run_id FROM retractions) AS retracted,
       CASE WHEN p.evaluation = 'kfold' THEN s.fold END AS fold, s.time
FROM predictions p
LEFT JOIN run_samples s ON (s.run_id, s.sample) = (p.run_id, p.sample);

DROP VIEW v_warnings;
CREATE VIEW v_warnings AS
SELECT run_id, topic, sample, text, run_id IN (SELECT run_id FROM retractions) AS retracted
FROM run_warnings
UNION ALL
SELECT run_id, topic, sample, text, run_id IN (SELECT run_id FROM retractions)
FROM result_warnings;

-- Simulations and the runs of format 1 stored no measures, so they show their two summaries, with no interval.
CREATE VIEW v_measures AS
SELECT run_id, evaluation, method, measure, value, lower, upper,
       run_id IN (SELECT run_id FROM retractions) AS retracted
FROM measures
UNION ALL
SELECT c.run_id, c.evaluation, c.method, name.measure,
       CASE name.measure WHEN 'rmse' THEN c.rmse ELSE c.mean_abs_error END, NULL, NULL,
       c.run_id IN (SELECT run_id FROM retractions)
FROM comparisons c
CROSS JOIN (SELECT 'mean_abs_error' AS measure UNION ALL SELECT 'rmse') name
WHERE c.mean_abs_error IS NOT NULL AND NOT EXISTS (SELECT 1 FROM measures WHERE run_id = c.run_id);

CREATE VIEW v_blend AS
SELECT run_id, evaluation, nullif(fold, -1) AS fold, view, weight, g, group_id,
       run_id IN (SELECT run_id FROM retractions) AS retracted
FROM blend_weights;

CREATE VIEW v_excluded_samples AS
SELECT x.dataset, x.sample, e.reason, e.at AS excluded_at, e.actor AS excluded_by
FROM sample_exclusions x JOIN events e USING (seq)
WHERE x.excluded AND x.seq = (SELECT max(seq) FROM sample_exclusions WHERE (dataset, sample) = (x.dataset, x.sample));

CREATE VIEW v_skipped_outcomes AS
SELECT run_id AS screen_id, outcome, reason FROM screen_skips;

CREATE VIEW v_tasks AS
SELECT run_id, t.plan, t.task, t.digest, t.folder,
       w.account, w.host, w.program_version, w.program_commit, w.threads, w.seconds,
       run_id IN (SELECT run_id FROM retractions) AS retracted
FROM run_tasks t LEFT JOIN run_workers w USING (run_id);

DROP VIEW v_annotations;
CREATE VIEW v_annotations AS
SELECT s.dataset, s.version, s.sample, c.name, a.text, a.value, c.unit
FROM samples s
JOIN annotation_columns c USING (dataset, version)
LEFT JOIN kept_annotations k ON (k.dataset, k.version, k.name) = (s.dataset, s.version, c.name)
LEFT JOIN annotations a
    ON (a.dataset, a.version, a.name, a.sample) = (s.dataset, coalesce(k.from_version, s.version), c.name, s.sample);

-- bound = 2t|fit| = c * r * norm. t and r are looked up by subqueries, since a CROSS or LEFT JOIN here would make
-- SQLite unfold every path before it reads a table that the user joins on, and a plain JOIN lets it unfold
-- each path once for every point.
DROP VIEW v_paths;
CREATE VIEW v_paths AS
SELECT run_id, evaluation, sample, t, r, intercept + fit AS predicted, intercept,
       coalesce(2 * t * abs(fit) / nullif(r * norm, 0), 0.0) AS c,
       2 * t * abs(fit) AS bound,
       admissible, selected,
       run_id IN (SELECT run_id FROM retractions) AS retracted
FROM (
    SELECT p.run_id, p.evaluation, p.sample, p.intercept, p.norm,
           (SELECT t FROM grid_points WHERE run_id = p.run_id AND position = j.key) AS t,
           CAST(iif(j.value ->> 2 IS NOT NULL, j.value ->> 1, (
               SELECT r FROM shared_r
               WHERE run_id = p.run_id AND evaluation = p.evaluation AND position = j.key AND fold = iif(
                   p.evaluation = 'kfold',
                   (SELECT fold FROM run_samples WHERE run_id = p.run_id AND sample = p.sample), -1)
           )) AS REAL) AS r,
           j.value ->> 0 AS fit,
           j.value ->> '$[#-1]' AS admissible,
           j.key = p.selected AS selected
    FROM paths p JOIN json_each(p.points) j
);

CREATE TRIGGER run_outcomes_no_update BEFORE UPDATE ON run_outcomes
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_outcomes_no_delete BEFORE DELETE ON run_outcomes
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_outcomes_no_replace BEFORE INSERT ON run_outcomes
WHEN EXISTS (SELECT 1 FROM run_outcomes WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER run_samples_no_update BEFORE UPDATE ON run_samples
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_samples_no_delete BEFORE DELETE ON run_samples
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_samples_no_replace BEFORE INSERT ON run_samples
WHEN EXISTS (SELECT 1 FROM run_samples WHERE (run_id, sample) = (NEW.run_id, NEW.sample))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER measures_no_update BEFORE UPDATE ON measures
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER measures_no_delete BEFORE DELETE ON measures
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER measures_no_replace BEFORE INSERT ON measures
WHEN EXISTS (SELECT 1 FROM measures
    WHERE (run_id, evaluation, method, measure) = (NEW.run_id, NEW.evaluation, NEW.method, NEW.measure))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER blend_weights_no_update BEFORE UPDATE ON blend_weights
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER blend_weights_no_delete BEFORE DELETE ON blend_weights
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER blend_weights_no_replace BEFORE INSERT ON blend_weights
WHEN EXISTS (SELECT 1 FROM blend_weights
    WHERE (run_id, evaluation, fold, view) = (NEW.run_id, NEW.evaluation, NEW.fold, NEW.view))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER result_warnings_no_update BEFORE UPDATE ON result_warnings
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER result_warnings_no_delete BEFORE DELETE ON result_warnings
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER result_warnings_no_replace BEFORE INSERT ON result_warnings
WHEN EXISTS (SELECT 1 FROM result_warnings WHERE (run_id, position) = (NEW.run_id, NEW.position))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER sample_exclusions_no_update BEFORE UPDATE ON sample_exclusions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER sample_exclusions_no_delete BEFORE DELETE ON sample_exclusions
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER sample_exclusions_no_replace BEFORE INSERT ON sample_exclusions
WHEN EXISTS (SELECT 1 FROM sample_exclusions WHERE (dataset, sample, seq) = (NEW.dataset, NEW.sample, NEW.seq))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER screen_runs_no_update BEFORE UPDATE ON screen_runs
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER screen_runs_no_delete BEFORE DELETE ON screen_runs
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER screen_runs_no_replace BEFORE INSERT ON screen_runs
WHEN EXISTS (SELECT 1 FROM screen_runs WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER screen_skips_no_update BEFORE UPDATE ON screen_skips
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER screen_skips_no_delete BEFORE DELETE ON screen_skips
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER screen_skips_no_replace BEFORE INSERT ON screen_skips
WHEN EXISTS (SELECT 1 FROM screen_skips WHERE (run_id, position) = (NEW.run_id, NEW.position))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER run_tasks_no_update BEFORE UPDATE ON run_tasks
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_tasks_no_delete BEFORE DELETE ON run_tasks
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_tasks_no_replace BEFORE INSERT ON run_tasks
WHEN EXISTS (SELECT 1 FROM run_tasks WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER run_workers_no_update BEFORE UPDATE ON run_workers
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_workers_no_delete BEFORE DELETE ON run_workers
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER run_workers_no_replace BEFORE INSERT ON run_workers
WHEN EXISTS (SELECT 1 FROM run_workers WHERE run_id = NEW.run_id)
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER shared_r_no_update BEFORE UPDATE ON shared_r
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER shared_r_no_delete BEFORE DELETE ON shared_r
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER shared_r_no_replace BEFORE INSERT ON shared_r
WHEN EXISTS (SELECT 1 FROM shared_r
    WHERE (run_id, evaluation, fold, position) = (NEW.run_id, NEW.evaluation, NEW.fold, NEW.position))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;

CREATE TRIGGER kept_annotations_no_update BEFORE UPDATE ON kept_annotations
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER kept_annotations_no_delete BEFORE DELETE ON kept_annotations
BEGIN SELECT RAISE(ABORT, 'workbench records are append-only'); END;
CREATE TRIGGER kept_annotations_no_replace BEFORE INSERT ON kept_annotations
WHEN EXISTS (SELECT 1 FROM kept_annotations WHERE (dataset, version, name) = (NEW.dataset, NEW.version, NEW.name))
BEGIN SELECT RAISE(ROLLBACK, 'workbench records are append-only'); END;
-- +goose StatementEnd
