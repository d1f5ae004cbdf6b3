// Package missing knows the ways in which files say "no value".
//
// The spellings of cohort.SpellsMissing are frozen, because stored digests depend on them. Ingest may know
// more: it stores those as NA, so that what a stored cell means never depends on the list here.
package missing

import (
	"slices"
	"strings"

	"workbench/internal/cohort"
)

// laterSpellings are those added since the first release, in lower case. A new word changes no stored
// version, but a file that has the word gets another digest when it is ingested again.
var laterSpellings []string

// Is reports whether a file's cell means "no value".
func Is(text string) bool { return cohort.SpellsMissing(text) || isLaterSpelling(text) }

// ToStore gives the text under which a file's cell is stored.
func ToStore(text string) string {
	if isLaterSpelling(text) {
		return "NA"
	}
	return text
}

func isLaterSpelling(text string) bool {
	return slices.ContainsFunc(laterSpellings, func(word string) bool { return strings.EqualFold(word, text) })
}
