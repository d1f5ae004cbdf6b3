package page

import (
	"slices"
	"strings"
	"testing"

	"workbench/docs"
)

func TestEveryRowOfTheGlossaryIsRead(t *testing.T) {
	terms := 0
	for _, c := range glossary() {
		terms += len(c.Terms)
		for _, term := range c.Terms {
			if !strings.HasSuffix(term.Text, ".") || strings.ContainsAny(term.Text, "`*[|") {
				t.Errorf("%s: the page cannot show %q as plain sentences", term.Name, term.Text)
			}
		}
	}
	if rows := strings.Count(docs.Glossary, "\n| ") - strings.Count(docs.Glossary, "\n| Term |"); terms != rows || rows == 0 {
		t.Errorf("read %d terms of %d", terms, rows)
	}
}

func TestPageExplainsOnlyTheTermsThatItUses(t *testing.T) {
	var got []string
	for _, c := range termsUsed(`<p class="horizon">Held-out covariates mean <b>AUC</b>; unfold.</p>`, []string{"cv5", "cv10", "cv5"}) {
		for _, term := range c.Terms {
			got = append(got, term.Name)
		}
	}
	if want := []string{"covariate", "held-out", "cv5, cv10", "AUC"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
