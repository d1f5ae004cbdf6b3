package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"

	"workbench/internal/kernel"
)

// study is a dataset, both as text files and ingested into a database of its own.
type study struct {
	name              string
	samples, features int
	outcomes          []string
}

func (s study) database() string       { return s.name + ".db" }
func (s study) expressionFile() string { return s.name + "-expression.tsv" }
func (s study) outcomeFile() string    { return s.name + "-outcomes.tsv" }
func (s study) shape() string          { return fmt.Sprintf("%d × %d", s.samples, s.features) }

func (s study) ingestArgs() []string {
	return []string{"ingest", s.expressionFile(), "--outcomes", s.outcomeFile(), "--name", s.name}
}

// runArgs analyses the first so many outcomes.
func (s study) runArgs(outcomes int, options ...string) []string {
	args := append([]string{"run", s.name}, options...)
	for _, outcome := range s.outcomes[:outcomes] {
		args = append(args, "--outcome", outcome)
	}
	return args
}

// leukaemia is the study that the program embeds. Its size is that of the patients with a known age.
var leukaemia = study{"leukaemia", 123, 12625, []string{"age"}}

// synthetic describes a made-up study with twenty outcomes.
func synthetic(samples, features int) study {
	s := study{name: fmt.Sprintf("synthetic%dx%d", samples, features), samples: samples, features: features}
	for i := range 20 {
		s.outcomes = append(s.outcomes, fmt.Sprint("outcome", i+1))
	}
	return s
}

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

// synthesize draws features and outcomes from a few shared factors plus noise,
// on the scale of log intensities, and ingests them.
func (l *lab) synthesize(ctx context.Context, s study) error {
	const factorCount = 10
	rng := newRand()
	factors := kernel.New(factorCount, s.samples)
	fillNormal(rng, factors.Data, 0)
	draw := func(values []float64) {
		fillNormal(rng, values, 6+4*rng.Float64())
		for k := range factorCount {
			kernel.Axpy(0.3*rng.NormFloat64(), factors.Row(k), values)
		}
	}

	samples, outcomes := make([]string, s.samples), kernel.New(len(s.outcomes), s.samples)
	for i := range samples {
		samples[i] = fmt.Sprintf("S%05d", i)
	}
	for k := range outcomes.Rows {
		draw(outcomes.Row(k))
	}
	err := l.writeTable(s.outcomeFile(), "sample", s.outcomes, s.samples, func(i int, values []float64) string {
		for k := range values {
			values[k] = outcomes.At(k, i)
		}
		return samples[i]
	})
	if err != nil {
		return err
	}
	err = l.writeTable(s.expressionFile(), "feature", samples, s.features, func(j int, values []float64) string {
		draw(values)
		return fmt.Sprintf("gene%06d", j)
	})
	if err != nil {
		return err
	}
	_, err = l.workbench(ctx, io.Discard, s.database(), s.ingestArgs()...)
	return err
}

func newRand() *rand.Rand {
	return rand.New(rand.NewPCG(1, 2)) //nolint:gosec // The data must be the same every time.
}

func fillNormal(rng *rand.Rand, values []float64, mean float64) {
	for i := range values {
		values[i] = mean + rng.NormFloat64()
	}
}

// writeTable writes TSV a row at a time; fill sets a row's values and returns its label.
func (l *lab) writeTable(name, corner string, columns []string, rows int, fill func(int, []float64) string) error {
	return l.writeFile(name, func(file io.Writer) error {
		out := bufio.NewWriter(file)
		line, values := []byte(corner+"\t"+strings.Join(columns, "\t")+"\n"), make([]float64, len(columns))
		for i := range rows {
			line = append(line, fill(i, values)...)
			for _, v := range values {
				line = strconv.AppendFloat(append(line, '\t'), v, 'f', 5, 64)
			}
			if _, err := out.Write(append(line, '\n')); err != nil {
				return err
			}
			line = line[:0]
		}
		return out.Flush()
	})
}
