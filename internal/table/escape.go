package table

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// commandsTerminal reports whether r can move the cursor, start an escape
// sequence or reorder the text around it.
func commandsTerminal(r rune) bool {
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\u2028' || r == '\u2029'
}

// Printable spells out whatever a terminal would obey, such as ESC as \x1b.
func Printable(text string) string { return spellOut(text, "") }

// spellOut is Printable, but leaves the characters in keep as they are.
func spellOut(text, keep string) string {
	text = strings.ToValidUTF8(text, "\uFFFD")
	if !strings.ContainsFunc(text, commandsTerminal) {
		return text
	}
	var spelt strings.Builder
	for _, r := range text {
		if commandsTerminal(r) && !strings.ContainsRune(keep, r) {
			spelt.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			spelt.WriteRune(r)
		}
	}
	return spelt.String()
}

var plainNumber = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?%?$`)

// spreadsheetText puts an apostrophe before text that a spreadsheet would run as a formula.
func spreadsheetText(text string) string {
	text = spellOut(text, "\n")
	start := strings.TrimSpace(text)
	if start != "" && strings.ContainsAny(start[:1], "=+-@") && !plainNumber.MatchString(start) {
		return "'" + text
	}
	return text
}

var markdownEscaper = strings.NewReplacer(
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`,
	"<", "&lt;", ">", "&gt;", "&", "&amp;", "://", `\://`, "www.", `www\.`,
)

// snakeCase underscores stand between letters or digits, where they cannot start emphasis.
var snakeCase = regexp.MustCompile(`([[:alnum:]])\\_([[:alnum:]])`)

func markdownText(text string) string {
	return snakeCase.ReplaceAllString(markdownEscaper.Replace(Printable(text)), "${1}_$2")
}

var blockMarker = regexp.MustCompile(`^\s*(?:[#+=-]|\d+[.)]\s)`)

// markdownParagraph also keeps text from starting a heading or a list.
func markdownParagraph(text string) string {
	return blockMarker.ReplaceAllStringFunc(markdownText(strings.TrimSpace(text)), func(marker string) string {
		at := strings.IndexAny(marker, "#+=-.)")
		return marker[:at] + `\` + marker[at:]
	})
}
