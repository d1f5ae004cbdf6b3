package ingest

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"

	"golang.org/x/sync/errgroup"

	"workbench/internal/cohort"
	"workbench/internal/heap"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/workbook"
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

// readColumns loads a table whose format says which columns are samples.
func (r *reader) readColumns(ctx context.Context, doc *document, p plan, samples []string) (rows int, err error) {
	if p.id, err = r.namedIDColumn(doc, p.Table, p.id); err != nil {
		return 0, err
	}
	if err := r.checkColumnFlags(doc, p.Line, samples); err != nil {
		return 0, err
	}
	wanted := items.Filter(items.Sequence(0, len(samples)), func(i int) bool { return !heading.Has(r.SkipColumns, samples[i]) && p.values[i] != p.id })
	if len(wanted) < len(samples) {
		r.log.Add("columns set aside", "%s", note.Few(items.Filter(samples, func(name string) bool { return heading.Has(r.SkipColumns, name) })))
	}
	p.values, samples = cohort.Pick(p.values, wanted), cohort.Pick(samples, wanted)
	loaded, _, err := r.load(ctx, doc, p)
	if err != nil {
		return 0, err
	}
	rows = len(loaded.rows)
	return rows, r.keepColumns(ctx, doc, p, loaded, items.Sequence(0, len(samples)), samples)
}

// keepColumns makes the matrix from some of a grid's value columns, one a sample.
func (r *reader) keepColumns(ctx context.Context, doc *document, p plan, loaded *grid, slots []int, samples []string) error {
	columns := cohort.Pick(p.values, slots)
	if len(samples) == 0 {
		return doc.errorf(p.Line, "no column holds a sample's values; check the separator (--separator), or name the samples with --keep-column")
	}
	seen := map[string]int{}
	for i, sample := range samples {
		if sample == "" {
			return doc.errorf(p.Line, "column %d holds values but has no heading; name the sample, or remove the column", columns[i]+1)
		}
		if first, repeated := seen[sample]; repeated {
			return doc.errorf(p.Line, "sample %s is named twice, in columns %d and %d; rename or remove one", note.Quote(sample), first+1, columns[i]+1)
		}
		seen[sample] = columns[i]
	}
	if err := loaded.firstFault(doc, p, slots); err != nil {
		return err
	}
	rows, err := r.featureRows(doc, p, loaded)
	if err != nil {
		return err
	}
	r.result.Samples, r.result.Features = samples, r.nameFeatures(idsOf(rows))
	r.result.Values, err = transpose(ctx, rows, slots)
	return err
}

// firstFault reports the earliest cell of the given value columns that is not a number.
func (g *grid) firstFault(doc *document, p plan, slots []int) error {
	first := -1
	for _, slot := range slots {
		if line := g.faults[slot].line; line > 0 && (first < 0 || line < g.faults[first].line) {
			first = slot
		}
	}
	if first < 0 {
		return nil
	}
	found, column := g.faults[first], p.values[first]
	problem := "is not a number; correct it, or write NA for a missing value"
	if !layout.IsNumeric(p.Column(column)) {
		problem = "is not a number; correct it, write NA for a missing value, or leave the column out with --skip-column"
	}
	stored, isDate := 0.0, false
	if doc.Sheet != nil {
		stored, isDate = doc.Sheet.Book.StoredNumber(found.text)
	}
	switch value, _ := number.Parse(found.text, number.Either); {
	case found.text == workbook.Uncalculated:
		problem = "was never calculated; " + recalculate
	case isDate:
		problem = fmt.Sprintf("is the number %s under a date format; if that is the value, clear the cell's format, "+
			"and if the spreadsheet made a date of what was typed, type it again", strconv.FormatFloat(stored, 'f', -1, 64))
	case math.IsInf(value, 0):
		problem = "is infinite; write NA, or add a constant before taking logarithms"
	case number.Is(found.text):
		problem = "has another decimal mark than the one chosen; write all values alike, or change --decimal"
	case len(g.rows) > 0 && found.line == g.rows[0].line && items.Count(g.faults, func(f fault) bool { return f.line == found.line }) > 1:
		problem = "is not a number; if this row holds units or annotations, remove it (annotations go in --outcomes), and if it is the header, give --header-line"
	}
	return doc.errorf(found.line, "%s in column %d (%s) %s", note.Quote(found.text), column+1, note.Quote(p.Header[column]), problem)
}

func idsOf(rows []gridRow) []string {
	ids := make([]string, len(rows))
	for i, row := range rows {
		ids[i] = row.id
	}
	return ids
}

// transpose gathers value columns into one slice each, in tiles that fit the cache.
func transpose(ctx context.Context, rows []gridRow, slots []int) ([][]float64, error) {
	const tileColumns, tileRows = 32, 256
	columns := make([][]float64, len(slots))
	all := heap.Floats(len(slots) * len(rows))
	for i := range columns {
		columns[i] = all[i*len(rows) : (i+1)*len(rows) : (i+1)*len(rows)]
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for first := 0; first < len(slots) && ctx.Err() == nil; first += tileColumns {
		group.Go(func() error {
			last := min(first+tileColumns, len(slots))
			for top := 0; top < len(rows); top += tileRows {
				tile := rows[top:min(top+tileRows, len(rows))]
				for i := first; i < last; i++ {
					out, slot := columns[i][top:top+len(tile)], slots[i]
					for k := range tile {
						out[k] = tile[k].values[slot]
					}
				}
			}
			return nil
		})
	}
	_ = group.Wait() // no task fails
	return columns, ctx.Err()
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
	r.log.Add("matrix", "%s and %s read", phrase.Count(len(r.result.Samples), "sample"), phrase.Count(len(r.result.Features), "feature"))
	return nil
}

func isPresent(value float64) bool { return !math.IsNaN(value) }

// namedIDColumn returns the column that --feature-column names, if it is given.
func (r *reader) namedIDColumn(doc *document, l layout.Table, otherwise int) (int, error) {
	if r.FeatureColumn == "" {
		return otherwise, nil
	}
	if at := heading.Index(l.Header, r.FeatureColumn); at >= 0 {
		return at, nil
	}
	return 0, doc.errorf(l.Line, "%s", note.NoColumn(r.FeatureColumn, "--feature-column", l.Header))
}
