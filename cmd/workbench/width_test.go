package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
	"github.com/mattn/go-runewidth"
)

const narrow = 80

// atWidth runs a command, and returns all that it printed.
func (l *lab) atWidth(columns string, args []string) (printed string, status int) {
	l.Setenv("COLUMNS", columns)
	stdout, stderr, status := l.try(args...)
	return stdout + stderr, status
}

var (
	layoutOnly = regexp.MustCompile(`^(─+|\\)$`)
	leftOut    = regexp.MustCompile(`(?m)^A wider terminal also shows: .*`)
	// A time, a duration or a digest differs between two runs of a command that writes.
	varying = regexp.MustCompile(`\d|^[a-f]{8}$`)
)

// checkFit fails on a line that is too wide, unless it is one word, and on a word that is not whole in the wide output.
func checkFit(t *testing.T, command, fitted, wide string, mayVary bool) {
	t.Helper()
	for line := range strings.Lines(fitted) {
		words := slices.DeleteFunc(strings.Fields(line), layoutOnly.MatchString)
		if runewidth.StringWidth(line) > narrow && len(words) != 1 {
			t.Errorf("%s: a line is too wide:\n%s", command, line)
		}
	}
	whole := map[string]bool{}
	for word := range strings.FieldsSeq(wide) {
		whole[word] = true
	}
	for word := range strings.FieldsSeq(leftOut.ReplaceAllString(fitted, "")) {
		if isExcused := layoutOnly.MatchString(word) || mayVary && varying.MatchString(word); !whole[word] && !isExcused {
			t.Errorf("%s: %q is part of a broken word:\n%s", command, word, fitted)
			return
		}
	}
}

func TestEveryHelpFits(t *testing.T) {
	l := newLab(t)
	for _, command := range everyCommand(newTestRoot()) {
		args := append([]string{"help"}, strings.Fields(command.CommandPath())[1:]...)
		fitted, status := l.atWidth("80", args)
		wide, _ := l.atWidth(unwrapped, args)
		if status != exitDone || !strings.Contains(fitted, "Usage:\n  "+command.CommandPath()) {
			t.Errorf("%v: exit status %d\n%s", args, status, fitted)
		}
		checkFit(t, command.CommandPath(), fitted, wide, false)
	}
}

const (
	longName   = "disease_activity_at_the_second_visit"
	longReason = "'the tubes of two patients were swapped at the second site, as the laboratory confirmed in writing'"
)

// These are run in order, so that later ones read what earlier ones stored. One that starts with ! must fail.
var (
	commandsThatWrite = []string{
		"ingest x.tsv --outcomes y.csv --name a-study-with-a-long-name",
		"ingest new.tsv --outcomes new.csv --name the-second-cohort",
		"run a-study-with-a-long-name --outcome " + longName + " --note " + longReason,
		"run a-study-with-a-long-name --outcome site --positive north --covariates half --folds 3",
		"run a-study-with-a-long-name --outcome half --event site --positive north --folds 3",
		"predict 1 the-second-cohort", "predict 3 the-second-cohort", "predict 1",
		"run a-study-with-a-long-name --all-outcomes", "predict 7 the-second-cohort --screen",
		"simulate --n 10 --p 5 --replicates 2 --tests 3 --orthonormal",
		"run a-study-with-a-long-name --outcome half --plan tasks", "! collect tasks", "work tasks 0", "collect tasks",
		"replay 1", "note 1 " + longReason, "retract 6 --reason " + longReason,
		"exclude a-study-with-a-long-name S03 --reason " + longReason,
		"report html 1 --out page.html", "report figure observed 1 --out observed.svg", "export run 1 --out run.zip",
		"export model 1 --out model.csv", "export expression the-second-cohort --out values.tsv",
		"backup copy.db", "restore copy.db", "! fetch GSE1",
	}
	commandsThatRead = []string{
		"ingest x.tsv --outcomes y.csv --dry-run", "datasets", "describe a-study-with-a-long-name",
		"qc a-study-with-a-long-name --outcome site", "runs", "show 1", "show 5", "show 11", "show 12",
		"report held-out 2", "report held-out 3", "report loo 1", "report in-sample 1", "report in-sample 3",
		"report validation 4", "report validation 5", "report patients 1", "report patients 3",
		"report patients 4 --method pav", "report features 2", "report path 1 --sample S02", "report simulation",
		"report screen", "report history a-study-with-a-long-name", "explain 1 --sample S02 --all",
		"explain 3 --sample S02 --method blend", "diff 1 2", "diff 1 7", "audit log", "audit head", "audit verify",
		"sql 'SELECT * FROM v_runs'", "sql 'SELECT * FROM v_predictions LIMIT 3'", "sql 'SELECT * FROM v_runs LIMIT 0'",
		"! run a-study-with-a-long-name --outcome site", "! run a-study-with-a-long-name", "! report nothing",
		"! help nothing", "! predict 6", "! ingest y.csv --encoding nothing",
	}
)

func TestEveryCommandFits(t *testing.T) {
	l := newLab(t)
	t.Chdir(l.dir)
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	t.Setenv("WORKBENCH_GEO_URL", server.URL)
	t.Setenv("WORKBENCH_CACHE_DIR", filepath.Join(l.dir, "cache"))
	for name, s := range map[[2]string]study{{"x.tsv", "y.csv"}: smallStudy(), {"new.tsv", "new.csv"}: newStudy(2, 12, 30)} {
		l.write(name[0], s.matrix())
		l.write(name[1], strings.Replace(s.outcomes(), ",y,", ","+longName+",", 1))
	}
	writing := commandsThatWrite
	if !testing.Short() {
		writing = append(slices.Clone(writing), "demo")
	}
	tried := map[string]bool{"workbench demo": testing.Short()}
	for i, line := range slices.Concat(writing, commandsThatRead) {
		line, fails := strings.CutPrefix(line, "! ")
		args, err := shellquote.Split(line)
		l.check(err)
		command, _, _ := newTestRoot().Find(args)
		tried[command.CommandPath()] = true

		var wide string
		l.thenUndo(func() { wide, _ = l.atWidth(unwrapped, args) })
		fitted, status := l.atWidth("80", args)
		if (status != exitDone) != fails {
			t.Fatalf("%s: exit status %d\n%s", line, status, fitted)
		}
		checkFit(t, line, fitted, wide, i < len(writing))
	}
	for _, command := range everyCommand(newTestRoot()) {
		printsAScript := strings.Contains(command.CommandPath(), "completion")
		if !tried[command.CommandPath()] && !command.HasSubCommands() && !printsAScript {
			t.Errorf("%s was not tried", command.CommandPath())
		}
	}
}

// thenUndo puts the lab's folder back as it was before some work.
func (l *lab) thenUndo(work func()) {
	before := l.TempDir()
	l.check(os.CopyFS(before, os.DirFS(l.dir)))
	work()
	entries, err := os.ReadDir(l.dir)
	l.check(err)
	for _, entry := range entries {
		l.check(os.RemoveAll(filepath.Join(l.dir, entry.Name())))
	}
	l.check(os.CopyFS(l.dir, os.DirFS(before)))
}

func TestWidthIsThatOfCOLUMNSOrElse80(t *testing.T) {
	l := newLab(t)
	for columns, want := range map[string]int{"": 80, "wide": 80, "-3": 80, "60": 60, "120": 120, "5": 40} {
		help, _ := l.atWidth(columns, []string{"run", "--help"})
		widest := 0
		for line := range strings.Lines(help) {
			widest = max(widest, runewidth.StringWidth(line))
		}
		if widest > want || widest < want-10 {
			t.Errorf("with COLUMNS=%q the widest line has %d columns, want nearly %d", columns, widest, want)
		}
	}
}

func TestHelpOfSQLListsEveryView(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	var listed []string
	for _, match := range regexp.MustCompile(`(?m)^  (v_\w+)`).FindAllStringSubmatch(l.do("sql", "--help"), -1) {
		listed = append(listed, match[1])
	}
	views := strings.Fields(l.do("sql", "SELECT name FROM sqlite_schema WHERE type = 'view' ORDER BY name", "--format", "csv"))[1:]
	if slices.Sort(listed); !slices.Equal(listed, views) {
		t.Errorf("the help lists %v, want %v", listed, views)
	}
}
