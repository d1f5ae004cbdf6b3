package quality

import (
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

const (
	largestLogged    = 32  // log₂ of 10⁹ reads is 30
	smallestUnlogged = 100 // a largest value above this is no logarithm
	farOut           = 8   // standard deviations between samples, past which one is not like the others
)

// CheckScale finds samples on another scale than the rest, and data that the transform logs twice or leaves unlogged.
// The survey is of the values before the transform.
func CheckScale(ids []string, raw Survey, transform string) []Finding {
	var findings []Finding
	odd := oddSamples(raw, transform)
	var usual, others Survey
	var names []string
	for i, profile := range raw {
		if odd[i] {
			others, names = append(others, profile), append(names, ids[i])
		} else if profile.Present > 0 {
			usual = append(usual, profile)
		}
	}
	if len(usual) == 0 {
		return nil
	}
	if len(others) > 0 {
		findings = append(findings, Finding{TopicSampleScale, names, describeOdd(names, others, usual)})
	}
	// A transform of every sample is no remedy while some are logged and some are not.
	mixed := looksUnlogged(usual) && slices.ContainsFunc(others, looksLogged)
	if text := adviseTransform(usual, transform); text != "" && !mixed {
		findings = append(findings, Finding{Topic: TopicScale, Text: text})
	}
	return findings
}

func looksLogged(p Profile) bool { return p.Max <= largestLogged && !p.Whole }

func looksUnlogged(s Survey) bool { return typicalMax(s) > smallestUnlogged }

func typicalMax(s Survey) float64 { return median(s.each(func(p Profile) float64 { return p.Max })) }

func adviseTransform(s Survey, transform string) string {
	low, high := s.Range()
	if transform != noTransform {
		// Values up to 1 may be proportions, which are often logged.
		if high > 1 && high <= largestLogged && !s.whole() {
			return fmt.Sprintf("the values look logged already (the largest is %.4g), "+
				"and --transform %s logs them again; consider `run --transform none`", high, transform)
		}
		return ""
	}
	switch {
	case high <= smallestUnlogged, low < 0 && high <= 10*smallestUnlogged:
		return ""
	case low >= 0 && s.whole():
		return fmt.Sprintf("the values look like raw counts (whole numbers up to %.0f); "+
			"consider `run --transform log-cpm`", high)
	case low >= 0:
		return fmt.Sprintf("the values look unlogged (up to %.0f); consider `run --transform log2` for intensities "+
			"or TPM, or `--transform log-cpm` for estimated counts", high)
	}
	return fmt.Sprintf("the values look like unlogged intensities (%.0f to %.0f), "+
		"but --transform refuses negative values; consider a logged version of the data", low, high)
}

func describeOdd(names []string, odd, usual Survey) string {
	n := len(names)
	cause := ""
	switch {
	case looksUnlogged(odd) && !looksUnlogged(usual):
		cause = " (unlogged, or a wrong value?)"
	case looksUnlogged(usual) && !slices.ContainsFunc(odd, func(p Profile) bool { return !looksLogged(p) }):
		cause = " (logged already?)"
	}
	return fmt.Sprintf("%s %s %s on another scale than the other %s%s: %s values %s, and the others' %s; "+
		"correct the file and ingest it again, or leave %s out with `workbench exclude`",
		byCount(n, "sample", "samples"), phrase.Few(names), byCount(n, "is", "are"),
		phrase.Thousands(len(usual)), cause,
		byCount(n, "its", "their"), describeValues(odd), describeValues(usual), byCount(n, "it", "them"))
}

func describeValues(s Survey) string {
	low, high := s.Range()
	mean := median(s.each(func(p Profile) float64 { return p.Mean }))
	return fmt.Sprintf("run from %.6g to %.6g around %.3g", low, high, mean)
}

// oddSamples marks the samples on another scale. It passes over those with less than half the usual number of values,
// since they are measured on other features than the rest.
func oddSamples(raw Survey, transform string) map[int]bool {
	if len(raw) == 0 {
		return nil
	}
	features := median(raw.each(func(p Profile) float64 { return float64(p.Present) }))
	var judged []int
	for i, p := range raw {
		if p.Present > 0 && 2*float64(p.Present) >= features {
			judged = append(judged, i)
		}
	}
	if len(judged) < 3 {
		return nil
	}
	s := Survey(cohort.Pick(raw, judged))
	isOdd := oddAmongLogged(s, features)
	if looksUnlogged(s) {
		isOdd = oddAmongUnlogged(s, transform)
	}
	odd := map[int]bool{}
	for _, i := range judged {
		if isOdd(raw[i]) {
			odd[i] = true
		}
	}
	return odd
}

// oddAmongLogged judges a sample by its spread, its level and its largest value.
func oddAmongLogged(s Survey, features float64) func(Profile) bool {
	spread := coreOf(s.each(func(p Profile) float64 { return math.Log(p.SD) }))
	level := coreOf(s.each(func(p Profile) float64 { return p.Mean }))
	top := coreOf(s.each(func(p Profile) float64 { return p.Max }))
	// By chance, the spread of k values is under a fraction f of its usual size about once in (1/f)^(k−1) samples.
	samples := float64(len(s))
	wider := math.Log(2)
	narrower := max(wider, math.Log(1000*samples)/(features-1))
	// With few values or few samples, the scatter between samples is itself uncertain.
	leastScatter := 1 / math.Sqrt(2*features)
	spread.scatter = max(spread.scatter, leastScatter)
	usualSD, usualRange := math.Exp(spread.centre), median(s.each(func(p Profile) float64 { return p.Max - p.Min }))
	level.scatter = max(level.scatter, usualSD*leastScatter)
	return func(p Profile) bool {
		if p.Max > smallestUnlogged && top.centre <= largestLogged && top.isAbove(p.Max, 4*top.centre) {
			return true
		}
		// A change of scale moves the ends of the range too, which sets it apart from a sample with many zeros.
		stretch, rise := (p.Max-p.Min)/usualRange, p.Max-top.centre
		return usualSD > 0 && (spread.isAbove(math.Log(p.SD), wider) && stretch > 1.5 ||
			spread.isBelow(math.Log(p.SD), narrower) && stretch < 1/1.5 ||
			level.isAbove(p.Mean, usualSD) && rise > (p.Mean-level.centre)/2 ||
			level.isBelow(p.Mean, usualSD) && rise < (p.Mean-level.centre)/2)
	}
}

// oddAmongUnlogged allows for the depth of sequencing, which varies severalfold and which log-cpm removes.
func oddAmongUnlogged(s Survey, transform string) func(Profile) bool {
	low, _ := s.Range()
	size := func(p Profile) float64 {
		if low < 0 {
			return math.Log(p.SD)
		}
		return math.Log(p.Mean)
	}
	sizes, top, margin := coreOf(s.each(size)), typicalMax(s), math.Log(8)
	if s.whole() {
		margin = math.Log(50)
	}
	return func(p Profile) bool {
		if looksLogged(p) && top > 20*p.Max {
			return true
		}
		return transform != logCPM && (sizes.isAbove(size(p), margin) || sizes.isBelow(size(p), margin))
	}
}

// core describes the tightest half of some numbers, which the other half cannot move however far off it lies.
type core struct {
	centre  float64
	scatter float64 // the standard deviation of normal numbers whose tightest half is as wide
}

func coreOf(numbers []float64) core {
	slices.Sort(numbers)
	half := max((len(numbers)+1)/2, min(3, len(numbers)-1))
	tightest := core{centre: numbers[len(numbers)/2], scatter: math.Inf(1)}
	for from := range len(numbers) - half + 1 {
		if scatter := (numbers[from+half-1] - numbers[from]) / 1.349; scatter < tightest.scatter {
			tightest = core{centre: numbers[from+half/2], scatter: scatter}
		}
	}
	return tightest
}

// isAbove reports whether x lies far out, and by more than a margin that matters.
func (c core) isAbove(x, margin float64) bool { return x-c.centre > max(margin, farOut*c.scatter) }

func (c core) isBelow(x, margin float64) bool { return c.centre-x > max(margin, farOut*c.scatter) }
