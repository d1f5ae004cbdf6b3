// Package workbook streams the sheets of an .xlsx file as tab-separated text.
// It reads the XML itself because a value's meaning depends on its type and
// number format, which excelize's row iterator does not show.
package workbook

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
	"unicode"
)

const (
	workbookPart = "xl/workbook.xml"
	maxPartBytes = 64 << 20 // for the parts that are held whole
)

// Book is an open workbook.
type Book struct {
	Sheets []Sheet

	archive  *zip.Reader
	strings  []string
	formats  []format // by style number
	from1904 bool
}

// Sheet is one worksheet of a Book.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Is reports whether a zip archive is a workbook.
func Is(archive *zip.Reader) bool {
	return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == workbookPart })
}

type workbookXML struct {
	Properties struct {
		From1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

type relationsXML struct {
	Relations []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// Open reads the list of sheets and what they share.
func Open(ctx context.Context, archive *zip.Reader) (*Book, error) {
	book := &Book{archive: archive}
	var listing workbookXML
	var relations relationsXML
	if err := errors.Join(book.decode(workbookPart, &listing), book.decode("xl/_rels/workbook.xml.rels", &relations)); err != nil {
		return nil, err
	}
	book.from1904 = listing.Properties.From1904 == "1" || listing.Properties.From1904 == "true"
	parts := map[string]string{} // worksheets by id, the rest by kind
	for _, relation := range relations.Relations {
		part, absolute := strings.CutPrefix(relation.Target, "/")
		if !absolute {
			part = path.Join("xl", part)
		}
		if kind := path.Base(relation.Type); kind == "worksheet" {
			parts[relation.ID] = part
		} else {
			parts[kind] = part
		}
	}
	for _, sheet := range listing.Sheets {
		if part, ok := parts[sheet.ID]; ok {
			name := strings.Join(strings.FieldsFunc(sheet.Name, unicode.IsControl), " ")
			book.Sheets = append(book.Sheets, Sheet{Name: name, Hidden: sheet.State != "" && sheet.State != "visible", part: part})
			delete(parts, sheet.ID)
		}
	}
	return book, errors.Join(book.readStrings(ctx, parts["sharedStrings"]), book.readFormats(parts["styles"]))
}

func (b *Book) decode(part string, into any) error {
	content, err := b.archive.Open(part)
	if err != nil {
		return fmt.Errorf("the workbook has no part %q", part)
	}
	defer func() { _ = content.Close() }()
	return xml.NewDecoder(io.LimitReader(content, maxPartBytes)).Decode(into)
}

// hasPart allows for writers that list a part which they then leave out.
func (b *Book) hasPart(part string) bool {
	return slices.ContainsFunc(b.archive.File, func(f *zip.File) bool { return f.Name == part })
}

// walk streams a part. It calls open at each start tag, and closed at each end
// tag with the text that came since the last start tag.
func (b *Book) walk(ctx context.Context, part string, open func(xml.StartElement) error, closed func(name string, text []byte) error) error {
	content, err := b.archive.Open(part)
	if err != nil {
		return fmt.Errorf("the workbook has no part %q", part)
	}
	defer func() { _ = content.Close() }()
	var text []byte
	for decoder, depth := xml.NewDecoder(content), 0; ; {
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
	text := string(r.text)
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
