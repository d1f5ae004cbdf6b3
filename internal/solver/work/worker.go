// Package work is how the solver runs, apart from what it computes: threads, scratch memory, clocks and progress.
//
// Every computation gets a Worker. Its jobs are split and summed in an order that does not depend on the number of
// threads, so neither do the bits of a result. Its scratch memory is a stack that is reused after each job, so
// anything that must outlast the job has to be allocated apart.
package work

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"workbench/internal/kernel"
)

// Worker is what one goroutine computes with: its threads, a stack of scratch
// memory that is reused from fold to fold, and a clock.
type Worker struct {
	Meter *Meter // shared by all workers of a task
	Clock Clock

	ctx     context.Context
	threads int
	scratch *stack
	spares  []*stack // for the helpers of Each, kept from one call to the next
}

// Threads returns how many threads the worker's own products may use.
func (w *Worker) Threads() int { return w.threads }

// Err returns an error once the task is cancelled.
func (w *Worker) Err() error { return w.ctx.Err() }

// Each runs jobs 0 to count−1, started in order and spread over the threads.
func (w *Worker) Each(count int, job func(w *Worker, i int) error) error {
	var next atomic.Int64
	work := func(w *Worker) error {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			if err := w.ctx.Err(); err != nil {
				return err
			}
			mark := w.Mark()
			err := job(w, i)
			w.Release(mark)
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
	clocks := w.Clock.fork(size)
	for len(w.spares) < size-1 {
		w.spares = append(w.spares, &stack{})
	}
	// The worker itself only waits, so one helper can go on from the top of its stack.
	stacks := append([]*stack{w.scratch}, w.spares...)
	for k := range clocks {
		group.Go(func() error {
			helper := &Worker{ctx: ctx, threads: w.threads / size, Meter: w.Meter, Clock: clocks[k], scratch: stacks[k]}
			err := work(helper)
			helper.Clock.tick()
			clocks[k] = helper.Clock
			return err
		})
	}
	err := group.Wait()
	w.Clock.join(clocks)
	return err
}

// Sum adds to total what each job writes into a cleared matrix of that shape.
// It adds in the order of the jobs, so the bits do not depend on the threads.
func (w *Worker) Sum(total kernel.Matrix, count int, job func(w *Worker, i int, part kernel.Matrix) error) error {
	turns := make([]chan struct{}, count+1)
	for i := range turns {
		turns[i] = make(chan struct{})
	}
	close(turns[0])
	return w.Each(count, func(w *Worker, i int) error {
		part := w.Zeros(total.Rows, total.Cols)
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

// EachOutcome runs the work that is not shared between outcomes. The clock
// counts the mean over the outcomes, which is what one would take alone.
func (w *Worker) EachOutcome(count int, job func(o int)) {
	restore := w.Clock.Weigh(1 / float64(count))
	defer restore()
	for o := 0; o < count && w.ctx.Err() == nil; o++ {
		mark := w.Mark()
		job(o)
		w.Release(mark)
	}
}

// New returns a worker for the calling goroutine, whose progress nobody hears.
func New(ctx context.Context, threads int) *Worker {
	return &Worker{ctx: ctx, threads: threads, Meter: &Meter{}, Clock: newClock(SharedStage), scratch: &stack{}}
}

// Run runs task and returns as soon as ctx is cancelled, even from the
// middle of one large product; the task then stops at its next job. The meter may be nil.
func Run[T any](ctx context.Context, threads int, meter *Meter, task func(w *Worker) (T, error)) (T, error) {
	var result, none T
	w := New(ctx, threads)
	if meter != nil {
		w.Meter = meter
	}
	defer w.Meter.stop()
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = task(w)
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
