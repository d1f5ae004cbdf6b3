// Package table prints results for people and for programs. Users' text stays
// text in every format.
package table

import "slices"

// Table is a list of rows. People and programs may see different columns of it.
type Table struct {
	Section  string // names it when the output has several parts
	Columns  []Column
	Rows     [][]Cell
	Vertical bool // show each row as a list of fields

	// Spare has the headings of the columns that a narrow terminal can do without, the least needed first.
	Spare []string
}

// Column has a Name if programs see it, and a Heading if people do.
type Column struct{ Name, Heading string }

// Field is a column together with how to fill it from an R.
type Field[R any] struct {
	Column
	cell func(R) Cell
}

// For defines a field. Leave the name or the heading empty to hide it from programs or people.
func For[R any](name, heading string, cell func(R) Cell) Field[R] {
	return Field[R]{Column{name, heading}, cell}
}

// Of makes a table with one row for each item.
func Of[R any](section string, items []R, fields ...Field[R]) Table {
	t := Table{Section: section, Rows: make([][]Cell, len(items))}
	for _, field := range fields {
		t.Columns = append(t.Columns, field.Column)
	}
	for i, item := range items {
		t.Rows[i] = make([]Cell, len(fields))
		for j, field := range fields {
			t.Rows[i][j] = field.cell(item)
		}
	}
	return t
}

// Entry is one field of a record.
type Entry struct {
	Column
	Cell Cell
}

// Is defines an entry.
func Is(name, heading string, cell Cell) Entry { return Entry{Column{name, heading}, cell} }

// Record makes a table of one row, which people see as a list of its non-empty fields.
func Record(section string, entries ...Entry) Table {
	return Table{Section: section, Rows: [][]Cell{nil}, Vertical: true}.With(entries...)
}

// With puts columns that are the same in every row before the others.
func (t Table) With(entries ...Entry) Table {
	var columns []Column
	var cells []Cell
	for _, entry := range entries {
		columns, cells = append(columns, entry.Column), append(cells, entry.Cell)
	}
	rows := make([][]Cell, len(t.Rows))
	for i, row := range t.Rows {
		rows[i] = slices.Concat(cells, row)
	}
	t.Columns, t.Rows = append(columns, t.Columns...), rows
	return t
}

// Stack adds the rows of a table with the same columns. The zero Table takes its columns from the other.
func (t Table) Stack(other Table) Table {
	other.Rows = slices.Concat(t.Rows, other.Rows)
	return other
}

// Beside adds the columns of a table with as many rows.
func (t Table) Beside(other Table) Table {
	rows := make([][]Cell, len(t.Rows))
	for i := range rows {
		rows[i] = slices.Concat(t.Rows[i], other.Rows[i])
	}
	t.Columns, t.Rows = slices.Concat(t.Columns, other.Columns), rows
	return t
}

// ForPrograms hides the whole table from people.
func (t Table) ForPrograms() Table {
	return t.relabel(func(c Column) Column { return Column{Name: c.Name} })
}

// ForPeople hides the whole table from programs.
func (t Table) ForPeople() Table {
	return t.relabel(func(c Column) Column { return Column{Heading: c.Heading} })
}

// Sparing sets the Spare columns.
func (t Table) Sparing(headings ...string) Table {
	t.Spare = headings
	return t
}

// WithoutBlanks hides from people the columns in which they would see nothing, unless there is no row at all.
func (t Table) WithoutBlanks() Table {
	if len(t.Rows) == 0 {
		return t
	}
	t.Columns = slices.Clone(t.Columns)
	for j := range t.Columns {
		if !slices.ContainsFunc(t.Rows, func(row []Cell) bool { return row[j].String() != "" }) {
			t.Columns[j].Heading = ""
		}
	}
	return t
}

func (t Table) relabel(change func(Column) Column) Table {
	columns := make([]Column, len(t.Columns))
	for j, column := range t.Columns {
		columns[j] = change(column)
	}
	t.Columns = columns
	return t
}

// visible returns the positions of the columns that have the given label.
func (t Table) visible(label func(Column) string) []int {
	var positions []int
	for j, column := range t.Columns {
		if label(column) != "" {
			positions = append(positions, j)
		}
	}
	return positions
}

func nameOf(c Column) string    { return c.Name }
func headingOf(c Column) string { return c.Heading }
