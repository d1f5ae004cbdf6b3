package workbook

import (
	"bufio"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"workbench/internal/ingest/lazy"
)

const (
	maxRows      = 1 << 20 // the format's own limits
	maxColumns   = 1 << 14
	maxTextBytes = 2 << 30 // shared strings can multiply without bound

	// Uncalculated stands for a formula that was saved without its result.
	Uncalculated = "#FORMULA WITHOUT A SAVED RESULT"
)

// Shape is what writing a sheet found out about it.
type Shape struct {
	Width  int     // up to the last column that holds anything
	Merges []Merge // those that span several rows

	HiddenRows, HiddenColumns int
	Uncalculated              int  // formulas that were saved without a result
	StaleZeros                int  // formulas whose result is 0, in a workbook that asks to be calculated
	hasResults                bool // some formula has another result
}

// ZerosArePlaceholders is true of a sheet that a program such as XlsxWriter wrote, which calculates nothing:
// it gives every formula the result 0, and asks for the workbook to be calculated when it is opened.
func (s Shape) ZerosArePlaceholders() bool { return s.StaleZeros > 0 && !s.hasResults }

// WriteText writes a sheet with row n on line n. Rows leave out their last, empty cells.
// Merges, whose value is repeated down their rows, and placeholder zeros show only at the end of a sheet.
// They are taken from the Shape of an earlier call.
func (b *Book) WriteText(ctx context.Context, w io.Writer, sheet Sheet, earlier Shape) (Shape, error) {
	writer := &sheetWriter{book: b, out: bufio.NewWriter(w), merged: newMergedCells(earlier.Merges)}
	writer.placeholders = earlier.ZerosArePlaceholders()
	if err := b.walk(ctx, sheet.part, writer.open, writer.closed); err != nil {
		return Shape{}, err
	}
	writer.write("\n")
	return writer.shape, writer.out.Flush()
}

type sheetWriter struct {
	book    *Book
	out     *bufio.Writer
	written int64
	shape   Shape
	merged  mergedCells

	placeholders bool // a formula's 0 is no result

	row, column int // of the current cell, from 1
	tabs        int // written on this line
	cell        struct {
		kind, value       string
		style             int
		formula, hasValue bool
	}
	inline richText
}

func attribute(tag xml.StartElement, name string) string {
	for _, attr := range tag.Attr {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}

// position reads a reference such as "AB12"; a part that is absent is 0.
func position(reference string) (column, row int) {
	i := 0
	for ; i < len(reference) && i < 4 && 'A' <= reference[i] && reference[i] <= 'Z'; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	row, _ = strconv.Atoi(reference[i:])
	return column, row
}

// advance moves to a stated position, or to the next one if none is stated.
func advance(current, stated, limit int) (int, error) {
	if stated == 0 {
		stated = current + 1
	}
	if stated <= current || stated > limit {
		return 0, errors.New("its rows or cells are out of order")
	}
	return stated, nil
}

func (s *sheetWriter) open(tag xml.StartElement) (err error) {
	switch tag.Name.Local {
	case "row":
		_, row := position(attribute(tag, "r"))
		if row, err = advance(s.row, row, maxRows); err == nil {
			s.write(strings.Repeat("\n", row-max(s.row, 1)))
			s.row, s.column, s.tabs = row, 0, 0
			s.merged.startRow(row)
		}
		if isTrue(attribute(tag, "hidden")) {
			s.shape.HiddenRows++
		}
	case "col":
		_, first := position(attribute(tag, "min"))
		_, last := position(attribute(tag, "max"))
		// Some sheets hide everything to the right of their table.
		if isTrue(attribute(tag, "hidden")) && last < maxColumns {
			s.shape.HiddenColumns += max(0, last-first+1)
		}
	case "c":
		column, _ := position(attribute(tag, "r"))
		s.column, err = advance(s.column, column, maxColumns)
		s.cell.kind, s.cell.value, s.cell.formula, s.cell.hasValue = attribute(tag, "t"), "", false, false
		s.cell.style = 0
		if attribute(tag, "s") != "" {
			s.cell.style, _ = strconv.Atoi(attribute(tag, "s")) // an unreadable style is the plain one
		}
	case "f":
		s.cell.formula = true
	case "mergeCell":
		first, last, _ := strings.Cut(attribute(tag, "ref"), ":")
		column, top := position(first)
		if _, bottom := position(last); bottom > top {
			s.shape.Merges = append(s.shape.Merges, Merge{column, top, bottom})
		}
	}
	s.inline.open(tag.Name.Local)
	return err
}

func (s *sheetWriter) closed(name string, text []byte) error {
	s.inline.closed(name, text)
	if name == "v" {
		s.cell.value, s.cell.hasValue = string(text), true
	}
	switch name {
	case "row":
		s.writeMerged(maxColumns)
	case "c":
		content, err := s.content()
		if err != nil {
			return err
		}
		if covered := s.writeMerged(s.column); !covered && strings.TrimSpace(content) != "" {
			s.writeCell(s.column, content)
			s.merged.remember(s.column, s.row, content)
		}
	}
	if s.written > maxTextBytes {
		return fmt.Errorf("the sheet holds more than %d GiB of text, which is the limit", maxTextBytes>>30)
	}
	return nil
}

// writeMerged repeats the values that reach down into this row, up to a column,
// and reports whether one of them lies in that column.
func (s *sheetWriter) writeMerged(upTo int) (covered bool) {
	for _, above := range s.merged.take(upTo) {
		s.writeCell(above.column, above.text)
		covered = above.column == upTo
	}
	return covered
}

func (s *sheetWriter) writeCell(column int, content string) {
	for ; s.tabs < column-1; s.tabs++ {
		s.write("\t")
	}
	s.write(quoted(content))
	s.shape.Width = max(s.shape.Width, column)
}

func (s *sheetWriter) write(text string) {
	n, _ := s.out.WriteString(text) // Flush reports the error
	s.written += int64(n)
}

func (s *sheetWriter) content() (string, error) {
	inline := s.inline.take()
	switch cell := s.cell; {
	case inline != "":
		return inline, nil
	case cell.formula && s.lacksResult():
		s.shape.Uncalculated++
		return Uncalculated, nil
	case cell.value == "":
		return "", nil
	case cell.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(cell.value))
		if err != nil || index < 0 || index >= len(s.book.strings) {
			return "", fmt.Errorf("row %d refers to a text that the workbook lacks", s.row)
		}
		return s.book.strings[index], nil
	case cell.kind == "b":
		return strings.ToUpper(strconv.FormatBool(cell.value != "0" && cell.value != "false")), nil
	case cell.kind == "" || cell.kind == "n":
		return s.book.showNumber(cell.value, cell.style), nil
	default:
		return unescape(cell.value), nil
	}
}

// lacksResult judges the formula of the current cell.
func (s *sheetWriter) lacksResult() bool {
	switch cell := s.cell; {
	case cell.value == "":
		return cell.kind != "str" || !cell.hasValue
	case cell.value != "0" || !s.book.stale:
		s.shape.hasResults = true
	case s.placeholders:
		return true
	default:
		s.shape.StaleZeros++
	}
	return false
}

// controls matches tabs, line breaks and their like, which a cell of text cannot hold.
var controls = lazy.Regexp(`[\x00-\x1f]+`)

func quoted(text string) string {
	if strings.ContainsFunc(text, unicode.IsControl) {
		text = controls().ReplaceAllString(text, " ")
	}
	if strings.HasPrefix(strings.TrimSpace(text), `"`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
