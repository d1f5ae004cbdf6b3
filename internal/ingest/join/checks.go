package join

import (
	"fmt"
	"slices"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
)

// checkHeader refuses a table whose first row is a sample like the others.
func (j *Joiner) checkHeader(t *Table, k key) error {
	if !t.Plain || k.through != "" {
		return nil
	}
	name := k.column.Name
	_, isSample := j.ids.exact[name]
	looksLikeID := heading.Pattern(name) != name && (slices.ContainsFunc(t.Names(), number.Is) ||
		slices.ContainsFunc(k.column.Cells, func(cell string) bool { return heading.Pattern(cell) == heading.Pattern(name) }))
	if isSample || looksLikeID {
		return fmt.Errorf("%s:%d: the table has no header: its first row is sample %s; add a line that names the columns",
			t.File, t.HeaderLine, note.Quote(name))
	}
	return nil
}
