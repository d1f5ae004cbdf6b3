package db

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"workbench/internal/phrase"
)

// RowSink receives the answer to a user's query.
type RowSink interface {
	Columns(names []string) error
	sql.Scanner // called for each value, row by row
}

// Query runs one statement that a user wrote. It cannot write by any route: the
// file is opened read-only, nothing can be attached, and an authorizer allows
// only reading. No value may be larger than memoryLimit, which is in bytes, or 0 for none.
func (s *Store) Query(ctx context.Context, statement string, memoryLimit int64, sink RowSink) error {
	if err := checkSingleStatement(statement); err != nil {
		return err
	}
	// The driver cannot stop a query after its first row, so that is left running.
	finished := make(chan error, 1)
	go func() { finished <- s.query(ctx, statement, largestValue(memoryLimit), sink) }()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err := <-finished:
		switch resultCode(err) {
		case sqlite3.SQLITE_AUTH, sqlite3.SQLITE_READONLY:
			return fmt.Errorf("the sql command is read-only and this statement is not; give a SELECT: %w", err)
		case sqlite3.SQLITE_TOOBIG:
			return fmt.Errorf("a value in this query is over %s, the most that it may hold in memory; "+
				"narrow the query", phrase.Bytes(largestValue(memoryLimit)))
		case sqlite3.SQLITE_ERROR:
			return fmt.Errorf("%w; `workbench sql --help` lists the views", err)
		}
		return s.explain(err)
	}
}

// largestValue bounds one text or blob, which SQLite allocates in a step that nothing can interrupt.
// It is no lower, so that an aggregate which grows without end meets the limit on memory first and is stopped.
func largestValue(memoryLimit int64) int64 {
	const sqliteMost = 1e9
	return min(cmp.Or(memoryLimit, sqliteMost), sqliteMost)
}

func (s *Store) query(ctx context.Context, statement string, largestValue int64, sink RowSink) error {
	pool, err := connect(s.fileInNewestFormat(), "mode=ro&_query_only=1&_defensive=1")
	if err != nil {
		return err
	}
	defer pool.Close()
	conn, err := pool.Conn(ctx)
	if err != nil {
		return err
	}
	defer conn.Close()
	if err := confine(conn); err != nil {
		return err
	}
	if _, err := sqlite.Limit(conn, sqlite3.SQLITE_LIMIT_LENGTH, int(largestValue)); err != nil {
		return err
	}
	rows, err := conn.QueryContext(ctx, statement)
	if err != nil {
		return err
	}
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return err
	}
	if err := sink.Columns(names); err != nil {
		return err
	}
	intoSink := slices.Repeat([]any{sink}, len(names))
	for rows.Next() {
		if err := rows.Scan(intoSink...); err != nil {
			return cmp.Or(errors.Unwrap(err), err) // the sink's own words
		}
	}
	return rows.Err()
}

func confine(conn *sql.Conn) error {
	if _, err := sqlite.Limit(conn, sqlite3.SQLITE_LIMIT_ATTACHED, 0); err != nil {
		return err
	}
	return conn.Raw(func(driverConn any) error {
		registerer, ok := driverConn.(sqlite.AuthorizerRegisterer)
		if !ok {
			return errors.New("the SQLite driver has no authorizer")
		}
		return registerer.RegisterAuthorizer(allowReading)
	})
}

// readingPragmas cannot change anything, whatever their argument.
var readingPragmas = []string{
	"table_info", "table_xinfo", "table_list", "index_list", "index_info", "index_xinfo",
	"foreign_key_list", "foreign_key_check", "integrity_check", "quick_check",
}

func allowReading(action sqlite.AuthorizerActionCode, name, _, _, _ string) sqlite.AuthorizerReturnCode {
	switch {
	case action == sqlite.AuthSelect, action == sqlite.AuthRead, action == sqlite.AuthFunction, action == sqlite.AuthRecursive,
		action == sqlite.AuthPragma && slices.Contains(readingPragmas, strings.ToLower(name)):
		return sqlite.AuthorizerOK
	default:
		return sqlite.AuthorizerDeny
	}
}

// sqlToken matches a comment, a quoted string or name, or any other character but a space.
var sqlToken = regexp.MustCompile("(?s)--[^\n]*|/\\*.*?(?:\\*/|$)|'[^']*'|\"[^\"]*\"|`[^`]*`|\\[[^]]*]|\\S")

// checkSingleStatement is needed because the driver runs them all and returns the last answer.
func checkSingleStatement(text string) error {
	statements, inside := 0, false
	for _, token := range sqlToken.FindAllString(text, -1) {
		switch {
		case token == ";":
			inside = false
		case !inside && !strings.HasPrefix(token, "--") && !strings.HasPrefix(token, "/*"):
			statements, inside = statements+1, true
		}
	}
	switch {
	case statements == 0:
		return errors.New("the query is empty; give one SELECT statement")
	case statements > 1:
		return errors.New("the sql command is read-only and runs one statement at a time; give a single SELECT")
	}
	return nil
}
