// Package workbook streams the sheets of an .xlsx file as tab-separated text.
// It reads the XML itself because a value's meaning depends on its type and
// number format, which excelize's row iterator does not show.
package workbook

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode"

	"workbench/internal/ingest/lazy"
)

// Book is an open workbook.
type Book struct {
	Sheets []Sheet

	parts
	strings  []string
	formats  []format // by style number
	from1904 bool
	stale    bool // it asks to be calculated when it is opened
}

// Sheet is one worksheet of a Book.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

type workbookXML struct {
	Properties struct {
		From1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// Open reads the list of sheets and what they share.
func Open(ctx context.Context, archive *zip.Reader) (*Book, error) {
	book := &Book{parts: partsOf(archive)}
	main := book.mainPart()
	var listing workbookXML
	if err := book.decode(main, &listing); err != nil {
		return nil, err
	}
	relations, err := book.relationsOf(main)
	if err != nil {
		return nil, err
	}
	book.from1904, book.stale = isTrue(listing.Properties.From1904), isTrue(listing.Calculation.OnLoad)
	targets := map[string]string{} // worksheets by id, the rest by kind
	for _, relation := range relations {
		if relation.Type == "worksheet" {
			targets[relation.ID] = relation.Target
		} else {
			targets[relation.Type] = relation.Target
		}
	}
	for _, sheet := range listing.Sheets {
		if part, ok := targets[sheet.ID]; ok {
			name := strings.Join(strings.FieldsFunc(sheet.Name, unicode.IsControl), " ")
			hidden := sheet.State != "" && sheet.State != "visible"
			book.Sheets = append(book.Sheets, Sheet{Name: name, Hidden: hidden, part: part})
			delete(targets, sheet.ID)
		}
	}
	return book, errors.Join(book.readStrings(ctx, targets["sharedStrings"]), book.readFormats(targets["styles"]))
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

// walk streams a part. It calls open at each start tag, and closed at each end
// tag with the text that came since the last start tag.
func (b *Book) walk(
	ctx context.Context, part string, open func(xml.StartElement) error, closed func(name string, text []byte) error,
) error {
	decoder, content, err := b.open(part)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	var text []byte
	for depth := 0; ; {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			depth, text, err = depth+1, text[:0], open(token)
		case xml.CharData:
			text = append(text, token...)
		case xml.EndElement:
			if depth, err = depth-1, closed(token.Name.Local, text); err == nil {
				err = ctx.Err()
			}
		}
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case errors.Is(err, io.EOF):
			return io.ErrUnexpectedEOF
		case err != nil:
			return err
		}
	}
}

// richText gathers the runs of a string, without its phonetic guide.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) open(name string) { r.phonetic = r.phonetic || name == "rPh" }

func (r *richText) closed(name string, text []byte) {
	if name == "t" && !r.phonetic {
		r.text = append(r.text, text...)
	}
	r.phonetic = r.phonetic && name != "rPh"
}

func (r *richText) take() string {
	text := unescape(string(r.text))
	r.text = r.text[:0]
	return text
}

func (b *Book) readStrings(ctx context.Context, part string) error {
	if !b.hasPart(part) {
		return nil
	}
	var current richText
	return b.walk(ctx, part, func(tag xml.StartElement) error {
		current.open(tag.Name.Local)
		return nil
	}, func(name string, text []byte) error {
		if current.closed(name, text); name == "si" {
			b.strings = append(b.strings, current.take())
		}
		return nil
	})
}

// escaped matches the form in which a workbook writes a character that XML cannot hold, or the _ that starts one.
var escaped = lazy.Regexp(`_x[0-9A-Fa-f]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped().ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // The pattern has checked the digits.
		return string(rune(code))
	})
}
