package main

import (
	"strings"
	"testing"
)

func TestJudge(t *testing.T) {
	for _, c := range []struct {
		target         target
		ours, theirs   float64
		ratio, verdict string
	}{
		{faster(4, 10), 1, 3.9, "3.90× as fast", "MISSED"},
		{faster(4, 10), 1, 4, "4.00× as fast", "met"},
		{faster(4, 10), 0.5, 6, "12.0× as fast", "met, aim too"},
		{within(6, 3), 6.1, 1, "6.10× as much", "MISSED"},
		{within(6, 3), 12, 2, "6.00× as much", "met"},
		{within(6, 3), 2, 1, "2.00× as much", "met, aim too"},
		{within(1, 0), 350, 700, "0.50× as much", "met"},
		{within(1, 0), 0, 700, "-", "not measured"},
	} {
		if ratio, _, verdict := c.target.judge(c.ours, c.theirs); ratio != c.ratio || verdict != c.verdict {
			t.Errorf("%+v: got %q and %q", c, ratio, verdict)
		}
	}
}

func TestTheTablesForUsersHaveNoTargets(t *testing.T) {
	timed := result{work: "a run", unit: seconds, ours: 0.5, megabytes: 80}
	var f findings
	f.tables[peersTable] = []result{timed.versus("a peer", 6, faster(13, 17)), timed.memory().atMost(700)}
	const want = `
### Against other tools
| Work | Time | Memory | Other tool | Its time | Ratio |
|---|--:|--:|---|--:|--:|
| a run | 0.500 s | 80 MB | a peer | 6.000 s | 12.0× as fast |
`
	if got := f.markdown(); !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
	var verdicts strings.Builder
	err := f.printVerdicts(&verdicts)
	if got := verdicts.String(); err != nil || !strings.Contains(got, "MISSED") || !strings.Contains(got, "700 MB") {
		t.Errorf("got %s: %v", got, err)
	}
}
