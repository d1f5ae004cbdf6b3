package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// fencedBlock matches a block's language, the name of the file that it holds (if any), and its text.
var fencedBlock = regexp.MustCompile("(?sm)^```(\\w+) ?(\\S*)\n(.*?)^```")

// digestOrMoment matches what differs from one try to the next.
var digestOrMoment = regexp.MustCompile(`\b[0-9a-f]{64}\b|\b[0-9a-f]{12}\b|\b\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\dZ?)?)?`)

// elision is a line of the manual that stands for any number of lines left out.
const elision = "…\n"

// shows reports whether printed is the text that the manual shows.
func shows(shown, printed string) bool {
	parts := strings.Split(digestOrMoment.ReplaceAllString(shown, "*"), elision)
	for i, part := range parts {
		parts[i] = regexp.QuoteMeta(part)
	}
	whole := regexp.MustCompile(`\A` + strings.Join(parts, `(?:.*\n)*`) + `\z`)
	return whole.MatchString(digestOrMoment.ReplaceAllString(printed, "*"))
}

// typeIn runs a command of the manual on a screen of 80 columns, and compares all that it prints with shown.
func (l *lab) typeIn(command, shown string) {
	l.Helper()
	if printed := l.runProgram("sh", "-ec", command); !shows(shown, printed) {
		l.Errorf("$ %s\nprints\n%s\nbut the manual shows\n%s", command, printed, shown)
	}
}

// follow does what a page says: it saves the blocks that name a file, runs the shell's, and types in the console's.
func (l *lab) follow(page string) {
	for _, block := range fencedBlock.FindAllStringSubmatch(l.page(page), -1) {
		switch language, file, text := block[1], block[2], block[3]; {
		case file != "":
			l.write(file, text)
		case language == "sh":
			l.runProgram("sh", "-exc", text)
		case language == "console":
			for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(text, -1)[1:] {
				command, shown, _ := strings.Cut(step, "\n")
				l.typeIn(command, shown)
			}
		}
	}
}

func TestShownOutputMustBeWholeAndInOrder(t *testing.T) {
	const printed = "one\ntwo 1.5\nthree 2031-01-02\n"
	for shown, want := range map[string]bool{
		printed:                   true,
		"one\n…\n":                true,
		"…\nthree 2026-12-24\n":   true,
		"one\n":                   false,
		"…\nwo 1.5\n…\n":          false,
		"…\ntwo 1.6\n…\n":         false,
		"…\ntwo 1.5\n…\none\n…\n": false,
	} {
		if shows(shown, printed) != want {
			t.Errorf("shows(%q) is %t", shown, !want)
		}
	}
}

func TestWalkthroughAndQueries(t *testing.T) {
	skipIfShort(t)
	l := newLab(t)
	l.follow("docs/walkthrough.md")
	l.db = filepath.Join(l.dir, "workbench.db")
	for query := range strings.SplitSeq(strings.TrimSpace(l.codeBlocks("docs/sql.md", "sql")), "\n\n") {
		rows := len(rowsOf[struct{}](l, "sql", query))
		if out, err := l.shell("\n" + query); err != nil || rows == 0 || strings.Count(out, "\n")+1 != rows {
			t.Errorf("%s: %d rows, and in the shell %v: %s", query, rows, err, out)
		}
	}
	if out := l.runProgram("python3", "-c", l.codeBlocks("docs/sql.md", "python")); !strings.Contains(out, "'pav'") {
		t.Errorf("Python printed %s", out)
	}
}

func TestREADMEShowsWhatTheDemoPrints(t *testing.T) {
	skipIfShort(t)
	l := newLab(t)
	l.typeIn("workbench demo", elision+l.codeBlocks("README.md", "text")+elision)
}

func TestREADMECommandsForOwnData(t *testing.T) {
	l, c := newLab(t), newClinic(1, 60, 30)
	l.write("expression.tsv", c.matrix())
	l.write("patients.csv", strings.Replace(c.sheet(), ",y,", ",score,", 1))
	commands := regexp.MustCompile(`(?m)^workbench .*`).FindAllString(l.codeBlocks("README.md", "sh"), -1)
	l.runProgram("sh", "-exc", strings.Join(commands, "\n"))

	l.db = filepath.Join(l.dir, "workbench.db")
	kinds := strings.Fields(l.do("sql", "SELECT outcome_kind FROM v_runs ORDER BY 1", "--format", "csv"))[1:]
	if !slices.Equal(kinds, []string{"number", "survival", "yes/no"}) {
		t.Errorf("the README's commands analyse outcomes of the kinds %v", kinds)
	}
	if len(l.read(filepath.Join(l.dir, "report.html"))) == 0 {
		t.Error("the page is empty")
	}
}
