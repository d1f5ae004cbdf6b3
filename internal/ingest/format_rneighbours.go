package ingest

import (
	"context"
	"path"
	"slices"

	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/rdata"
)

// neighbour is a table or a vector that was saved beside the matrix, and may describe its samples.
type neighbour struct {
	rdata.Neighbour
	table *join.Table // without row numbers, which would join by order
}

// What people call the objects that describe samples, and those that describe features.
var (
	sampleTableName = lazy.Regexp(`(?i)sample|pheno|clin|patient|subject|coldata|pdata|target|` +
		`group|class|outcome|response|surv|(^|[._])(y|cl)([._]|train|test|$)`)
	featureTableName = lazy.Regexp(`(?i)gene|gnames|feature|variable|probe|symbol|rowdata|fdata`)
)

func namesFeatureTable(object string) bool {
	name := path.Base(object)
	return featureTableName().MatchString(name) && !sampleTableName().MatchString(name)
}

func (f *rFile) neighboursOf(dataset *rdata.Dataset) []neighbour {
	var found []neighbour
	for _, beside := range dataset.Neighbours {
		if !mayDescribeSamples(beside.Part) {
			continue
		}
		table, _ := f.annotationTable(beside.Part) // Only its size could fail, and that has been checked.
		if beside.RowNames == nil {
			table.Columns = table.Columns[1:]
		}
		found = append(found, neighbour{beside, table})
	}
	return found
}

// names reports whether a neighbour has most of some ids. Numbers count only if it has ids, as classes are 1 and 2 too.
func (n neighbour) names(ids []string, sampleColumn string) bool {
	fit := join.NewIDs(ids).Fit(sampleColumn, n.table)
	return fit.Strong && (!fit.Numbers || !n.lacksIDs() || n.table.Column(sampleColumn) != nil)
}

// lacksIDs reports whether nothing but their order can tie the rows to anything.
func (n neighbour) lacksIDs() bool { return n.RowNames == nil && idColumnOf(n.Table) < 0 }

func (n neighbour) saysSamples() bool {
	headings := layout.Table{Header: n.ColumnNames()}
	return sampleTableName().MatchString(path.Base(n.Name)) || headings.LooksLikeAnnotations()
}

// attach adds the neighbours that describe the samples to the file's annotations.
func (f *rFile) attach(ctx context.Context, r *reader, dataset *rdata.Dataset, beside []neighbour) error {
	if len(dataset.Neighbours) == 0 {
		return nil
	}
	// A trial join keeps an object that nobody asked for from failing the ingest.
	trial := join.NewJoiner(r.result.Samples, join.Settings{SampleColumn: r.SampleColumn}, new(note.Log))
	_, _ = trial.JoinAll(ctx, f.doc.tables) // Their faults are reported by the real join.
	side := sampleSideOf(dataset, r.result.Samples)
	side.reordered = slices.ContainsFunc(beside, side.isReorderedIn)
	used := map[string]bool{}
	for _, n := range beside {
		byName := !side.nameless && n.names(r.result.Samples, r.SampleColumn)
		if !byName && !r.keyByPosition(n, side) {
			continue
		}
		if _, err := trial.JoinAll(ctx, []*join.Table{n.table}); err != nil {
			r.log.Warn("objects not used", "%v", err)
			continue
		}
		if !byName {
			r.log.Warn("join key", "%s was joined by position, for want of sample ids", n.table.Label)
		}
		f.doc.tables, used[n.Name] = append(f.doc.tables, n.table), true
	}
	var unused []string
	for _, n := range dataset.Neighbours {
		if !used[n.Name] {
			unused = append(unused, n.Name)
		}
	}
	if len(unused) > 0 {
		r.log.Add("objects not used", "not joined to the samples: %s", note.Few(unused))
	}
	return ctx.Err()
}
