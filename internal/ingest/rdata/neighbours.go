package rdata

import (
	"errors"
	"slices"
)

// Neighbour is a small table or a vector in the same list or workspace as the matrix.
type Neighbour struct {
	Part
	Contested bool // by its length alone, it could also belong to another matrix of the file
}

// survey sorts the other objects of the file into rivals of the chosen one, and neighbours that may describe it.
func (f *File) survey(dataset *Dataset, chosen *object) error {
	whole := size{rows: dataset.Rows, columns: len(dataset.Columns), numbers: chosen.numbers()}
	if dataset.Container {
		whole.numbers = float64(whole.rows) * float64(whole.columns)
	}
	var rivals, neighbours []*object
	for _, o := range f.objects {
		switch {
		case o == chosen:
		case o.container != nil, o.isTable() && !sizeOf(o).isMinorBeside(whole):
			rivals = append(rivals, o)
		case o.parent == chosen.parent && mayDescribe(o, whole):
			neighbours = append(neighbours, o)
		}
	}
	dataset.OtherObjects = paths(rivals)
	siblings := where(rivals, func(o *object) bool { return o.parent == chosen.parent })
	contested, err := f.contestedLengths(dataset.Table, siblings)
	if err != nil {
		return err
	}
	for _, o := range neighbours {
		table, err := f.table(o.value, o.name())
		switch {
		case errors.Is(err, errEmpty), errors.Is(err, errNotCells):
		case err != nil:
			return o.explain(err)
		case len(table.Columns) > 0:
			part := Part{Name: o.path, Class: describe(o.value), Table: table}
			dataset.Neighbours = append(dataset.Neighbours, Neighbour{Part: part, Contested: contested[table.Rows]})
		}
	}
	return nil
}

// mayDescribe reports whether an object could be tied to a matrix by names or by its length.
func mayDescribe(o *object, matrix size) bool {
	rows, _ := o.shape()
	return rows > 1 && (o.value.isFrame() || o.value.attribute("names") != nil || matrix.hasSide(rows))
}

// contestedLengths finds the numbers of rows and columns of the rival
// tables, except where they bear the same names as those of the chosen one.
func (f *File) contestedLengths(chosen *Table, rivals []*object) (map[int]bool, error) {
	contested := map[int]bool{}
	for _, rival := range where(rivals, (*object).isTable) {
		rowNames, columnNames := rival.value.sideNames()
		shape := sizeOf(rival)
		for _, side := range []struct {
			names   *value
			lengths []int
		}{{rowNames, []int{shape.rows}}, {columnNames, []int{shape.columns, shape.numericColumns()}}} {
			names, err := f.texts(side.names)
			if err != nil {
				return nil, err
			}
			if names != nil && (slices.Equal(names, chosen.RowNames) || slices.Equal(names, chosen.ColumnNames())) {
				continue
			}
			for _, length := range side.lengths {
				contested[length] = true
			}
		}
	}
	return contested, nil
}
