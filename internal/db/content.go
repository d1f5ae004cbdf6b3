package db

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/parallel"
)

// Content is a cohort in canonical order with the digests that name its parts.
// Its Values are nil until LoadValues, if it came from the database.
type Content struct {
	cohort.Cohort
	featuresDigest string
	valuesDigests  []string // by sample
	missing        int
	begun          *valuesLoader // by ContentAhead
}

// NewContent takes over a cohort that was read from files.
func NewContent(c *cohort.Cohort) *Content {
	c.Canonicalise()
	content := &Content{
		Cohort:         *c,
		featuresDigest: digestOf(encodeIDs(c.Features)),
		valuesDigests:  make([]string, len(c.Samples)),
		missing:        cohort.CountMissing(c.Values...),
	}
	parallel.Ranges(len(c.Values), func(from, to int) {
		for i := from; i < to; i++ {
			content.valuesDigests[i] = digestOf(blobOf(c.Values[i]))
		}
	})
	return content
}

// Digest covers ids, numbers, units and non-numeric annotation text, whatever
// their order or spelling in the files.
func (c *Content) Digest() string {
	hash := newFieldHash()
	hash.text("workbench content")
	hash.integer(int64(len(c.Features)))
	hash.text(c.Features...)
	hash.integer(int64(len(c.Samples)))
	for i, sample := range c.Samples {
		hash.text(sample, c.valuesDigests[i])
	}
	byName := make(map[string]cohort.Annotation, len(c.Annotations))
	for _, annotation := range c.Annotations {
		byName[cohort.FoldName(annotation.Name)] = annotation
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		hash.text(name, byName[name].Unit)
		for _, sample := range c.Samples {
			switch cell := byName[name].Cell(sample); {
			case cell.IsNumber():
				hash.real(cell.Value)
			case cell.IsMissing():
				hash.null()
			default:
				hash.text(cell.Text)
			}
		}
	}
	return hash.sum()
}

// SamplesThatDiffer lists the samples of both that do not have the very same
// features and values. It goes by digests, so the values need not be loaded.
func (c *Content) SamplesThatDiffer(other *Content) []string {
	positions := cohort.Positions(other.Samples)
	var samples []string
	for i, sample := range c.Samples {
		k, common := positions[sample]
		if common && (c.valuesDigests[i] != other.valuesDigests[k] || c.featuresDigest != other.featuresDigest) {
			samples = append(samples, sample)
		}
	}
	return samples
}

func encodeIDs(ids []string) []byte {
	encoded, _ := json.Marshal(ids) // strings always encode
	return encoded
}

// decodeIDs undoes encodeIDs. Without a backslash no id has a quote in it, so the list can simply be cut up.
func decodeIDs(encoded []byte) (ids []string, err error) {
	inner, starts := strings.CutPrefix(string(encoded), `["`)
	inner, ends := strings.CutSuffix(inner, `"]`)
	if starts && ends && !strings.Contains(inner, `\`) {
		return strings.Split(inner, `","`), nil
	}
	err = json.Unmarshal(encoded, &ids)
	return ids, err
}
