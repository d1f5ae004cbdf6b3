package ingest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/note"
	"workbench/internal/phrase"
)

// annotate joins every table to the target's samples, for which its annotations can be keys.
func (r *reader) annotate(ctx context.Context, groups [][]*document, target *cohort.Cohort) error {
	samples, known := target.Samples, target.Annotations
	docs := slices.Concat(groups...)
	tables := tablesOf(docs)
	if err := r.checkSampleColumn(docs); err != nil {
		return err
	}
	for _, doc := range items.Filter(docs, func(doc *document) bool { return doc.fault != nil }) {
		if doc.layout.LooksLikeAnnotations() && len(doc.layout.Body) == 0 ||
			len(join.NewIDs(samples).Fit(r.SampleColumn, headTable(doc)).Matched) > 0 {
			return doc.fault
		}
		r.log.Warn("files not used", "%v", doc.fault)
	}
	if err := cmp.Or(checkNamed(tables, r.NamesFrom, "--names-from"),
		checkNamed(tables, r.ValuesFrom, "--values-from")); err != nil {
		return err
	}
	settings := join.Settings{
		SampleColumn: r.SampleColumn, NamesFrom: r.NamesFrom, ValuesFrom: r.ValuesFrom,
		Decimal: marksByName[r.OutcomesDecimal], Fallback: marksByName[r.Decimal],
		FollowUp: target != &r.result,
	}
	joiner := join.NewJoiner(samples, settings, &r.log)
	joiner.Known = known
	unmatched, err := joiner.JoinAll(ctx, tables)
	if err != nil {
		return err
	}
	for _, group := range groups {
		if err := r.settleGroup(ctx, group, unmatched); err != nil {
			return err
		}
	}
	r.result.Annotations, r.conflicts = joiner.Annotations, joiner.Conflicts
	r.takeTitle(ctx, docs)
	r.reportOutcomes(known)
	r.reportLeaks(target.Features)
	return nil
}

// checkSampleColumn allows for a name that is a column of the matrix.
func (r *reader) checkSampleColumn(docs []*document) error {
	tables := tablesOf(docs)
	inMatrix := func(doc *document) bool { return doc.used && heading.Has(doc.layout.Header, r.SampleColumn) }
	if len(tables) == 0 || slices.ContainsFunc(docs, inMatrix) {
		return nil
	}
	return checkNamed(tables, r.SampleColumn, "--sample-column")
}

// checkNamed refuses a flag that names a column which no table has.
func checkNamed(tables []*join.Table, name, flag string) error {
	switch {
	case name == "" || slices.ContainsFunc(tables, func(t *join.Table) bool { return t.Column(name) != nil }):
		return nil
	case len(tables) == 0:
		return fmt.Errorf("%s names a column of the outcomes, and there are none; add them with --outcomes FILE", flag)
	}
	last := tables[len(tables)-1]
	return fmt.Errorf("%s:%d: %s", last.File, last.HeaderLine, note.NoColumn(name, flag, last.Names()))
}

// settleGroup records the tables that joined. One that did not is an error if it
// was plainly meant for these samples and nothing that came with it joined.
func (r *reader) settleGroup(ctx context.Context, docs []*document, unmatched map[*join.Table]error) error {
	var refused error
	joined := false
	for _, doc := range items.Filter(docs, func(doc *document) bool { return len(doc.tables) > 0 }) {
		noMatch := unmatched[doc.tables[0]]
		switch {
		case slices.ContainsFunc(doc.tables, func(t *join.Table) bool { return unmatched[t] == nil }):
			joined = true
			r.useAnnotations(ctx, doc, unmatched)
			continue
		case doc.Named && doc.isPlain():
			return noMatch
		case refused == nil && (doc.outcomes || !doc.isPlain() || doc.layout.LooksLikeAnnotations()):
			refused = noMatch
		}
		if slices.ContainsFunc(doc.tables[0].Columns, func(c join.Column) bool { return layout.IsNumeric(c.Cells) }) {
			r.log.Warn("files not used", "%s names none of the samples", doc.shortName())
		} else {
			r.ignore(doc, "no samples and no numbers")
		}
	}
	// A format that holds both may have been given again as the outcomes.
	holdsBoth := func(doc *document) bool { return !doc.isPlain() && doc.canAnnotate() && doc.content.holdsMatrix() }
	switch {
	case joined:
		return nil
	case len(docs) > 0 && docs[0].outcomes && !slices.ContainsFunc(docs, holdsBoth):
		nothing := errors.New(docs[0].Name + " holds no table of annotations; give a table with one row a sample")
		return cmp.Or(refused, docs[0].fault, nothing)
	}
	return refused
}

func (r *reader) useAnnotations(ctx context.Context, doc *document, unmatched map[*join.Table]error) {
	r.use(ctx, doc, "annotations")
	r.reportText(doc)
	for _, table := range doc.tables {
		if unmatched[table] != nil {
			r.log.Warn("files not used", "%s names none of the samples", table.Label)
		} else if table.Dyes != nil {
			r.log.Warn("two dyes", "%s: a two-colour array belongs to two extracts; where the SDRF gives them "+
				"different values, both are stored, as NAME (DYE)", doc.shortName())
		}
	}
}

func countNumbers(annotation cohort.Annotation) int {
	numbers := 0
	for _, cell := range annotation.Cells {
		if cell.IsNumber() {
			numbers++
		}
	}
	return numbers
}

// countTexts counts a column's different values.
func countTexts(annotation cohort.Annotation) int {
	texts := map[string]bool{}
	for _, cell := range annotation.Cells {
		if !cell.IsMissing() {
			texts[cell.Text] = true
		}
	}
	return len(texts)
}

func (r *reader) reportOutcomes(known []cohort.Annotation) {
	var numeric, yesNo []string
	for _, annotation := range r.result.Annotations {
		if numbers := countNumbers(annotation); numbers > 0 {
			numeric = append(numeric, fmt.Sprintf("%s (%d)", note.Quote(annotation.Name), numbers))
		} else if countTexts(annotation) == 2 {
			yesNo = append(yesNo, annotation.Name)
		}
	}
	switch {
	case len(numeric) > 0:
		r.log.Add("outcomes", "%d of %s hold numbers: %s",
			len(numeric), phrase.Count(len(r.result.Annotations), "annotation"), note.Phrases(numeric))
	case len(known) > 0:
	case len(r.result.Annotations) == 0:
		r.log.Warn("outcomes", "there are no annotations, so no numeric outcome to analyse; "+
			"add some with --outcomes FILE")
	case len(yesNo) > 0:
		r.log.Add("outcomes", "no numeric outcome was found; these have two values, and can be predicted as yes or no: %s",
			note.Few(yesNo))
	default:
		r.log.Warn("outcomes", "no numeric outcome was found among the annotations; add one with --outcomes FILE, "+
			"or predict one value of a column as yes or no with run --positive")
	}
}

// reportLeaks warns of features that may be outcomes. Those that someone added to a matrix stand at its ends.
func (r *reader) reportLeaks(features []string) {
	const nearEnd = 20
	outcomes := map[string]bool{}
	for _, annotation := range r.result.Annotations {
		outcomes[cohort.FoldName(annotation.Name)] = countNumbers(annotation) > 0
	}
	start := features[:min(len(features), 50*nearEnd)]
	areCodes := heading.AreGeneSymbols(start) || items.Most(start, heading.IsFeatureID)
	isClinical := func(id string) bool {
		return heading.IsClinical(id) || areCodes && !heading.HasDigit(id) && heading.MentionsClinical(id)
	}
	var leaks []string
	for i, id := range features {
		if outcomes[cohort.FoldName(id)] || (min(i, len(features)-i) < nearEnd && isClinical(id)) {
			leaks = append(leaks, id)
		}
	}
	if len(leaks) > 0 {
		r.log.Warn("features", "named like an outcome: %s; "+
			"if they are outcomes, take them out of the matrix, or they will predict themselves", note.Few(leaks))
	}
}
