// Package phrase words the lists in messages: a few examples, a count with
// its noun, or the names nearest to a mistyped one.
package phrase

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
)

const shown = 5

// Few joins the first items and counts the rest.
func Few(items []string) string {
	if len(items) <= shown+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(items[:shown], ", "), Thousands(len(items)-shown))
}

// Or writes "a", "a or b", or "a, b or c".
func Or[T ~string](choices []T) string { return list(choices, " or ") }

// And writes "a", "a and b", or "a, b and c".
func And(items []string) string { return list(items, " and ") }

func list[T ~string](items []T, beforeLast string) string {
	text := ""
	for i, item := range items {
		switch {
		case i == 0:
		case i == len(items)-1:
			text += beforeLast
		default:
			text += ", "
		}
		text += string(item)
	}
	return text
}

// Count writes "1 sample" or "1,200 samples".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Thousands(n) + " " + noun
}

// Thousands writes n with commas between groups of three digits.
func Thousands(n int) string { return humanize.Comma(int64(n)) }

// IsTypoOf reports whether a name misses a known one by a single slip.
func IsTypoOf(name, known string) bool { return editDistance([]rune(name), []rune(known)) == 1 }

// Nearest lists a few of the known names, those most like the wanted one.
func Nearest(wanted string, known []string) string { return Few(ByLikeness(wanted, known)) }

// ByLikeness sorts the known names, those most like the wanted one first.
func ByLikeness(wanted string, known []string) []string {
	wanted = strings.ToLower(wanted)
	remoteness := make(map[string]int, len(known))
	for _, name := range known {
		if folded := strings.ToLower(name); !strings.Contains(folded, wanted) {
			remoteness[name] = editDistance([]rune(wanted), []rune(folded))
		}
	}
	ranked := slices.Clone(known)
	slices.SortStableFunc(ranked, func(a, b string) int { return remoteness[a] - remoteness[b] })
	return ranked
}

// editDistance is Levenshtein's, computed a row at a time.
func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
