package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"
)

// These are what ten times the data may cost. They leave a fifth more than the algebra for caches and noise.
var (
	linear       = within(12, 10)
	nearlyLinear = within(16, 0) // n·log n, as Cox's model and the C-index sort the patients
	cubic        = within(1200, 0)
)

func moreFeatures(s study, v variant) measurement {
	return growth(s, synthetic(s.samples, 10*s.features, s.outcomes), v, linear)
}

func moreSamples(s study, v variant, t target) measurement {
	return growth(s, synthetic(10*s.samples, s.features, s.outcomes), v, t)
}

// fewFeatures shows how much of a short run does not depend on the size of its matrix.
func fewFeatures(s study, v variant) measurement {
	return growth(synthetic(s.samples, 100, s.outcomes), s, v, linear)
}

// growth compares an analysis with the same one of a smaller study.
func growth(small, big study, v variant, t target) measurement {
	return func(ctx context.Context, l *lab) ([]result, error) {
		before, err := l.timeRun(ctx, small, 1, v)
		if err != nil {
			return nil, err
		}
		after, err := l.timeRun(ctx, big, 1, v)
		return []result{
			after.versus(small.label(), before.ours, t),
			after.memory().versus(small.label(), before.megabytes, t),
		}, err
	}
}

// manyOutcomes compares a screen of all of a study's outcomes with a run of the first.
func manyOutcomes(s study, v variant, t target) measurement {
	return func(ctx context.Context, l *lab) ([]result, error) {
		one, err := l.timeRun(ctx, s, 1, v)
		if err != nil {
			return nil, err
		}
		many, err := l.timeRun(ctx, s, len(s.outcomes.columns), v)
		return []result{many.versus("one outcome", one.ours, t)}, err
	}
}

func timePaper(ctx context.Context, l *lab) ([]result, error) {
	spent, err := l.measure(ctx, "", "simulate", "--paper")
	ours := result{work: "`simulate --paper`", unit: seconds, ours: spent.seconds, megabytes: spent.megabytes}
	return []result{ours, ours.atMost(time.Minute.Seconds())}, err
}

// timeLargest times, once each, a large study under either scaling.
func timeLargest(ctx context.Context, l *lab) ([]result, error) {
	single := *l
	single.repeats = 1
	perFold, err := single.timeRun(ctx, synthetic(400, 20000, numbers), 1, byDefault)
	if err != nil {
		return nil, err
	}
	once, err := single.timeRun(ctx, synthetic(2000, 20000, numbers), 1, scaledOnce)
	return []result{perFold, once}, err
}

// timeHistory times two reading commands with 10 and with 1,000 runs stored.
func timeHistory(ctx context.Context, l *lab) ([]result, error) {
	const batch = 10
	s := synthetic(20, 100, numbers)
	if err := l.prepare(ctx, s); err != nil {
		return nil, err
	}
	commands := [][]string{{"runs"}, {"report", "loo"}}
	var timed []result
	stored := 0
	for _, runs := range []int{10, 1000} {
		for ; stored < runs; stored += batch {
			if _, err := l.workbench(ctx, io.Discard, s.database(), s.runArgs(batch)...); err != nil {
				return nil, err
			}
		}
		for _, args := range commands {
			spent, err := l.measure(ctx, s.database(), args...)
			if err != nil {
				return nil, err
			}
			work := fmt.Sprintf("`%s`, %d runs stored", strings.Join(args, " "), runs)
			timed = append(timed, result{work: work, unit: seconds, ours: spent.seconds, megabytes: spent.megabytes})
		}
	}
	few, many := timed[:len(commands)], timed[len(commands):]
	for i := range many {
		many[i] = many[i].versus("10 runs stored", few[i].ours, within(2, 0))
	}
	return many, nil
}
