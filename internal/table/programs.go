package table

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Stream writes rows for programs as they come, so that they need not all be in memory.
type Stream struct {
	out       *bufio.Writer
	delimited *csv.Writer // nil for JSON
	names     []string    // of the header's columns
	columns   []Column    // of the rows that are being written
	sources   []int       // for each name its position in a row, or -1
	line      []byte      // the last line of JSON; nil before the first
}

// NewStream starts a table in CSV, TSV or JSON. Close ends it.
func NewStream(out io.Writer, format Format, columns []Column) (*Stream, error) {
	s, err := startStream(bufio.NewWriter(out), format, []Table{{Columns: columns}})
	if err == nil {
		s.setColumns(columns)
	}
	return s, err
}

// startStream writes one header with the columns of all the tables. JSON has none.
func startStream(out *bufio.Writer, format Format, tables []Table) (*Stream, error) {
	s := &Stream{out: out}
	if format == JSON {
		return s, nil
	}
	s.delimited = csv.NewWriter(out)
	if format == TSV {
		s.delimited.Comma = '\t'
	}
	var header []string
	for _, t := range tables {
		for _, j := range t.visible(nameOf) {
			if name := t.Columns[j].Name; !slices.Contains(s.names, name) {
				s.names, header = append(s.names, name), append(header, spreadsheetText(name))
			}
		}
	}
	if len(header) == 0 {
		return s, nil
	}
	return s, s.delimited.Write(header)
}

func (s *Stream) setColumns(columns []Column) {
	s.columns, s.sources = columns, make([]int, len(s.names))
	for k, name := range s.names {
		s.sources[k] = slices.IndexFunc(columns, func(c Column) bool { return c.Name == name })
	}
}

// Write writes one row, and does not keep it.
func (s *Stream) Write(row []Cell) error {
	if s.delimited == nil {
		return s.writeObject(row)
	}
	return s.writeRecord(row)
}

// Close ends the table and writes out what is buffered.
func (s *Stream) Close() error {
	switch {
	case s.delimited != nil:
		s.delimited.Flush()
	case s.line == nil:
		_, _ = s.out.WriteString("[]\n")
	default:
		_, _ = s.out.WriteString("\n]\n")
	}
	return s.out.Flush() // a buffer remembers its first failure
}

func writeTables(out *bufio.Writer, format Format, tables []Table) error {
	s, err := startStream(out, format, tables)
	if err != nil {
		return err
	}
	for _, t := range tables {
		s.setColumns(t.Columns)
		for _, row := range t.Rows {
			if err := s.Write(row); err != nil {
				return err
			}
		}
	}
	return s.Close()
}

func (s *Stream) writeRecord(row []Cell) error {
	record := make([]string, len(s.sources))
	for k, j := range s.sources {
		switch {
		case j < 0:
		case row[j].kind == textKind:
			record[k] = spreadsheetText(row[j].text)
		default:
			record[k] = row[j].text
		}
	}
	if len(record) == 1 && record[0] == "" { // readers would skip an empty line
		s.delimited.Flush()
		_, err := s.out.WriteString("\"\"\n")
		return err
	}
	return s.delimited.Write(record)
}

// writeObject writes a row as one line of an array of flat objects, with keys in column order.
func (s *Stream) writeObject(row []Cell) error {
	opening := ",\n  {"
	if s.line == nil {
		opening = "[\n  {"
	}
	line := s.line[:0]
	line = append(line, opening...)
	for j, column := range s.columns {
		if column.Name == "" {
			continue
		}
		if len(line) > len(opening) {
			line = append(line, ", "...)
		}
		line = append(appendJSONString(line, column.Name), ": "...)
		line = appendJSONValue(line, row[j])
	}
	line = append(line, '}')
	s.line = line
	_, err := s.out.Write(line)
	return err
}

func appendJSONValue(line []byte, cell Cell) []byte {
	switch cell.kind {
	case nullKind:
		return append(line, "null"...)
	case textKind:
		return appendJSONString(line, cell.text)
	default:
		return append(line, cell.text...)
	}
}

// appendJSONString escapes more than encoding/json, which lets C1 controls through to a terminal.
func appendJSONString(line []byte, text string) []byte {
	line = append(line, '"')
	for _, r := range strings.ToValidUTF8(text, "\uFFFD") {
		switch {
		case r == '"' || r == '\\':
			line = append(line, '\\', byte(r))
		case commandsTerminal(r):
			line = fmt.Appendf(line, `\u%04x`, r)
		default:
			line = append(line, string(r)...)
		}
	}
	return append(line, '"')
}
