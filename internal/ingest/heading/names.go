package heading

import (
	"slices"
	"strings"
)

// Index finds a name among others, without regard to case. It is -1 if there is none.
func Index(names []string, name string) int {
	return slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}

// IndexSquashed is Index without regard to spaces and punctuation either.
func IndexSquashed(names []string, name string) int {
	name = Squash(name)
	return slices.IndexFunc(names, func(other string) bool { return Squash(other) == name })
}

// Has reports whether a name is among others, without regard to case.
func Has(names []string, name string) bool { return Index(names, name) >= 0 }

// HasDigit reports whether a name could be one of a numbered series.
func HasDigit(name string) bool { return strings.ContainsAny(name, "0123456789") }

// Series gives the Pattern that most names share, such as that of P1, P2 and P17, or "".
func Series(names []string) string {
	shared := map[string]int{}
	for _, name := range names {
		if !HasDigit(name) {
			continue
		}
		pattern := Pattern(name)
		shared[pattern]++
		if shared[pattern] > max(1, len(names)/2) {
			return pattern
		}
	}
	return ""
}

// AreVaried reports whether names follow many patterns, as those of genes do and those of samples seldom do.
func AreVaried(names []string) bool {
	patterns := map[string]bool{}
	for _, name := range names {
		patterns[Pattern(name)] = true
	}
	return 4*len(patterns) > 3*len(names)
}
