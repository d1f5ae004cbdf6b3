package text

import "bytes"

// MaxColumns limits the cells of one row.
const MaxColumns = 2_000_000

// Dialect says how a line divides into cells.
type Dialect struct {
	Separator byte
	Aligned   bool // any run of spaces and tabs is one separator
	PadTo     int  // rows are this wide even when they leave out their last, empty cells
}

var separatorNames = map[byte]string{'\t': "tab", ',': "comma", ';': "semicolon", ' ': "space", '|': "pipe"}

// NamedDialect returns the dialect of a separator's name, or the zero value.
func NamedDialect(name string) Dialect {
	for separator, known := range separatorNames {
		if known == name {
			return Dialect{Separator: separator, Aligned: separator == ' '}
		}
	}
	return Dialect{}
}

// SeparatorName names the separator in a word.
func (d Dialect) SeparatorName() string { return separatorNames[d.Separator] }

// Cut returns the cell that starts at record[at], unquoted, and the start of the
// next one, which is beyond len(record) after the last cell.
func (d Dialect) Cut(record []byte, at int) (cell []byte, next int) {
	at = d.skipSpaces(record, at)
	if at < len(record) && record[at] == '"' {
		if cell, next, state := d.cutQuoted(record, at); state == closed {
			return bytes.TrimSpace(cell), next
		}
	}
	cell = record[at:]
	var length int
	if d.Aligned {
		length = bytes.IndexAny(cell, " \t")
	} else {
		length = bytes.IndexByte(cell, d.Separator)
	}
	if length >= 0 {
		cell = cell[:length]
	}
	next = at + len(cell) + 1
	for len(cell) > 0 && cell[len(cell)-1] <= ' ' {
		cell = cell[:len(cell)-1]
	}
	return cell, next
}

func (d Dialect) skipSpaces(record []byte, at int) int {
	for at < len(record) && (record[at] == ' ' || record[at] == '\t') && (d.Aligned || record[at] != d.Separator) {
		at++
	}
	return at
}

type quoteState int

const (
	closed   quoteState = iota
	unclosed            // the text ended first
	literal             // text follows the closing quote, so the quotes are part of the cell
)

func (d Dialect) opensQuote(record []byte, at int) bool {
	at = d.skipSpaces(record, at)
	if at == len(record) || record[at] != '"' {
		return false
	}
	_, state := d.closingQuote(record, at+1)
	return state == unclosed
}

func (d Dialect) cutQuoted(record []byte, at int) (cell []byte, next int, state quoteState) {
	end, state := d.closingQuote(record, at+1)
	if state != closed {
		return nil, 0, state
	}
	cell = record[at+1 : end]
	if bytes.IndexByte(cell, '"') >= 0 {
		cell = bytes.ReplaceAll(bytes.ReplaceAll(cell, []byte(`\"`), []byte(`""`)), []byte(`""`), []byte(`"`))
	}
	if d.Aligned {
		return cell, end + 2, closed
	}
	return cell, d.skipSpaces(record, end+1) + 1, closed
}

// closingQuote finds the quote that ends a cell. Inside it, a quote is doubled
// or, as R writes it, follows a backslash.
func (d Dialect) closingQuote(record []byte, at int) (int, quoteState) {
	for {
		i := bytes.IndexByte(record[at:], '"')
		if i < 0 {
			return 0, unclosed
		}
		i += at
		switch {
		case d.endsCell(record, i+1) && (record[i-1] != '\\' || d.Separator != ' ' || i+1 == len(record)):
			return i, closed
		case record[i-1] == '\\':
			at = i + 1
		case record[i+1] == '"':
			at = i + 2
		default:
			return 0, literal
		}
	}
}

func (d Dialect) endsCell(record []byte, at int) bool {
	next := d.skipSpaces(record, at)
	return next == len(record) || record[next] == d.Separator || (d.Aligned && next > at)
}

// isBlank reports whether a record has no content: only separators, spaces and
// empty quotes, the end-of-file mark of DOS, or the code fence of a pasted table.
func (d Dialect) isBlank(record []byte) bool {
	for i, b := range record {
		if b > ' ' && b != d.Separator && b != '"' {
			return i == 0 && b == '`' && bytes.HasPrefix(record, []byte("```")) &&
				bytes.IndexByte(record, d.Separator) < 0
		}
		if b == 0 && len(record) > 512 {
			return false // the zeros that an interrupted copy leaves
		}
	}
	return true
}
