package ingest

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/note"
)

// A stray is a file that is named like a tool's tables but cannot be read as one. A job that failed leaves
// such a file, and its sample must not go missing without a word.

// straysOf names each stray of a set, with its fault.
func (r *reader) straysOf(set candidate, docs []*document) []string {
	if set.tool == nil {
		return nil
	}
	var strays []string
	for _, doc := range slices.Concat(docs, r.refused) {
		if is[*toolFile](doc) || !strings.HasSuffix(doc.Base, set.tool.file) {
			continue
		}
		fault := "its first rows are not as " + set.tool.name + " writes them"
		if reason, ok := doc.content.(refusal); ok {
			fault = reason.cause()
		}
		strays = append(strays, fmt.Sprintf("%s (%s)", doc.Name, fault))
	}
	return strays
}

// checkStrays warns of the strays of the one set that was chosen. Where there is still a choice it refuses, as a
// stray would be offered as a matrix of its own.
func (r *reader) checkStrays(chosen []candidate, docs []*document) error {
	for _, set := range chosen {
		strays := r.straysOf(set, docs)
		switch {
		case len(strays) == 0:
		case len(chosen) > 1:
			return fmt.Errorf("not every %s can be read: %s; make each of those again, "+
				"or move it out of the folder to go without its sample", set.tool.file, note.Phrases(strays))
		default:
			r.log.Warn("samples left out", "not every %s can be read: %s; make each of those again to keep its sample",
				set.tool.file, note.Phrases(strays))
		}
	}
	return nil
}
