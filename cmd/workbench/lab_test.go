package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// unwrapped is a width at which a sentence stays on one line, so that a test can look for it.
const unwrapped = "2000"

// TestMain also puts the program on PATH, for scripts and for tests that need a process.
func TestMain(m *testing.M) {
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, "WORKBENCH_") && filepath.Base(os.Args[0]) != "workbench" {
			_ = os.Unsetenv(name) // a developer's own settings
		}
	}
	if filepath.Base(os.Args[0]) != "workbench" {
		_ = os.Setenv("COLUMNS", unwrapped)
	}
	testscript.Main(m, map[string]func(){"workbench": main})
}

// lab is a folder with a database.
type lab struct {
	*testing.T
	dir, db string
}

func newLab(t *testing.T) *lab {
	dir := t.TempDir()
	return &lab{t, dir, filepath.Join(dir, "lab.db")}
}

// try runs a command in this process.
func (l *lab) try(args ...string) (stdout, stderr string, status int) {
	var out, errs bytes.Buffer
	status = execute(l.Context(), append([]string{"--db", l.db}, args...), &out, &errs)
	return out.String(), errs.String(), status
}

// do runs a command that must succeed.
func (l *lab) do(args ...string) string {
	l.Helper()
	stdout, stderr, status := l.try(args...)
	if status != exitDone {
		l.Fatalf("workbench %s: exit status %d\n%s", strings.Join(args, " "), status, stderr)
	}
	return stdout
}

// process prepares a command as a process of its own.
func (l *lab) process(args ...string) *exec.Cmd {
	return exec.CommandContext(l.Context(), "workbench", append([]string{"--db", l.db}, args...)...)
}

func (l *lab) check(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) write(name, content string) string {
	l.Helper()
	path := filepath.Join(l.dir, name)
	l.check(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (l *lab) read(path string) []byte {
	l.Helper()
	content, err := os.ReadFile(path)
	l.check(err)
	return content
}

// rowsOf runs a command and decodes its JSON.
func rowsOf[R any](l *lab, args ...string) []R {
	l.Helper()
	var rows []R
	l.check(json.Unmarshal([]byte(l.do(append(args, "--format", "json")...)), &rows))
	return rows
}

// count answers a query for one whole number.
func (l *lab) count(query string) int {
	l.Helper()
	return rowsOf[struct{ N int }](l, "sql", "SELECT ("+query+") AS n")[0].N
}

// prediction is a row of v_predictions. NULL is 0.
type prediction struct {
	Evaluation, Method, Sample              string
	Observed, Predicted, T, R, Lower, Upper float64
	Fold                                    *int
}

func (p prediction) key() string { return p.Evaluation + " " + p.Method + " " + p.Sample }

func (l *lab) predictions(run int) map[string]prediction {
	l.Helper()
	byKey := map[string]prediction{}
	for _, p := range rowsOf[prediction](l, "sql", fmt.Sprintf("SELECT * FROM v_predictions WHERE run_id = %d", run)) {
		byKey[p.key()] = p
	}
	return byKey
}

const allMethods = "pav,pav-ridge,cv5,cv10,loocv,fridge,mean"

// study is made-up data: positive values, and an outcome y that one hidden factor drives.
type study struct {
	samples, features []string
	x                 [][]float64 // by sample
	y                 []float64   // NaN is missing
}

func newStudy(seed uint64, n, p int) study {
	random := rand.New(rand.NewPCG(seed, 0))
	var s study
	loadings := make([]float64, p)
	for j := range p {
		s.features, loadings[j] = append(s.features, fmt.Sprintf("g%02d", j+1)), random.NormFloat64()
	}
	for i := range n {
		factor, row := random.NormFloat64(), make([]float64, p)
		for j := range row {
			row[j] = math.Round(1000*(20+factor*loadings[j]+random.NormFloat64())) / 1000
		}
		s.samples, s.x = append(s.samples, fmt.Sprintf("S%02d", i+1)), append(s.x, row)
		s.y = append(s.y, math.Round(10*(50+10*factor+2*random.NormFloat64()))/10)
	}
	return s
}

func (s study) matrix() string {
	var text strings.Builder
	text.WriteString("gene\t" + strings.Join(s.samples, "\t") + "\n")
	for j, feature := range s.features {
		text.WriteString(feature)
		for _, row := range s.x {
			fmt.Fprint(&text, "\t", row[j])
		}
		text.WriteString("\n")
	}
	return text.String()
}

// outcomes has the columns y, half (y/2), flat (a constant), site (text) and pair (two samples each).
func (s study) outcomes() string {
	text := "sample,y,half,flat,site,pair\n"
	for i, sample := range s.samples {
		text += fmt.Sprintf("%s,%v,%v,1,%s,P%d\n", sample, s.y[i], s.y[i]/2, []string{"north", "south"}[i%2], i/2)
	}
	return text
}

func (l *lab) ingestArgs(name string, s study) []string {
	return []string{"ingest", l.write(name+".tsv", s.matrix()), "--outcomes", l.write(name+".csv", s.outcomes()), "--name", name}
}

func (l *lab) ingest(name string, s study) {
	l.Helper()
	l.do(l.ingestArgs(name, s)...)
}

// smallStudy has 24 samples and 30 features. The last two samples lack the outcome.
func smallStudy() study {
	s := newStudy(1, 24, 30)
	s.y[22], s.y[23] = math.NaN(), math.NaN()
	return s
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }
