package join

import (
	"cmp"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
)

// indirectKeys lists the columns that match an annotation which the samples
// have already, such as their patient.
func (j *Joiner) indirectKeys(t *Table) []key {
	var keys []key
	declared, best := t.namedKey(j.SampleColumn), bestRank(t)
	for i := range t.Columns {
		column := &t.Columns[i]
		if (declared != nil && column != declared) || (declared == nil && i > 0 && rankOf(t, column) == anyColumn) {
			continue
		}
		if declared == nil && heading.NamesSubjects(column.Name) && t.Plain && best > idColumn {
			continue // its rows are other samples of these patients
		}
		values := Distinct(column.Cells)
		for _, annotation := range slices.Concat(j.Known, j.Annotations) {
			k := key{column: column, rank: idColumn, through: annotation.Name}
			var texts []string
			k.keys, texts = j.pairThrough(annotation, values)
			sameName := heading.Same(annotation.Name, column.Name)
			identifies := 2*len(texts) > len(j.ids.names) || heading.NamesIDs(annotation.Name)
			switch {
			case len(k.keys) == 0:
			case sameName && (declared != nil || rankOf(t, column) > anyColumn):
				k.rank = declaredColumn
				keys = append(keys, k)
			case identifies && (!allNumbers(values) || (declared != nil && heading.NamesIDs(annotation.Name))):
				keys = append(keys, k)
			}
		}
	}
	slices.SortStableFunc(keys, func(a, b key) int { return cmp.Or(int(b.rank-a.rank), len(b.keys)-len(a.keys)) })
	return keys
}

// pairThrough pairs samples with the values that equal their annotation, and lists its distinct texts.
func (j *Joiner) pairThrough(annotation cohort.Annotation, values []string) (keys map[int]string, texts []string) {
	wanted := make(map[string]bool, len(values))
	for _, value := range values {
		wanted[value] = true
	}
	keys = map[int]string{}
	for i, sample := range j.ids.names {
		if cell, ok := annotation.Cells[sample]; ok && !cell.IsMissing() {
			texts = append(texts, cell.Text)
			if wanted[cell.Text] {
				keys[i] = cell.Text
			}
		}
	}
	return keys, Distinct(texts)
}

// prefersIndirect is true of a table of patients, and false of a table of
// samples that also gives their patients.
func prefersIndirect(indirect key, direct []key) bool {
	if len(direct) == 0 {
		return true
	}
	best := direct[0]
	if best.sharedLength > 0 && len(indirect.keys) >= len(best.keys) && best.column == indirect.column {
		return true
	}
	if best.column != indirect.column {
		return false
	}
	return len(indirect.keys) > len(best.keys) ||
		(indirect.rank == declaredColumn && !heading.NamesSamples(best.column.Name))
}
