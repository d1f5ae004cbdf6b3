package main

import (
	"context"
	"strings"
)

// benchCase gives one or more rows of a table.
type benchCase struct {
	table table
	name  string
	run   measurement
}

type measurement func(context.Context, *lab) ([]result, error)

// Four of these have the shapes of real studies: Gravier's, Lenz's, E-GEOD-33070 and part of GDSC2.
var (
	breast     = synthetic(168, 2905, yesNo)
	lymphoma   = synthetic(233, 3833, survival)
	kidney     = synthetic(26, 28869, numbers)
	drugScreen = synthetic(200, 500, drugs)
	large      = synthetic(1000, 20000, numbers)
	wide       = synthetic(leukaemia.samples, leukaemia.features, numbers)
)

// variant is the options of a run, and their name in the results.
type variant struct {
	label   string
	options []string
}

var (
	byDefault  = variant{"defaults", nil}
	withLOOCV  = withFlags("--methods pav,loocv,mean")
	onlyCV5    = withFlags("--methods cv5")
	scaledOnce = withFlags("--scaling once")
	pavOnce    = withFlags("--scaling once --methods pav,mean")
	tenFolds   = withFlags("--folds 10")
	screening  = withFlags("--folds 5 --methods cv5 --paths none")
)

func withFlags(flags string) variant { return variant{"`" + flags + "`", strings.Fields(flags)} }

// cases run in this order. The last two come last because they make this
// process large, which would show in the peak memory of later commands.
var cases = []benchCase{
	{peersTable, "yes-no", race(breast, byDefault, 0, rival{ridgePeer, faster(10, 25)}, rival{lassoPeer, faster(2, 5)})},
	{peersTable, "yes-no-cv5", race(breast, onlyCV5, 0, rival{ridgePeer, faster(30, 80)})},
	{peersTable, "survival", race(lymphoma, byDefault, 0, rival{ridgePeer, faster(10, 25)}, rival{lassoPeer, faster(10, 40)})},
	{peersTable, "survival-cv5", race(lymphoma, onlyCV5, 0, rival{ridgePeer, faster(30, 80)})},
	{peersTable, "leukaemia-loocv", race(leukaemia, withLOOCV, 0, rival{refitPeer, faster(10, 20)})},
	{peersTable, "leukaemia", race(leukaemia, byDefault, 0, rival{nestedPeer, faster(5, 8)})},
	{peersTable, "kidney", race(kidney, withLOOCV, 0, rival{refitPeer, faster(10, 15)})},
	{peersTable, "large-pav", race(large, pavOnce, 700, rival{singlePeer, faster(1.5, 3)})},
	{peersTable, "large", race(large, scaledOnce, 0, rival{singlePeer, within(20, 8)})},
	{peersTable, "large-folds", race(large, tenFolds, 1000, rival{singlePeer, within(40, 15)})},
	{peersTable, "ingest", timeIngest},
	{growthTable, "outcomes", manyOutcomes(wide, byDefault, within(6, 3))},
	{growthTable, "screen", manyOutcomes(drugScreen, screening, within(100, 40))},
	{growthTable, "short", fewFeatures(kidney, withLOOCV)},
	{growthTable, "features", moreFeatures(wide, byDefault)},
	{growthTable, "samples", moreSamples(synthetic(500, 50, numbers), pavOnce, linear)},
	{growthTable, "blend-features", moreFeatures(breast, byDefault)},
	{growthTable, "blend-samples", moreSamples(synthetic(100, 2905, yesNo), byDefault, cubic)},
	{growthTable, "survival-features", moreFeatures(lymphoma, byDefault)},
	{growthTable, "survival-samples", moreSamples(synthetic(500, 50, survival), onlyCV5, nearlyLinear)},
	{growthTable, "history", timeHistory},
	{largestTable, "paper", timePaper},
	{largestTable, "largest", timeLargest},
	{diskTable, "disk", measureDisk},
	{gonumTable, "routines", timeRoutines},
	{peersTable, "gram", timeGram},
}

func caseNames() []string {
	names := make([]string, len(cases))
	for i, c := range cases {
		names[i] = c.name
	}
	return names
}
