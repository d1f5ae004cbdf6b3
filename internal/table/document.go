package table

import "fmt"

// Document is the output of one command: tables, and the words around them.
type Document struct{ blocks []block }

type blockKind uint8

const (
	tableBlock blockKind = iota
	headingBlock
	proseBlock
	drawingBlock
	offerBlock
)

type block struct {
	kind   blockKind
	table  Table
	text   string
	lines  []string
	offers []Offer
}

// Add appends a table.
func (d *Document) Add(t Table) { d.blocks = append(d.blocks, block{kind: tableBlock, table: t}) }

// Heading appends a heading.
func (d *Document) Heading(format string, args ...any) {
	d.blocks = append(d.blocks, block{kind: headingBlock, text: fmt.Sprintf(format, args...)})
}

// AddTitled appends a table under a heading that only people see, and only if it has rows.
func (d *Document) AddTitled(title string, t Table) {
	d.blocks = append(d.blocks, block{kind: tableBlock, table: t, text: title})
}

// Say appends sentences, each of which starts a line.
func (d *Document) Say(sentences ...string) {
	if len(sentences) > 0 {
		d.blocks = append(d.blocks, block{kind: proseBlock, lines: sentences})
	}
}

// List appends remarks that each have a heading, if there are any. They line up for people, and are sentences otherwise.
func (d *Document) List(title string, entries ...Entry) {
	if len(entries) == 0 {
		return
	}
	list := block{kind: tableBlock, table: Record("", entries...).ForPeople(), text: title}
	for _, entry := range entries {
		list.lines = append(list.lines, entry.Heading+": "+entry.Cell.String())
	}
	d.blocks = append(d.blocks, list)
}

// Sayf appends one formatted sentence.
func (d *Document) Sayf(format string, args ...any) { d.Say(fmt.Sprintf(format, args...)) }

// Draw appends lines that keep their layout. Only people see them.
func (d *Document) Draw(lines []string) {
	d.blocks = append(d.blocks, block{kind: drawingBlock, lines: lines})
}

// Offer is a command that the reader may copy, under a text that says what it is for.
type Offer struct{ Text, Command string }

// AddOffers appends commands under a heading, if there are any. Only people see them.
func (d *Document) AddOffers(title string, offers []Offer) {
	if len(offers) > 0 {
		d.blocks = append(d.blocks, block{kind: offerBlock, text: title, offers: offers})
	}
}

// Append adds the whole of another document.
func (d *Document) Append(other Document) { d.blocks = append(d.blocks, other.blocks...) }

// Only returns a document of one table.
func Only(t Table) Document { return Document{[]block{{kind: tableBlock, table: t}}} }
