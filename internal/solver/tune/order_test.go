package tune

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSorterAgreesWithAStableSort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		points := rapid.IntRange(0, 60).Draw(t, "points")
		oftenTied := rapid.Map(rapid.IntRange(0, 12), func(k int) float64 { return float64(k) })
		s := newSorter(points)
		for range 2 { // The second path meets the memory of the first.
			bounds, want := rapid.SliceOfN(oftenTied, points, points).Draw(t, "bounds"), make([]int, points)
			for i := range want {
				want[i] = i
			}
			slices.SortStableFunc(want, func(i, j int) int { return cmp.Compare(bounds[i], bounds[j]) })
			if got := s.sort(bounds); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}
