package endpoint

import (
	"fmt"
	"slices"
	"strings"
)

// eventSpellings are the values that leave no doubt whether the event happened. The codes 1 and 2 are not
// among them, as either may be the event.
var eventSpellings = []struct {
	event, none []string
	isAnswer    bool // they answer the question in the column's name, which may ask the opposite
}{
	{[]string{"1", "true", "yes", "y"}, []string{"0", "false", "no", "n"}, true},
	{
		[]string{"dead", "deceased", "died", "death", "event", "relapse", "relapsed", "recurred", "progressed"},
		[]string{"alive", "living", "censored", "censor", "no event", "no relapse", "disease free", "disease-free"},
		false,
	},
}

// opposites are the words of a column's name under which a yes means that there was no event.
var opposites = []string{"cens", "cnsr", "censor", "censored", "censoring", "alive", "living", "survived"}

// evidentEvent returns the value of an event column that marks the event, where the user need not say.
func evidentEvent(l Levels) (positive string, warnings []string, err error) {
	positive, isAnswer := spelledEvent(l)
	reversed := isAnswer && hasWord(l.Name, opposites)
	switch {
	case positive == "", reversed && !SameLevel(positive, "1"):
		return "", nil, fmt.Errorf("say with --positive which value of %s marks the event; it holds %s", l.Name, l)
	case reversed:
		warnings = []string{fmt.Sprintf("1 in %s was taken for the event, though the name suggests the opposite; "+
			"give --positive 0 if 1 marks those who had none, or else --positive 1", l.Name)}
	}
	return positive, warnings, nil
}

// spelledEvent returns the one level that spells an event if all the others spell none, and otherwise "".
func spelledEvent(l Levels) (positive string, isAnswer bool) {
	for _, spelling := range eventSpellings {
		rest := slices.DeleteFunc(slices.Clone(l.Values), func(level string) bool { return spells(level, spelling.none) })
		if len(rest) == 1 && spells(rest[0], spelling.event) {
			return rest[0], spelling.isAnswer
		}
	}
	return "", false
}

// spells reads a level such as "1:DECEASED" by its code.
func spells(level string, words []string) bool {
	code, _, _ := strings.Cut(strings.ToLower(level), ":")
	return slices.ContainsFunc(words, func(word string) bool { return SameLevel(word, strings.TrimSpace(code)) })
}
