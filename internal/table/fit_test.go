package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
	"pgregory.net/rapid"
)

func TestAnyTableFitsAndKeepsItsWordsWhole(t *testing.T) {
	word := rapid.StringOfN(rapid.SampledFrom([]rune("xy長")), 1, 30, -1)
	cell := rapid.Map(rapid.SliceOfN(word, 0, 8), func(words []string) string { return strings.Join(words, " ") })
	rapid.Check(t, func(t *rapid.T) {
		var fields []Field[int]
		var words []string
		for j := range rapid.IntRange(1, 14).Draw(t, "columns") {
			texts := rapid.SliceOfN(cell, 2, 2).Draw(t, "cells")
			fields = append(fields, For("", fmt.Sprint("c", j), func(i int) Cell { return Text(texts[i]) }))
			words = append(words, strings.Fields(texts[0]+" "+texts[1])...)
		}
		out, _ := printed(t, Aligned, Only(Of("", []int{0, 1}, fields...)))
		for line := range strings.Lines(out) {
			if widthOf(line) > DefaultWidth {
				t.Fatalf("too wide: %q", line)
			}
		}
		// The parts of a split table each repeat its first column, so a word may come more often than it was given.
		unseen := map[string]int{}
		for _, word := range words {
			unseen[word]++
		}
		for word := range strings.FieldsSeq(out) {
			unseen[word]--
		}
		for word, count := range unseen {
			if count > 0 {
				t.Fatalf("%q was lost or broken:\n%s", word, out)
			}
		}
	})
}

func TestANarrowTerminalDropsSpareColumnsAndNamesThem(t *testing.T) {
	wide := func(string) Cell { return Text(strings.Repeat("x", 30)) }
	three := Of("", []string{"row"}, For("", "first", wide), For("", "second", wide), For("", "third", wide))
	for width, want := range map[int][2]string{
		94: {"first second third", strings.TrimSpace(strings.Repeat(wide("").String()+"  ", 3))},
		93: {"first third", "A wider terminal also shows: second."},
		61: {"first", "A wider terminal also shows: second; third."},
	} {
		lines, err := alignedLines(three.Sparing("second", "third"), width)
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]string{strings.Join(strings.Fields(lines[0]), " "), lines[len(lines)-1]}; got != want {
			t.Errorf("at %d columns: got %q, want %q", width, got, want)
		}
	}
}

func TestWrapKeepsPhrasesTogether(t *testing.T) {
	for text, want := range map[string][]string{
		"the interval is (0.41, 0.75)":      {"the interval is", "  (0.41, 0.75)"},
		"it left out all of 12 samples":     {"it left out all of", "  12 samples"},
		"it was made by the cv5 model":      {"it was made by the cv5", "  model"},
		"then try `workbench runs` again":   {"then try", "  `workbench runs` again"},
		"in /a/path/that/is/wider/than/all": {"in", "  /a/path/that/is/wider/than/all"},
	} {
		if got := Wrap(text, "  ", 24); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAWrappedCommandMeansTheSameToAShell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		args := rapid.SliceOfN(rapid.StringMatching(`--[a-z]{1,9}|[a-z '"\\$]{0,30}`), 1, 12).Draw(t, "args")
		wrapped := strings.Join(WrapCommand(shellquote.Join(args...), 40), "\n")
		if got, err := shellquote.Split(wrapped); err != nil || !slices.Equal(got, args) {
			t.Fatalf("%s\nis read as %q (%v), want %q", wrapped, got, err, args)
		}
	})
}
