package report

import (
	"cmp"
	"database/sql"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/table"
)

// mostCells bounds an answer. It is read whole, so that a slow pipe cannot hold the database's lock.
const mostCells = 30_000_000

// RowSink receives the answer to a query: the names of its columns, and then each value, row by row.
type RowSink interface {
	Columns(names []string)
	sql.Scanner
}

// Query shows the answer to a user's SQL, which ask pours into the sink that it is given.
func Query(ask func(RowSink) error) (table.Document, error) {
	var a answer
	if err := ask(&a); err != nil {
		return table.Document{}, err
	}
	return table.Only(a.table), nil
}

// answer gathers a query's values into a table.
type answer struct {
	table table.Table
	row   []table.Cell
}

// Columns numbers repeated names, as a JSON object cannot hold both.
func (a *answer) Columns(names []string) {
	for _, name := range names {
		name = cmp.Or(name, "column")
		unique := name
		for n := 2; slices.Contains(a.table.Columns, table.Column{Name: unique, Heading: unique}); n++ {
			unique = fmt.Sprintf("%s_%d", name, n)
		}
		a.table.Columns = append(a.table.Columns, table.Column{Name: unique, Heading: unique})
	}
}

func (a *answer) Scan(value any) error {
	width := len(a.table.Columns)
	if len(a.table.Rows)*width >= mostCells {
		return fmt.Errorf("the answer has over %d values; narrow it with WHERE or LIMIT, or use the sqlite3 shell", mostCells)
	}
	if a.row = append(a.row, cellOf(value)); len(a.row) == width {
		a.table.Rows, a.row = append(a.table.Rows, a.row), make([]table.Cell, 0, width)
	}
	return nil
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
