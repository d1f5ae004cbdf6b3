package main

import (
	"fmt"
	"math"
	"testing"

	"workbench/internal/kernel"
)

// GDSC2's table has 41 different sets of cell lines among its 198 drugs.
func TestDrugsAreMissingAsInTheRealScreen(t *testing.T) {
	y := kernel.New(len(drugs.columns), drugScreen.samples)
	drugs.draw(newPopulation(y.Cols), y)
	sets, complete := map[string]bool{}, 0
	for k := range y.Rows {
		var missing []int
		for i, value := range y.Row(k) {
			if math.IsNaN(value) {
				missing = append(missing, i)
			}
		}
		sets[fmt.Sprint(missing)] = true
		if missing == nil {
			complete++
		}
	}
	if len(sets) != 41 || complete != 2 {
		t.Errorf("got %d sets of samples and %d complete outcomes, want 41 and 2", len(sets), complete)
	}
}
