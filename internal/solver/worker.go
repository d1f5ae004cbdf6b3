package solver

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"workbench/internal/kernel"
)

// worker is what one goroutine computes with: its threads, a stack of scratch
// memory that is reused from fold to fold, and a clock.
type worker struct {
	ctx     context.Context
	threads int
	meter   *meter
	clock   clock
	buffers []kernel.Scratch
	inUse   int
}

// each runs jobs 0 to count−1, started in order and spread over the threads.
func (w *worker) each(count int, job func(w *worker, i int) error) error {
	var next atomic.Int64
	work := func(w *worker) error {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			if err := w.ctx.Err(); err != nil {
				return err
			}
			mark := w.inUse
			err := job(w, i)
			w.release(mark)
			if err != nil {
				return err
			}
		}
		return nil
	}
	size := min(w.threads, count)
	if size <= 1 {
		return work(w)
	}
	group, ctx := errgroup.WithContext(w.ctx)
	clocks := w.clock.fork(size)
	for k := range clocks {
		group.Go(func() error {
			helper := &worker{ctx: ctx, threads: w.threads / size, meter: w.meter, clock: clocks[k]}
			err := work(helper)
			helper.clock.tick()
			clocks[k] = helper.clock
			return err
		})
	}
	err := group.Wait()
	w.clock.join(clocks)
	return err
}

// sum adds to total what each job writes into a cleared matrix of that shape.
// It adds in the order of the jobs, so the bits do not depend on the threads.
func (w *worker) sum(total kernel.Matrix, count int, job func(w *worker, i int, part kernel.Matrix) error) error {
	turns := make([]chan struct{}, count+1)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	close(turns[0])
	return w.each(count, func(w *worker, i int) error {
		part := w.zeros(total.Rows, total.Cols)
		if err := job(w, i, part); err != nil {
			return err
		}
		select {
		case <-turns[i]:
		case <-w.ctx.Done():
			return w.ctx.Err()
		}
		for row := range total.Rows {
			kernel.Axpy(1, part.Row(row), total.Row(row))
		}
		close(turns[i+1])
		return nil
	})
}

// eachOutcome runs the work that is not shared between outcomes. The clock
// counts the mean over the outcomes, which is what one would take alone.
func (w *worker) eachOutcome(count int, job func(o int)) {
	w.clock.tick()
	w.clock.weight = 1 / float64(count)
	for o := 0; o < count && w.ctx.Err() == nil; o++ {
		mark := w.inUse
		job(o)
		w.release(mark)
	}
	w.clock.tick()
	w.clock.weight = 1
}

// supervise runs task and returns as soon as ctx is cancelled, even from the
// middle of one large product; the task then stops at its next job.
func supervise[T any](ctx context.Context, threads int, m *meter, task func(w *worker) (T, error)) (T, error) {
	var result, none T
	defer m.stop()
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = task(&worker{ctx: ctx, threads: threads, meter: m, clock: newClock(fitStage)})
		done <- err
	}()
	select {
	case err := <-done:
		if ctx.Err() != nil {
			return none, ctx.Err()
		}
		if err != nil {
			return none, err
		}
		return result, nil
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
