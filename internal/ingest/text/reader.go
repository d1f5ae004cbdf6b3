// Package text turns any delimited text into rows, whatever its encoding, line
// ends, separator and quoting.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"golang.org/x/text/encoding"
)

// MaxLineBytes limits a row's length; a million values take about 20 MB.
const MaxLineBytes = 64 << 20

const initialBuffer = 16 << 10

// Config is what is known of a file beforehand.
type Config struct {
	Dialect Dialect           // worked out from the content if it has no separator
	Legacy  encoding.Encoding // for bytes that are not UTF-8; nil means Windows-1252
}

// Reader yields the rows of a file, leaving out the empty ones.
type Reader struct {
	Dialect
	Encoding string // the Unicode form, if it is not UTF-8

	name    string
	source  io.Reader
	err     error  // what source returned last
	buffer  []byte // buffer[start:] is unread; every line end in it is \n
	start   int
	afterCR bool
	line    int // lines consumed

	legacy        encoding.Encoding
	legacyExample atomic.Pointer[string]
}

// NewReader starts to read source. The name is for messages.
func NewReader(name string, source io.Reader, config Config) *Reader {
	r := &Reader{name: name, Dialect: config.Dialect, legacy: config.Legacy}
	r.source, r.Encoding = asUTF8(source)
	if r.Separator == 0 {
		r.sniff()
	}
	return r
}

// Next returns the next row, or io.EOF.
func (r *Reader) Next() (Row, error) {
	record, line, err := r.NextRecord()
	if err != nil {
		return Row{}, err
	}
	row := Row{Line: line}
	for at := 0; at <= len(record); {
		if len(row.Cells) == MaxColumns {
			return Row{}, fmt.Errorf("%s:%d: the row has more than %d cells, which is the limit",
				r.name, line, MaxColumns)
		}
		var cell []byte
		cell, at = r.Cut(record, at)
		row.Cells = append(row.Cells, r.Decode(cell))
	}
	for len(row.Cells) < r.PadTo {
		row.Cells = append(row.Cells, "")
	}
	return row, nil
}

// NextRecord returns the next row undivided, for Cut. The bytes are valid until the next call.
func (r *Reader) NextRecord() (record []byte, line int, err error) {
	for {
		line = r.line + 1
		end, err := r.lineEnd(0)
		if err != nil {
			return nil, line, err
		}
		if bytes.IndexByte(r.buffer[r.start:r.start+end], '"') >= 0 {
			if end, err = r.extendOverQuotes(end); err != nil {
				return nil, line, err
			}
		}
		record = r.buffer[r.start : r.start+end]
		r.start = min(r.start+end+1, len(r.buffer))
		r.line++
		if r.Aligned {
			record = bytes.TrimRight(record, " \t")
		}
		if !r.isBlank(record) {
			return record, line, nil
		}
	}
}

// OpenEnd returns what follows the last separator, once the last line has been read, if that has no line end.
func (r *Reader) OpenEnd() string {
	if r.start < len(r.buffer) || !errors.Is(r.err, io.EOF) {
		return ""
	}
	start := max(bytes.LastIndexByte(r.buffer, '\n'), bytes.LastIndexByte(r.buffer, r.Separator)) + 1
	return string(bytes.TrimSpace(r.buffer[start:]))
}

// lineEnd finds the first line end at or after an offset into the unread bytes.
func (r *Reader) lineEnd(from int) (int, error) {
	for searched := from; ; {
		unread := r.buffer[r.start:]
		if searched < len(unread) {
			if i := bytes.IndexByte(unread[searched:], '\n'); i >= 0 {
				return searched + i, nil
			}
			searched = len(unread)
		}
		switch {
		case len(unread) > MaxLineBytes:
			return 0, fmt.Errorf("%s:%d: the row is longer than %d MiB, which is the limit; "+
				"check that this is a table, and that its quotes are closed",
				r.name, r.line+1, MaxLineBytes>>20)
		case r.err == nil:
			r.fill()
		case !errors.Is(r.err, io.EOF):
			return 0, fmt.Errorf("%s:%d: %w", r.name, r.line+1, r.err)
		case from < len(unread):
			return len(unread), nil
		default:
			return 0, io.EOF
		}
	}
}

// fill reads more of the source. The buffer grows with use, so a glance at a file is cheap.
func (r *Reader) fill() {
	const usualBuffer = 256 << 10
	unread := r.buffer[r.start:]
	switch size := cap(r.buffer); {
	case size-len(r.buffer) > size/4:
	case size < usualBuffer || len(unread) > size/2:
		size = min(max(2*size, initialBuffer), MaxLineBytes+usualBuffer)
		if size > cap(r.buffer) {
			r.buffer = make([]byte, 0, size)
		}
		fallthrough
	default:
		r.buffer, r.start = append(r.buffer[:0], unread...), 0
	}
	free := r.buffer[len(r.buffer):cap(r.buffer)]
	var n int
	n, r.err = r.source.Read(free)
	r.buffer = r.buffer[:len(r.buffer)+r.unifyLineEnds(free[:n])]
}

// unifyLineEnds rewrites CRLF and CR as LF in place, and returns the new length.
func (r *Reader) unifyLineEnds(data []byte) int {
	if !r.afterCR && bytes.IndexByte(data, '\r') < 0 {
		return len(data)
	}
	length := 0
	for rest := data; len(rest) > 0; {
		if r.afterCR && rest[0] == '\n' {
			rest = rest[1:]
		}
		var line []byte
		line, rest, r.afterCR = bytes.Cut(rest, []byte{'\r'})
		length += copy(data[length:], line)
		if r.afterCR {
			data[length] = '\n'
			length++
		}
	}
	return length
}

// extendOverQuotes moves a record's end past the line breaks inside quoted cells.
func (r *Reader) extendOverQuotes(end int) (int, error) {
	if r.buffer[r.start] == '#' {
		return end, nil // a comment's quotes need not pair up
	}
	firstEnd := end
	for at := 0; at <= end; {
		record := r.buffer[r.start : r.start+end]
		if !r.opensQuote(record, at) {
			_, at = r.Cut(record, at)
			continue
		}
		next, err := r.endOfQuoteLine(end)
		if err != nil {
			return 0, err
		}
		end = next
		record = r.buffer[r.start : r.start+end]
		if _, _, state := r.cutQuoted(record, r.skipSpaces(record, at)); state != closed {
			return 0, r.strayQuote()
		}
	}
	if end > firstEnd {
		record := r.buffer[r.start : r.start+end]
		if r.swallowsRows(record) {
			return 0, r.strayQuote()
		}
		r.line += bytes.Count(record, []byte{'\n'})
	}
	return end, nil
}

// endOfQuoteLine finds the end of the next line that can close a quoted cell.
func (r *Reader) endOfQuoteLine(end int) (int, error) {
	for {
		next, err := r.lineEnd(end + 1)
		if errors.Is(err, io.EOF) {
			return 0, r.strayQuote()
		} else if err != nil {
			return 0, err
		}
		if _, state := r.closingQuote(r.buffer[r.start:r.start+next], end+1); state != unclosed {
			return next, nil
		}
		end = next
	}
}

// swallowsRows reports whether every line of a multi-line record is as wide as
// the first: two stray quotes have then joined rows that were whole.
func (r *Reader) swallowsRows(record []byte) bool {
	width := -1
	for line := range bytes.Lines(record) {
		count := bytes.Count(line, []byte{r.Separator})
		if count == 0 || (width >= 0 && count != width) {
			return false
		}
		width = count
	}
	cells := 0
	for at := 0; at <= len(record); cells++ {
		_, at = r.Cut(record, at)
	}
	return cells == width+1
}

// ErrStrayQuote is the cause when a quoted cell has no proper end.
var ErrStrayQuote = errors.New(`a cell opens a quote (") that it does not close; ` +
	`remove the stray quote, or get the file again if it was cut short`)

func (r *Reader) strayQuote() error { return fmt.Errorf("%s:%d: %w", r.name, r.line+1, ErrStrayQuote) }
