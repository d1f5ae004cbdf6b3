package table

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// Format names a way to print.
type Format string

// The formats.
const (
	Aligned  Format = "table"
	CSV      Format = "csv"
	TSV      Format = "tsv"
	JSON     Format = "json"
	Markdown Format = "markdown"
)

// IsForPeople reports whether the format is for reading rather than parsing.
func (f Format) IsForPeople() bool { return f == Aligned || f == Markdown }

// Printer sends results to Out and everything else to Err.
type Printer struct {
	Out, Err io.Writer
	Format   Format
	Quiet    bool // keep Err for warnings and errors
	Colour   bool
}

// Print writes a document. In the formats for programs its words go to Err.
func (p Printer) Print(d Document) error {
	out := bufio.NewWriter(p.Out)
	write := p.printForPrograms
	if p.Format.IsForPeople() {
		write = p.printForPeople
	}
	if err := write(out, d); err != nil {
		return err
	}
	return out.Flush()
}

// Inform writes a line about the work, unless Quiet.
func (p Printer) Inform(text string) {
	if !p.Quiet {
		p.writeErr(wrapProse(text, ""))
	}
}

// Suggest names a command to run next, unless Quiet. It is never wrapped, so that it can be copied.
func (p Printer) Suggest(purpose, command string) {
	if !p.Quiet {
		p.writeErr([]string{Printable(fmt.Sprintf("To %s: %s", purpose, command))})
	}
}

// Warn writes a warning on one line.
func (p Printer) Warn(text string) { p.writeErr([]string{"warning: " + Printable(text)}) }

// Fail writes an error, which keeps its own line breaks.
func (p Printer) Fail(err error) { p.writeErr([]string{"error: " + spellOut(err.Error(), "\n")}) }

func (p Printer) writeErr(lines []string) {
	_, _ = io.WriteString(p.Err, strings.Join(lines, "\n")+"\n") // there is nowhere to report this failure
}

func (p Printer) printForPrograms(out *bufio.Writer, d Document) error {
	var tables []Table
	for _, b := range d.blocks {
		switch b.kind {
		case tableBlock:
			if len(b.table.visible(nameOf)) > 0 {
				tables = append(tables, b.table)
			}
		case headingBlock:
			p.Inform(b.text)
		case proseBlock:
			for _, sentence := range b.lines {
				p.Inform(sentence)
			}
		case drawingBlock:
		}
	}
	if len(tables) > 1 {
		for i, t := range tables {
			tables[i] = t.With(Is("section", "", Text(t.Section)))
		}
	}
	return writeTables(out, p.Format, tables)
}

func (p Printer) printForPeople(out *bufio.Writer, d Document) error {
	var paragraphs []string
	for _, b := range d.blocks {
		if b.kind == tableBlock && (len(b.table.visible(headingOf)) == 0 || b.text != "" && len(b.table.Rows) == 0) {
			continue
		}
		lines, err := p.render(b)
		if err != nil {
			return err
		}
		paragraphs = append(paragraphs, strings.Join(lines, "\n")+"\n")
	}
	_, err := out.WriteString(strings.Join(paragraphs, "\n"))
	return err
}

func (p Printer) render(b block) ([]string, error) {
	if p.Format == Markdown {
		return markdownBlock(b), nil
	}
	var lines []string
	if b.text != "" {
		for _, line := range wrapProse(b.text, "") {
			if p.Colour {
				line = "\x1b[1m" + line + "\x1b[0m"
			}
			lines = append(lines, line)
		}
	}
	switch b.kind {
	case tableBlock:
		rows, err := alignedLines(b.table)
		return append(lines, rows...), err
	case proseBlock:
		for _, sentence := range b.lines {
			lines = append(lines, wrapProse(sentence, "  ")...)
		}
	case drawingBlock:
		for _, line := range b.lines {
			lines = append(lines, Printable(line))
		}
	case headingBlock:
	}
	return lines, nil
}
