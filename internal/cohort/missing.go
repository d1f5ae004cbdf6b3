package cohort

import "strings"

// SpellsMissing reports whether text is one of the usual ways to write "no
// value". Words that can be a category ("none", "no", "negative") are not among
// them. The list is part of the content digest's recipe, so it must not change
// once a database has been released.
func SpellsMissing(text string) bool {
	text = strings.Trim(text, " \t")
	if last := len(text) - 1; last > 0 && (text[0] == '[' && text[last] == ']' || text[0] == '<' && text[last] == '>') {
		text = text[1:last]
	}
	switch strings.ToLower(text) {
	case "", "-", "--", "---", "–", "—", ".", "..", "?", `\n`, "'--",
		"na", "n/a", "n.a.", "n.a", "nan", "-nan", "+nan", "null", "(null)", "nd", "n.d.", "n/d",
		"missing", "unknown", "unavailable", "unspecified", "no data",
		"not applicable", "not available", "data not available", "not specified", "not known",
		"not reported", "not recorded", "not collected", "not provided", "not determined",
		"not evaluated", "not assessed", "not done", "not measured", "not_applicable", "not_available",
		"#n/a", "#n/a n/a", "#na", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!",
		"#spill!", "#calc!", "#error!", "1.#qnan", "-1.#qnan", "1.#ind", "-1.#ind",
		"#nv", "#n/b", "#n/d", "#wert!", "#zahl!", "#bezug!", "#valeur!", "#nombre!", "#¡valor!", "#¡div/0!":
		return true
	}
	return false
}
