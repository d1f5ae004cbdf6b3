package endpoint

import (
	"slices"
	"strings"
	"unicode"

	"workbench/internal/cohort"
)

// Suggestion is a yes/no column, or a time with its likely event column.
type Suggestion struct {
	Outcome string
	Event   string // empty for a yes/no column
	Classes Levels // of the yes/no column, or of the event
	// Positive is the value that evidently counts as 1. For a yes/no column with none, it is the rarer
	// value. For an event it is then empty, as a wrong guess would turn the survivors into the dead.
	Positive string
}

// Flags returns the flags of `run` that analyse the suggestion. VALUE stands for what only the user knows.
func (s Suggestion) Flags() []string {
	flags := []string{"--outcome", s.Outcome}
	switch {
	case s.Event == "":
		return append(flags, "--positive", s.Positive)
	case s.Positive == "":
		return append(flags, "--event", s.Event, "--positive", "VALUE")
	}
	return append(flags, "--event", s.Event)
}

// YesNoColumns lists the columns that have exactly two values.
func YesNoColumns(c *cohort.Cohort) []Suggestion {
	const glance = 8
	var all []Suggestion
	for _, column := range c.Annotations {
		// Most columns show a third value at once, which spares sorting all of theirs.
		if len(LevelsOf(column, c.Samples[:min(len(c.Samples), glance)]).Values) > 2 {
			continue
		}
		classes := LevelsOf(column, c.Samples)
		if len(classes.Values) != 2 {
			continue
		}
		positive, _ := spelledEvent(classes)
		if positive == "" {
			positive = classes.Values[1]
		}
		all = append(all, Suggestion{Outcome: column.Name, Classes: classes, Positive: positive})
	}
	return all
}

// SurvivalPairs lists each column that looks like a time beside the column that best fits as its event.
func SurvivalPairs(c *cohort.Cohort) []Suggestion {
	var events []Levels
	for _, column := range YesNoColumns(c) {
		if looksLikeEvent(column.Classes) {
			events = append(events, column.Classes)
		}
	}
	var all []Suggestion
	for _, column := range c.Annotations {
		if len(events) == 0 || !looksLikeTime(column, c.Samples) {
			continue
		}
		best := slices.MaxFunc(events, func(a, b Levels) int { return fit(column.Name, a) - fit(column.Name, b) })
		if fit(column.Name, best) == 0 {
			continue
		}
		pair := Suggestion{Outcome: column.Name, Event: best.Name, Classes: best}
		if positive, doubts, err := evidentEvent(best); err == nil && doubts == nil {
			pair.Positive = positive
		}
		all = append(all, pair)
	}
	return all
}

// The words that column names are made of.
var (
	durations  = []string{"time", "t", "day", "days", "week", "weeks", "month", "months", "year", "years", "yrs"}
	followUp   = []string{"futime", "fu", "followup", "follow", "last", "contact", "to", "up", "of", "in", "free"}
	eventWords = []string{"event", "e", "status", "stat", "fustat", "ind", "indicator", "occurred", "flag"}

	// endings are the things that a time may run to, each by its several names.
	endings = [][]string{
		{"os", "overall", "survival", "surv", "survtime", "death", "dead", "died", "deceased", "vital"},
		{"dss"},
		{"rfs", "dfs", "dfi", "relapse", "recurrence", "recur"},
		{"pfs", "pfi", "ttp", "progression"},
		{"dmfs", "mfs", "tdm", "metastasis"},
		{"efs"},
	}
)

// endingOf returns the position in endings of what a name speaks of, or -1. The later entries are the more
// specific, so that "relapse-free survival" is about relapse.
func endingOf(name string) int {
	for i, words := range slices.Backward(endings) {
		if hasWord(name, words) {
			return i
		}
	}
	return -1
}

// looksLikeTime wants a column of durations whose name says nothing else, which rules out "age (years)".
func looksLikeTime(column cohort.Annotation, samples []string) bool {
	namesEnding := endingOf(column.Name) >= 0
	switch {
	case hasWord(column.Name, []string{"age"}):
		return false
	case namesEnding && hasWord(column.Name, durations):
	case !onlyWords(column.Name, slices.Concat(durations, followUp, slices.Concat(endings...), []string{"event"})):
		return false
	}
	distinct := map[float64]bool{}
	for _, sample := range samples {
		if cell := column.Cell(sample); cell.IsNumber() {
			distinct[cell.Value] = true
		}
	}
	// A time course has a few fixed times, where follow-up ends at all sorts.
	return len(distinct) > 2 && (namesEnding || 5*len(distinct) > len(samples))
}

func looksLikeEvent(l Levels) bool {
	positive, isAnswer := spelledEvent(l)
	if positive != "" && !isAnswer {
		return true
	}
	isCoded := positive != "" || l.Spelling("1") != "" && l.Spelling("2") != ""
	return isCoded && (endingOf(l.Name) >= 0 || onlyWords(l.Name, slices.Concat(eventWords, opposites)))
}

// fit scores an event column as the partner of a time. It is 0 if they speak of different endings.
func fit(time string, event Levels) int {
	ofTime, ofEvent := endingOf(time), endingOf(event.Name)
	switch {
	case ofTime >= 0 && ofTime == ofEvent:
		shared := slices.DeleteFunc(wordsOf(time), func(word string) bool { return !hasWord(event.Name, []string{word}) })
		return 3 + len(shared)
	case ofEvent < 0:
		return 2
	case ofTime < 0:
		return 1
	}
	return 0
}

// wordsOf splits a name at anything but a letter, and where a capital follows a small letter.
func wordsOf(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, letter := range name {
		if unicode.IsUpper(letter) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(letter))
		previous = letter
	}
	return strings.FieldsFunc(spaced.String(), func(letter rune) bool { return !unicode.IsLetter(letter) })
}

func hasWord(name string, words []string) bool {
	return slices.ContainsFunc(wordsOf(name), func(word string) bool { return slices.Contains(words, word) })
}

func onlyWords(name string, words []string) bool {
	own := wordsOf(name)
	return len(own) > 0 && !slices.ContainsFunc(own, func(word string) bool { return !slices.Contains(words, word) })
}
