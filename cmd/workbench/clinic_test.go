package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// clinic is a study with an outcome of each kind, and covariates. The hidden factor behind y drives them all.
type clinic struct {
	study
	rows [][]string // by sample, under clinicColumns
}

var clinicColumns = []string{"sample", "y", "response", "months", "died", "age", "sex", "stage", "marker", "patient"}

// The flags that analyse each of a clinic's outcomes.
var (
	asNumber   = []string{"--outcome", "y", "--folds", "5"}
	asYesNo    = []string{"--outcome", "response", "--positive", "good", "--folds", "5"}
	asSurvival = []string{"--outcome", "months", "--event", "died", "--horizon", "12", "--folds", "5"}
	everyKind  = [][]string{asNumber, asYesNo, asSurvival}

	withCovariates = []string{"--covariates", "age,sex,stage,marker", "--categorical", "stage"}
)

func newClinic(seed uint64, n, p int) clinic {
	c, random := clinic{study: newStudy(seed, n, p)}, rand.New(rand.NewPCG(seed, 1))
	for i, sample := range c.samples {
		risk, age := (c.y[i]-50)/10, 40+random.IntN(40)
		response := "poor"
		if risk+0.5*random.NormFloat64() < 0 {
			response = "good"
		}
		death, lost := 15*random.ExpFloat64()/math.Exp(risk+float64(age-60)/30), 60*random.Float64()
		died := "0"
		if death < lost {
			died = "1"
		}
		row := []string{
			sample, fmt.Sprint(c.y[i]), response, fmt.Sprintf("%.1f", min(death, lost)), died, fmt.Sprint(age),
			[]string{"f", "m"}[random.IntN(2)], fmt.Sprint(1 + random.IntN(3)), []string{"+", "-"}[random.IntN(2)], fmt.Sprint("P", i/2),
		}
		c.rows = append(c.rows, row)
	}
	c.set(3, "age", "NA")
	c.set(4, "stage", "")
	return c
}

func (c clinic) set(row int, column, text string) {
	c.rows[row][slices.Index(clinicColumns, column)] = text
}

func (c clinic) get(row int, column string) string {
	return c.rows[row][slices.Index(clinicColumns, column)]
}

// part returns the samples from one place up to another.
func (c clinic) part(from, to int) clinic {
	return clinic{study{c.samples[from:to], c.features, c.x[from:to], c.y[from:to]}, c.rows[from:to]}
}

func (c clinic) sheet() string {
	text := strings.Join(clinicColumns, ",") + "\n"
	for _, row := range c.rows {
		text += strings.Join(row, ",") + "\n"
	}
	return text
}

func (l *lab) ingestClinic(name string, c clinic) {
	l.Helper()
	l.do("ingest", l.write(name+".tsv", c.matrix()), "--outcomes", l.write(name+".csv", c.sheet()), "--name", name)
}

// analyse runs an analysis on a short grid.
func (l *lab) analyse(dataset string, flags ...[]string) {
	l.Helper()
	l.do(slices.Concat([]string{"run", dataset, "--grid", "1e-3:1e3:20"}, slices.Concat(flags...))...)
}
