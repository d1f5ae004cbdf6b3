package analysis

import (
	"context"
	"math"

	"workbench/internal/align"
	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/heap"
	"workbench/internal/quality"
	"workbench/internal/record"
)

// The transforms.
const (
	NoTransform = "none"
	Log2        = "log2"    // log₂(x + 1)
	LogCPM      = "log-cpm" // log₂(10⁶·x/total + 1), the total being over all of the sample's features
)

// absent is the column of a feature that a dataset lacks.
const absent = align.Absent

// matrix gives a version's samples as the solver sees them: transformed, with
// the run's features in the run's order.
type matrix struct {
	*db.Content
	transform string
	features  []string
	columns   []int       // into Content.Features, or absent; nil if they are the same
	prepared  [][]float64 // by sample, once asked for
}

// loaded keeps what the runs of one screen, which share their transform and their features, would each load again.
type loaded struct {
	contents map[string]*db.Content // by reference
	matrices map[*db.Content]*matrix
}

func newLoaded() *loaded { return &loaded{map[string]*db.Content{}, map[*db.Content]*matrix{}} }

// loadContent reads a numbered version without its values.
func (e Engine) loadContent(ctx context.Context, reference string) (*db.Content, error) {
	if e.loaded != nil && e.loaded.contents[reference] != nil {
		return e.loaded.contents[reference], nil
	}
	content, err := e.Store.ContentOf(ctx, reference)
	if e.loaded != nil {
		e.loaded.contents[reference] = content
	}
	return content, err
}

// loadMatrix reads the values of content, which it takes over. Nil features are the version's own.
func (e Engine) loadMatrix(ctx context.Context, content *db.Content, transform string, features []string) (*matrix, error) {
	if e.loaded != nil && e.loaded.matrices[content] != nil {
		return e.loaded.matrices[content], nil
	}
	if err := e.checkMatrix(len(content.Samples), len(content.Features)); err != nil {
		return nil, err
	}
	expectMatrix(len(content.Samples), len(content.Features))
	if err := e.Store.LoadValues(ctx, content); err != nil {
		return nil, err
	}
	m := &matrix{Content: content, transform: transform, features: content.Features, prepared: make([][]float64, len(content.Samples))}
	if e.loaded != nil {
		e.loaded.matrices[content] = m
	}
	if features == nil {
		return m, nil
	}
	m.features, m.columns = features, make([]int, len(features))
	positions := cohort.Positions(content.Features)
	for j, feature := range features {
		var present bool
		if m.columns[j], present = positions[feature]; !present {
			m.columns[j] = absent
		}
	}
	return m, nil
}

// contentAhead reads a version without its values, and begins on those if there is room for them.
func (e Engine) contentAhead(ctx context.Context, v record.Version) (*db.Content, error) {
	if fits := e.checkMatrix(v.Samples, v.Features) == nil; !fits { // loadMatrix will say so.
		return e.Store.Content(ctx, v)
	}
	expectMatrix(v.Samples, v.Features)
	return e.Store.ContentAhead(ctx, v)
}

func (e Engine) checkMatrix(samples, features int) error {
	return e.checkMemory((8*int64(samples) + featureBytes) * int64(features))
}

// expectMatrix prepares the heap for the values, and for about as much again to work in.
func expectMatrix(samples, features int) { heap.Expect(2*8*int64(samples)*int64(features) + 64<<20) }

// rows prepares the samples at the given positions.
func (m *matrix) rows(samples []int) ([][]float64, error) {
	for _, i := range samples {
		if m.prepared[i] != nil {
			continue
		}
		if err := quality.Transform(&m.Matrix, i, m.transform); err != nil {
			return nil, err
		}
		m.prepared[i] = m.pickColumns(m.Values[i])
	}
	return cohort.Pick(m.prepared, samples), nil
}

func (m *matrix) pickColumns(values []float64) []float64 {
	if m.columns == nil {
		return values
	}
	picked := make([]float64, len(m.columns))
	for j, column := range m.columns {
		picked[j] = math.NaN()
		if column != absent {
			picked[j] = values[column]
		}
	}
	return picked
}
