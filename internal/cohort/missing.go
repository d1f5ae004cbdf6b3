package cohort

import "strings"

// SpellsMissing reports whether text is one of the usual ways to write "no
// value". The list is part of the content digest's recipe, so it must not
// change once a database has been released.
func SpellsMissing(text string) bool {
	switch strings.ToLower(strings.Trim(text, " \t[]<>")) {
	case "", "-", "--", "---", "–", "—", ".", "?",
		"na", "n/a", "n.a.", "n.a", "nan", "-nan", "null", "nd", "n.d.", "missing", "unknown",
		"not applicable", "not available", "data not available", "not specified",
		"not reported", "not recorded", "not collected", "not provided", "not determined",
		"not evaluated", "not done", "not measured",
		"#n/a", "#na", "#nv", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!":
		return true
	}
	return false
}
