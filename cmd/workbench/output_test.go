package main

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"testing"
)

var everyTable = []string{
	"datasets", "describe study", "runs", "show 1", "show 3", "show 5", "report loo", "report in-sample", "report patients 1",
	"report patients 2", "report path 1 --sample S02", "report simulation 3", "report history study", "explain 1 --sample S02 --all",
	"diff 1 2", "diff 1 3", "diff 1 4", "replay 2", "audit log", "audit head", "audit verify", "export expression study", "predict 1",
}

var notANumber = regexp.MustCompile(`NaN|[+-]Inf|%!`)

func TestEveryTableComesInEveryFormat(t *testing.T) {
	l := newFullLab(t)
	for _, command := range everyTable {
		inFormat := func(format string) string {
			out := l.do(append(strings.Fields(command), "--format", format)...)
			if notANumber.MatchString(out) {
				t.Errorf("%s as %s:\n%s", command, format, out)
			}
			return out
		}
		var objects []map[string]json.RawMessage
		l.check(json.Unmarshal([]byte(inFormat("json")), &objects))
		for format, separator := range map[string]rune{"csv": ',', "tsv": '\t'} {
			reader := csv.NewReader(strings.NewReader(inFormat(format)))
			reader.Comma = separator
			if rows, err := reader.ReadAll(); err != nil || len(objects) == 0 || len(rows) != len(objects)+1 {
				t.Errorf("%s: %d rows of %s for %d objects: %v", command, len(rows), format, len(objects), err)
			}
		}
		if !strings.Contains(inFormat("markdown"), "\n| ---") {
			t.Errorf("%s has no Markdown table", command)
		}
		inFormat("table")
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const hostile = "=cmd|<b>\x1b[2J"
	l, s := newLab(t), smallStudy()
	s.samples[0], s.samples[22], s.features[0] = hostile, hostile+strings.Repeat("長", 80), hostile
	l.do("ingest", l.write("x.tsv", s.matrix()), "--name", "study", "--user", hostile,
		"--outcomes", l.write("y.csv", strings.Replace(s.outcomes(), ",y,", ","+hostile+",", 1)))
	l.do("run", "study", "--outcome", hostile, "--note", hostile+"\n# heading")
	l.do("predict", "1")
	l.do("retract", "2", "--reason", hostile)
	for _, args := range [][]string{
		{"datasets"}, {"describe", "study"}, {"runs"}, {"show", "1"}, {"report", "loo"}, {"report", "patients", "2"}, {"audit", "log"},
		{"report", "path", "1", "--sample", hostile}, {"explain", "1", "--sample", hostile, "--all"}, {"report", "history", "study"},
		{"diff", "1", "2"}, {"sql", "SELECT * FROM v_predictions"}, {"run", "study", "--outcome", "nope"},
	} {
		for format, forbidden := range map[string]string{"table": "\x1b", "json": "\x1b", "markdown": `<b>|cmd\||\n# `, "csv": `(?m)(^|,)"?=`, "tsv": `(?m)(^|\t)"?=`} {
			stdout, stderr, _ := l.try(append(args, "--format", format)...)
			if regexp.MustCompile(forbidden).MatchString(stdout) || strings.Contains(stdout+stderr, "\x1b") || !strings.Contains(stdout+stderr, "=cmd") {
				t.Errorf("%q as %s:\n%q\n%q", args, format, stdout, stderr)
			}
		}
	}
}

func TestCrateDescribesItsFiles(t *testing.T) {
	l := newFullLab(t)
	packed := l.do("export", "run", "1", "--out", "-")
	archive, err := zip.NewReader(strings.NewReader(packed), int64(len(packed)))
	l.check(err)
	read := func(name string) string {
		content, err := fs.ReadFile(archive, name)
		l.check(err)
		return string(content)
	}
	var metadata struct {
		Graph []struct {
			ID                  string `json:"@id"`
			Type                string `json:"@type"`
			SHA256, ContentSize string
		} `json:"@graph"`
	}
	l.check(json.Unmarshal([]byte(read("ro-crate-metadata.json")), &metadata))
	files := 1
	for _, entity := range metadata.Graph {
		if entity.Type == "File" {
			files++
			content := []byte(read(entity.ID))
			if entity.SHA256 != fmt.Sprintf("%x", sha256.Sum256(content)) || entity.ContentSize != fmt.Sprint(len(content)) {
				t.Errorf("%s has the wrong digest or size: %+v", entity.ID, entity)
			}
		}
	}
	if files != len(archive.File) {
		t.Errorf("%d of %d files are described", files, len(archive.File))
	}
	for name, rows := range map[string]int{"predictions.csv": 2 * 4 * 11, "paths.csv": 2 * 11 * 5, "comparison.csv": 2 * 4, "events.csv": 4, "inputs.csv": 3} {
		if got, err := csv.NewReader(strings.NewReader(read(name))).ReadAll(); err != nil || len(got) != rows+1 {
			t.Errorf("%s has %d lines, want a header and %d: %v", name, len(got), rows, err)
		}
	}
	if input := fmt.Sprintf("%x", sha256.Sum256([]byte(newStudy(5, 12, 6).matrix()))); !strings.Contains(read("inputs.csv"), input) {
		t.Errorf("inputs.csv lacks %s", input)
	}
}

func TestOnlyTheTableOfRunsIsCutShort(t *testing.T) {
	l, s := newLab(t), newStudy(9, 3, 2)
	columns := "sample"
	for i := range runsInTable + 1 {
		columns += fmt.Sprint(",y", i)
	}
	for i, sample := range s.samples {
		columns += "\n" + sample + strings.Repeat(fmt.Sprint(",", i), runsInTable+1)
	}
	l.do("ingest", l.write("x.tsv", s.matrix()), "--outcomes", l.write("y.csv", columns+"\n"))
	for i := range runsInTable + 1 {
		l.do("run", "x", "--outcome", fmt.Sprint("y", i), "--grid", "1:1:1")
	}
	for flag, want := range map[string]int{"--quiet": runsInTable, "--all": runsInTable + 1, "--format=csv": runsInTable + 1} {
		out := l.do("runs", flag)
		if got := strings.Count(out, "analysis"); got != want || strings.Contains(out, "the newest 100") != (want == runsInTable) {
			t.Errorf("%s: %d runs, want %d and a word if cut short", flag, got, want)
		}
	}
}
