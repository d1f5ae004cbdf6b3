package ingest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"workbench/internal/cohort"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/phrase"
)

// sampleSource is a format whose file can hold one sample of a set.
type sampleSource interface {
	// planSample finds the file's ids and its one column of values.
	planSample(r *reader) (plan, error)
}

// guessSamplePlan plans a sample's table of which only the header is known.
func (r *reader) guessSamplePlan(doc *document, table layout.Table) (p plan, err error) {
	p.Table = table
	if p.Guessed && len(p.Header) == 2 {
		p.Header, p.Line, p.values = []string{"id", "value"}, p.Line-1, []int{1}
		r.log.Add("value column", "the second of two, with no header")
		return p, nil
	}
	if p.id, err = r.namedIDColumn(doc, p.Table, 0); err != nil {
		return p, err
	}
	if p.IsFeatureCountsOfOne() {
		r.log.Add("value column", "the counts after Length")
		r.warnOfRawCounts()
		p.values = []int{len(p.Header) - 1}
		return p, nil
	}
	columns := items.Filter(items.Sequence(0, len(p.Header)), func(column int) bool { return column != p.id })
	names := join.Distinct(cohort.Pick(p.Header, columns))
	if len(names) == 1 && r.ValueColumn == "" && !layout.NamesSignal(names[0]) {
		r.log.Add("value column", "the only one of each table")
		p.values = []int{slices.Index(p.Header[1:], names[0]) + 1}
		return p, nil
	}
	chosen, err := r.chooseQuantitation(doc, p.Table, columns, p.Header, r.ValueColumn)
	p.values = items.Filter(columns, func(column int) bool { return p.Header[column] == chosen })
	if err == nil && len(p.values) > 1 {
		err = doc.errorf(p.Line,
			"%d columns are called %s, where a sample's table has one; remove or rename the others",
			len(p.values), note.Quote(chosen))
	}
	return p, err
}

// sampleTable is one sample's values, in the order of its own file.
type sampleTable struct {
	features []int32 // numbers in the featureIndex; nil if they are those of the first table
	values   []float64
}

// featureIndex numbers ids, so that tables in different orders need not each keep their own.
type featureIndex struct {
	mutex   sync.Mutex
	ids     []string
	numbers map[string]int32
}

func (f *featureIndex) number(ids []string) []int32 {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	numbers := make([]int32, len(ids))
	for i, id := range ids {
		number, known := f.numbers[id]
		if !known {
			number = int32(len(f.ids))
			f.numbers[id], f.ids = number, append(f.ids, id)
		}
		numbers[i] = number
	}
	return numbers
}

// planSampleTables checks that the tables are of different samples and hold the same quantitation.
func (r *reader) planSampleTables(docs []*document, samples []string) ([]plan, error) {
	plans, seen := make([]plan, len(samples)), map[string]string{}
	for i, source := range contentsOf[sampleSource](docs) {
		doc := docs[i]
		if first, repeated := seen[samples[i]]; repeated {
			return nil, fmt.Errorf("%s: sample %s is named twice, here and by %s; remove one of the files",
				doc.Name, note.Quote(samples[i]), first)
		}
		seen[samples[i]] = doc.Name
		if doc.layoutErr != nil {
			return nil, doc.layoutErr
		}
		var err error
		if plans[i], err = source.planSample(r); err != nil {
			return nil, err
		}
		first, own := plans[0].Header[plans[0].values[0]], plans[i].Header[plans[i].values[0]]
		if layout.DifferentSignals(first, own) {
			return nil, doc.errorf(plans[i].Line, "its values are %s, but those of %s are %s; "+
				"name a column that all tables have with --value-column",
				note.Quote(own), docs[0].Name, note.Quote(first))
		}
	}
	return plans, nil
}

// readSampleTables loads one table a sample and aligns them by feature id.
func (r *reader) readSampleTables(ctx context.Context, set candidate, annotations []*join.Table) error {
	samples, kind := fileSamples(set), "one table a sample"
	if set.tool != nil {
		kind = set.tool.name + ", " + kind
	}
	r.log.Add("format", "%s: %s, such as %s", kind, phrase.Count(len(samples), "file"), set.docs[0].Base)
	if set.tool != nil && set.tool.nameSamples != nil {
		samples = set.tool.nameSamples(r, set.docs, annotations)
	}
	if len(set.absent) > 0 {
		r.log.Warn("tables not found", "the SDRF names %s that none of the files or archives holds: %s",
			phrase.Count(len(set.absent), "table"), note.Few(set.absent))
	}
	plans, err := r.planSampleTables(set.docs, samples)
	if err != nil {
		return err
	}
	tables, errs := make([]sampleTable, len(samples)), make([]error, len(samples))
	var expected []string
	if tables[0], expected, err = r.loadSampleTable(ctx, set.docs[0], plans[0]); err != nil {
		return err
	}
	if len(tables)*len(expected) > maxCells {
		return fmt.Errorf("%s: the tables have more than %d values in all, which is the limit; keep fewer",
			set.docs[0].Name, maxCells)
	}
	index := &featureIndex{numbers: map[string]int32{}}
	index.number(r.nameFeatures(slices.Clone(expected)))
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 8))
	for i := 1; i < len(tables) && running.Err() == nil; i++ {
		plans[i].expected = expected
		group.Go(func() error {
			var ids []string
			tables[i], ids, errs[i] = r.loadSampleTable(ctx, set.docs[i], plans[i])
			if errs[i] == nil && ids != nil {
				errs[i] = checkAlignable(set.docs[i], set.docs[0], ids)
				tables[i].features = index.number(ids)
			}
			return errs[i]
		})
	}
	_ = group.Wait() // errs has them in the order of the files
	if err := cmp.Or(ctx.Err(), cmp.Or(errs...)); err != nil {
		return err
	}
	r.result.Samples = samples
	return r.alignTables(set.docs, tables, index.ids)
}

// loadSampleTable returns the table and its ids, which are nil if they are the expected ones.
func (r *reader) loadSampleTable(ctx context.Context, doc *document, p plan) (sampleTable, []string, error) {
	loaded, _, err := r.load(ctx, doc, p)
	if err != nil {
		return sampleTable{}, nil, err
	}
	if err := loaded.firstFault(doc, p, []int{0}); err != nil {
		return sampleTable{}, nil, err
	}
	rows, err := r.featureRows(doc, p, loaded)
	table := sampleTable{values: make([]float64, len(rows))}
	for i, row := range rows {
		table.values[i] = row.values[0]
	}
	if slices.EqualFunc(rows, p.expected, func(row gridRow, id string) bool { return row.id == id }) {
		return table, nil, err
	}
	return table, idsOf(rows), err
}

func checkAlignable(doc, first *document, ids []string) error {
	if blanks, repeats := makeUnique(ids); len(blanks)+len(repeats) > 0 {
		return fmt.Errorf("%s: its rows differ from those of %s and some ids are blank or repeat (%s), "+
			"so they cannot be aligned; give every row its own id",
			doc.Name, first.Name, note.Few(slices.Concat(blanks, repeats)))
	}
	return nil
}

// alignTables takes the union of the features, in order of appearance; a table that lacks one has it missing.
func (r *reader) alignTables(docs []*document, tables []sampleTable, ids []string) error {
	reference := len(tables[0].values)
	features := slices.Clone(ids[:reference])
	position := append(items.Sequence(0, reference), slices.Repeat([]int{-1}, len(ids)-reference)...)
	for t, table := range tables {
		shared := items.Count(table.features, func(number int32) bool { return int(number) < reference })
		if 2*shared < min(reference, len(table.features)) || len(ids)*len(tables) > maxCells {
			return fmt.Errorf("%s: it shares only %d of its %d features with %s, "+
				"so they are different array designs; ingest each design's tables as a dataset of its own",
				docs[t].Name, shared, len(table.values), docs[0].Name)
		}
		for _, number := range table.features {
			if position[number] < 0 {
				position[number], features = len(features), append(features, ids[number])
			}
		}
	}
	var short []string
	for t, table := range tables {
		if len(table.values) < len(features) {
			short = append(short, docs[t].Base)
			if docs[t].openEnd != "" {
				return fmt.Errorf("%s: it stops in the middle of a line after %d of %d features, "+
					"so it was cut short; get it again", docs[t].Name, len(table.values), len(features))
			}
		}
		r.result.Values, tables[t] = append(r.result.Values, table.aligned(position)), sampleTable{}
	}
	if len(short) > 0 {
		r.log.Warn("features", "%s without some of the %d features, which are stored as missing; "+
			"check that none was cut short: %s",
			phrase.Count(len(short), "table"), len(features), note.Few(short))
	}
	r.result.Features = features
	return nil
}

func (t sampleTable) aligned(position []int) []float64 {
	if t.features == nil && len(t.values) == len(position) {
		return t.values
	}
	values := slices.Repeat([]float64{math.NaN()}, len(position))
	if t.features == nil {
		copy(values, t.values)
	}
	for i, number := range t.features {
		values[position[number]] = t.values[i]
	}
	return values
}
