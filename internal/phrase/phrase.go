// Package phrase words the lists in messages: a few examples, a count with
// its noun, or the names nearest to a mistyped one.
package phrase

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const shown = 5

// Few joins the first items and counts the rest.
func Few(items []string) string {
	if len(items) <= shown+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(items[:shown], ", "), Thousands(len(items)-shown))
}

// Count writes "1 sample" or "1,200 samples".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Thousands(n) + " " + noun
}

// Thousands writes n ≥ 0 with commas between groups of three digits.
func Thousands(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", Thousands(n/1000), n%1000)
}

// Nearest lists the known names, those most like the wanted one first.
func Nearest(wanted string, known []string) string {
	wanted = strings.ToLower(wanted)
	remoteness := make(map[string]int, len(known))
	for _, name := range known {
		if folded := strings.ToLower(name); !strings.Contains(folded, wanted) {
			remoteness[name] = editDistance([]rune(wanted), []rune(folded))
		}
	}
	ranked := slices.Clone(known)
	slices.SortStableFunc(ranked, func(a, b string) int { return remoteness[a] - remoteness[b] })
	return Few(ranked)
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
