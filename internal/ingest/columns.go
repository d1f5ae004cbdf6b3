package ingest

import (
	"context"
	"runtime"

	"golang.org/x/sync/errgroup"

	"workbench/internal/cohort"
	"workbench/internal/heap"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
)

// readColumns loads a table whose format says which columns are samples.
func (r *reader) readColumns(ctx context.Context, doc *document, p plan, samples []string) (rows int, err error) {
	if p.id, err = r.namedIDColumn(doc, p.Table, p.id); err != nil {
		return 0, err
	}
	if err := r.checkColumnFlags(doc, p.Line, samples); err != nil {
		return 0, err
	}
	wanted := items.Filter(items.Sequence(0, len(samples)), func(i int) bool {
		return !heading.Has(r.SkipColumns, samples[i]) && p.values[i] != p.id
	})
	if len(wanted) < len(samples) {
		r.log.Add("columns set aside", "%s", note.Few(items.Filter(samples, func(name string) bool {
			return heading.Has(r.SkipColumns, name)
		})))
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
func (r *reader) keepColumns(
	ctx context.Context, doc *document, p plan, loaded *grid, slots []int, samples []string,
) error {
	columns := cohort.Pick(p.values, slots)
	if len(samples) == 0 {
		return doc.errorf(p.Line, "no column holds a sample's values; "+
			"check the separator (--separator), or name the samples with --keep-column")
	}
	seen := map[string]int{}
	for i, sample := range samples {
		if sample == "" {
			return doc.errorf(p.Line,
				"column %d holds values but has no heading; name the sample, or remove the column", columns[i]+1)
		}
		if first, repeated := seen[sample]; repeated {
			return doc.errorf(p.Line, "sample %s is named twice, in columns %d and %d; rename or remove one",
				note.Quote(sample), first+1, columns[i]+1)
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
