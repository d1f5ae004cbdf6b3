package ingest

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/number"
	"workbench/internal/phrase"
)

// maxQuantFormat is MaxQuant's proteinGroups.txt or peptides.txt, in which a few of the many columns are samples.
// A copy that has been cut down to those columns is a plain table.
var maxQuantFormat = format{byHeader: func(doc *document) content {
	has := func(name string) bool { return heading.IndexSquashed(doc.layout.Header, name) >= 0 }
	switch {
	case len(doc.layout.Header) < 4 || len(doc.layout.Header) > maxAnnotations:
	case has("localizationprob") && has("positionswithinproteins"), has("modifiedsequence") && has("rawfile"):
		return refusal("it is one of MaxQuant's tables of sites or spectra; give proteinGroups.txt, " +
			"or export one column a sample from Perseus")
	case has("leadingrazorprotein") && has("sequence"), has("proteinids"), has("majorityproteinids"):
		file := &maxQuantFile{doc: doc}
		kinds := file.splitHeadings()
		if kinds > 1 || kinds == 1 && (has("numberofproteins") || has("leadingrazorprotein")) {
			return file
		}
	}
	return nil
}}

// maxQuantKinds are the quantitations that MaxQuant gives for each sample, the most processed first.
var maxQuantKinds = []string{
	"Reporter intensity corrected", "LFQ intensity", "Ratio H/L normalized", "Reporter intensity", "Intensity", "iBAQ",
}

// notAMaxQuantSample matches what follows a quantitation's name in the columns that sum up or count.
var notAMaxQuantSample = lazy.Regexp(`^(count\b.*|peptides|[LMH]|not corrected\b.*)$`)

type maxQuantFile struct {
	doc            *document
	samples, kinds []string // by column; "" where a column is not a sample's
}

func (*maxQuantFile) holdsMatrix() bool { return true }

// splitHeadings reads "LFQ intensity A", or R's "LFQ.intensity.A", as a kind and a sample. It counts the kinds.
func (f *maxQuantFile) splitHeadings() int {
	header := f.doc.layout.Header
	f.samples, f.kinds = make([]string, len(header)), make([]string, len(header))
	for column, name := range header {
		for _, kind := range maxQuantKinds {
			if len(name) <= len(kind)+1 || heading.Squash(name[:len(kind)+1]) != heading.Squash(kind) {
				continue
			}
			if sample := name[len(kind)+1:]; !notAMaxQuantSample().MatchString(sample) {
				f.samples[column], f.kinds[column] = sample, kind
			}
			break
		}
	}
	return len(join.Distinct(f.kinds))
}

func (f *maxQuantFile) readMatrix(ctx context.Context, r *reader, tables []*join.Table) error {
	doc, p := f.doc, plan{Table: f.doc.layout}
	if err := cmp.Or(doc.layoutErr, r.refuseSamplesInRows(doc)); err != nil {
		return err
	}
	r.log.Add("format", "%s: MaxQuant table", doc.shortName())
	present := items.Filter(maxQuantKinds, func(kind string) bool { return slices.Contains(f.kinds, kind) })
	columns := items.Filter(items.Sequence(0, len(f.kinds)), func(column int) bool { return f.kinds[column] != "" })
	named := cmp.Or(r.ValueColumn, present[0])
	if strings.EqualFold(named, "LFQ") {
		named = "LFQ intensity"
	}
	chosen, err := r.chooseQuantitation(doc, p.Table, columns, f.kinds, named)
	if err != nil {
		return err
	}
	p.values = items.Filter(columns, func(column int) bool { return f.kinds[column] == chosen })
	// With several experiments, a channel's number alone heads its sum over all of them.
	ofExperiments := items.Filter(p.values, func(column int) bool { return !number.Is(f.samples[column]) })
	if strings.HasPrefix(chosen, "Reporter") && len(ofExperiments) > 0 {
		p.values = ofExperiments
	}
	p.id = max(0, slices.IndexFunc(p.Header, func(name string) bool {
		return slices.Contains([]string{"proteinids", "majorityproteinids", "sequence"}, heading.Squash(name))
	}))
	samples, headings := cohort.Pick(f.samples, p.values), cohort.Pick(p.Header, p.values)
	if len(r.axisOf(headings, tables).Fit.Matched) > len(r.axisOf(samples, tables).Fit.Matched) {
		samples = headings
	}
	if _, err := r.readColumns(ctx, doc, p, samples); err != nil {
		return err
	}
	r.warnOfMaxQuantRows()
	return nil
}

func (r *reader) warnOfMaxQuantRows() {
	r.log.Add("zeros", "MaxQuant writes 0 for what it did not quantify; these are stored as 0")
	flagged := items.Filter(r.result.Features, func(id string) bool {
		return strings.HasPrefix(id, "REV__") || strings.HasPrefix(id, "CON__")
	})
	if len(flagged) > 0 {
		r.log.Warn("features", "%s of decoys (REV__) or contaminants (CON__), kept; "+
			"run --features takes a list without them",
			phrase.Count(len(flagged), "row"))
	}
}
