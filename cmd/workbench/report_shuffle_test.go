package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// TestShuffledOutcomesRarelyEarnAGain deals a clinic's outcomes to other patients, each time beside its own event.
func TestShuffledOutcomesRarelyEarnAGain(t *testing.T) {
	skipIfShort(t)
	const shuffles = 40
	l, c, random := newLab(t), newClinic(3, 70, 8), rand.New(rand.NewPCG(1, 2))
	header, rows := "sample", slices.Clone(c.samples)
	order := make([]int, len(rows))
	for i := range order {
		order[i] = i
	}
	for k := range shuffles + 1 { // the first is the outcome as it is
		header += fmt.Sprintf(",response%d,months%[1]d,died%[1]d", k)
		for i, from := range order {
			rows[i] += fmt.Sprintf(",%s,%s,%s", c.get(from, "response"), c.get(from, "months"), c.get(from, "died"))
		}
		order = random.Perm(len(rows))
	}
	sheet := l.write("shuffled.csv", header+"\n"+strings.Join(rows, "\n")+"\n")
	l.do("ingest", l.write("x.tsv", c.matrix()), "--outcomes", sheet, "--name", "study")

	claimsGain := func(flags string, k int) (claims int) {
		args := strings.Fields(fmt.Sprintf("run study --grid 1:100:3 --folds 3 --methods blend "+flags, k))
		for _, row := range rowsOf[reported](l, args...) {
			claims += row.GainClaimed
		}
		return claims
	}
	for _, flags := range []string{"--outcome response%d --positive good", "--outcome months%d --event died%[1]d"} {
		if claimsGain(flags, 0) != 1 {
			t.Errorf("%s: the outcome as it is earns no gain, so its shuffles show nothing", flags)
		}
		claims := 0
		for k := range shuffles {
			claims += claimsGain(flags, k+1)
		}
		if claims > shuffles/20 {
			t.Errorf("%s: %d of %d shuffles claim a gain", flags, claims, shuffles)
		}
	}
}
