package solver

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// BenchmarkEvaluate also reports what Estimate expects, to keep its rates honest.
func BenchmarkEvaluate(b *testing.B) {
	const usual, quick, all = "pav,cv5,cv10,mean", "pav,loocv,mean", "pav,pav-ridge,cv5,cv10,loocv,fridge,mean"
	for _, c := range []struct {
		name           string
		n, p, outcomes int
		scaling        Scaling
		methods        string
	}{
		{"leukaemia-loocv", 123, 12625, 1, PerFold, quick},
		{"kidney-loocv", 26, 28869, 1, PerFold, quick},
		{"leukaemia-default", 123, 12625, 1, PerFold, usual},
		{"leukaemia-20-outcomes", 123, 12625, 20, PerFold, usual},
		{"large-pav", 1000, 20000, 1, Once, "pav,mean"},
		{"large-default", 1000, 20000, 1, Once, usual},
		{"tall-pav", 5000, 50, 1, Once, "pav,mean"},
		{"tall-per-fold", 400, 50, 1, PerFold, all},
		{"tall-all", 1000, 50, 1, Once, all},
		{"medium-all", 300, 5000, 1, Once, all},
		{"medium-default", 300, 5000, 1, Once, usual},
		{"medium-20-outcomes", 300, 5000, 20, Once, usual},
	} {
		b.Run(c.name, func(b *testing.B) {
			s := plainStudy(rand.New(rand.NewPCG(1, 1)), c.n, c.p)
			s.Scaling, s.Methods, s.Threads = c.scaling, strings.Split(c.methods, ","), runtime.GOMAXPROCS(0)
			outcomes := slices.Repeat([][]float64{s.y}, c.outcomes)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Evaluate(b.Context(), s.Data, outcomes, s.Settings, nil); err != nil {
					b.Fatal(err)
				}
			}
			cost := Estimate(s.Data, c.outcomes, s.Settings)
			b.ReportMetric(cost.Seconds*1e9, "expected-ns")
			b.ReportMetric(float64(cost.Bytes), "expected-B")
		})
	}
}
