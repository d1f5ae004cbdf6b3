package ingest

import (
	"fmt"

	"workbench/internal/cohort"
	"workbench/internal/ingest/join"
)

// keyedColumns builds columns from cells that each carry their column's name.
type keyedColumns struct {
	rows    int
	columns []join.Column
	byName  map[string][]int
}

// put fills the first column of that name in which the row is still empty.
func (k *keyedColumns) put(name string, row int, value string, role join.Role) {
	if k.byName == nil {
		k.byName = map[string][]int{}
	}
	folded := cohort.FoldName(name)
	for _, at := range k.byName[folded] {
		if column := k.columns[at]; column.Role == role && column.Cells[row] == "" {
			column.Cells[row] = value
			return
		}
	}
	if len(k.columns) > maxAnnotations {
		return // the caller refuses the file
	}
	column := join.Column{Name: name, Role: role, Cells: make([]string, k.rows)}
	column.Cells[row] = value
	if earlier := len(k.byName[folded]); earlier > 0 && role != join.Outcome && role != join.Factor {
		column.Name = fmt.Sprintf("%s_%d", name, earlier+1) // repeated by design, so no warning is due
	}
	k.byName[folded] = append(k.byName[folded], len(k.columns))
	k.columns = append(k.columns, column)
}
