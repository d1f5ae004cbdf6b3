// Package note collects what the readers chose and noticed, in words short
// enough for a terminal.
package note

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

// Log is the notes of one ingest, in order and without repeats.
type Log []cohort.Note

// Add records a choice.
func (l *Log) Add(topic, format string, args ...any) {
	l.put(cohort.Note{Topic: topic, Text: fmt.Sprintf(format, args...)})
}

// Warn records something that a user should check.
func (l *Log) Warn(topic, format string, args ...any) {
	l.put(cohort.Note{Topic: topic, Text: fmt.Sprintf(format, args...), Warning: true})
}

func (l *Log) put(note cohort.Note) {
	if !slices.Contains(*l, note) {
		*l = append(*l, note)
	}
}

// Quote makes a user's text safe to print, and cuts the middle out of a long one.
func Quote(text string) string {
	const keep = 36
	if runes := []rune(text); len(runes) > 2*keep {
		text = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return strconv.Quote(text)
}

// Few quotes the first five texts and counts the rest.
func Few(texts []string) string { return list(texts, 5, Quote) }

const many = 20

// Many quotes a longer list than Few, for a user to choose from.
func Many(texts []string) string { return list(texts, many, Quote) }

// Phrases lists the first eight phrases, which are already safe to print.
func Phrases(phrases []string) string {
	return list(phrases, 8, func(safe string) string { return safe })
}

func list(texts []string, limit int, show func(string) string) string {
	if len(texts) == 0 {
		return "none"
	}
	var shown []string
	for _, text := range texts[:min(limit, len(texts))] {
		shown = append(shown, show(text))
	}
	if len(texts) > limit {
		return fmt.Sprintf("%s and %s more", strings.Join(shown, ", "), phrase.Thousands(len(texts)-limit))
	}
	return strings.Join(shown, ", ")
}

// NoColumn says that a flag names none of the columns, and lists the likeliest.
func NoColumn(name, flag string, columns []string) string {
	return fmt.Sprintf("no column is called %s (%s); the columns are %s",
		Quote(name), flag, Many(nearestFirst(name, columns)))
}

// nearestFirst keeps the order of a list that Many shows whole.
func nearestFirst(name string, columns []string) []string {
	if len(columns) <= many {
		return columns
	}
	return phrase.ByLikeness(name, columns)
}
