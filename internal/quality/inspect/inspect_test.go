package inspect

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"workbench/internal/cohort"
	"workbench/internal/quality/sketch"
	"workbench/internal/record"
)

func noise(n, p int, random *rand.Rand) *cohort.Cohort {
	c := &cohort.Cohort{Matrix: cohort.Matrix{Features: make([]string, p)}}
	for i := range n {
		row := make([]float64, p)
		for j := range row {
			row[j] = float64(j%7) + 0.3*random.NormFloat64()
		}
		c.Samples, c.Values = append(c.Samples, fmt.Sprint("S", i)), append(c.Values, row)
	}
	return c
}

func annotate[T int | float64 | string](c *cohort.Cohort, name string, valueOf func(sample int) T) {
	column := cohort.Annotation{Name: name, Cells: map[string]cohort.Cell{}}
	for i, id := range c.Samples {
		cell := cohort.Cell{Text: fmt.Sprint(valueOf(i)), Value: math.NaN()}
		if value, err := strconv.ParseFloat(cell.Text, 64); err == nil {
			cell.Value = value
		}
		column.Cells[id] = cell
	}
	c.Annotations = append(c.Annotations, column)
}

func inspected(t *testing.T, c *cohort.Cohort, request Request) *Inspection {
	t.Helper()
	request.Transform = "none"
	in, err := Inspect(c, request)
	if err != nil {
		t.Fatal(err)
	}
	return &in
}

func (in *Inspection) topics() string {
	var topics []string
	for _, finding := range in.Findings {
		topics = append(topics, finding.Topic)
	}
	return strings.Join(topics, ", ")
}

func TestComponentsAgreeWithAnSVD(t *testing.T) {
	for _, shape := range [][2]int{{12, 40}, {40, 12}, {9, 9}, {3, 20}, {20, 2}} {
		rows := noise(shape[0], shape[1], rand.New(rand.NewPCG(1, 2))).Values
		rows[1][0] = math.NaN()
		z := mat.NewDense(shape[0], shape[1], sketch.Standardise(rows).Data)
		var reference stat.PC
		reference.PrincipalComponents(z, nil)
		var vectors, scores mat.Dense
		reference.VectorsTo(&vectors)
		scores.Mul(z, &vectors)
		total := math.Pow(mat.Norm(z, 2), 2) / float64(shape[0]-1)

		components, lengths, err := principalComponents(rows)
		if err != nil || len(components) != min(mostComponents, shape[0]-1, shape[1]) {
			t.Fatalf("%v: %d components, %v", shape, len(components), err)
		}
		for k, component := range components {
			sign := math.Copysign(1, component.Scores[0]*scores.At(0, k))
			worst := math.Abs(component.Share - reference.VarsTo(nil)[k]/total)
			for i, score := range component.Scores {
				worst = max(worst, math.Abs(score-sign*scores.At(i, k)), math.Abs(lengths[i]-mat.Norm(z.RowView(i), 2)))
			}
			if !(worst < 1e-10) {
				t.Errorf("%v, %s: off by %g", shape, component.Name, worst)
			}
		}
	}
}

// The values are the adjusted R² and the p of R's summary(lm(y ~ factor(x))) and summary(lm(y ~ x)).
func TestSharesAgreeWithR(t *testing.T) {
	y, x := []float64{1, 2, 4, 3, 7, 6, 5, 9, 12, 3}, []float64{0, 0, 0, 1, 1, 1, 2, 2, 2, math.NaN()}
	for _, c := range []struct {
		levels   []string
		share, p float64
	}{{[]string{"a", "b", "c"}, 0.484162895928, 0.057905727617}, {nil, 0.557207498384, 0.012647619898}} {
		got := Column{Levels: c.levels, Values: x}.explain([][]float64{y}, strings.Split("abcdefghij", ""))
		if !(math.Abs(got.Share-c.share)+math.Abs(got.P-c.p) < 1e-9) {
			t.Errorf("levels %v: got %+v", c.levels, got)
		}
	}
}

func TestBatches(t *testing.T) {
	for _, c := range []struct{ batch, outcome, topics, remark string }{
		{"batch", "", TopicBatch, ""},
		{"batch", "unrelated", TopicBatch, ""},
		{"PlateId", "age", TopicConfounded, ""},
		{"scan_date", "response", TopicConfounded, ""},
		{"ward", "response", "", `"ward" explains 100% of the variance of response`},
		{"tumor_site", "unrelated", "", ""},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		data := noise(60, 100, random)
		for i, row := range data.Values {
			for j := range 50 {
				row[j] += 0.4 * float64(i%3%2)
			}
		}
		annotate(data, c.batch, func(i int) int { return i % 3 })
		annotate(data, "age", func(i int) float64 { return float64(40+15*(i%3%2)) + 5*random.NormFloat64() })
		annotate(data, "unrelated", func(int) float64 { return random.NormFloat64() })
		annotate(data, "response", func(i int) string { return []string{"no", "yes"}[i%3%2] })
		in := inspected(t, data, Request{Outcome: c.outcome})
		if in.topics() != c.topics || !strings.Contains(strings.Join(in.Remarks(), " "), c.remark) {
			t.Errorf("%+v: got %v and %v", c, in.Findings, in.Remarks())
		}
		if batch, _ := in.Column(c.batch); batch.Components[0].Share < 0.9 {
			t.Errorf("%+v: got %+v", c, batch.Components)
		}
	}
}

func TestChanceRarelyLooksLikeABatch(t *testing.T) {
	random, alarms := rand.New(rand.NewPCG(3, 4)), 0
	const trials = 200
	for trial := range trials {
		// Each of 20 patients has three alike samples, one site and one outcome.
		data := noise(60, 30, random)
		sites, outcomes := random.Perm(20), random.Perm(20)
		for i, row := range data.Values {
			for j := range row {
				row[j] += 2 * data.Values[i/3*3][j] * float64(min(1, i%3))
			}
		}
		annotate(data, "patient", func(i int) int { return i / 3 })
		annotate(data, "site", func(i int) int { return sites[i/3] % 4 })
		annotate(data, "plate", func(int) int { return random.IntN(15) })
		annotate(data, "y", func(i int) int { return outcomes[i/3] % []int{2, 20}[trial%2] })
		in := inspected(t, data, Request{Outcome: "y", Group: "auto"})
		if strings.Contains(in.topics(), TopicConfounded) || strings.Contains(in.topics(), TopicBatch) {
			alarms++
		}
	}
	if alarms > trials/20 {
		t.Errorf("%d false alarms in %d", alarms, trials)
	}
}

func TestSamplesThatStandOut(t *testing.T) {
	faulty := func() *cohort.Cohort {
		random := rand.New(rand.NewPCG(1, 2))
		data := noise(40, 200, random)
		for j := range 200 {
			data.Values[3][j] += random.NormFloat64()
		}
		copy(data.Values[5], slices.Repeat([]float64{math.NaN()}, 80))
		return data
	}
	in := inspected(t, faulty(), Request{})
	if in.topics() != "outlier, missing values" || in.Farthest()[0].ID != "S3" || in.Samples[5].Missing != 0.4 {
		t.Errorf("got %v", in.Findings)
	}
	in = inspected(t, faulty(), Request{Excluded: []record.Exclusion{{Sample: "S3"}, {Sample: "S5"}, {Sample: "gone"}}})
	if in.topics() != "" || len(in.Samples) != 38 || len(in.Excluded) != 2 {
		t.Errorf("with both excluded: got %v of %d samples", in.Findings, len(in.Samples))
	}
}

func TestRefusals(t *testing.T) {
	for want, request := range map[string]Request{
		`unknown outcome "agee"; choose from: age`: {Outcome: "agee"},
		`unknown group column "ward"`:              {Group: "ward"},
		"--group auto found no patients":           {Group: "auto"},
		"neither numbers that vary nor classes":    {Outcome: "name"},
		"refuses negative values":                  {Transform: "log2"},
		"only 2 samples":                           {Excluded: []record.Exclusion{{Sample: "S0"}, {Sample: "S1"}}},
	} {
		data := noise(4, 30, rand.New(rand.NewPCG(1, 2)))
		annotate(data, "age", func(i int) int { return i })
		annotate(data, "name", func(i int) string { return fmt.Sprint("n", i) })
		if _, err := Inspect(data, request); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkInspect(b *testing.B) {
	data := noise(1000, 20000, rand.New(rand.NewPCG(1, 2)))
	for b.Loop() {
		if _, err := Inspect(data, Request{Transform: "none"}); err != nil {
			b.Fatal(err)
		}
	}
}
