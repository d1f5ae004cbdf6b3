package main

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestPredictEqualsLeaveOneOut(t *testing.T) {
	for _, preprocess := range []string{"standard", "paper"} {
		l, s := newLab(t), newStudy(2, 15, 40)
		l.ingest("all", s)
		s.y[6] = math.NaN()
		l.ingest("unseen", s)
		for _, name := range []string{"all", "unseen"} {
			l.do("run", name, "--outcome", "y", "--methods", "pav-ridge,loocv,fridge", "--preprocess", preprocess)
		}
		l.do("predict", "2")
		heldOut, predicted := l.predictions(1), l.predictions(3)
		if len(predicted) != 5 {
			t.Fatalf("%d predictions, want one for each of 5 methods", len(predicted))
		}
		for _, p := range predicted {
			if want := heldOut["loo "+p.Method+" S07"]; !near(p.Predicted, want.Predicted, 1e-8) || p.T != want.T || !near(p.R, want.R, 1e-8*want.R) {
				t.Errorf("%s: predict gave %+v, leave-one-out %+v", preprocess, p, want)
			}
		}
	}
}

func TestHeldOutOutcomeChangesNothingOfThatPatient(t *testing.T) {
	for _, flags := range []string{"", "--group pair", "--scaling once", "--scaling once --group pair"} {
		l, s := newLab(t), newStudy(3, 24, 40)
		l.ingest("before", s)
		s.y[4] += 30
		l.ingest("after", s)
		for _, name := range []string{"before", "after"} {
			l.do(append([]string{"run", name, "--outcome", "y", "--methods", allMethods}, strings.Fields(flags)...)...)
		}
		after := l.predictions(2)
		for key, p := range l.predictions(1) {
			blind := p.Evaluation == "loo" && (p.Sample == "S05" || p.Sample == "S06" && strings.Contains(flags, "pair"))
			if same := near(p.Predicted, after[key].Predicted, 1e-8) && p.T == after[key].T; blind && !same || p.Method == "mean" && same != blind {
				t.Errorf("%q: %+v became %+v", flags, p, after[key])
			}
		}
	}
}

func TestResultsIgnoreFileOrderAndThreads(t *testing.T) {
	l, s := newLab(t), newStudy(4, 20, 35)
	l.ingest("straight", s)
	slices.Reverse(s.features)
	for _, row := range s.x {
		slices.Reverse(row)
	}
	outcomes := l.write("outcomes.csv", s.outcomes())
	slices.Reverse(s.samples)
	slices.Reverse(s.x)
	l.do("ingest", l.write("reversed.tsv", s.matrix()), "--outcomes", outcomes)
	l.do("run", "straight", "--outcome", "y", "--methods", allMethods, "--threads", "1")
	l.do("run", "reversed", "--outcome", "half", "--outcome", "y", "--methods", allMethods, "--threads", "3")
	if l.count("SELECT count(DISTINCT content_digest) FROM v_datasets") != 1 {
		t.Error("the content digests differ")
	}
	if first := l.predictions(1); len(first) != 2*7*20 || !maps.Equal(first, l.predictions(3)) {
		t.Error("the predictions differ")
	}
}

func TestTransformsEqualTransformedFiles(t *testing.T) {
	for transform, apply := range map[string]func(x, total float64) float64{
		"log2":    func(x, _ float64) float64 { return math.Log2(x + 1) },
		"log-cpm": func(x, total float64) float64 { return math.Log2(1e6*x/total + 1) },
	} {
		l, s := newLab(t), smallStudy()
		l.ingest("raw", s)
		for _, row := range s.x {
			total := 0.0
			for _, x := range row {
				total += x // over all features, not only the listed ones
			}
			for j, x := range row {
				row[j] = apply(x, total)
			}
		}
		l.ingest("logged", s)
		list := l.write("list.txt", "g03\ng01\ng20\n")
		l.do("run", "raw", "--outcome", "y", "--features", list, "--transform", transform)
		l.do("run", "logged", "--outcome", "y", "--features", list)
		l.do("predict", "1")
		l.do("predict", "2")
		for _, run := range []int{1, 3} {
			want := l.predictions(run + 1)
			for key, p := range l.predictions(run) {
				if !near(p.Predicted, want[key].Predicted, 1e-8) {
					t.Errorf("%s: got %+v, want %+v", transform, p, want[key])
				}
			}
		}
	}
}

func TestIntervalIsAQuantileOfHeldOutErrors(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("run", "study", "--outcome", "y")
	l.do("predict", "1", "--level", "0.8")
	for _, p := range l.predictions(2) { // the rank is ⌈23 × 0.8⌉ = 19
		margin := rowsOf[struct{ E float64 }](l, "sql", fmt.Sprintf(`SELECT abs_error AS e FROM v_predictions
			WHERE evaluation = 'loo' AND method = '%s' ORDER BY 1 LIMIT 1 OFFSET 18`, p.Method))[0].E
		if p.Lower != p.Predicted-margin || p.Upper != p.Predicted+margin {
			t.Errorf("%+v: want a margin of %v", p, margin)
		}
	}
}

func TestExplainAddsUpToThePrediction(t *testing.T) {
	for _, flags := range []string{"", "--preprocess paper", "--scaling once --group pair", "--transform log2 --group pair"} {
		l, s := newLab(t), smallStudy()
		s.x[2][5], s.x[22][1] = math.NaN(), math.NaN()
		l.ingest("study", s)
		l.do(append([]string{"run", "study", "--outcome", "y"}, strings.Fields(flags)...)...)
		l.do("predict", "1")
		stored := l.predictions(1)
		maps.Copy(stored, l.predictions(2))
		for _, c := range [][4]string{{"1", "loo", "pav", "S03"}, {"1", "in-sample", "cv5", "S03"}, {"2", "new", "pav", "S23"}} {
			var contributions, byHand float64
			for _, term := range rowsOf[struct{ Value, Coefficient, Contribution float64 }](l,
				"explain", c[0], "--evaluation", c[1], "--method", c[2], "--sample", c[3], "--all") {
				contributions, byHand = contributions+term.Contribution, byHand+term.Coefficient*term.Value
			}
			if want := stored[strings.Join(c[1:], " ")].Predicted; want == 0 || !near(contributions, want, 1e-7) || !near(byHand, want, 1e-7) {
				t.Errorf("%q, %v: contributions give %v and coefficients %v, want %v", flags, c, contributions, byHand, want)
			}
		}
	}
}
