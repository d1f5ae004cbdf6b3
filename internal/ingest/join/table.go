// Package join attaches tables of annotations to samples, by id and never by
// order, and turns their cells into numbers and units.
package join

import (
	"slices"
	"strconv"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/missing"
)

// Role says what becomes of a column.
type Role int

const (
	// Outcome is stored; the rows of one sample must agree on it.
	Outcome Role = iota
	// Factor is an Outcome that is the same as an earlier column of its name, if they agree.
	Factor
	// Detail is stored; the rows of one sample may differ in it.
	Detail
	// Name is a Detail that names the sample at some stage.
	Name
	// KeyOnly can name the samples, and is not stored.
	KeyOnly
)

// Column is one column of a Table.
type Column struct {
	Name    string
	Heading string // as in the file, if that differs from Name
	Role    Role
	Cells   []string
	Units   []string // by row, if the file gives them apart
}

// Table is annotations as a file holds them, one or more rows to a sample.
type Table struct {
	File       string // for errors
	Label      string // a shorter name, for notes
	Format     string
	HeaderLine int
	Lines      []int // of each row
	Columns    []Column
	SetAside   []string // headings of columns that say nothing about the samples

	Key        string   // the column that the format says names the samples, if any
	Own        bool     // Key holds the very ids of the matrix, whatever the user names for other tables
	Wide       bool     // the format says that repeated rows are not a long table
	Dyes       []string // by row, in a two-colour study
	Plain      bool     // no format says what the columns mean
	MayTurn    bool     // the samples may be in the header, and the variables in rows
	Semicolons bool     // cells are separated by semicolons
	Workbook   bool     // real numbers have a point, whatever those typed as text have
}

// Column finds a column by its name or heading.
func (t *Table) Column(name string) *Column {
	for _, fold := range []func(string) string{cohort.FoldName, heading.Squash} {
		for i := range t.Columns {
			c := &t.Columns[i]
			if wanted := fold(name); wanted != "" && (fold(c.Name) == wanted || fold(c.Heading) == wanted) {
				return c
			}
		}
	}
	return nil
}

// namedKey finds the column that the user has named as the key, or nil.
func (t *Table) namedKey(name string) *Column {
	if t.Own {
		return t.Column(t.Key)
	}
	return t.Column(name)
}

// Names lists the names of the columns.
func (t *Table) Names() []string {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	return names
}

// HasInHeader reports whether the table is transposed, with these samples as its headings.
func (t *Table) HasInHeader(samples []string) bool {
	if !t.MayTurn {
		return false
	}
	matched := len(NewIDs(samples).pair(Distinct(t.Names()[1:])).keys)
	return matched > 1 && 2*matched >= min(len(samples), len(t.Columns)-1)
}

// transposed returns the table with its first column as the header.
func (t *Table) transposed() *Table {
	turned := *t
	turned.Format += " with samples in columns"
	turned.Lines = slices.Repeat([]int{t.HeaderLine}, len(t.Columns)-1)
	turned.Columns = []Column{{Name: t.Columns[0].Name, Cells: t.Names()[1:]}}
	for row, name := range t.Columns[0].Cells {
		column := Column{Name: name}
		for _, other := range t.Columns[1:] {
			column.Cells = append(column.Cells, other.Cells[row])
		}
		turned.Columns = append(turned.Columns, column)
	}
	return &turned
}

// CountsRows reports whether cells are 0, 1, 2… or 1, 2, 3…
func CountsRows(cells []string) bool {
	first := 1
	if len(cells) > 0 && cells[0] == "0" {
		first = 0
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return len(cells) > 0
}

// IsIndex reports whether a column is the row numbers that R and pandas write
// unasked. After filtering, those have gaps.
func IsIndex(name string, cells []string) bool {
	switch heading.Squash(name) {
	case "", "x", "unnamed0":
		return !slices.ContainsFunc(cells, func(cell string) bool {
			n, err := strconv.Atoi(cell)
			return err != nil || n < 0 || n > 20*len(cells) || cell != strconv.Itoa(n)
		})
	}
	return false
}

// Distinct lists the non-empty texts, each once, in order.
func Distinct(cells []string) []string {
	seen := make(map[string]bool, len(cells))
	var values []string
	for _, cell := range cells {
		if cell != "" && !seen[cell] {
			seen[cell] = true
			values = append(values, cell)
		}
	}
	return values
}

// WithoutMissing returns the cells with every spelling of missing made empty.
func WithoutMissing(cells []string) []string {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if missing.Is(cell) {
			cells[i] = ""
		}
	}
	return cells
}
