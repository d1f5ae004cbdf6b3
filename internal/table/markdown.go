package table

import "strings"

func markdownBlock(b block) []string {
	var lines []string
	if b.text != "" {
		lines = append(lines, "## "+markdownText(b.text))
	}
	switch b.kind {
	case tableBlock:
		if lines != nil {
			lines = append(lines, "")
		}
		return append(lines, markdownTable(b.table)...)
	case proseBlock:
		for _, sentence := range b.lines {
			lines = append(lines, markdownParagraph(sentence))
		}
	case drawingBlock:
		for _, line := range b.lines {
			lines = append(lines, "    "+Printable(line))
		}
	case offerBlock:
		for _, offer := range b.offers {
			lines = append(lines, "", markdownParagraph(offer.Text), "", "    "+Printable(offer.Command))
		}
	case headingBlock:
	}
	return lines
}

func markdownTable(t Table) []string {
	g := gridOf(t, markdownText)
	if t.Vertical {
		g = g.vertical()
		g.headings = []string{"field", "value"}
	}
	rules := make([]string, len(g.headings))
	for j, numeric := range g.numeric {
		rules[j] = "---"
		if numeric {
			rules[j] = "---:"
		}
	}
	var lines []string
	for _, row := range append([][]string{g.headings, rules}, g.rows...) {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
	}
	return lines
}
