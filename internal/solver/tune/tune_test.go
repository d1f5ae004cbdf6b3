package tune

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestEveryListedMethodIsFoundAndDescribed(t *testing.T) {
	for _, name := range append(Names(), "cv2", "cv37") {
		method, err := Find(name)
		if err != nil || method.Name != name || !strings.HasSuffix(method.Description, ".") {
			t.Errorf("Find(%q) = %+v, %v", name, method, err)
		}
	}
}

func TestNamesKeepTheirOrder(t *testing.T) {
	want := []string{"pav", "pav-ridge", "cv5", "cv10", "loocv", "fridge", "blend", "clinical", "mean"}
	if got := Names(); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestUnknownNamesAreRefused(t *testing.T) {
	for _, name := range []string{"", "PAV", "cv", "cv1", "cv05", "cv+5", "cv-2", "5", "cv99999999999999999999"} {
		if _, err := Find(name); err == nil || !strings.Contains(err.Error(), "pav, pav-ridge, cv5") {
			t.Errorf("Find(%q) gives the error %v", name, err)
		}
	}
}

func TestNeedsFollowFromTheRule(t *testing.T) {
	for name, want := range map[string]Needs{
		"pav":      {Paths: true},
		"cv7":      {Paths: true, Folds: []int{7}},
		"loocv":    {Paths: true, LeaveOuts: 1},
		"fridge":   {Paths: true, LeaveOuts: 1, ErrorTerms: true},
		"blend":    {Blend: true},
		"clinical": {},
		"mean":     {},
	} {
		method, err := Find(name)
		if err != nil {
			t.Fatal(err)
		}
		if got := method.Needs([]float64{1, 10}); !reflect.DeepEqual(got, want) {
			t.Errorf("%s needs %+v, want %+v", name, got, want)
		}
	}
}
