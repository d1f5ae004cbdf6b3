package table

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
)

// writeDelimited writes one header with the columns of all the tables.
func writeDelimited(out *bufio.Writer, tables []Table, separator rune) error {
	var names, header []string
	for _, t := range tables {
		for _, j := range t.visible(nameOf) {
			if name := t.Columns[j].Name; !slices.Contains(names, name) {
				names, header = append(names, name), append(header, spreadsheetText(name))
			}
		}
	}
	if len(names) == 0 {
		return nil
	}
	writer := csv.NewWriter(out)
	writer.Comma = separator
	if err := writer.Write(header); err != nil {
		return err
	}
	for _, t := range tables {
		sources := make([]int, len(names))
		for k, name := range names {
			sources[k] = slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name })
		}
		for _, row := range t.Rows {
			if err := writeRecord(out, writer, row, sources); err != nil {
				return err
			}
		}
	}
	writer.Flush()
	return writer.Error()
}

func writeRecord(out *bufio.Writer, writer *csv.Writer, row []Cell, sources []int) error {
	record := make([]string, len(sources))
	for k, j := range sources {
		switch {
		case j < 0:
		case row[j].kind == textKind:
			record[k] = spreadsheetText(row[j].text)
		default:
			record[k] = row[j].text
		}
	}
	if len(record) == 1 && record[0] == "" { // readers would skip an empty line
		writer.Flush()
		_, err := out.WriteString("\"\"\n")
		return err
	}
	return writer.Write(record)
}

// writeJSON writes one array of flat objects, one a line, with keys in column order.
func writeJSON(out *bufio.Writer, tables []Table) error {
	before := "[\n"
	var line []byte
	for _, t := range tables {
		positions := t.visible(nameOf)
		for _, row := range t.Rows {
			line = append(append(line[:0], before...), "  {"...)
			for k, j := range positions {
				if k > 0 {
					line = append(line, ", "...)
				}
				line = append(appendJSONString(line, t.Columns[j].Name), ": "...)
				line = appendJSONValue(line, row[j])
			}
			if _, err := out.Write(append(line, '}')); err != nil {
				return err
			}
			before = ",\n"
		}
	}
	closing := "\n]\n"
	if line == nil {
		closing = "[]\n"
	}
	_, err := out.WriteString(closing)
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
