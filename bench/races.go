package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"workbench/internal/kernel"
)

// rival is a peer, and how we should compare with it.
type rival struct {
	peer   peer
	target target
}

// race times an analysis against peers. A limit on its memory of 0 means none.
func race(s study, v variant, mostMegabytes float64, rivals ...rival) measurement {
	return func(ctx context.Context, l *lab) ([]result, error) {
		ours, err := l.timeRun(ctx, s, 1, v)
		if err != nil {
			return nil, err
		}
		var results []result
		for _, r := range rivals {
			theirs, err := l.timePeer(ctx, r.peer, s)
			if err != nil {
				return nil, err
			}
			if err := l.checkAgreement(ctx, theirs.Errors); err != nil {
				return nil, err
			}
			results = append(results, ours.versus(r.peer.label, theirs.Seconds, r.target))
		}
		if mostMegabytes > 0 {
			results = append(results, ours.memory().atMost(mostMegabytes))
		}
		return results, nil
	}
}

func timeIngest(ctx context.Context, l *lab) ([]result, error) {
	if err := l.prepare(ctx, large); err != nil {
		return nil, err
	}
	spent, err := l.measure(ctx, "", large.ingestArgs()...)
	if err != nil {
		return nil, err
	}
	theirs, err := l.timePeer(ctx, readCSVPeer, large)
	ours := result{work: large.label() + ", ingest", unit: seconds, ours: spent.seconds, megabytes: spent.megabytes}
	matrixMegabytes := 8 * float64(large.samples*large.features) / 1e6
	return []result{
		ours.versus(readCSVPeer.label, theirs.Seconds, within(1.5, 1)),
		ours.memory().atMost(3*matrixMegabytes + 150),
	}, err
}

// timeGram times the kernel alone, with its centring and scaling, which dsyrk does not do.
func timeGram(ctx context.Context, l *lab) ([]result, error) {
	if err := l.prepare(ctx, large); err != nil {
		return nil, err
	}
	theirs, err := l.timePeer(ctx, syrkPeer, large)
	if err != nil {
		return nil, err
	}
	rng, rows := newRand(), make([][]float64, large.samples)
	for i := range rows {
		rows[i] = make([]float64, large.features)
		fillNormal(rng, rows[i], 0)
	}
	gram, best := kernel.New(len(rows), len(rows)), math.Inf(1)
	for _, threads := range []int{1, 2} {
		for range l.repeats {
			start := time.Now()
			kernel.Gram(gram, rows, rows[0], rows[1], threads)
			best = min(best, time.Since(start).Seconds())
		}
	}
	ours := result{work: large.label() + ", Gram matrix", unit: seconds, ours: best}
	operations := float64(large.samples * large.samples * large.features) // in one triangle
	ours.work += fmt.Sprintf(" at %.0f GFLOP/s", operations/best/1e9)
	return []result{ours.versus(syrkPeer.label, theirs.Seconds, faster(0.75, 1))}, nil
}
