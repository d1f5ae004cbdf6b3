package fetch

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// maxNesting is far above the five or so levels of a real study. Each level is decoded anew.
const maxNesting = 32

// fileKind is the part that a file plays in an ArrayExpress study.
type fileKind int

const (
	otherFile fileKind = iota // raw data and the like
	idfFile
	sdrfFile
	processedFile
)

// catalogue is what BioStudies says that a study holds.
type catalogue struct {
	accession    string
	files        []listedFile
	arrayDesigns []string
	fileLists    []fileList
	unreadLists  []string // the names of those that could not be had
}

// fileList is a separate file that lists more of a section's files.
type fileList struct {
	name      string
	processed bool // its section is processed data
}

// sectionRole is what a section, or one above it, says of the files below.
type sectionRole int

const (
	otherSection sectionRole = iota
	processedData
	rawData
)

type listedFile struct {
	path        string
	size        json.Number // empty if not given
	kind        fileKind
	isDirectory bool
}

// node is a section, a file or a link of the study JSON.
type node struct {
	Type       string
	Attributes []struct{ Name, Value string }

	Subsections, Files, Links json.RawMessage // of a section
	Path                      string          // of a file
	Size                      json.Number     // of a file
	URL                       string          // of a link
}

func (n node) attribute(name string) string {
	for _, attribute := range n.Attributes {
		if strings.EqualFold(attribute.Name, name) {
			return attribute.Value
		}
	}
	return ""
}

func parseJSON[T any](page []byte) (value T, err error) {
	if err := checkBeginning(bytes.NewReader(page)); err != nil {
		return value, err
	}
	if err := json.Unmarshal(page, &value); err != nil {
		return value, fmt.Errorf("the reply is not the JSON expected (%w)", err)
	}
	return value, nil
}

func parseStudy(page []byte) (catalogue, error) {
	study, err := parseJSON[struct {
		Accno   string
		Section json.RawMessage
	}](page)
	if err != nil {
		return catalogue{}, err
	}
	if study.Section == nil {
		return catalogue{}, errors.New("the reply describes no study")
	}
	found := catalogue{accession: study.Accno}
	err = found.addSections(study.Section, otherSection, 0)
	return found, err
}

// addSections collects files and array designs. All below a processed-data section is processed data.
func (c *catalogue) addSections(sections json.RawMessage, above sectionRole, depth int) error {
	return eachNode(sections, depth, func(section node, depth int) error {
		role := above
		switch {
		case above == processedData || namesProcessedData(section.Type):
			role = processedData
		case rawSection.MatchString(section.Type):
			role = rawData
		}
		processed := role == processedData
		if name := section.attribute("File List"); name != "" && role != rawData {
			c.fileLists = append(c.fileLists, fileList{name, processed})
		}
		addFile := func(file node, _ int) error {
			c.files = append(c.files, file.asFile(processed))
			return nil
		}
		addLink := func(link node, _ int) error {
			if strings.EqualFold(link.attribute("Type"), "Array Design") && arrayDesignAccession.MatchString(link.URL) {
				c.arrayDesigns = append(c.arrayDesigns, link.URL)
			}
			return nil
		}
		if err := errors.Join(eachNode(section.Files, depth, addFile), eachNode(section.Links, depth, addLink)); err != nil {
			return err
		}
		return c.addSections(section.Subsections, role, depth)
	})
}

// eachNode visits an object, or the objects in arrays nested to any depth.
func eachNode(value json.RawMessage, depth int, visit func(n node, depth int) error) error {
	if depth > maxNesting {
		return permanentError{fmt.Errorf("the study is nested over the limit of %d levels", maxNesting)}
	}
	if len(value) == 0 || string(value) == "null" {
		return nil
	}
	if value[0] != '[' {
		object, err := parseJSON[node](value)
		if err != nil {
			return err
		}
		return visit(object, depth+1)
	}
	elements, err := parseJSON[[]json.RawMessage](value)
	for i := 0; err == nil && i < len(elements); i++ {
		err = eachNode(elements[i], depth+1, visit)
	}
	return err
}

var (
	arrayDesignAccession = regexp.MustCompile(`^A-[A-Z]{4}-[0-9]+$`)
	processedSection     = regexp.MustCompile(`(?i)^processed[ _-]?data`)
	rawSection           = regexp.MustCompile(`(?i)^raw[ _-]?data`)
	processedArchive     = regexp.MustCompile(`\.processed\.[0-9]+\.zip$`)
)

// namesProcessedData knows a section by its type, "Processed Data", or its id, "processed-data".
func namesProcessedData(section string) bool { return processedSection.MatchString(section) }

func (n node) asFile(inProcessedSection bool) listedFile {
	file := listedFile{path: n.Path, size: n.Size, isDirectory: n.Type == "directory"}
	switch label, name := strings.ToLower(n.attribute("Type")), strings.ToLower(n.Path); {
	case label == "idf file" || strings.HasSuffix(name, ".idf.txt"):
		file.kind = idfFile
	case label == "sdrf file" || strings.HasSuffix(name, ".sdrf.txt"):
		file.kind = sdrfFile
	case inProcessedSection || processedArchive.MatchString(name):
		file.kind = processedFile
	}
	return file
}
