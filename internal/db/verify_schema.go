package db

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// verifySchema compares the schema with that of a new database.
func (s *Store) verifySchema(ctx context.Context) error {
	reference, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return err
	}
	defer reference.Close()
	reference.SetMaxOpenConns(1) // each connection would be a database of its own
	if err := migrate(ctx, reference); err != nil {
		return err
	}
	for _, query := range []string{
		`SELECT type || ' ' || name, sql FROM sqlite_schema
			WHERE sql IS NOT NULL AND NOT (type = 'table' AND name GLOB 'sqlite_stat[1-4]')`,
		`SELECT 'row ' || id || ' of table goose_db_version', quote(version_id) || ' ' || quote(is_applied) FROM goose_db_version`,
	} {
		if err := compareDefinitions(ctx, reference, s.pool, query); err != nil {
			return err
		}
	}
	return nil
}

// compareDefinitions runs a query of names and definitions on both databases.
func compareDefinitions(ctx context.Context, reference, actual querier, query string) error {
	wanted, err := readDefinitions(ctx, reference, query)
	if err != nil {
		return err
	}
	found, err := readDefinitions(ctx, actual, query)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		if definition, present := found[name]; !present {
			return fmt.Errorf("the schema lacks %s", name)
		} else if definition != wanted[name] {
			return fmt.Errorf("the schema's %s was altered", name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(found)) {
		if _, expected := wanted[name]; !expected {
			return fmt.Errorf("the schema has %s, which workbench did not make", name)
		}
	}
	return nil
}

// readDefinitions folds line ends, which a checkout on Windows may have changed in the migrations.
func readDefinitions(ctx context.Context, q querier, query string) (map[string]string, error) {
	definitions := map[string]string{}
	err := forEach(ctx, q, func(rows *sql.Rows) error {
		var name, definition string
		err := rows.Scan(&name, &definition)
		definitions[name] = strings.ReplaceAll(definition, "\r\n", "\n")
		return err
	}, query)
	return definitions, err
}
