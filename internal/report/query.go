package report

import (
	"cmp"
	"database/sql"
	"encoding/hex"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/table"
)

// mostLayoutBytes bounds an answer for people on any machine. It allows some millions of values.
const mostLayoutBytes = 2e9

// RowSink receives the answer to a query: the names of its columns, and then each value, row by row.
type RowSink interface {
	Columns(names []string) error
	sql.Scanner
}

// Query shows the answer to a user's SQL, which ask pours into the sink that it is given.
// A table for people is laid out whole, so it must fit in memoryLimit bytes, unless that is 0.
func Query(ask func(RowSink) error, memoryLimit int64) (table.Document, error) {
	room := min(cmp.Or(memoryLimit, mostLayoutBytes), mostLayoutBytes)
	var whole table.Table
	var needed int64
	start := func(columns []table.Column) error {
		whole.Columns = columns
		return nil
	}
	keep := func(row []table.Cell) error {
		for _, cell := range row {
			needed += cell.LayoutBytes()
		}
		if needed > room {
			return fmt.Errorf("the answer needs over %s of memory as a table; narrow it with WHERE or LIMIT, "+
				"or use --format csv, tsv or json, which have no limit", phrase.Bytes(room))
		}
		whole.Rows = append(whole.Rows, slices.Clone(row))
		return nil
	}
	if err := ask(&answer{start: start, add: keep}); err != nil {
		return table.Document{}, err
	}
	return table.Only(whole), nil
}

// StreamQuery is Query for programs. It writes each row as it comes.
func StreamQuery(ask func(RowSink) error, out io.Writer, format table.Format) error {
	var stream *table.Stream
	start := func(columns []table.Column) (err error) {
		stream, err = table.NewStream(out, format, columns)
		return err
	}
	write := func(row []table.Cell) error { return stream.Write(row) }
	if err := ask(&answer{start: start, add: write}); err != nil {
		return err
	}
	return stream.Close()
}

// answer gathers a query's values into rows.
type answer struct {
	start func(columns []table.Column) error
	add   func(row []table.Cell) error // must not keep the row
	width int
	row   []table.Cell
}

// Columns numbers repeated names, as a JSON object cannot hold both.
func (a *answer) Columns(names []string) error {
	var columns []table.Column
	for _, name := range names {
		name = cmp.Or(name, "column")
		unique := name
		for n := 2; slices.Contains(columns, table.Column{Name: unique, Heading: unique}); n++ {
			unique = fmt.Sprintf("%s_%d", name, n)
		}
		columns = append(columns, table.Column{Name: unique, Heading: unique})
	}
	a.width = len(columns)
	return a.start(columns)
}

func (a *answer) Scan(value any) error {
	a.row = append(a.row, cellOf(value))
	if len(a.row) < a.width {
		return nil
	}
	row := a.row
	a.row = a.row[:0]
	return a.add(row)
}

func cellOf(value any) table.Cell {
	switch value := value.(type) {
	case nil:
		return table.Cell{}
	case int64:
		return table.Int(value)
	case float64:
		if value == math.Floor(value) {
			return exact(value)
		}
		return table.Number(value)
	case []byte:
		return table.Text(strings.ToUpper(hex.EncodeToString(value)))
	default:
		return table.Text(fmt.Sprint(value))
	}
}
