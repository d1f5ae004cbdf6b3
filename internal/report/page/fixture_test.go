package page

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"workbench/internal/analysis"
	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/provenance"
	"workbench/internal/record"
	"workbench/internal/report/load"
	"workbench/internal/simulate"
)

// hostile would run a script, load a picture or end an attribute if it were taken as markup.
const hostile = `</script><img src=x onerror=alert(1)>"'&amp;<!--`

// lab is a database with one dataset, in which every text that a user chose ends with mark.
type lab struct {
	testing.TB
	analysis.Engine
	mark string
}

// newLab stores samples whose outcome follows their features, and three whose outcome is missing.
func newLab(tb testing.TB, samples int, mark string) lab {
	tb.Helper()
	origin := provenance.Origin{Actor: "ann" + mark, Account: "a", Host: "h" + mark, Command: "workbench " + mark, ProgramVersion: "1", ProgramCommit: "c"}
	store, err := db.Create(tb.Context(), filepath.Join(tb.TempDir(), "test.db"), origin)
	l := lab{tb, analysis.Engine{Store: store}, mark}
	l.check(err)
	tb.Cleanup(func() { l.check(store.Close()) })
	l.ingest(1, samples)
	return l
}

func (l lab) check(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l lab) sample(i int) string { return fmt.Sprintf("S%04d%s", i, l.mark) }

func (l lab) ingest(version, samples int) {
	random := rand.New(rand.NewPCG(1, 2))
	c := &cohort.Cohort{
		Title: "A study" + l.mark,
		Annotations: []cohort.Annotation{
			{Name: "age" + l.mark, Unit: "year" + l.mark, Cells: map[string]cohort.Cell{}},
			{Name: "patient" + l.mark, Cells: map[string]cohort.Cell{}},
			{Name: "sex" + l.mark, Cells: map[string]cohort.Cell{}},
			{Name: "months" + l.mark, Cells: map[string]cohort.Cell{}},
		},
		Sources: []cohort.Source{{Role: "matrix", Name: "values.tsv" + l.mark, Size: 1234, SHA256: strings.Repeat("ab", 32)}},
		Notes:   []cohort.Note{{Topic: "format", Text: "tabs" + l.mark}},
	}
	for j := range 12 {
		c.Features = append(c.Features, fmt.Sprint("g", j))
	}
	for i := range samples + 3 {
		id, values := l.sample(i), make([]float64, len(c.Features))
		for j := range values {
			values[j] = random.NormFloat64()
		}
		c.Samples, c.Values = append(c.Samples, id), append(c.Values, values)
		if age := 10*values[0] + random.NormFloat64(); i < samples {
			c.Annotations[0].Cells[id] = cohort.Cell{Text: fmt.Sprint(age), Value: age}
		}
		c.Annotations[1].Cells[id] = cohort.Cell{Text: fmt.Sprint("P", i/2, l.mark), Value: math.NaN()}
		c.Annotations[2].Cells[id] = cohort.Cell{Text: []string{"F", "M"}[i%2] + l.mark, Value: math.NaN()}
		months := math.Ceil(20 * math.Exp(values[1]))
		c.Annotations[3].Cells[id] = cohort.Cell{Text: fmt.Sprint(months), Value: months}
	}
	c.Values[0][5] = math.NaN()
	l.check(l.Store.SaveVersion(l.Context(), "study", version, db.NewContent(c), "because"+l.mark))
}

func settings(grid string, methods ...string) record.Settings {
	return record.Settings{
		Methods: methods, Grid: grid, Preprocess: "standard", Scaling: "once", Seed: 1, CVLoss: "absolute", Transform: "none", Threads: 2,
	}
}

func usualSettings() record.Settings { return settings("1e-5:1e5:300", "pav", "cv5", "mean") }

func (l lab) analyse(s record.Settings) record.Run {
	l.Helper()
	return l.analyseOutcome("age", s)
}

func (l lab) analyseOutcome(name string, s record.Settings) record.Run {
	l.Helper()
	runs, err := l.Analyse(l.Context(), analysis.Request{Dataset: "study", Outcomes: []string{name + l.mark}, Settings: s, Note: "first try" + l.mark})
	l.check(err)
	return runs[0]
}

func (l lab) simulate(simulation record.Simulation, design string) record.Run {
	l.Helper()
	s := usualSettings()
	s.Scaling, s.Simulation = "per-fold", &simulation
	plan, err := l.PlanSimulations(l.Context(), analysis.SimulationRequest{Settings: s, Design: design, Sizes: []simulate.Size{{N: 10, P: 6}}})
	l.check(err)
	runs, err := l.Simulate(l.Context(), plan)
	l.check(err)
	return runs[0]
}

func (l lab) predict(parent record.Run, dataset string) record.Run {
	l.Helper()
	run, err := l.Predict(l.Context(), analysis.PredictRequest{Parent: parent, Dataset: dataset, Level: 0.9, Threads: 1})
	l.check(err)
	return run
}

// load reads the run afresh, as a command would.
func (l lab) load(run record.Run) load.Whole {
	l.Helper()
	run, err := l.Store.Run(l.Context(), run.ID)
	l.check(err)
	whole, err := load.Run(l.Context(), l.Store, run)
	l.check(err)
	return whole
}

func (l lab) page(run record.Run) string {
	l.Helper()
	dossier, err := l.load(run).Dossier(l.Context())
	l.check(err)
	var out strings.Builder
	l.check(Write(&out, dossier))
	return out.String()
}
