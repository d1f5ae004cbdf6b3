package join

import (
	"fmt"

	"workbench/internal/ingest/note"
)

// noMatchError says that no column of a table names any sample.
type noMatchError struct{ message string }

func (e *noMatchError) Error() string { return e.message }

func (j *Joiner) noMatch(t *Table) error {
	likeliest := t.Column(j.SampleColumn)
	if likeliest == nil {
		likeliest = &t.Columns[0]
		for i := range t.Columns {
			if c := &t.Columns[i]; rankOf(t, c) > rankOf(t, likeliest) || IsIndex(likeliest.Name, likeliest.Cells) {
				likeliest = c
			}
		}
	}
	return &noMatchError{fmt.Sprintf("%s:%d: its ids match no sample: the matrix has %s, and %s has %s; "+
		"write the ids alike in both files (they are never joined by order, and by a prefix only one to one), "+
		"or name their column with --sample-column",
		t.File, t.HeaderLine, note.Few(j.ids.names), key{column: likeliest}, note.Few(Distinct(likeliest.Cells)))}
}
