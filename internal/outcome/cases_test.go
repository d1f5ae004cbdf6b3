package outcome

import (
	"compress/gzip"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"workbench/internal/covariate"
	"workbench/internal/sharedtest"
)

// realCase is a real cohort with the predictions that an independent implementation made of it.
type realCase struct {
	name        string
	kind        Kind
	y           Observations
	covariates  []covariate.Column
	folds       []string             // by sample
	predictions map[string][]float64 // by "EVALUATION METHOD", then by sample
}

func forEachRealCase(t *testing.T, check func(t *testing.T, c realCase)) {
	for _, fields := range readFields(t, sharedtest.Path(t, "expected", "clinical", "cases.tsv"))[1:] {
		flags, words := map[string]string{"--outcome": fields[2]}, strings.Fields(fields[3])
		for pair := range slices.Chunk(words, 2) {
			flags[pair[0]] = pair[1]
		}
		t.Run(fields[0], func(t *testing.T) { check(t, loadRealCase(t, fields[0], fields[1], flags)) })
	}
}

func loadRealCase(t *testing.T, name, folder string, flags map[string]string) realCase {
	c := realCase{name: name, kind: Number, predictions: map[string][]float64{}}
	var samples []string
	rows := readGzipFields(t, sharedtest.Path(t, "expected", "clinical", name+".tsv.gz"))[1:]
	slices.SortFunc(rows, func(a, b []string) int { return strings.Compare(a[2], b[2]) })
	for _, f := range rows {
		evaluation, method, sample, fold, observed, predicted := f[0], f[1], f[2], f[3], f[4], f[5]
		c.predictions[evaluation+" "+method] = append(c.predictions[evaluation+" "+method], parse(t, predicted))
		if method == "mean" && evaluation != "in-sample" {
			if evaluation == "loo" {
				fold = sample
			}
			samples, c.folds = append(samples, sample), append(c.folds, fold)
			c.y.Observed = append(c.y.Observed, parse(t, observed))
		}
	}
	table := readFields(t, sharedtest.Path(t, folder, "outcomes.tsv"))
	column := func(name string) (cells []string) {
		for _, sample := range samples {
			row := slices.IndexFunc(table, func(fields []string) bool { return fields[0] == sample })
			cells = append(cells, table[row][slices.Index(table[0], name)])
		}
		return cells
	}
	if flags["--group"] != "" {
		c.y.Patients = column(flags["--group"])
	}
	for name := range strings.FieldsFuncSeq(flags["--covariates"], func(r rune) bool { return r == ',' }) {
		c.covariates = append(c.covariates, readColumn(name, column(name), name == flags["--categorical"]))
	}
	switch {
	case flags["--event"] != "":
		c.kind, c.y.Time = Survival, readColumn("time", column(flags["--outcome"]), false).Numbers
		c.y.Horizon = Survival.DefaultHorizon(c.y)
		if flags["--horizon"] != "" {
			c.y.Horizon = parse(t, flags["--horizon"])
		}
	case flags["--positive"] != "":
		c.kind = YesNo
	}
	return c
}

func readColumn(name string, cells []string, categorical bool) covariate.Column {
	numbers, levels := make([]float64, len(cells)), make([]string, len(cells))
	for i, cell := range cells {
		numbers[i] = math.NaN()
		if cell != "NA" && cell != "" {
			number, err := strconv.ParseFloat(cell, 64)
			numbers[i], levels[i], categorical = number, cell, categorical || err != nil
		}
	}
	if categorical {
		return covariate.Column{Name: name, Levels: levels}
	}
	return covariate.Column{Name: name, Numbers: numbers}
}

func readGzipFields(t *testing.T, path string) [][]string {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	content, err := io.ReadAll(unzipped)
	if err != nil {
		t.Fatal(err)
	}
	return splitFields(content)
}

func TestMeasuresOfRealCases(t *testing.T) {
	expected := readFields(t, sharedtest.Path(t, "expected", "clinical", "measures.tsv"))
	forEachRealCase(t, func(t *testing.T, c realCase) {
		checked := 0
		for _, f := range expected {
			if f[0] != c.name {
				continue
			}
			measures := Assess(c.kind, c.y, f[2], c.predictions[f[1]+" "+f[2]])
			i := slices.IndexFunc(measures, func(m Measured) bool { return m.Name == f[3] })
			if i < 0 || !(measures[i].Low <= measures[i].Value && measures[i].Value <= measures[i].High) {
				t.Fatalf("%v is missing or has no interval: %v", f, measures)
			}
			checkClose(t, strings.Join(f, " "), []float64{measures[i].Value}, []float64{parse(t, f[4])}, 1e-6)
			checked++
		}
		if checked == 0 {
			t.Error("no measure is expected")
		}
	})
}

func TestHeldOutBaselinesOfRealCases(t *testing.T) {
	forEachRealCase(t, func(t *testing.T, c realCase) {
		if _, err := c.kind.Check(c.y, Source{}); err != nil {
			t.Fatal(err)
		}
		evaluation := "kfold"
		if c.predictions["loo mean"] != nil {
			evaluation = "loo"
		}
		checkClose(t, "mean", c.heldOutBaseline(t, nil), c.predictions[evaluation+" mean"], 1e-9)
		if c.covariates != nil {
			checkClose(t, "clinical", c.heldOutBaseline(t, c.covariates), c.predictions[evaluation+" clinical"], 1e-9)
		}
	})
}

func (c realCase) heldOutBaseline(t *testing.T, covariates []covariate.Column) []float64 {
	predicted := make([]float64, len(c.folds))
	for _, fold := range slices.Compact(slices.Sorted(slices.Values(c.folds))) {
		var training, heldOut []int
		for i := range c.folds {
			if c.folds[i] == fold {
				heldOut = append(heldOut, i)
			} else {
				training = append(training, i)
			}
		}
		coding := covariate.Fit(covariates, training)
		baseline := mustFit(t, c.kind, c.y.Subset(training), coding.Apply(covariates, training))
		for k, row := range coding.Apply(covariates, heldOut) {
			predicted[heldOut[k]] = baseline.Predict(baseline.EtaOf(row), 0)
		}
	}
	return predicted
}
