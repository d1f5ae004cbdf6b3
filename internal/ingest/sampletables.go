package ingest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"workbench/internal/ingest/join"
	"workbench/internal/ingest/note"
)

func (r *reader) planSampleTable(doc *document) (plan, error) {
	p := plan{layout: doc.layout}
	if doc.kind == quantitationMatrix {
		p.layout = below(doc.head[quantitationRow(doc)], doc.head, doc.dialect)
	}
	if p.err != nil {
		return p, p.err
	}
	if p.guessed && len(p.header) == 2 {
		p.header, p.line, p.values = []string{"id", "value"}, p.line-1, []int{1}
		r.log.Add("value column", "the second of two, with no header")
		return p, nil
	}
	var err error
	if p.id, err = r.namedIDColumn(doc, p.layout, 0); err != nil {
		return p, err
	}
	columns := filter(sequence(0, len(p.header)), func(column int) bool { return column != p.id })
	if names := join.Distinct(pick(p.header, columns)); len(names) == 1 && r.ValueColumn == "" && !signalHeading.MatchString(shortQuantitation(names[0])) {
		r.log.Add("value column", "the only one of each table")
		p.values = []int{slices.Index(p.header[1:], names[0]) + 1}
		return p, nil
	}
	chosen, err := r.chooseQuantitation(doc, p.layout, columns, p.header)
	p.values = filter(columns, func(column int) bool { return p.header[column] == chosen })
	if err == nil && len(p.values) > 1 {
		err = doc.errorf(p.line, "%d columns are called %s, where a sample's table has one; remove or rename the others", len(p.values), note.Quote(chosen))
	}
	return p, err
}

// sampleTable is one sample's values, in the order of its own file.
type sampleTable struct {
	ids    []string // nil if they are those of the first table
	values []float64
	rows   int // in the file, once aligned
}

// readSampleTables loads one table a sample and aligns them by feature id.
func (r *reader) readSampleTables(ctx context.Context, set candidate) error {
	samples := fileSamples(set)
	r.log.Add("format", "one table a sample: %s, such as %s", note.Count(len(samples), "file"), set.docs[0].Name)
	if len(set.absent) > 0 {
		r.log.Warn("tables not found", "the SDRF names %s that none of the files or archives holds: %s", note.Count(len(set.absent), "table"), note.Few(set.absent))
	}
	plans, seen := make([]plan, len(samples)), map[string]string{}
	for i, doc := range set.docs {
		if first, repeated := seen[samples[i]]; repeated {
			return fmt.Errorf("%s: sample %s is named twice, here and by %s; remove one of the files", doc.Name, note.Quote(samples[i]), first)
		}
		seen[samples[i]] = doc.Name
		var err error
		if plans[i], err = r.planSampleTable(doc); err != nil {
			return err
		}
	}
	tables, errs := make([]sampleTable, len(samples)), make([]error, len(samples))
	if tables[0], errs[0] = r.loadSampleTable(ctx, set.docs[0], plans[0]); errs[0] != nil {
		return errs[0]
	}
	if len(tables)*len(tables[0].ids) > maxCells {
		return fmt.Errorf("%s: the tables have more than %d values in all, which is the limit; keep fewer", set.docs[0].Name, maxCells)
	}
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 8))
	for i := 1; i < len(tables) && running.Err() == nil; i++ {
		plans[i].expected = tables[0].ids
		group.Go(func() error {
			tables[i], errs[i] = r.loadSampleTable(ctx, set.docs[i], plans[i])
			return errs[i]
		})
	}
	_ = group.Wait() // errs has them in the order of the files
	if err := cmp.Or(append(errs, ctx.Err())...); err != nil {
		return err
	}
	r.result.Samples = samples
	return r.alignTables(ctx, set.docs, tables)
}

func (r *reader) loadSampleTable(ctx context.Context, doc *document, p plan) (sampleTable, error) {
	loaded, _, err := r.load(ctx, doc, p)
	if err != nil {
		return sampleTable{}, err
	}
	if err := loaded.firstFault(doc, p, []int{0}); err != nil {
		return sampleTable{}, err
	}
	rows, err := r.featureRows(doc, p, loaded)
	table := sampleTable{values: make([]float64, len(rows))}
	for i, row := range rows {
		table.values[i] = row.values[0]
	}
	if !slices.EqualFunc(rows, p.expected, func(row gridRow, id string) bool { return row.id == id }) {
		table.ids = r.intern(idsOf(rows))
	}
	return table, err
}

// intern shares the text of ids between tables that list them in different orders.
func (r *reader) intern(ids []string) []string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.featureIDs == nil {
		r.featureIDs = make(map[string]string, len(ids))
	}
	for i, id := range ids {
		if known, ok := r.featureIDs[id]; ok {
			ids[i] = known
		} else {
			r.featureIDs[id] = id
		}
	}
	return ids
}

// alignTables takes the union of the features; a table that lacks one has it missing.
func (r *reader) alignTables(ctx context.Context, docs []*document, tables []sampleTable) error {
	features := r.nameFeatures(tables[0].ids)
	tables[0].ids = nil
	reference := len(features)
	position := make(map[string]int, reference)
	for i, id := range features {
		position[id] = i
	}
	for t := range tables {
		table := &tables[t]
		if table.ids == nil {
			continue
		}
		if blanks, repeats := makeUnique(table.ids); len(blanks)+len(repeats) > 0 {
			return fmt.Errorf("%s: its rows differ from those of %s and some ids are blank or repeat (%s), so they cannot be aligned; give every row its own id",
				docs[t].Name, docs[0].Name, note.Few(slices.Concat(blanks, repeats)))
		}
		aligned, shared := padded(nil, len(features)), 0
		for i, id := range table.ids {
			at, known := position[id]
			if !known {
				at, position[id], features, aligned = len(features), len(features), append(features, id), append(aligned, 0)
			} else if at < reference {
				shared++
			}
			aligned[at] = table.values[i]
		}
		if 2*shared < min(reference, len(table.ids)) || len(features)*len(tables) > maxCells {
			return fmt.Errorf("%s: it shares only %d of its %d features with %s, so they are different array designs; ingest each design's tables as a dataset of its own",
				docs[t].Name, shared, len(table.ids), docs[0].Name)
		}
		table.values, table.rows, table.ids = aligned, len(table.ids), nil
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	var short []string
	for t, table := range tables {
		if cmp.Or(table.rows, reference) < len(features) {
			short = append(short, docs[t].Base)
		}
		r.result.Values = append(r.result.Values, padded(table.values, len(features)))
	}
	if len(short) > 0 {
		r.log.Warn("features", "%s lack some of the %d features, which are stored as missing; check that none was cut short: %s",
			note.Count(len(short), "table"), len(features), note.Few(short))
	}
	r.result.Features = features
	return nil
}

func padded(values []float64, length int) []float64 {
	values = slices.Grow(values, length-len(values))
	for len(values) < length {
		values = append(values, math.NaN())
	}
	return values
}
