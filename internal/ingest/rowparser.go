package ingest

import (
	"math"
	"strings"

	"workbench/internal/ingest/missing"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

// rowParser turns records into numbers. It is safe for concurrent use.
type rowParser struct {
	plan
	doc      *document
	reader   *text.Reader
	mark     number.Mark
	fastMark byte
	slots    []int32 // by column: its place among the values, or -1
	isText   []bool
}

func newRowParser(doc *document, reader *text.Reader, p plan, mark number.Mark) *rowParser {
	parser := &rowParser{plan: p, doc: doc, reader: reader, mark: mark, fastMark: '.'}
	if mark == number.Comma {
		parser.fastMark = ','
	}
	parser.slots, parser.isText = make([]int32, len(p.Header)), make([]bool, len(p.Header))
	for column := range parser.slots {
		parser.slots[column] = -1
	}
	for slot, column := range p.values {
		parser.slots[column] = int32(slot)
	}
	for _, column := range p.texts {
		parser.isText[column] = true
	}
	return parser
}

func (p *rowParser) parse(b *batch) error {
	width := len(p.values)
	values := b.values
	b.part.rows = make([]gridRow, len(b.ends))
	start := 0
	for i, end := range b.ends {
		row := &b.part.rows[i]
		row.line, row.values = b.lines[i], values[i*width:(i+1)*width:(i+1)*width]
		if b.first+i < len(p.expected) {
			row.id = p.expected[b.first+i]
		}
		if err := p.parseRow(b.part, row, b.data[start:end]); err != nil {
			return p.doc.errorf(row.line, "%v", err)
		}
		start = end
	}
	return nil
}

func (p *rowParser) parseRow(out *part, row *gridRow, record []byte) error {
	separator, mark, slots := p.reader.Separator, p.fastMark, p.slots
	var texts []string
	column, filled := 0, 0
	for at := 0; at <= len(record) || column < p.reader.PadTo; column++ {
		slot := int32(-1)
		if column < len(slots) {
			slot = slots[column]
		}
		var content []byte
		if at <= len(record) {
			if slot >= 0 && mark != separator { // the usual cell: a number, then a separator
				value, length := number.Scan(record[at:], mark)
				end := at + length
				if length > 0 && (end == len(record) || record[end] == separator) && !math.IsInf(value, 0) {
					row.values[slot], at, filled = value, end+1, column+1
					continue
				}
			}
			content, at = p.reader.Cut(record, at)
			if len(content) > 0 {
				filled = column + 1
			}
		}
		switch {
		case slot >= 0:
			row.values[slot] = p.parseCell(out, content, int(slot), row.line)
		case column == p.id && string(content) != row.id:
			row.id = p.reader.Decode(content)
		case column < len(slots) && p.isText[column]:
			texts = append(texts, p.reader.Decode(content))
		}
	}
	if len(p.texts) > 0 {
		out.texts = append(out.texts, text.Row{Cells: texts, Line: row.line})
	}
	return p.CheckWidth(column, filled, p.reader.Dialect)
}

// parseCell reads any cell but the usual one, and records what is wrong with it.
func (p *rowParser) parseCell(out *part, content []byte, slot, line int) float64 {
	switch string(content) {
	case "", "NA", "NaN", "nan", "null", "na":
		return math.NaN()
	}
	if value, length := number.Scan(content, p.fastMark); length == len(content) && !math.IsInf(value, 0) {
		return value
	}
	written := p.reader.Decode(content)
	if missing.Is(written) || written == "None" { // Python's missing value
		return math.NaN()
	}
	// A matrix has no units, so a workbook's percentage is the fraction that the cell stores.
	if digits, isPercent := strings.CutSuffix(written, "%"); isPercent && p.doc.Sheet != nil {
		if value, ok := number.Parse(digits+"e-2", number.Plain); ok && !math.IsInf(value, 0) {
			return value
		}
	}
	out.otherMark = out.otherMark || (strings.ContainsAny(written, ".,") && number.Is(written))
	if value, ok := number.Parse(written, p.mark); ok && !math.IsInf(value, 0) {
		return value
	}
	if out.faults == nil {
		out.faults = make([]fault, len(p.values))
	}
	if out.faults[slot].line == 0 {
		out.faults[slot] = fault{line, written}
	}
	return math.NaN()
}
