package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"workbench/internal/kernel"
)

type benchCase struct {
	name string
	run  func(context.Context, *lab) ([]result, error)
}

var (
	large      = synthetic(1000, 20000)
	withLOOCV  = []string{"--methods", "pav,loocv,mean"}
	scaledOnce = []string{"--scaling", "once"}
	pavOnce    = []string{"--scaling", "once", "--methods", "pav,mean"}
)

// cases run in this order. The Gram case is last because it alone makes this
// process large, which would show in the peak memory of later commands.
var cases = []benchCase{
	{"leukaemia-loocv", race{"pav,loocv,mean", leukaemia, withLOOCV, refitPeer, faster(4, 10), 0}.run},
	{"kidney", race{"pav,loocv,mean", synthetic(26, 28869), withLOOCV, refitPeer, faster(5, 15), 0}.run},
	{"leukaemia", race{"default methods", leukaemia, nil, nestedPeer, faster(2, 5), 0}.run},
	{"large-pav", race{"once, pav,mean", large, pavOnce, singlePeer, faster(1, 2), 700}.run},
	{"large", race{"once, default methods", large, scaledOnce, singlePeer, within(20, 8), 0}.run},
	{"ingest", timeIngest},
	{"outcomes", timeOutcomes},
	{"features", growth{"default methods", synthetic(123, 12625), synthetic(123, 126250), nil}.run},
	{"samples", growth{"once, pav,mean", synthetic(500, 50), synthetic(5000, 50), pavOnce}.run},
	{"history", timeHistory},
	{"paper", timePaper},
	{"largest", timeLargest},
	{"gram", timeGram},
}

func caseNames() []string {
	names := make([]string, len(cases))
	for i, c := range cases {
		names[i] = c.name
	}
	return names
}

// timeRun times an analysis of a study's first so many outcomes.
func (l *lab) timeRun(ctx context.Context, label string, s study, outcomes int, options []string) (result, error) {
	if err := l.prepare(ctx, s); err != nil {
		return result{}, err
	}
	spent, err := l.measure(ctx, s.database(), s.runArgs(outcomes, options...)...)
	flops := gramFlops(s)
	if !slices.Contains(options, "once") {
		flops *= float64(s.samples + 1)
	}
	return result{work: s.shape() + ", " + label, unit: seconds, ours: spent.seconds, megabytes: spent.megabytes, flops: flops}, err
}

// gramFlops counts the operations in one triangle of the smaller Gram matrix.
func gramFlops(s study) float64 {
	return float64(s.samples) * float64(s.features) * float64(min(s.samples, s.features))
}

// race is an analysis against a peer.
type race struct {
	label        string
	study        study
	options      []string
	peer         peer
	target       target
	maxMegabytes float64 // 0 for no limit
}

func (r race) run(ctx context.Context, l *lab) ([]result, error) {
	ours, err := l.timeRun(ctx, r.label, r.study, 1, r.options)
	if err != nil {
		return nil, err
	}
	theirs, err := l.timePeer(ctx, r.peer, r.study)
	if err != nil {
		return nil, err
	}
	results := []result{ours.versus(r.peer.label, theirs.Seconds, r.target)}
	if r.maxMegabytes > 0 {
		results = append(results, ours.memory().versus("the limit", r.maxMegabytes, within(1, 0)))
	}
	return results, l.checkAgreement(ctx, theirs.Errors)
}

// growth compares an analysis with one a tenth its size. The algebra is linear
// in both cases; the target leaves a fifth more for caches and noise.
type growth struct {
	label      string
	small, big study
	options    []string
}

func (g growth) run(ctx context.Context, l *lab) ([]result, error) {
	small, err := l.timeRun(ctx, g.label, g.small, 1, g.options)
	if err != nil {
		return nil, err
	}
	big, err := l.timeRun(ctx, g.label, g.big, 1, g.options)
	return []result{
		big.versus(g.small.shape(), small.ours, within(12, 10)),
		big.memory().versus(g.small.shape(), small.megabytes, within(12, 10)),
	}, err
}

func timeOutcomes(ctx context.Context, l *lab) ([]result, error) {
	s := synthetic(leukaemia.samples, leukaemia.features)
	one, err := l.timeRun(ctx, "one outcome", s, 1, nil)
	if err != nil {
		return nil, err
	}
	many, err := l.timeRun(ctx, "20 outcomes", s, 20, nil)
	return []result{many.versus("one outcome", one.ours, within(6, 3))}, err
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
	ours := result{work: large.shape() + ", ingest", unit: seconds, ours: spent.seconds, megabytes: spent.megabytes}
	matrixMegabytes := 8 * float64(large.samples*large.features) / 1e6
	return []result{
		ours.versus(readCSVPeer.label, theirs.Seconds, within(1.5, 1)),
		ours.memory().versus("3 × matrix + 150 MB", 3*matrixMegabytes+150, within(1, 0)),
	}, err
}

func timePaper(ctx context.Context, l *lab) ([]result, error) {
	spent, err := l.measure(ctx, "", "simulate", "--paper")
	ours := result{work: "simulate --paper", unit: seconds, ours: spent.seconds, megabytes: spent.megabytes}
	return []result{ours.versus("a minute", time.Minute.Seconds(), within(1, 0))}, err
}

// timeLargest times, once each, a large study under either scaling.
func timeLargest(ctx context.Context, l *lab) ([]result, error) {
	single := *l
	single.repeats = 1
	perFold, err := single.timeRun(ctx, "default methods", synthetic(400, 20000), 1, nil)
	if err != nil {
		return nil, err
	}
	once, err := single.timeRun(ctx, "once, default methods", synthetic(3000, 20000), 1, scaledOnce)
	return []result{perFold, once}, err
}

// timeHistory times two reading commands with 10 and with 1,000 runs stored.
func timeHistory(ctx context.Context, l *lab) ([]result, error) {
	const batch = 10
	s := synthetic(20, 100)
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
			work := fmt.Sprintf("%s, %d runs stored", strings.Join(args, " "), runs)
			timed = append(timed, result{work: work, unit: seconds, ours: spent.seconds, megabytes: spent.megabytes})
		}
	}
	few, many := timed[:len(commands)], timed[len(commands):]
	for i := range many {
		many[i] = many[i].versus("10 runs stored", few[i].ours, within(2, 0))
	}
	return many, nil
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
	ours := result{work: large.shape() + ", Gram matrix", unit: seconds, ours: best, flops: gramFlops(large)}
	return []result{ours.versus(syrkPeer.label, theirs.Seconds, faster(0.75, 1))}, nil
}
