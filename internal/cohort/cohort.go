// Package cohort holds the in-memory form of a dataset version: what ingest
// produces, the database stores and an analysis reads.
package cohort

import (
	"math"
	"strings"
)

// Cohort is an expression matrix with its annotations and its origin.
type Cohort struct {
	Title string // the study's own title, if its files give one
	Matrix
	Annotations []Annotation // names are distinct without regard to case
	Sources     []Source
	Notes       []Note
}

// Matrix holds expression values. Ids are unique, non-empty, valid UTF-8.
type Matrix struct {
	Features []string
	Samples  []string
	Values   [][]float64 // Values[sample][feature]; NaN is missing, nothing is infinite
}

// Annotation is one per-sample column.
type Annotation struct {
	Name  string
	Unit  string
	Cells map[string]Cell // by sample id; a sample that the file does not list has no entry
}

// Cell is one annotation value.
type Cell struct {
	Text  string  // as in the file, without surrounding spaces
	Value float64 // NaN unless the text is a number
}

// IsNumber reports whether the cell holds a number.
func (c Cell) IsNumber() bool { return !math.IsNaN(c.Value) }

// IsMissing reports whether the cell holds neither a number nor meaningful text.
func (c Cell) IsMissing() bool { return !c.IsNumber() && SpellsMissing(c.Text) }

// Source is a file that was read, known by the digest of its bytes as found.
type Source struct {
	Role   string // what it gave, such as "matrix" or "annotations"
	Name   string
	Size   int64
	SHA256 string // lower-case hex
	Download
}

// Download says where a fetched file came from. It is empty for a local file.
type Download struct {
	URL          string
	FinalURL     string // after redirects
	LastModified string // the server's header
	RetrievedAt  string // UTC, RFC 3339
}

// Note is a choice that a reader made, or something a user should check.
type Note struct {
	Topic   string // a few words, such as "format" or "join key"
	Text    string
	Warning bool
}

// Annotation finds a column by name, without regard to case.
func (c *Cohort) Annotation(name string) (Annotation, bool) {
	for _, annotation := range c.Annotations {
		if FoldName(annotation.Name) == FoldName(name) {
			return annotation, true
		}
	}
	return Annotation{}, false
}

// FoldName gives the form in which column names are compared.
func FoldName(name string) string { return strings.ToLower(name) }

// CountMissing counts the missing expression values of some samples.
func CountMissing(samples ...[]float64) int {
	missing := 0
	for _, sample := range samples {
		for _, value := range sample {
			if math.IsNaN(value) {
				missing++
			}
		}
	}
	return missing
}
