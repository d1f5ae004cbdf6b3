package main

import "fmt"

// target is the ratio that must be reached and the one aimed at. Either is 0 if there is none.
type target struct {
	must, aim float64
	speedup   bool // The ratio is theirs/ours and should be high, rather than ours/theirs and low.
}

func faster(must, aim float64) target { return target{must, aim, true} }
func within(must, aim float64) target { return target{must, aim, false} }

// ratio words how the two compare.
func (t target) ratio(ours, theirs float64) string {
	if ours == 0 || theirs == 0 {
		return "-"
	}
	wording := "as much"
	if t.speedup {
		wording = "as fast"
	}
	value, decimals := t.value(ours, theirs), 2
	if value >= 10 {
		decimals = 1
	}
	return fmt.Sprintf("%.*f× %s", decimals, value, wording)
}

func (t target) value(ours, theirs float64) float64 {
	if t.speedup {
		return theirs / ours
	}
	return ours / theirs
}

// judge words the ratio, the target and whether it is met.
func (t target) judge(ours, theirs float64) (ratio, goal, verdict string) {
	value, sign := t.value(ours, theirs), "≤"
	if t.speedup {
		sign = "≥"
	}
	reaches := func(limit float64) bool { return value == limit || (value > limit) == t.speedup }
	goal = fmt.Sprintf("%s %g", sign, t.must)
	if t.aim > 0 {
		goal += fmt.Sprintf(", aim %g", t.aim)
	}
	switch {
	case ours == 0 || theirs == 0:
		verdict = "not measured"
	case !reaches(t.must):
		verdict = "MISSED"
	case t.aim > 0 && reaches(t.aim):
		verdict = "met, aim too"
	default:
		verdict = "met"
	}
	return t.ratio(ours, theirs), goal, verdict
}

// unit is the format of a measurement.
type unit string

const (
	seconds      unit = "%.3f s"
	milliseconds unit = "%.3f ms"
	megabytes    unit = "%.0f MB"
	onDisk       unit = "%.2f MB"
)

// format shows a dash for 0, which stands for a figure that was not measured.
func (u unit) format(value float64) string {
	if value == 0 {
		return "-"
	}
	return fmt.Sprintf(string(u), value)
}

// result is one row of the table.
type result struct {
	work, against string
	unit          unit
	ours, theirs  float64
	target        target
	megabytes     float64
	isLimit       bool // The row only checks a target, so users are not shown it.
}

func (r result) versus(against string, theirs float64, t target) result {
	r.against, r.theirs, r.target = against, theirs, t
	return r
}

// memory turns the peak memory of a timed result into a row of its own.
func (r result) memory() result {
	return result{work: "its peak memory", unit: megabytes, ours: r.megabytes}
}

// atMost checks a result against a fixed limit.
func (r result) atMost(limit float64) result {
	r.isLimit = true
	return r.versus(r.unit.format(limit), limit, within(1, 0))
}
