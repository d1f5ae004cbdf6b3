package table

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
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

	OutWidth, ErrWidth int // in columns; 0 stands for the DefaultWidth
}

func (p Printer) outWidth() int { return cmp.Or(p.OutWidth, DefaultWidth) }

func (p Printer) errWidth() int { return cmp.Or(p.ErrWidth, DefaultWidth) }

// hang indents the later lines of a sentence, so that the next one is seen to start.
const hang = "  "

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
		p.writeErr(Wrap(text, hang, p.errWidth()))
	}
}

// Suggest names a command to run next, unless Quiet. It can be copied, even where it takes several lines.
func (p Printer) Suggest(purpose, command string) {
	if p.Quiet {
		return
	}
	opening := fmt.Sprintf("To %s:", purpose)
	if line := Printable(opening + " " + command); widthOf(line) <= p.errWidth() {
		p.writeErr([]string{line})
		return
	}
	p.writeErr(append(Wrap(opening, hang, p.errWidth()), WrapCommand(hang+command, p.errWidth())...))
}

// Warn writes a warning.
func (p Printer) Warn(text string) { p.writeErr(Wrap("warning: "+text, hang, p.errWidth())) }

// Fail writes an error, which keeps its own line breaks.
func (p Printer) Fail(err error) {
	var lines []string
	for line := range strings.SplitSeq("error: "+err.Error(), "\n") {
		lines = append(lines, Wrap(line, marginOf(line)+hang, p.errWidth())...)
	}
	p.writeErr(lines)
}

func (p Printer) writeErr(lines []string) {
	_, _ = io.WriteString(p.Err, strings.Join(lines, "\n")+"\n") // there is nowhere to report this failure
}

func (p Printer) printForPrograms(out *bufio.Writer, d Document) error {
	var tables []Table
	for _, b := range d.blocks {
		switch {
		case b.kind == headingBlock:
			p.Inform(b.text)
		case len(b.table.visible(nameOf)) > 0:
			tables = append(tables, b.table)
		case b.kind != drawingBlock:
			for _, sentence := range b.lines {
				p.Inform(sentence)
			}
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
		for _, line := range Wrap(b.text, "", p.outWidth()) {
			if p.Colour {
				line = "\x1b[1m" + line + "\x1b[0m"
			}
			lines = append(lines, line)
		}
	}
	switch b.kind {
	case tableBlock:
		rows, err := alignedLines(b.table, p.outWidth())
		return append(lines, rows...), err
	case proseBlock:
		for _, sentence := range b.lines {
			lines = append(lines, Wrap(sentence, hang, p.outWidth())...)
		}
	case drawingBlock:
		for _, line := range b.lines {
			lines = append(lines, Printable(line))
		}
	case offerBlock:
		for _, offer := range b.offers {
			lines = slices.Concat(lines, Wrap(offer.Text, hang, p.outWidth()), WrapCommand(hang+offer.Command, p.outWidth()))
		}
	case headingBlock:
	}
	return lines, nil
}
