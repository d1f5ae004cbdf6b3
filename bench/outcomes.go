package main

import (
	"fmt"
	"math"

	"workbench/internal/kernel"
)

// outcomes describes a study's table of outcomes.
type outcomes struct {
	name    string
	columns []string
	flags   []string                            // that tell run what kind they are
	draw    func(p population, y kernel.Matrix) // fills a row of y for each column
}

var (
	numbers  = outcomes{"numbers", numbered(20), nil, drawNumbers}
	yesNo    = outcomes{"yes-no", []string{"relapse"}, []string{"--positive", "1"}, drawYesNo}
	survival = outcomes{"survival", []string{"years", "died"}, []string{"--event", "died"}, drawSurvival}
	drugs    = outcomes{"drugs", numbered(198), nil, drawDrugs}
)

func numbered(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprint("outcome", i+1)
	}
	return names
}

func drawNumbers(p population, y kernel.Matrix) {
	for k := range y.Rows {
		p.draw(y.Row(k))
	}
}

// drawYesNo follows a logistic model of the first factor. As in Gravier's breast cancer study, a third are yes.
func drawYesNo(p population, y kernel.Matrix) {
	for i, factor := range p.factors.Row(0) {
		if p.rng.Float64() < 1/(1+math.Exp(1-1.8*factor)) {
			y.Set(0, i, 1)
		}
	}
}

// drawSurvival follows Cox's model of the first factor. As in Lenz's lymphoma study, a quarter have the event.
func drawSurvival(p population, y kernel.Matrix) {
	for i, factor := range p.factors.Row(0) {
		event, followUp := 9*p.rng.ExpFloat64()*math.Exp(-0.6*factor), 5*p.rng.Float64()
		y.Set(0, i, min(event, followUp))
		if event < followUp {
			y.Set(1, i, 1)
		}
	}
}

// drugPanels is how the 198 drugs of GDSC2 were tested on 200 of its cell lines. Each entry is a number of cell lines,
// and then, for every different set of that size, the number of drugs that were tested on just that set. Only drugs
// with the same set can share any work.
var drugPanels = []struct {
	samples int
	drugs   []int
}{
	{200, []int{2}},
	{199, []int{13, 1}},
	{198, []int{1}},
	{192, []int{12}},
	{191, []int{46, 6, 1}},
	{190, []int{1, 1, 1, 1, 1, 1, 1}},
	{189, []int{6, 1, 1}},
	{188, []int{1, 1}},
	{187, []int{1, 1}},
	{183, []int{38}},
	{182, []int{28}},
	{181, []int{2, 1, 1, 1, 1, 1, 1, 1}},
	{180, []int{1, 1}},
	{168, []int{1}},
	{95, []int{1}},
	{58, []int{1}},
	{18, []int{2}},
	{10, []int{12}},
	{8, []int{2, 1}},
}

// drawDrugs draws numbers, and takes away those that drugPanels says are missing.
func drawDrugs(p population, y kernel.Matrix) {
	drawNumbers(p, y)
	drug := 0
	for _, panel := range drugPanels {
		for _, count := range panel.drugs {
			untested := p.rng.Perm(y.Cols)[panel.samples:]
			for range count {
				for _, i := range untested {
					y.Set(drug, i, math.NaN())
				}
				drug++
			}
		}
	}
}
