package db

import (
	"context"
	"database/sql"
	"maps"
	"slices"
	"strings"
)

// schemaObject is a table, an index, a view or a trigger, or a row of the table of migrations.
type schemaObject struct {
	kind, name string
	table      string // the table or view that it belongs to, or its own name
	definition string
}

func (o schemaObject) String() string { return o.kind + " " + o.name }

// schema is all that defines a database, apart from its records.
type schema struct {
	format  int
	objects map[string]schemaObject // by their String
}

func (s schema) sorted() []schemaObject {
	objects := make([]schemaObject, 0, len(s.objects))
	for _, key := range slices.Sorted(maps.Keys(s.objects)) {
		objects = append(objects, s.objects[key])
	}
	return objects
}

func (s schema) has(object schemaObject) bool {
	_, found := s.objects[object.String()]
	return found
}

// readSchema leaves out SQLite's own tables, such as its statistics.
func readSchema(ctx context.Context, q querier) (schema, error) {
	format, err := storedFormat(ctx, q)
	if err != nil {
		return schema{}, err
	}
	query := `SELECT type, name, tbl_name, sql FROM sqlite_schema WHERE sql IS NOT NULL
		AND NOT (type = 'table' AND (name GLOB 'sqlite_stat[1-4]' OR name = 'sqlite_sequence'))`
	if format > 0 {
		query += ` UNION ALL SELECT 'row', id || ' of table goose_db_version', 'goose_db_version',
			quote(version_id) || ' ' || quote(is_applied) FROM goose_db_version`
	}
	found := schema{format: format, objects: map[string]schemaObject{}}
	err = forEach(ctx, q, func(rows *sql.Rows) error {
		var object schemaObject
		err := rows.Scan(&object.kind, &object.name, &object.table, &object.definition)
		// A checkout on Windows may have changed the line ends of the migrations.
		object.definition = strings.ReplaceAll(object.definition, "\r\n", "\n")
		found.objects[object.String()] = object
		return err
	}, query)
	return found, err
}

// referenceSchema returns the schema of a new database of the given format, which is at least 1.
func referenceSchema(ctx context.Context, format int) (schema, error) {
	reference, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return schema{}, err
	}
	defer reference.Close()
	reference.SetMaxOpenConns(1) // each connection would be a database of its own
	if err := migrate(ctx, reference, format); err != nil {
		return schema{}, err
	}
	return readSchema(ctx, reference)
}
