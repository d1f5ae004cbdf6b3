package cohort_test

import (
	"testing"

	"workbench/internal/cohort"
)

func TestSpellsMissing(t *testing.T) {
	for _, text := range []string{"", "  ", "NA", "<NA>", "#N/A", "#DIV/0!", "[Not Available]", "Data Not Available", "unknown", "null", "."} {
		if !cohort.SpellsMissing(text) {
			t.Errorf("%q is not missing", text)
		}
	}
	for _, text := range []string{"none", "None", "no", "negative", "NAT", "0", "<5", ">89", "<", "(-)"} {
		if cohort.SpellsMissing(text) {
			t.Errorf("%q is missing", text)
		}
	}
}
