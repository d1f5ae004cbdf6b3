package main

import "testing"

func TestJudge(t *testing.T) {
	for _, c := range []struct {
		target         target
		ours, theirs   float64
		ratio, verdict string
	}{
		{faster(4, 10), 1, 3.9, "3.90× as fast", "MISSED"},
		{faster(4, 10), 1, 4, "4.00× as fast", "met"},
		{faster(4, 10), 0.5, 6, "12.00× as fast", "met, aim too"},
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
