package rdata

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"unsafe"
)

// Table is a data frame, a matrix or a vector, as R shows it. It has at least one row.
type Table struct {
	Rows     int
	RowNames []string // nil if the rows are only numbered
	Columns  []Column // those of a matrix may have no names
	SetAside []string // columns that hold no plain values, such as lists
}

// RowName returns the name of a row or, as R does without one, its number.
func (t *Table) RowName(row int) string {
	if t.RowNames == nil {
		return strconv.Itoa(row + 1)
	}
	return t.RowNames[row]
}

// ColumnNames lists the names of the columns.
func (t *Table) ColumnNames() []string {
	names := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		names[i] = column.Name
	}
	return names
}

const columnSize = int64(unsafe.Sizeof(Column{}))

var errEmpty = errors.New("it has no rows or no columns; check it in R, and save it again")

// isFrame recognises a data frame, a tibble, a data.table and Bioconductor's DataFrame and AnnotatedDataFrame.
func (v *value) isFrame() bool {
	return (v.is(typeList) && v.inherits("data.frame")) ||
		(v.is(typeS4) && (v.attribute("nrows") != nil || v.attribute("varMetadata") != nil))
}

// frameParts returns the list of a data frame's columns, its row names and its number of rows.
func (v *value) frameParts() (columns, rowNames *value, rows int) {
	if v.attribute("varMetadata") != nil {
		v = v.attribute("data")
	}
	if v.is(typeS4) {
		return v.attribute("listData"), v.attribute("rownames"), max(v.attribute("nrows").index(0), 0)
	}
	// The row numbers 1 to n are saved as NA and then n or −n.
	rowNames = v.attribute("row.names")
	if rowNames.is(typeInteger) && rowNames.length() == 2 && math.IsNaN(rowNames.number(0)) {
		count := math.Abs(rowNames.number(1))
		if math.IsNaN(count) {
			count = 0
		}
		return v, nil, int(count)
	}
	return v, rowNames, rowNames.length()
}

// table converts a data frame, a matrix or a vector, whose one column gets the given name.
func (f *File) table(v *value, name string) (*Table, error) {
	switch {
	case v.isFrame():
		return f.frame(v)
	case v.isMatrix():
		return f.matrix(v)
	}
	column, err := f.cells(v)
	if err != nil {
		return nil, err
	}
	column.Name = name
	names := v.attribute("names")
	if names == nil {
		names = v.attribute("dimnames").item(0) // An array of one dimension, as tapply makes, has its names here.
	}
	return f.newTable(column.length(), names, []Column{column})
}

func (f *File) newTable(rows int, rowNames *value, columns []Column) (*Table, error) {
	if rows == 0 {
		return nil, errEmpty
	}
	names, err := f.names(rowNames, rows)
	if err != nil {
		return nil, err
	}
	return &Table{Rows: rows, RowNames: names, Columns: columns}, nil
}

// names converts the names of count things. It returns nil if they have none.
func (f *File) names(v *value, count int) ([]string, error) {
	switch {
	case v.length() == 0 || !v.isAtomic():
		return nil, nil
	case v.length() != count:
		return nil, damaged("%d names for %d rows or columns", v.length(), count)
	}
	return f.texts(v)
}

// frame converts a data frame. A column that is itself a table is spread out, and named as write.csv would.
func (f *File) frame(v *value) (*Table, error) {
	list, rowNames, rows := v.frameParts()
	table, err := f.newTable(rows, rowNames, nil)
	if err != nil || !list.is(typeList) {
		return table, err
	}
	names, err := f.names(list.attribute("names"), len(list.items))
	if err != nil {
		return nil, err
	}
	for i, item := range list.items {
		name := "V" + strconv.Itoa(i+1)
		if names != nil {
			name = names[i]
		}
		switch part, err := f.table(item, name); {
		case errors.Is(err, errNotCells), errors.Is(err, errEmpty):
			table.SetAside = append(table.SetAside, name)
		case err != nil:
			return nil, err
		case part.Rows != rows:
			return nil, damaged("a column of %d values in a data frame of %d rows", part.Rows, rows)
		default:
			if err := f.spread(table, name, part); err != nil {
				return nil, err
			}
		}
	}
	return table, nil
}

// spread adds the columns of part to a table, as NAME if there is one and otherwise as NAME.COLUMN.
func (f *File) spread(table *Table, name string, part *Table) error {
	for i, column := range part.Columns {
		switch {
		case len(part.Columns) == 1:
			column.Name = name
		case column.Name == "":
			column.Name = name + "." + strconv.Itoa(i+1)
		default:
			column.Name = name + "." + column.Name
		}
		if err := f.budget.charge(1, 2*columnSize+int64(len(column.Name))); err != nil {
			return err
		}
		table.Columns = append(table.Columns, column)
	}
	if len(part.SetAside) > 0 || len(part.Columns) == 0 {
		table.SetAside = append(table.SetAside, name)
	}
	return nil
}

// equal reports whether two tables have the same names and the same cells.
func (t *Table) equal(other *Table) bool {
	if t == nil || other == nil {
		return t == other
	}
	sameNumber := func(x, y float64) bool { return x == y || (math.IsNaN(x) && math.IsNaN(y)) }
	sameColumn := func(a, b Column) bool {
		return a.Name == b.Name && slices.Equal(a.Texts, b.Texts) && slices.EqualFunc(a.Numbers, b.Numbers, sameNumber)
	}
	return slices.Equal(t.RowNames, other.RowNames) && slices.EqualFunc(t.Columns, other.Columns, sameColumn)
}

// sideNames returns the names of the rows and of the columns of a data frame or a matrix.
func (v *value) sideNames() (rows, columns *value) {
	if v.isFrame() {
		list, rowNames, _ := v.frameParts()
		return rowNames, list.attribute("names")
	}
	names := v.attribute("dimnames")
	if v.is(typeS4) {
		names = v.attribute("Dimnames")
	}
	return names.item(0), names.item(1)
}
