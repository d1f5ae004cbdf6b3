package db

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// LoadValues reads the expression values of stored content, and checks them
// against their digests. Each sample is a query of its own, so no lock is held for long.
func (s *Store) LoadValues(ctx context.Context, content *Content) error {
	const mostReaders = 4
	loader := content.begun
	if loader == nil {
		loader = s.newValuesLoader(ctx, content)
	}
	content.begun = nil
	for loader.readers < min(runtime.GOMAXPROCS(0), mostReaders) {
		s.addReader(loader)
	}
	if err := loader.group.Wait(); err != nil {
		return s.explain(err)
	}
	content.Values = loader.values
	return nil
}

// valuesLoader shares the samples out among its readers.
type valuesLoader struct {
	read    func() error
	group   *errgroup.Group
	readers int
	values  [][]float64
}

func (s *Store) newValuesLoader(ctx context.Context, content *Content) *valuesLoader {
	samples, digests := content.Samples, content.valuesDigests
	loader := &valuesLoader{values: make([][]float64, len(samples))}
	loader.group, ctx = errgroup.WithContext(ctx)
	var next atomic.Int64
	loader.read = func() error {
		for i := int(next.Add(1)) - 1; i < len(samples); i = int(next.Add(1)) - 1 {
			err := s.visitValues(ctx, digests[i], func(blob []byte) { loader.values[i] = valuesOf(blob) })
			if errors.Is(err, errWrongDigest) {
				return altered(fmt.Sprintf("the expression of sample %q", samples[i]))
			} else if err != nil {
				return err
			}
		}
		return nil
	}
	return loader
}

func (s *Store) addReader(loader *valuesLoader) {
	loader.readers++
	s.loading.Add(1)
	loader.group.Go(func() error {
		defer s.loading.Done()
		return loader.read()
	})
}

var errWrongDigest = errors.New("the content is absent or does not match its digest")

func (s *Store) visitValues(ctx context.Context, digest string, visit func(blob []byte)) error {
	intact := false
	err := forEach(ctx, s.pool, func(rows *sql.Rows) error {
		var blob sql.RawBytes // this driver allocates each blob anew, so it outlives the row
		if err := rows.Scan(&blob); err != nil {
			return err
		}
		if intact = digestOf(blob) == digest; intact {
			visit(blob)
		}
		return nil
	}, `SELECT data FROM sample_values WHERE digest = ?`, digest)
	if err == nil && !intact {
		return errWrongDigest
	}
	return err
}
