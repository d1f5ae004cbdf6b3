package cohort

import "strings"

// frozenSpellings are the ways in which a stored cell says "no value". Words that can be a category
// ("none", "no", "negative") are not among them.
//
// Never change the list. It is part of the content digest's recipe, and it decides which samples a stored
// run was trained on. Package ingest/missing has the list that may grow.
var frozenSpellings = setOf(
	"", "-", "--", "---", "–", "—", ".", "..", "?", `\n`, "'--",
	"na", "n/a", "n.a.", "n.a", "nan", "-nan", "+nan", "null", "(null)", "nd", "n.d.", "n/d",
	"missing", "unknown", "unavailable", "unspecified", "no data",
	"not applicable", "not available", "data not available", "not specified", "not known",
	"not reported", "not recorded", "not collected", "not provided", "not determined",
	"not evaluated", "not assessed", "not done", "not measured", "not_applicable", "not_available",
	"#n/a", "#n/a n/a", "#na", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!",
	"#spill!", "#calc!", "#error!", "1.#qnan", "-1.#qnan", "1.#ind", "-1.#ind",
	"#nv", "#n/b", "#n/d", "#wert!", "#zahl!", "#bezug!", "#valeur!", "#nombre!", "#¡valor!", "#¡div/0!",
)

func setOf(words ...string) map[string]bool {
	set := make(map[string]bool, len(words))
	for _, word := range words {
		set[word] = true
	}
	return set
}

// SpellsMissing reports whether stored text means "no value", whatever its case and its brackets.
func SpellsMissing(text string) bool {
	text = strings.Trim(text, " \t")
	last := len(text) - 1
	if last > 0 && (text[0] == '[' && text[last] == ']' || text[0] == '<' && text[last] == '>') {
		text = text[1:last]
	}
	return frozenSpellings[strings.ToLower(text)]
}
