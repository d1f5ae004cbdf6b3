package workbook

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	usualMainPart = "xl/workbook.xml"
	maxPartBytes  = 64 << 20 // for the parts that are held whole
)

// parts are the files of a workbook. Their names match whatever their case and their slashes.
type parts map[string]*zip.File

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func partsOf(archive *zip.Reader) parts {
	found := make(parts, len(archive.File))
	for _, file := range archive.File {
		found[partKey(file.Name)] = file
	}
	return found
}

// Is reports whether a zip archive is a workbook.
func Is(archive *zip.Reader) bool {
	p := partsOf(archive)
	return p.hasPart(p.mainPart())
}

// hasPart allows for writers that list a part which they then leave out.
func (p parts) hasPart(name string) bool { return p[partKey(name)] != nil }

// mainPart is the list of sheets. Other office documents name their main part in the same way.
func (p parts) mainPart() string {
	relations, _ := p.relationsOf("") // Without them it is in the usual place.
	for _, relation := range relations {
		name := partKey(relation.Target)
		isBook := strings.HasPrefix(name, "xl/") || strings.Contains(name, "workbook")
		if relation.Type == "officeDocument" && isBook && path.Ext(name) == ".xml" && p.hasPart(name) {
			return relation.Target
		}
	}
	return usualMainPart
}

type relation struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// relationsOf lists what a part, or with "" the whole file, refers to: each by its short type and its full name.
func (p parts) relationsOf(name string) ([]relation, error) {
	var list struct {
		Relations []relation `xml:"Relationship"`
	}
	folder, base := path.Split(name)
	err := p.decode(folder+"_rels/"+base+".rels", &list)
	for i, relation := range list.Relations {
		target := strings.ReplaceAll(relation.Target, `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		list.Relations[i].Type, list.Relations[i].Target = path.Base(relation.Type), target
	}
	return list.Relations, err
}

// open starts to read a part, which may be in UTF-16.
func (p parts) open(name string) (*xml.Decoder, io.Closer, error) {
	if !p.hasPart(name) {
		return nil, nil, fmt.Errorf("the workbook has no part %q", name)
	}
	content, err := p[partKey(name)].Open()
	if err != nil {
		return nil, nil, err
	}
	decoder := xml.NewDecoder(transform.NewReader(content, unicode.BOMOverride(transform.Nop)))
	decoder.CharsetReader = func(charset string, converted io.Reader) (io.Reader, error) {
		if !strings.HasPrefix(strings.ToLower(charset), "utf-16") {
			return nil, errors.New("a workbook is in UTF-8 or UTF-16")
		}
		return converted, nil
	}
	return decoder, content, nil
}

func (p parts) decode(name string, into any) error {
	decoder, content, err := p.open(name)
	if err != nil {
		return err
	}
	defer func() { _ = content.Close() }()
	if p[partKey(name)].UncompressedSize64 > maxPartBytes {
		return fmt.Errorf("the part %q is larger than %d MiB", name, maxPartBytes>>20)
	}
	return decoder.Decode(into)
}
