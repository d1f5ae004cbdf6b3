package quality

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func copiesIn(rows [][]float64) []Finding {
	return FindCopies(names(len(rows)), rows).Check(names(len(rows)), nil)
}

func TestCopies(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	jitter := func(x float64) float64 { return x + 0.1*random.NormFloat64() }
	for name, c := range map[string]struct {
		change func(float64) float64
		want   string
	}{
		"exact":        {func(x float64) float64 { return x }, "1 pair of samples has identical values (S3 = S17)"},
		"rounded":      {func(x float64) float64 { return math.Round(10*x) / 10 }, "(S3 ≈ S17)"},
		"replicate":    {jitter, "(S3 ≈ S17)"},
		"another unit": {func(x float64) float64 { return x*math.Ln2 + 1 }, "(S3 ≈ S17)"},
		"with gaps": {func(x float64) float64 {
			if random.IntN(20) == 0 {
				return math.NaN()
			}
			return x
		}, "(S3 ≈ S17)"},
		"only similar": {func(x float64) float64 { return x + 0.4*random.NormFloat64() }, ""},
	} {
		for _, shape := range [][2]int{{20, 60}, {60, 3000}, {3000, 200}} {
			rows := logged(shape[0], shape[1], random)
			rows[16] = mapped(rows[2], c.change)
			if name == "replicate" && shape[0] > 1000 {
				continue // Among thousands of unrelated samples, only a closer copy is sure to be found.
			}
			expect(t, fmt.Sprint(name, shape), copiesIn(rows), c.want)
		}
	}
	rows := logged(10, 500, random)
	for i := range 20 {
		rows = append(rows, mapped(rows[i%10], jitter))
	}
	expect(t, "all in triplicate", copiesIn(rows), "10 sets of samples have nearly identical values (S1 ≈ S11 ≈ S21, ")
}

func TestCopiesWithinAGroupOrLeftOut(t *testing.T) {
	rows, ids := logged(5, 30, rand.New(rand.NewPCG(1, 2))), names(5)
	rows[1] = rows[0]
	copies := FindCopies(ids, rows)
	expect(t, "one group", copies.Check(ids, []string{"a", "a", "b", "c", "d"}), "")
	expect(t, "two groups", copies.Check(ids, []string{"a", "b", "b", "c", "d"}), "S1 = S2")
	expect(t, "left out", copies.Check(ids[1:], nil), "")
}

func TestOnlyCopiesThatMatterAreALeak(t *testing.T) {
	rows := logged(100, 200, rand.New(rand.NewPCG(1, 2)))
	rows[1] = mapped(rows[0], func(x float64) float64 { return math.Round(100*x) / 100 })
	if IsLeak(copiesIn(rows)[0].Topic) || !IsLeak(copiesIn(rows[:20])[0].Topic) {
		t.Error("a near pair is a leak among 20 samples, and not among 100")
	}
	if rows[1] = rows[0]; !IsLeak(copiesIn(rows)[0].Topic) {
		t.Error("an exact copy is always a leak")
	}
}

func TestChanceDrawsNoFinding(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{1, 3, 4, 6, 12, 100, 2000} {
		for _, p := range []int{1, 2, 4, 10, 60} {
			rows := logged(n, p, random)
			expect(t, fmt.Sprint("copies", n, p), copiesIn(rows), "")
			expect(t, fmt.Sprint("scale", n, p), CheckScale(names(n), TakeSurvey(rows), noTransform), "")
		}
	}
	genotypes := logged(300, 5, random)
	for i, row := range genotypes {
		genotypes[i] = mapped(row, func(float64) float64 { return float64(random.IntN(3)) })
	}
	expect(t, "few genotypes", copiesIn(genotypes), "")
	empty := logged(12, 60, random)
	empty[0] = mapped(empty[0], func(float64) float64 { return math.NaN() })
	empty[1] = empty[0]
	expect(t, "empty samples", append(copiesIn(empty), CheckScale(names(12), TakeSurvey(empty), noTransform)...), "")
}

func TestSampleOnAnotherScale(t *testing.T) {
	same := func(x float64) float64 { return x }
	counts := func(x float64) float64 { return math.Round(math.Exp2(x)) }
	for name, c := range map[string]struct {
		usual, odd func(float64) float64
		oddOnes    int
		transform  string
		want       string
	}{
		"unlogged":           {same, math.Exp2, 1, "none", "sample S1 is on another scale than the other 29 (unlogged"},
		"many unlogged":      {same, math.Exp2, 14, "none", "and 9 more are on another scale than the other 16"},
		"base 10":            {same, func(x float64) float64 { return x * math.Log10(2) }, 1, "none", "sample S1 is"},
		"centred":            {same, func(x float64) float64 { return x - 8 }, 2, "none", "samples S1, S2 are"},
		"a little brighter":  {same, func(x float64) float64 { return x + 0.7 }, 1, "none", ""},
		"logged":             {math.Exp2, same, 1, "none", "(logged already?)"},
		"logged among reads": {counts, same, 1, "log-cpm", "(logged already?)"},
		"thousandfold":       {math.Exp2, func(x float64) float64 { return 1000 * math.Exp2(x) }, 1, "log2", "S1 is"},
		"deeper library":     {counts, func(x float64) float64 { return 100 * counts(x) }, 1, "log-cpm", ""},
	} {
		rows := logged(30, 400, rand.New(rand.NewPCG(1, 2)))
		for i, row := range rows {
			if rows[i] = mapped(row, c.usual); i < c.oddOnes {
				rows[i] = mapped(row, c.odd)
			}
		}
		expect(t, name, CheckScale(names(30), TakeSurvey(rows), c.transform), c.want)
	}
	rows := logged(30, 20000, rand.New(rand.NewPCG(1, 2)))
	rows[4][7] = 123
	expect(t, "one wrong value", CheckScale(names(30), TakeSurvey(rows), noTransform), "sample S5 is")
}

func TestScaleOfAllTheData(t *testing.T) {
	for _, c := range []struct {
		values          []float64
		transform, want string
	}{
		{[]float64{0, 5000, math.NaN()}, "none", "--transform log-cpm"},
		{[]float64{0.5, 5000}, "none", "--transform log2"},
		{[]float64{-214, 5000}, "none", "refuses negative"},
		{[]float64{-3, 14.2}, "none", ""},
		{[]float64{6.15, 9.83}, "log2", "logged already (the largest is 9.83)"},
		{[]float64{6.15, 9.83}, "log-cpm", "--transform none"},
		{[]float64{0.5, 5000}, "log2", ""},
		{[]float64{0, 14}, "log2", ""},
		{[]float64{0, 0.7}, "log-cpm", ""},
		{[]float64{math.NaN()}, "none", ""},
	} {
		got := CheckScale(names(1), TakeSurvey([][]float64{c.values}), c.transform)
		expect(t, fmt.Sprint(c.values, c.transform), got, c.want)
	}
}

func TestSurvey(t *testing.T) {
	got := TakeSurvey([][]float64{{1e9 + 1, math.NaN(), 1e9 + 3, 1e9 + 5}})[0]
	if want := (Profile{Present: 3, Min: 1e9 + 1, Max: 1e9 + 5, Mean: 1e9 + 3, SD: 2, Whole: true}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func BenchmarkValues(b *testing.B) {
	for _, shape := range [][2]int{{123, 12625}, {1000, 20000}, {5000, 50}} {
		rows, ids := logged(shape[0], shape[1], rand.New(rand.NewPCG(1, 2))), names(shape[0])
		b.Run(fmt.Sprint("scale", shape), func(b *testing.B) {
			for b.Loop() {
				CheckScale(ids, TakeSurvey(rows), noTransform)
			}
		})
		b.Run(fmt.Sprint("copies", shape), func(b *testing.B) {
			for b.Loop() {
				FindCopies(ids, rows)
			}
		})
	}
}
