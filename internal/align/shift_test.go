package align

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/ingest"
	"workbench/internal/sharedtest"
)

func read(t *testing.T, o ingest.Options) Samples {
	t.Helper()
	c, err := ingest.Read(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	c.Canonicalise()
	s := Samples{X: c.Values, Groups: slices.Clone(c.Samples)}
	if patient, found := c.Annotation("patient"); found {
		for i, id := range c.Samples {
			s.Groups[i] = patient.Cell(id).Text
		}
	}
	return s
}

func readCohort(t *testing.T, folder string) Samples {
	t.Helper()
	return read(t, ingest.Options{
		Paths:    []string{filepath.Join(folder, "expression.tsv.gz")},
		Outcomes: []string{filepath.Join(folder, "outcomes.tsv")},
	})
}

// split deals a share of the patients, and at least two, to a new cohort.
func split(s Samples, share float64, random *rand.Rand) (training, fresh Samples) {
	patients := slices.Compact(slices.Sorted(slices.Values(s.Groups)))
	random.Shuffle(len(patients), func(a, b int) { patients[a], patients[b] = patients[b], patients[a] })
	chosen := cohort.Positions(patients[:max(2, int(share*float64(len(patients))))])
	for i, group := range s.Groups {
		side := &training
		if _, isNew := chosen[group]; isNew {
			side = &fresh
		}
		side.X, side.Groups = append(side.X, s.X[i]), append(side.Groups, group)
	}
	return training, fresh
}

func changed(s Samples, change func(feature int, x float64) float64) Samples {
	out := Samples{Groups: s.Groups}
	for _, row := range s.X {
		row = slices.Clone(row)
		for j, x := range row {
			row[j] = change(j, x)
		}
		out.X = append(out.X, row)
	}
	return out
}

func warns(training, fresh Samples) bool { return len(FindShift(training, fresh).Warnings()) > 0 }

func TestShiftedLeukaemiaWarns(t *testing.T) {
	all, random := readCohort(t, sharedtest.Path(t, "data", "cohorts", "leukaemia_all")), rand.New(rand.NewPCG(1, 2))
	zeroIf := func(zero func(int) bool) func(int, float64) float64 {
		return func(j int, x float64) float64 {
			if zero(j) {
				return 0
			}
			return x
		}
	}
	for name, change := range map[string]func(int, float64) float64{
		"plus 0.5":               func(_ int, x float64) float64 { return x + 0.5 },
		"every tenth zeroed":     zeroIf(func(j int) bool { return j%10 == 3 }),
		"the first tenth zeroed": zeroIf(func(j int) bool { return j < 1262 }),
	} {
		for _, share := range []float64{0.04, 0.2, 0.5} {
			for range 10 {
				training, fresh := split(all, share, random)
				if fresh = changed(fresh, change); !warns(training, fresh) {
					t.Errorf("%s, %d new samples: no warning for %+v", name, len(fresh.X), FindShift(training, fresh))
				}
			}
		}
	}
}

func TestAnotherBrainBankWarnsUntilRescaled(t *testing.T) {
	training := readCohort(t, sharedtest.Path(t, "data", "clinical", "brain_cortex_b"))
	fresh := readCohort(t, sharedtest.Path(t, "data", "clinical", "brain_cortex_a"))
	warnings := FindShift(training, fresh).Warnings()
	if len(warnings) != 1 || !strings.Contains(warnings[0].Text, "predict with --align") {
		t.Fatalf("got %v", warnings)
	}
	var err error
	if fresh.X, _, err = Rescale(training.X, fresh.X); err != nil || warns(training, fresh) {
		t.Errorf("after rescaling: %+v, %v", FindShift(training, fresh), err)
	}
}

func TestSmallShiftedBatch(t *testing.T) {
	file := func(name string) Samples {
		return read(t, ingest.Options{Paths: []string{sharedtest.Path(t, "faults", "results", "batch-shift", name)}})
	}
	warnings := FindShift(file("train.tsv"), file("shifted.tsv")).Warnings()
	if len(warnings) != 1 || !strings.Contains(warnings[0].Text, "the 20 samples that --align needs") {
		t.Errorf("shifted: got %v", warnings)
	}
	if warns(file("train.tsv"), file("same.tsv")) {
		t.Error("an unshifted cohort drew the warning")
	}
}

// With -v this prints the rates that docs/quality.md quotes.
func TestRandomSplitsRarelyWarn(t *testing.T) {
	folders, _ := filepath.Glob(filepath.Join(sharedtest.Path(t, "data"), "c*", "*", "expression.tsv.gz"))
	splits := 7
	if os.Getenv("TEST_THOROUGH") != "" {
		splits = 200
	}
	shares, total := []float64{0.05, 0.2, 0.5}, 0
	for _, file := range folders {
		all, random, warned := readCohort(t, filepath.Dir(file)), rand.New(rand.NewPCG(3, 4)), make([]int, len(shares))
		for k, share := range shares {
			for range splits {
				if warns(split(all, share, random)) {
					warned[k]++
				}
			}
		}
		name, count := filepath.Base(filepath.Dir(file)), warned[0]+warned[1]+warned[2]
		t.Logf("%s: %v of %d each", name, warned, splits)
		if total += count; 20*count > splits*len(shares) {
			t.Errorf("%s: %d of %d splits drew the warning", name, count, splits*len(shares))
		}
	}
	t.Logf("%d of %d in %d cohorts", total, splits*len(shares)*len(folders), len(folders))
}

func noise(n, p int, sd float64, random *rand.Rand) Samples {
	s := Samples{X: make([][]float64, n)}
	for i := range s.X {
		for range p {
			s.X[i] = append(s.X[i], sd*random.NormFloat64())
		}
	}
	return s
}

func TestWiderSpreadWarns(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	shift := FindShift(noise(60, 100, 1, random), noise(60, 100, 2, random))
	if !shift.Stretched || shift.Moved || shift.Spread < 1.9 || shift.Spread > 2.1 || len(shift.Warnings()) != 1 {
		t.Errorf("got %+v", shift)
	}
}

func TestDistanceIsInStandardDeviations(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	training, fresh := noise(400, 200, 2, random), noise(400, 200, 2, random)
	shift := FindShift(training, changed(fresh, func(_ int, x float64) float64 { return x + 1 }))
	if shift.Distance < 0.48 || shift.Distance > 0.52 {
		t.Errorf("half a standard deviation: got %+v", shift)
	}
	if warns(training, changed(fresh, func(_ int, x float64) float64 { return x + 0.3 })) {
		t.Error("a shift too small to matter drew the warning")
	}
}

func TestNothingToCompare(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	training := noise(30, 5, 1, random)
	for name, fresh := range map[string]Samples{
		"no samples": {}, "one sample": noise(1, 5, 9, random),
		"no values": changed(training, func(int, float64) float64 { return nan }),
	} {
		if warns(training, fresh) {
			t.Errorf("%s drew the warning", name)
		}
	}
}

func BenchmarkFindShift(b *testing.B) {
	random := rand.New(rand.NewPCG(5, 6))
	training, fresh := noise(1000, 20000, 1, random), noise(200, 20000, 2, random)
	for b.Loop() {
		FindShift(training, fresh)
	}
}
