package table

import (
	"regexp"
	"strings"

	"github.com/mattn/go-runewidth"
)

// DefaultWidth is the width of output for people where no terminal gives one.
const DefaultWidth = 80

var (
	word = regexp.MustCompile(`[^ ]+ *`)
	// A phrase reads best on one line: a word, a command in backquotes, a short aside such as (0.4, 0.7),
	// or a number with the word that follows it.
	phrase = regexp.MustCompile("(?:`[^`]*`" + `|\([^()]{1,22}\)|\b\d+ [a-z]|[^ ])+ *`)
	// An argument is a word of a shell, with its quotes. A flag takes along a value that follows it.
	argument = regexp.MustCompile(`(?:--[a-z-]+ +)?(?:'[^']*'|"[^"]*"|\\.|[^ ])+ *`)
)

func widthOf(text string) int { return runewidth.StringWidth(strings.TrimRight(text, " ")) }

// Wrap escapes a text and breaks it into lines at spaces. All lines but the first gain the indent.
// A word that is wider than a line stays whole, so that a path or a digest can still be copied.
func Wrap(text, indent string, width int) []string { return wrap(Printable(text), indent, width) }

func wrap(text, indent string, width int) []string {
	if runewidth.StringWidth(text) <= width {
		return []string{text}
	}
	var pieces []string
	for _, piece := range phrase.FindAllString(text, -1) {
		if widthOf(indent+piece) <= width {
			pieces = append(pieces, piece)
		} else {
			pieces = append(pieces, word.FindAllString(piece, -1)...)
		}
	}
	return fill(marginOf(text), pieces, indent, width)
}

// WrapCommand escapes a command line and breaks it between arguments, with the backslash by which a shell joins lines.
func WrapCommand(command string, width int) []string {
	const continued = ` \`
	if command = Printable(command); widthOf(command) <= width {
		return []string{command}
	}
	margin := marginOf(command)
	lines := fill(margin, argument.FindAllString(command, -1), margin+"  ", width-len(continued))
	for i := range len(lines) - 1 {
		lines[i] += continued
	}
	return lines
}

func marginOf(text string) string { return text[:len(text)-len(strings.TrimLeft(text, " "))] }

// fill puts on each line as many pieces as fit, and at least one. A piece ends with the spaces that follow it.
func fill(margin string, pieces []string, indent string, width int) []string {
	var lines []string
	line := margin
	for i, piece := range pieces {
		if i > 0 && widthOf(line+piece) > width {
			lines, line = append(lines, strings.TrimRight(line, " ")), indent
		}
		line += piece
	}
	return append(lines, strings.TrimRight(line, " "))
}
