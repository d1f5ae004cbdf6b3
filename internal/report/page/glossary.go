package page

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"workbench/docs"
	"workbench/internal/solver/tune"
)

// chapter is the terms under one heading of the manual's glossary.
type chapter struct {
	Title string
	Terms []fact
}

// glossary reads the manual's glossary. The name of a method keeps its backquotes.
func glossary() []chapter {
	var chapters []chapter
	for line := range strings.Lines(docs.Glossary) {
		line = strings.TrimSpace(line)
		if title, isHeading := strings.CutPrefix(line, "## "); isHeading {
			chapters = append(chapters, chapter{Title: title})
		} else if name, meaning, isRow := strings.Cut(strings.Trim(line, "| "), " | "); isRow && name != "Term" {
			last := &chapters[len(chapters)-1]
			last.Terms = append(last.Terms, fact{Name: name, Text: meaning})
		}
	}
	return chapters
}

// termsUsed keeps the terms that stand in the text of some HTML. Methods go by the list
// instead, since several have names, such as mean, that are everyday words too.
func termsUsed(markup string, methods []string) []chapter {
	text := wordsOf(html.UnescapeString(tag.ReplaceAllString(markup, " ")))
	var used []chapter
	for _, c := range glossary() {
		var terms []fact
		for _, term := range c.Terms {
			name := strings.TrimSuffix(wordsOf(term.Name), " ")
			if isMethod := strings.HasPrefix(term.Name, "`"); isMethod {
				terms = append(terms, explainMethods(term, methods)...)
			} else if strings.Contains(text, name+" ") || strings.Contains(text, name+"s ") {
				terms = append(terms, term)
			}
		}
		if terms != nil {
			used = append(used, chapter{c.Title, terms})
		}
	}
	return used
}

var tag = regexp.MustCompile(`<[^>]*>`)

// wordsOf writes a text's words in lower case, with a space on both sides of each.
func wordsOf(text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r)
	})
	return " " + strings.Join(words, " ") + " "
}

// explainMethods names a term after the methods that it explains, as cvK does cv5 and cv10. It is nil if there are none.
func explainMethods(term fact, methods []string) []fact {
	var names []string
	for _, method := range methods {
		entry := method
		if _, hasFolds := tune.FoldCount(method); hasFolds {
			entry = "cvK"
		}
		if term.Name == "`"+entry+"`" && !slices.Contains(names, method) {
			names = append(names, method)
		}
	}
	if names == nil {
		return nil
	}
	return []fact{{Name: strings.Join(names, ", "), Text: term.Text}}
}

// keyTo explains the terms in a text, and some methods, in the order of the glossary.
func keyTo(text string, methods ...string) []fact {
	var terms []fact
	for _, c := range termsUsed(text, methods) {
		terms = append(terms, c.Terms...)
	}
	return terms
}
