package cohort

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

// released is every spelling of missing in the first release. Stored digests depend on it, so it never changes.
const released = `|-|--|---|–|—|.|..|?|\n|'--|na|n/a|n.a.|n.a|nan|-nan|+nan|null|(null)|nd|n.d.|n/d|` +
	`missing|unknown|unavailable|unspecified|no data|not applicable|not available|data not available|` +
	`not specified|not known|not reported|not recorded|not collected|not provided|not determined|` +
	`not evaluated|not assessed|not done|not measured|not_applicable|not_available|` +
	`#n/a|#n/a n/a|#na|#div/0!|#value!|#ref!|#name?|#num!|#null!|#spill!|#calc!|#error!|` +
	`1.#qnan|-1.#qnan|1.#ind|-1.#ind|#nv|#n/b|#n/d|#wert!|#zahl!|#bezug!|#valeur!|#nombre!|#¡valor!|#¡div/0!`

func isMissing(text string) bool { return Cell{Text: text, Value: math.NaN()}.IsMissing() }

func TestTheStoredSpellingsOfMissingAreFrozen(t *testing.T) {
	want := slices.Sorted(strings.SplitSeq(released, "|"))
	if got := slices.Sorted(maps.Keys(frozenSpellings)); !slices.Equal(got, want) {
		t.Errorf("the list is %q, want %q; new words belong in package ingest/missing", got, want)
	}
	for _, word := range want {
		for _, text := range []string{word, strings.ToUpper(word), " " + word + "\t", "[" + word + "]", "<" + word + ">"} {
			if !isMissing(text) {
				t.Errorf("%q is not missing", text)
			}
		}
	}
}

func TestCategoriesAndBoundsAreNotMissing(t *testing.T) {
	for _, text := range []string{"none", "None", "no", "negative", "NAT", "0", "<5", ">89", "<", "(-)", "[na>", "pending"} {
		if isMissing(text) {
			t.Errorf("%q is missing", text)
		}
	}
}
