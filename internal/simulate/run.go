package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"workbench/internal/solver"
)

// Run performs the simulation. A seed gives the same Result, apart from its
// Seconds, on any number of threads. Progress counts replicates.
func Run(ctx context.Context, s Setting, progress solver.Progress) (Result, error) {
	if len(s.Design) > 0 {
		s.N, s.P = len(s.Design), len(s.Design[0])
	}
	if err := s.check(); err != nil {
		return Result{}, err
	}
	var fixed *design
	if s.Design != nil {
		var err error
		fixed, err = unlessCancelled(ctx, func() (*design, error) { return newDesign(imputed(s.Design), s.Recipe) })
		if err != nil {
			return Result{}, err
		}
	}
	threads := max(s.Solver.Threads, 1)
	workers := min(threads, s.Replicates)
	s.Solver.Preprocess, s.Solver.Scaling, s.Solver.Threads = solver.Paper, solver.PerFold, threads/workers

	group, running := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	replicates := make([]Result, s.Replicates)
	var mutex sync.Mutex
	done := 0
	for i := 0; i < s.Replicates && running.Err() == nil; i++ {
		group.Go(func() (err error) {
			replicates[i], err = s.replicate(running, fixed, i)
			mutex.Lock()
			defer mutex.Unlock()
			if done++; err == nil && progress != nil {
				progress(done, s.Replicates)
			}
			return err
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return Result{}, err
	}
	return s.merge(replicates, workers), nil
}

// unlessCancelled returns as soon as ctx is cancelled, and leaves the step to
// end unheard. A large design takes many seconds, in products that cannot stop.
func unlessCancelled[T any](ctx context.Context, step func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = step()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// merge joins the replicates. As workers of them ran at once, their times are
// divided by that to give wall time.
func (s Setting) merge(replicates []Result, workers int) Result {
	result := Result{N: s.N, P: s.P, Rows: make([]Row, len(replicates[0].Rows))}
	if s.Orthonormal {
		result.Guarantees = &Guarantees{}
	}
	for _, replicate := range replicates {
		for k, part := range replicate.Rows {
			row := &result.Rows[k]
			row.Name = part.Name
			row.Seconds += part.Seconds / float64(workers)
			row.Outcomes = append(row.Outcomes, part.Outcomes...)
		}
		if total, part := result.Guarantees, replicate.Guarantees; total != nil {
			total.Vectors += part.Vectors
			total.NoOracle += part.NoOracle
			total.FactorThree += part.FactorThree
			total.GaussianBound += part.GaussianBound
			total.SmallestT += part.SmallestT
		}
	}
	return result
}

func (s Setting) check() error {
	const mostValues = 1 << 28 // 2 GB of float64
	switch {
	case s.N < 3 || s.P < 1:
		return fmt.Errorf("a design of %d × %d is too small; use at least 3 samples and 1 feature", s.N, s.P)
	case s.Replicates < 1 || s.Tests < 1:
		return fmt.Errorf("%d replicates of %d test vectors give nothing; ask for at least 1 of each", s.Replicates, s.Tests)
	case (float64(s.N)+float64(s.Tests))*(float64(s.P)+float64(len(s.Solver.Grid))) > mostValues:
		return fmt.Errorf("%d samples and %d test vectors of %d features need too much memory; ask for fewer", s.N, s.Tests, s.P)
	case float64(s.Replicates)*float64(s.Tests) > mostValues/32:
		return fmt.Errorf("%d replicates of %d test vectors need too much memory; ask for fewer", s.Replicates, s.Tests)
	case slices.ContainsFunc(s.Design, func(row []float64) bool { return len(row) != s.P }):
		return errors.New("the samples of the design differ in their number of features")
	case s.Orthonormal:
		return s.checkOrthonormal()
	case s.Recipe != Described && s.Recipe != Published:
		return fmt.Errorf("unknown recipe %q; choose %s or %s", s.Recipe, Described, Published)
	case !(s.SNR > 0) || math.IsInf(s.SNR, 0):
		return fmt.Errorf("the signal-to-noise ratio is %g; it must be positive and finite", s.SNR)
	}
	return nil
}

func (s Setting) checkOrthonormal() error {
	switch {
	case s.Design != nil:
		return errors.New("a real design is not orthonormal; ask for one or the other")
	case s.P > s.N:
		return fmt.Errorf("%d columns cannot be orthonormal in %d rows; use no more features than samples", s.P, s.N)
	case !(s.Delta > 0 && s.Delta < 1):
		return fmt.Errorf("δ is %g; it is a probability, and must lie between 0 and 1", s.Delta)
	}
	return nil
}
