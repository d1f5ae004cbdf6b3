package main

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/dustin/go-humanize"
)

// study is a dataset, both as text files and ingested into a database of its own.
type study struct {
	name              string
	samples, features int
	outcomes          outcomes
}

func (s study) database() string       { return s.name + ".db" }
func (s study) expressionFile() string { return s.name + "-expression.tsv" }
func (s study) outcomeFile() string    { return s.name + "-outcomes.tsv" }

func (s study) label() string {
	return s.outcomes.name + ", " + dimensions(s.samples, s.features)
}

func dimensions(rows, cols int) string {
	return humanize.Comma(int64(rows)) + " × " + humanize.Comma(int64(cols))
}

func (s study) ingestArgs() []string {
	return []string{"ingest", s.expressionFile(), "--outcomes", s.outcomeFile(), "--name", s.name}
}

// runArgs analyses the first so many outcomes.
func (s study) runArgs(count int, options ...string) []string {
	args := slices.Concat([]string{"run", s.name}, s.outcomes.flags, options)
	for _, column := range s.outcomes.columns[:count] {
		args = append(args, "--outcome", column)
	}
	return args
}

// leukaemia is the study that the program embeds. Its size is that of the patients with a known age.
var leukaemia = study{"leukaemia", 123, 12625, outcomes{name: "leukaemia", columns: []string{"age"}}}

// prepare makes a study's files and database, unless an earlier case has.
func (l *lab) prepare(ctx context.Context, s study) error {
	if l.prepared[s.name] {
		return nil
	}
	create := l.synthesize
	if s.name == leukaemia.name {
		create = l.exportDemo
	}
	err := create(ctx, s)
	l.prepared[s.name] = err == nil
	return err
}

func (l *lab) exportDemo(ctx context.Context, s study) error {
	if _, err := l.workbench(ctx, io.Discard, s.database(), "demo"); err != nil {
		return err
	}
	const ages = "SELECT sample, value AS age FROM v_annotations WHERE name = 'age' AND value IS NOT NULL"
	for file, args := range map[string][]string{
		s.expressionFile(): {"export", "expression", s.name},
		s.outcomeFile():    {"sql", ages},
	} {
		err := l.writeFile(file, func(w io.Writer) error {
			_, err := l.workbench(ctx, w, s.database(), append(args, "--format", "tsv")...)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// timeRun times an analysis of a study's first so many outcomes.
func (l *lab) timeRun(ctx context.Context, s study, count int, v variant) (result, error) {
	if err := l.prepare(ctx, s); err != nil {
		return result{}, err
	}
	spent, err := l.measure(ctx, s.database(), s.runArgs(count, v.options...)...)
	return result{work: s.describe(count, v), unit: seconds, ours: spent.seconds, megabytes: spent.megabytes}, err
}

func (s study) describe(count int, v variant) string {
	if count > 1 {
		return fmt.Sprintf("%s, %d outcomes, %s", s.label(), count, v.label)
	}
	return s.label() + ", " + v.label
}
