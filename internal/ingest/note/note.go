// Package note collects what the readers chose and noticed, in words short
// enough for a terminal.
package note

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/cohort"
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

// Many quotes the first twenty texts, for a user to choose from.
func Many(texts []string) string { return list(texts, 20, Quote) }

// Phrases lists the first eight phrases, which are already safe to print.
func Phrases(phrases []string) string {
	return list(phrases, 8, func(phrase string) string { return phrase })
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
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), len(texts)-limit)
	}
	return strings.Join(shown, ", ")
}

// Count writes a number with its noun: "1 row", "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
