package ingest

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/phrase"
)

// readMatrix fills the result's matrix. The tables help to tell samples from other columns.
func (r *reader) readMatrix(ctx context.Context, chosen candidate, tables []*join.Table) error {
	for _, doc := range chosen.docs {
		r.use(ctx, doc, "matrix")
		r.total += int(doc.Size)
	}
	var err error
	if source, ok := chosen.docs[0].content.(matrixSource); ok && chosen.samples == nil {
		err = source.readMatrix(ctx, r, tables)
	} else {
		err = r.readSampleTables(ctx, chosen, tables)
	}
	if err != nil {
		return err
	}
	r.reportText(chosen.docs[0])
	return r.inspectMatrix(chosen.docs[0])
}

// keepMatrix takes a matrix that a format has read whole, with any annotations that came in the same file.
// It drops totals, names blank and repeated features, and refuses what a cohort.Matrix may not hold.
func (r *reader) keepMatrix(doc *document, matrix cohort.Matrix, annotations ...*join.Table) error {
	if len(matrix.Samples) == 0 || len(matrix.Features) == 0 || len(matrix.Values) != len(matrix.Samples) {
		return fmt.Errorf("%s: the matrix has no samples or no features; export it again", doc.Name)
	}
	seen := make(map[string]bool, len(matrix.Samples))
	for i, sample := range matrix.Samples {
		infinite := slices.IndexFunc(matrix.Values[i], func(value float64) bool { return math.IsInf(value, 0) })
		switch {
		case sample == "":
			return fmt.Errorf("%s: sample %d has no id; name it, or remove it", doc.Name, i+1)
		case seen[sample]:
			return fmt.Errorf("%s: sample %s is named twice; rename or remove one", doc.Name, note.Quote(sample))
		case len(matrix.Values[i]) != len(matrix.Features):
			return fmt.Errorf("%s: sample %s has %d values for %d features; export the matrix again",
				doc.Name, note.Quote(sample), len(matrix.Values[i]), len(matrix.Features))
		case infinite >= 0:
			return fmt.Errorf("%s: %s of sample %s is infinite; write NA, or add a constant before taking logarithms",
				doc.Name, note.Quote(matrix.Features[infinite]), note.Quote(sample))
		}
		seen[sample] = true
	}
	summaries := r.summaryRows(matrix.Features)
	if len(summaries) == len(matrix.Features) {
		return fmt.Errorf("%s: the matrix has totals and no features; export it again", doc.Name)
	}
	for i, values := range matrix.Values {
		matrix.Values[i] = items.Without(values, summaries)
	}
	matrix.Features = r.nameFeatures(items.Without(matrix.Features, summaries))
	r.result.Matrix, doc.tables = matrix, annotations
	return nil
}

// refuseSamplesInRows is for the formats that fix the direction.
func (r *reader) refuseSamplesInRows(doc *document) error {
	if r.SamplesIn == "rows" {
		return fmt.Errorf("%s: this format always has its samples in columns; leave out --samples-in", doc.Name)
	}
	return nil
}

func (r *reader) inspectMatrix(doc *document) error {
	var empty []string
	for i, values := range r.result.Values {
		if !slices.ContainsFunc(values, isPresent) {
			empty = append(empty, r.result.Samples[i])
		}
	}
	if len(empty) == len(r.result.Samples) {
		return fmt.Errorf("%s: every value of the matrix is missing; export or download it again", doc.Name)
	}
	if len(empty) > 0 {
		r.log.Warn("empty samples", "no value at all in %s: %s", phrase.Count(len(empty), "sample"), note.Few(empty))
	}
	r.log.Add("matrix", "%s and %s read", phrase.Count(len(r.result.Samples), "sample"),
		phrase.Count(len(r.result.Features), "feature"))
	return nil
}

func isPresent(value float64) bool { return !math.IsNaN(value) }
