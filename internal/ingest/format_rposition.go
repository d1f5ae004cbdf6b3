package ingest

import (
	"slices"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/rdata"
)

// sampleSide is the rows or the columns of a table, whichever are its samples.
type sampleSide struct {
	ids       []string // in order, with any that were set aside
	nameless  bool     // R has no names there, so the ids were made up
	reordered bool     // a neighbour lists them in another order
}

// sampleSideOf is empty for a container, which has a table for its samples, and where they are not one whole side.
func sampleSideOf(dataset *rdata.Dataset, samples []string) sampleSide {
	if dataset.Container {
		return sampleSide{}
	}
	rows, columns := sidesOf(dataset.Table)
	sides := []sampleSide{{ids: columns}, {ids: rows}}
	if columns == nil {
		sides[0] = sampleSide{ids: tidied(len(dataset.Columns), unnamedColumn), nameless: true}
	}
	if rows == nil {
		sides[1] = sampleSide{ids: tidied(dataset.Rows, dataset.RowName), nameless: true}
	}
	for _, side := range sides {
		known := items.Set(side.ids)
		if !slices.ContainsFunc(samples, func(sample string) bool { return !known[sample] }) {
			return side
		}
	}
	return sampleSide{}
}

// isReorderedIn reports whether a neighbour has all the ids, in another order.
// Ids that were made up can only be its row numbers, as R leaves them after sorting.
func (s sampleSide) isReorderedIn(n neighbour) bool {
	if n.Rows != len(s.ids) {
		return false
	}
	if s.nameless {
		sorted := func(ids []string) []string { return slices.Sorted(slices.Values(ids)) }
		return !slices.Equal(n.RowNames, s.ids) && slices.Equal(sorted(n.RowNames), sorted(s.ids))
	}
	inOrder := func(column join.Column) bool { return slices.Equal(column.Cells, s.ids) }
	return n.names(s.ids, "") && !slices.ContainsFunc(n.table.Columns, inOrder)
}

// keyByPosition gives a neighbour the samples' ids in order, as R would pair them, if it or the matrix has none.
// It declines where the file shows that the neighbour could follow another matrix or another order.
func (r *reader) keyByPosition(n neighbour, side sampleSide) bool {
	if n.Rows != len(side.ids) || (!side.nameless && !n.lacksIDs()) {
		return false
	}
	if n.Contested || side.reordered {
		r.log.Warn("objects not used", "%s could be joined only by position, and the file holds another matrix or "+
			"another order that it could follow; in R, give it and the matrix the samples' names", n.table.Label)
		return false
	}
	n.table.Key, n.table.Plain = "position", false
	n.table.Columns = append(n.table.Columns, join.Column{Name: n.table.Key, Role: join.KeyOnly, Cells: side.ids})
	return true
}
