package ingest

import (
	"context"
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
	"workbench/internal/phrase"
)

// pivot makes the matrix of a long table, without the given rows. A pair that has no row is missing.
func (r *reader) pivot(
	ctx context.Context, doc *document, labels []layout.Labels, columns layout.LongColumns, skipped map[int]bool,
) error {
	p := plan{Table: doc.layout, id: -1, values: []int{columns.Value}}
	if columns.Sample == columns.Feature || columns.Value == columns.Sample || columns.Value == columns.Feature {
		return doc.errorf(p.Line,
			"--sample-column, --feature-column and --value-column must be three different columns")
	}
	loaded, _, err := r.load(ctx, doc, p)
	if err != nil {
		return err
	}
	if found := loaded.faults[0]; found.isText() {
		return doc.errorf(found.line, "%s under %s is not a number; correct it, or write NA for a missing value",
			note.Quote(found.text), note.Quote(p.Header[columns.Value]))
	}
	if err := loaded.firstFault(doc, p, []int{0}); err != nil {
		return err
	}
	if len(loaded.rows) != len(labels[0].Codes) {
		return fmt.Errorf("%s changed while it was being read; ingest it again once it is complete", doc.Name)
	}
	rows := items.Filter(items.Sequence(0, len(loaded.rows)), func(row int) bool {
		sample, feature := labels[columns.Sample].At(row), labels[columns.Feature].At(row)
		if sample != "" && feature != "" {
			return !skipped[row]
		}
		isTotal := heading.IsTotal(sample + feature)
		if isTotal {
			r.log.Warn("rows set aside", "totals, not features: %s", note.Quote(sample+feature))
		}
		return !skipped[row] && !isTotal && isPresent(loaded.rows[row].values[0])
	})
	long := longTable{doc: doc, labels: labels, columns: columns, grid: loaded, rows: rows}
	matrix, err := long.matrix()
	if err != nil {
		return err
	}
	r.log.Add("long format", "samples from %s, features from %s and values from %s",
		note.Quote(p.Header[columns.Sample]),
		note.Quote(p.Header[columns.Feature]), note.Quote(p.Header[columns.Value]))
	if absent := len(matrix.Samples)*len(matrix.Features) - len(rows); absent > 0 {
		r.log.Warn("long format", "%s of a sample and a feature with no row, stored as missing",
			phrase.Count(absent, "pair"))
	}
	annotations, aside := long.annotations()
	if len(aside) > 0 {
		r.log.Add("columns set aside", "%s", note.Many(aside))
	}
	return r.keepMatrix(doc, matrix, annotations...)
}

// longTable is a table with one value a row, once it has been read.
type longTable struct {
	doc     *document
	labels  []layout.Labels
	columns layout.LongColumns
	grid    *grid
	rows    []int // those to use
}

// place numbers the texts of a column that the rows use. It returns them, and the number of each code.
func (t longTable) place(column int) (names []string, places []int) {
	labels := t.labels[column]
	places = slices.Repeat([]int{-1}, len(labels.Names))
	for _, row := range t.rows {
		if code := labels.Codes[row]; places[code] < 0 {
			places[code], names = len(names), append(names, labels.Names[code])
		}
	}
	return names, places
}

func (t longTable) matrix() (cohort.Matrix, error) {
	samples, sampleOf := t.place(t.columns.Sample)
	features, featureOf := t.place(t.columns.Feature)
	matrix := cohort.Matrix{Samples: samples, Features: features}
	const mostCellsARow = 100
	if len(samples)*len(features) > mostCellsARow*len(t.rows) {
		return matrix, t.doc.errorf(t.doc.layout.Line,
			"the table has one value a row (long format), but few of its samples "+
				"share a feature; name the right columns with --sample-column and --feature-column")
	}
	lines := make([]int32, len(samples)*len(features)) // where each pair was given
	for range samples {
		matrix.Values = append(matrix.Values, slices.Repeat([]float64{math.NaN()}, len(features)))
	}
	for _, row := range t.rows {
		i, j := sampleOf[t.labels[t.columns.Sample].Codes[row]], featureOf[t.labels[t.columns.Feature].Codes[row]]
		value, line, earlier := t.grid.rows[row].values[0], t.grid.rows[row].line, &lines[i*len(features)+j]
		switch {
		case samples[i] == "" || features[j] == "":
			return matrix, t.doc.errorf(line, "the row holds a value but lacks its sample or its feature; "+
				"name both, or remove the row")
		case *earlier > 0 && !cohort.SameValue(value, matrix.Values[i][j]):
			return matrix, t.doc.errorf(line,
				"the table has one value a row (long format), but repeats %s of sample %s, "+
					"here and on line %d, with different values; "+
					"give each replicate a sample id of its own, or average them",
				note.Quote(features[j]), note.Quote(samples[i]), *earlier)
		}
		matrix.Values[i][j], *earlier = value, int32(line)
	}
	return matrix, nil
}

// annotations makes a table of the columns that have one value a sample, and names the others.
func (t longTable) annotations() (tables []*join.Table, aside []string) {
	samples, sampleOf := t.place(t.columns.Sample)
	sampleCodes := t.labels[t.columns.Sample].Codes
	firstRows, lines := make([]int, len(samples)), make([]text.Row, len(samples))
	for _, row := range slices.Backward(t.rows) {
		sample := sampleOf[sampleCodes[row]]
		firstRows[sample], lines[sample].Line = row, t.grid.rows[row].line
	}
	table := newTable(t.doc, "columns of the matrix", t.doc.layout.Line, lines)
	table.Key = "row label"
	table.Columns = []join.Column{{Name: table.Key, Role: join.KeyOnly, Cells: samples}}
	for column, name := range t.doc.layout.Header {
		own := t.labels[column]
		varies := func(row int) bool { return own.Codes[row] != own.Codes[firstRows[sampleOf[sampleCodes[row]]]] }
		switch {
		case name == "" || column == t.columns.Sample || column == t.columns.Feature || column == t.columns.Value:
		case len(t.rows) == len(samples) || slices.ContainsFunc(t.rows, varies) ||
			slices.Equal(own.Names, []string{""}):
			aside = append(aside, name)
		default:
			cells := make([]string, len(samples))
			for i, row := range firstRows {
				cells[i] = own.At(row)
			}
			table.Columns = append(table.Columns, join.Column{Name: name, Cells: cells})
		}
	}
	if len(table.Columns) == 1 {
		return nil, aside
	}
	return []*join.Table{table}, aside
}
