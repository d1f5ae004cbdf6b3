"""Check a workbench database's audit chain by recipe 1, without workbench.

Usage: python3 check_chain.py DATABASE
Prints the number of events and the head digest, or the first thing that is wrong.
"""

import hashlib
import pathlib
import sqlite3
import struct
import sys
from typing import Iterable, Union

Field = Union[None, int, float, str]

# Each kind of record, in order: its key fields, which also sort it, and its other fields.
KINDS = [
    ("sample_values", "digest", ""),
    ("feature_lists", "digest", ""),
    ("versions", "dataset version",
     "title n_samples n_features n_missing features_digest content_digest"),
    ("samples", "dataset version sample", "values_digest"),
    ("annotation_columns", "dataset version name", "position unit"),
    ("annotations", "dataset version name sample", "text value"),
    ("sources", "dataset version position",
     "role name size sha256 url final_url last_modified retrieved_at"),
    ("ingest_notes", "dataset version position", "topic text warning"),
    ("runs", "run_id", "kind parent_run_id dataset version outcome unit"
     " n_samples n_groups n_features features_digest settings"),
    ("exclusions", "run_id sample", "reason"),
    ("folds", "run_id method sample", "fold"),
    ("grid_points", "run_id position", "t"),
    ("run_warnings", "run_id position", "topic sample text"),
    ("run_endings", "run_id", "status message"),
    ("predictions", "run_id evaluation method sample",
     "group_id observed predicted t r at_grid_edge lower upper level"),
    ("paths", "run_id evaluation sample", "intercept norm selected points"),
    ("comparisons", "run_id evaluation method",
     "position n_samples n_groups mean_abs_error sd_abs_error rmse seconds"),
    ("guarantee_checks", "run_id",
     "n_tests n_no_oracle n_factor3_held n_gaussian_held n_at_smallest_t"),
    ("retractions", "run_id", ""),
    ("replays", "run_id", "agrees largest_difference tolerance"),
    # A file of format 1 has no tables for the rest.
    ("run_outcomes", "run_id", "kind horizon"),
    ("run_samples", "run_id sample", "fold time"),
    ("measures", "run_id evaluation method measure", "value lower upper"),
    ("blend_weights", "run_id evaluation fold view", "position group_id weight g"),
    ("result_warnings", "run_id position", "topic sample text"),
    ("sample_exclusions", "dataset sample", "excluded"),
    ("screen_runs", "run_id", "screen_id"),
    ("screen_skips", "run_id position", "outcome reason"),
    ("run_tasks", "run_id", "plan task digest folder"),
    ("run_workers", "run_id", "account host program_version program_commit threads seconds"),
    ("shared_r", "run_id evaluation fold position", "r"),
    ("kept_annotations", "dataset version name", "from_version"),
]
KINDS_IN_FORMAT = {1: 20, 2: len(KINDS)}

# The event that may store a record r. Other kinds come with their version or their run.
ACTIONS = {
    "sample_values": "1",
    "feature_lists": "1",
    "versions": "action = 'ingest' AND subject = r.dataset || '@' || r.version",
    "runs": "action = 'run-start' AND run_id = r.run_id",
    "run_endings": "action = 'run-' || r.status AND run_id = r.run_id",
    "retractions": "action = 'retract' AND run_id = r.run_id",
    "replays": "action = 'replay' AND run_id = r.run_id",
    "sample_exclusions":
        "dataset = r.dataset AND action = CASE WHEN r.excluded THEN 'exclude' ELSE 'include' END",
}
RESULTS = {
    "predictions", "paths", "comparisons", "guarantee_checks",
    "measures", "blend_weights", "result_warnings", "run_workers", "shared_r",
}


def digest_of(fields: Iterable[Field]) -> str:
    sha = hashlib.sha256()
    for field in fields:
        if field is None:
            sha.update(b"N")
        elif isinstance(field, int):
            sha.update(b"I" + struct.pack(">q", field))
        elif isinstance(field, float):
            sha.update(b"R" + struct.pack(">d", field or 0.0))
        else:
            text = field.encode(errors="surrogateescape")
            sha.update(b"T" + struct.pack(">q", len(text)) + text)
    return sha.hexdigest()


def kinds_of(db: sqlite3.Connection) -> list[tuple[str, str, str]]:
    (number,) = db.execute("SELECT max(version_id) FROM goose_db_version").fetchone()
    if number not in KINDS_IN_FORMAT:
        sys.exit(f"the file has format {number}; take this script from the release that wrote it")
    return KINDS[:KINDS_IN_FORMAT[number]]


def records_of(db: sqlite3.Connection, seq: int) -> str:
    lines = ""
    for kind, key, others in kinds_of(db):
        fields, order = ", ".join(key.split() + others.split()), ", ".join(key.split())
        query = f"SELECT {fields} FROM {kind} WHERE seq = ? ORDER BY {order}"
        if rows := db.execute(query, (seq,)).fetchall():
            lines += f"{kind} {len(rows)} {digest_of(field for row in rows for field in row)}\n"
    return lines


def verify_owners(db: sqlite3.Connection) -> None:
    for kind, key, _ in kinds_of(db):
        if kind in ACTIONS:
            owner = f"events WHERE {ACTIONS[kind]}"
        elif key.startswith("dataset"):
            owner = "versions WHERE dataset = r.dataset AND version = r.version"
        else:
            owner = f"{'run_endings' if kind in RESULTS else 'runs'} WHERE run_id = r.run_id"
        query = f"SELECT 1 FROM {kind} r WHERE NOT EXISTS (SELECT 1 FROM {owner} AND seq = r.seq)"
        if db.execute(query).fetchone():
            sys.exit(f"{kind} has a row that no event accounts for")


def check(db: sqlite3.Connection) -> str:
    count, head = 0, "0" * 64
    for digest, recipe, seq, *fields in db.execute(
        "SELECT digest, recipe, seq, at, actor, account, host, command, program_version,"
        " program_commit, action, subject, dataset, run_id, reason FROM events ORDER BY seq"
    ):
        count += 1
        head = digest_of(["workbench event", recipe, head, seq, *fields, records_of(db, seq)])
        if (seq, recipe, digest) != (count, 1, head):
            sys.exit(f"event {count}, or something that it stored, was changed")
    verify_owners(db)
    for digest, content in db.execute(
        "SELECT digest, data FROM sample_values"
        " UNION ALL SELECT digest, CAST(ids AS BLOB) FROM feature_lists"
    ):
        if hashlib.sha256(content).hexdigest() != digest:
            sys.exit(f"the content named {digest} was changed")
    return f"{count} {head}"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    address = pathlib.Path(sys.argv[1]).resolve().as_uri()
    connection = sqlite3.connect(f"{address}?mode=ro", uri=True)
    connection.text_factory = lambda text: text.decode(errors="surrogateescape")
    print(check(connection))
