package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestNoReportShowsWhatWasAltered changes analysis 1, whose prediction is run 2 and whose sibling is run 3.
func TestNoReportShowsWhatWasAltered(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("run", "study", "--outcome", "y", "--grid=0.01:100:5")
	l.do("predict", "1")
	l.do("run", "study", "--outcome", "y", "--grid=0.01:100:7")
	pristine, figure := l.read(l.db), filepath.Join(l.dir, "figure.svg")
	ofResults := []string{
		"report loo 1", "report in-sample 1", "report patients 1", "report path 1 --sample S01", "diff 1 3", "diff 3 1",
		"report html 1 --out -", "report html 2 --out -", "report figure methods 1 --out FIGURE",
		"export run 1 --out -",
	}
	ofSummaries := append([]string{
		"report history study", "report history study --out FIGURE", "report html 3 --out -",
		"report figure history 3 --out FIGURE",
	}, ofResults...)
	ofListing := append([]string{"runs", "show 1", "show 2", "report patients 2"}, ofSummaries...)

	for _, c := range []struct {
		table, statement string
		refused          []string
	}{
		{"predictions", "UPDATE predictions SET predicted = observed WHERE run_id = 1", ofResults},
		{"comparisons", "UPDATE comparisons SET mean_abs_error = 0.125 WHERE run_id = 1", ofSummaries},
		{"comparisons", "DELETE FROM comparisons WHERE run_id = 1 AND method = 'cv5'", ofSummaries},
		{"comparisons", "INSERT INTO comparisons VALUES (1, 'loo', 'cv2', 99, 9, 22, 22, 0.1, 0.1, 0.1, " +
			"1)", ofSummaries},
		{"comparisons", "INSERT INTO comparisons VALUES (1, 'loo', 'cv2', 1, 9, 22, 22, 0.1, 0.1, 0.1, " +
			"1)", ofSummaries},
		{"measures", "UPDATE measures SET value = 0.125 WHERE run_id = 1", ofSummaries},
		{"runs", "UPDATE runs SET n_samples = 220 WHERE run_id = 1", ofListing},
		{"events", "UPDATE events SET actor = 'another' WHERE run_id = 1", ofListing},
		{"exclusions", "DELETE FROM exclusions WHERE run_id = 1", append([]string{"show 1"}, ofResults...)},
		{"sources", "UPDATE sources SET sha256 = 'ab'", []string{"show 1", "export run 1 --out " +
			"-", "report html 1 --out -"}},
	} {
		l.check(os.WriteFile(l.db, pristine, 0o600))
		l.check(l.exec(l.behindTriggers(c.table)(c.statement)))
		for _, command := range c.refused {
			args := strings.Fields(command)
			if last := len(args) - 1; args[last] == "FIGURE" {
				args[last] = figure
			}
			shown, message, status := l.try(args...)
			if status != exitFailed || shown != "" || !strings.Contains(message, "is not as it was stored") {
				t.Errorf("%s after %s: exit status %d, %s", command, c.statement, status, message)
			}
		}
		if _, err := os.Stat(figure); err == nil {
			t.Fatalf("a figure was written after %s", c.statement)
		}
		l.do("report", "loo", "3")
	}
}
