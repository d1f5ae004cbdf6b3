package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"workbench/internal/kernel"
)

// synthetic describes a made-up study.
func synthetic(samples, features int, y outcomes) study {
	return study{fmt.Sprintf("%s%dx%d", y.name, samples, features), samples, features, y}
}

// population makes up variables that share a few factors, as genes do.
type population struct {
	rng     *rand.Rand
	factors kernel.Matrix // a row for each factor, and a column for each sample
}

func newPopulation(samples int) population {
	const factors = 10
	p := population{newRand(), kernel.New(factors, samples)}
	fillNormal(p.rng, p.factors.Data, 0)
	return p
}

// draw fills in one variable: a random mixture of the factors plus noise, on the scale of log intensities.
func (p population) draw(values []float64) {
	fillNormal(p.rng, values, 6+4*p.rng.Float64())
	for k := range p.factors.Rows {
		kernel.Axpy(0.3*p.rng.NormFloat64(), p.factors.Row(k), values)
	}
}

// synthesize writes a made-up study's files, and ingests them.
func (l *lab) synthesize(ctx context.Context, s study) error {
	samples := make([]string, s.samples)
	for i := range samples {
		samples[i] = fmt.Sprintf("S%05d", i)
	}
	p, y := newPopulation(s.samples), kernel.New(len(s.outcomes.columns), s.samples)
	s.outcomes.draw(p, y)
	err := l.writeTable(s.outcomeFile(), "sample", s.outcomes.columns, s.samples, func(i int, values []float64) string {
		for k := range values {
			values[k] = y.At(k, i)
		}
		return samples[i]
	})
	if err != nil {
		return err
	}
	err = l.writeTable(s.expressionFile(), "feature", samples, s.features, func(j int, values []float64) string {
		p.draw(values)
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
				line = appendCell(append(line, '\t'), v)
			}
			if _, err := out.Write(append(line, '\n')); err != nil {
				return err
			}
			line = line[:0]
		}
		return out.Flush()
	})
}

// appendCell leaves the cell of a NaN empty, and writes a whole number, such as a code, without decimals.
func appendCell(line []byte, value float64) []byte {
	switch {
	case math.IsNaN(value):
		return line
	case value == math.Trunc(value):
		return strconv.AppendInt(line, int64(value), 10)
	}
	return strconv.AppendFloat(line, value, 'f', 5, 64)
}
