package db

import (
	"encoding/binary"
	"encoding/json"
	"maps"
	"math"
	"runtime"
	"slices"
	"sync"

	"workbench/internal/cohort"
)

// Content is a cohort in canonical order with the digests that name its parts.
// Its Values are nil until LoadValues, if it came from the database.
type Content struct {
	cohort.Cohort
	featuresDigest string
	valuesDigests  []string // by sample
	missing        int
}

// NewContent takes over a cohort that was read from files.
func NewContent(c *cohort.Cohort) *Content {
	c.Canonicalise()
	content := &Content{
		Cohort:         *c,
		featuresDigest: digestOf(encodeIDs(c.Features)),
		valuesDigests:  make([]string, len(c.Samples)),
		missing:        c.CountMissing(),
	}
	var workers sync.WaitGroup
	count := runtime.GOMAXPROCS(0)
	for first := range count {
		workers.Go(func() {
			var blob []byte
			for i := first; i < len(c.Values); i += count {
				blob = encodeValues(blob, c.Values[i])
				content.valuesDigests[i] = digestOf(blob)
			}
		})
	}
	workers.Wait()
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

// encodeValues writes values as little-endian float64, reusing blob's memory.
func encodeValues(blob []byte, values []float64) []byte {
	blob = slices.Grow(blob[:0], 8*len(values))[:8*len(values)]
	for j, value := range values {
		binary.LittleEndian.PutUint64(blob[8*j:], math.Float64bits(value))
	}
	return blob
}

func decodeValues(blob []byte) []float64 {
	values := make([]float64, len(blob)/8)
	for j := range values {
		values[j] = math.Float64frombits(binary.LittleEndian.Uint64(blob[8*j:]))
	}
	return values
}
