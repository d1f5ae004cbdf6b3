package db

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"
)

// rowsAtOnce is how many rows share a statement. SQLite then keeps its place in the table from one row to the next.
const rowsAtOnce = 20

// inserter adds rows to one table under the seq of a writer's event.
type inserter struct {
	writer         *writer
	table, columns string
	waiting        []any // the values of the rows that are not in the table yet, each row led by the seq
}

// into returns a function that inserts one row at once.
func (w *writer) into(table, columns string) func(values ...any) {
	return w.newInserter(table, columns).adder(1)
}

// intoLater is into for many rows, which the transaction cannot read before its event is appended.
func (w *writer) intoLater(table, columns string) func(values ...any) {
	return w.newInserter(table, columns).adder(rowsAtOnce)
}

func (w *writer) newInserter(table, columns string) *inserter {
	in := &inserter{writer: w, table: table, columns: "seq, " + columns}
	w.inserters = append(w.inserters, in)
	return in
}

func (in *inserter) width() int { return strings.Count(in.columns, ",") + 1 }

// adder returns a function that takes a row, and inserts whenever so many are waiting.
func (in *inserter) adder(rows int) func(values ...any) {
	full := rows * in.width()
	return func(values ...any) {
		in.waiting = append(append(in.waiting, in.writer.event.Seq), values...)
		if len(in.waiting) >= full {
			in.flush(rows)
		}
	}
}

// flush inserts the waiting rows, so many to a statement.
func (in *inserter) flush(rows int) {
	w := in.writer
	for values := range slices.Chunk(in.waiting, rows*in.width()) {
		if w.err == nil {
			w.err = w.ctx.Err()
		}
		if w.err == nil {
			w.written[in.table] = true
			w.err = w.insert(insertion{in.table, in.columns, rows}, values)
		}
	}
	in.waiting = in.waiting[:0]
}

// insertion is the shape of an INSERT statement.
type insertion struct {
	table, columns string
	rows           int
}

// query has OR FAIL to spare a statement journal, as any failure rolls the whole transaction back.
func (i insertion) query() string {
	row := "(?" + strings.Repeat(", ?", strings.Count(i.columns, ",")) + ")"
	return fmt.Sprintf(`INSERT OR FAIL INTO %s (%s) VALUES %s%s`, i.table, i.columns, row, strings.Repeat(", "+row, i.rows-1))
}

// preparedInserts are kept until their transaction ends, which closes them.
type preparedInserts map[insertion]*sql.Stmt

func (w *writer) insert(shape insertion, values []any) (err error) {
	// The driver starts a goroutine for each statement that can be cancelled.
	ctx := context.WithoutCancel(w.ctx)
	if w.prepared[shape] == nil {
		//nolint:sqlclosecheck // The transaction closes it.
		if w.prepared[shape], err = w.tx.PrepareContext(ctx, shape.query()); err != nil {
			return err
		}
	}
	_, err = w.prepared[shape].ExecContext(ctx, values...)
	return err
}
