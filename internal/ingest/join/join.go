package join

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/number"
	"workbench/internal/phrase"
)

// Settings settle what tables leave ambiguous.
type Settings struct {
	SampleColumn          string
	NamesFrom, ValuesFrom string      // of a long table: the columns that name each row's outcome, and that hold it
	Decimal               number.Mark // the mark, whatever the cells suggest
	Fallback              number.Mark // the mark where the cells allow both
	FollowUp              bool        // the samples are stored already, so a table may list just those that change
}

// Joiner gathers the annotations of some samples from any number of tables.
type Joiner struct {
	Settings
	Known       []cohort.Annotation // stored earlier; usable as keys
	Annotations []cohort.Annotation // the result
	Conflicts   []error             // why columns were set aside

	ids    *IDs
	places map[string]int // of the Annotations, by folded name
	log    *note.Log
}

// NewJoiner starts a join to the given samples.
func NewJoiner(samples []string, settings Settings, log *note.Log) *Joiner {
	return &Joiner{Settings: settings, ids: NewIDs(samples), places: map[string]int{}, log: log}
}

// JoinAll joins tables of samples first, so that tables of patients can follow
// them. It returns the tables that matched nothing for the caller to judge.
func (j *Joiner) JoinAll(ctx context.Context, tables []*Table) (map[*Table]error, error) {
	level := map[*Table]int{}
	for _, t := range tables {
		if keys := j.ids.directKeys(t, j.SampleColumn); len(keys) > 0 && keys[0].sharedLength == 0 {
			level[t] = 1
			if len(keys[0].inexact) == 0 && keys[0].rank != idColumn {
				level[t] = 2
			}
		}
	}
	unmatched := map[*Table]error{}
	for _, t := range slices.SortedStableFunc(slices.Values(tables), func(a, b *Table) int {
		return level[b] - level[a]
	}) {
		var noMatch *noMatchError
		if err := j.join(ctx, t); errors.As(err, &noMatch) {
			unmatched[t] = noMatch
		} else if err != nil {
			return nil, err
		}
	}
	return unmatched, nil
}

func (j *Joiner) join(ctx context.Context, t *Table) error {
	k, err := j.chooseKey(t)
	if err != nil && t.HasInHeader(j.ids.names) {
		t = t.transposed()
		k, err = j.chooseKey(t)
	}
	if err != nil {
		return err
	}
	if err := j.checkHeader(t, k); err != nil {
		return err
	}
	rows := k.rows()
	if err := j.checkInnerHeaders(t, k); err != nil {
		return err
	}
	j.reportMatch(t, k, rows)
	j.doubtNumbers(t, k)
	columns, err := j.gather(t, k, rows)
	if err != nil {
		return err
	}
	values := newValueReader(t, j.Settings)
	for _, column := range columns {
		annotation, err := values.read(column, j.ids.names)
		if err = cmp.Or(ctx.Err(), err); err == nil {
			err = j.add(t, annotation)
		}
		if err != nil {
			return err
		}
	}
	values.report(j.log)
	j.addPatients(t, k)
	return nil
}

func (j *Joiner) reportMatch(t *Table, k key, rows map[int][]int) {
	kept := map[int]bool{}
	var withoutRow, withoutSample []string
	for i, sample := range j.ids.names {
		if len(rows[i]) == 0 {
			withoutRow = append(withoutRow, sample)
		}
		for _, row := range rows[i] {
			kept[row] = true
		}
	}
	for row, cell := range k.column.Cells {
		if !kept[row] {
			withoutSample = append(withoutSample, cell)
		}
	}
	j.log.Add("annotations", "%s: %s, %s read", t.Label, t.Format, phrase.Count(len(t.Lines), "row"))
	j.log.Add("join key", "%s: %s matched %s of %s, with %s of %s",
		t.Label, k, phrase.Thousands(len(rows)), phrase.Count(len(j.ids.names),
			"sample"), phrase.Thousands(len(kept)), phrase.Count(len(t.Lines), "row"))
	if len(t.SetAside) > 0 {
		j.log.Add("columns set aside", "%s: %s", t.Label, note.Few(Distinct(t.SetAside)))
	}
	for _, loose := range k.inexact {
		j.log.Warn("join key", "%s: ids matched %s, such as %s with %s",
			t.Label, loose.how, note.Quote(loose.id), note.Quote(loose.key))
	}
	j.reportUnmatched(t, withoutRow, withoutSample)
	if k.through == "" && len(kept) > len(rows) {
		j.log.Add("merged rows", "%s: %d rows describe %s; the rows of one sample were merged",
			t.Label, len(kept), phrase.Count(len(rows), "sample"))
	}
}

// reportUnmatched warns of what is likely a mistake. A first table should have a row for each sample, and may
// describe more. A follow-up may skip samples, but each of its rows is meant to be stored.
func (j *Joiner) reportUnmatched(t *Table, withoutRow, withoutSample []string) {
	if len(withoutRow) > 0 && !j.FollowUp {
		j.log.Warn("unmatched samples", "%s has no row for %s, kept all the same: %s",
			t.Label, phrase.Count(len(withoutRow), "sample"), note.Few(withoutRow))
	}
	report := j.log.Add
	if j.FollowUp {
		report = j.log.Warn
	}
	if len(withoutSample) > 0 {
		report("unmatched rows", "%s: %s dropped for matching no sample: %s",
			t.Label, phrase.Count(len(withoutSample), "row"), note.Few(withoutSample))
	}
}

// add stores an annotation. One of the same name from another file is the same
// variable if the two agree; different numbers are an error, different words are both kept.
func (j *Joiner) add(t *Table, annotation cohort.Annotation) error {
	at := j.index(annotation.Name)
	if at < 0 {
		j.put(annotation)
		return nil
	}
	earlier := &j.Annotations[at]
	agree := earlier.Unit == annotation.Unit
	merged := maps.Clone(earlier.Cells)
	for _, sample := range j.ids.names {
		old, had := merged[sample]
		cell, has := annotation.Cells[sample]
		switch {
		case !has || (had && cell.IsMissing()):
		case !had || old.IsMissing():
			merged[sample] = cell
		case old.IsNumber() && cell.IsNumber() && old.Value != cell.Value:
			return fmt.Errorf("%s: sample %s has two different values of %s: %s here and %s in an earlier file; "+
				"correct one, rename the column to keep both, or choose one worksheet with --outcomes-sheet",
				t.File, note.Quote(sample), note.Quote(annotation.Name), note.Quote(cell.Text), note.Quote(old.Text))
		case old.Value != cell.Value && old.Text != cell.Text:
			agree = false
		}
	}
	if agree {
		earlier.Cells = merged
		return nil
	}
	annotation.Name = numbered(annotation.Name, func(name string) bool { return j.index(name) >= 0 })
	j.log.Warn("repeated heading", "%s: %s differs from the one in an earlier file, and is stored as %s",
		t.Label, note.Quote(earlier.Name), note.Quote(annotation.Name))
	j.put(annotation)
	return nil
}

func (j *Joiner) put(annotation cohort.Annotation) {
	j.places[cohort.FoldName(annotation.Name)] = len(j.Annotations)
	j.Annotations = append(j.Annotations, annotation)
}

// index finds an annotation by its name, or is -1.
func (j *Joiner) index(name string) int {
	if at, found := j.places[cohort.FoldName(name)]; found {
		return at
	}
	return -1
}

// numbered gives the first free name of name_2, name_3…
func numbered(name string, taken func(string) bool) string {
	for n := 2; ; n++ {
		if candidate := fmt.Sprintf("%s_%d", name, n); !taken(candidate) {
			return candidate
		}
	}
}
