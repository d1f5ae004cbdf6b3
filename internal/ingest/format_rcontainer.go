package ingest

import (
	"errors"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/rdata"
)

// readContainer reads an ExpressionSet or its like, whose class says which are the samples, so nothing is guessed.
func (f *rFile) readContainer(r *reader, dataset *rdata.Dataset) error {
	if err := r.refuseSamplesInRows(f.doc); err != nil {
		return err
	}
	if r.ValueColumn != "" {
		return f.named(errors.New("its values are chosen with --assay; leave out --value-column"))
	}
	samples := tidiedNames(dataset.Table)
	for _, name := range slices.Concat(r.SkipColumns, r.KeepColumns) {
		if !heading.Has(samples, name) {
			return f.named(errors.New(note.NoColumn(name, "--skip-column, --keep-column", samples)))
		}
	}
	features, err := containerFeatures(dataset, r.FeatureColumn)
	if err != nil {
		return f.named(err)
	}
	totals := r.summaryRows(features)
	matrix := cohort.Matrix{Features: items.Without(features, totals)}
	isSkipped := func(sample string) bool { return heading.Has(r.SkipColumns, sample) }
	for i, sample := range samples {
		if !isSkipped(sample) {
			matrix.Samples = append(matrix.Samples, sample)
			matrix.Values = append(matrix.Values, items.Without(dataset.Columns[i].Numbers, totals))
		}
	}
	if len(r.SkipColumns) > 0 {
		r.log.Add("columns set aside", "%s", note.Few(items.Filter(samples, isSkipped)))
	}
	var annotations []*join.Table
	if dataset.Samples != nil {
		part := rdata.Part{Name: dataset.Name, Class: dataset.Class, Table: dataset.Samples, Keyed: true}
		table, err := f.annotationTable(part)
		if err != nil {
			return err
		}
		annotations = append(annotations, table)
	}
	return r.keepMatrix(f.doc, matrix, annotations...)
}

// containerFeatures returns the names of the rows, or a column of the table that describes them.
func containerFeatures(dataset *rdata.Dataset, column string) ([]string, error) {
	if column == "" {
		return tidied(dataset.Rows, dataset.RowName), nil
	}
	var names []string
	if dataset.Features != nil {
		names = tidiedNames(dataset.Features)
	}
	at := heading.Index(names, column)
	if at < 0 {
		return nil, errors.New(note.NoColumn(column, "--feature-column", names))
	}
	return tidied(dataset.Rows, dataset.Features.Columns[at].Cell), nil
}
