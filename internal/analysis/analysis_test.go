package analysis

import (
	"slices"
	"testing"
)

func TestParseGrid(t *testing.T) {
	for text, want := range map[string][]float64{
		"0.5:8:2": {0.5, 8}, "3:3:1": {3},
		"": nil, "1:2": nil, "0:1:5": nil, "-1:1:5": nil, "nan:1:5": nil, "1:nan:5": nil, "1:inf:5": nil, "1,5:2:5": nil,
		"1:2:1": nil, "1:1:2": nil, "2:1:5": nil, "1:2:0": nil, "1:2:2.5": nil, "1:2:999999999": nil, "1:1.0000000000000002:9": nil,
	} {
		if got, err := ParseGrid(text); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}
