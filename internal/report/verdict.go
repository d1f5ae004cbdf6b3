package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/simulate"
	"workbench/internal/table"
)

// nearZero is the share of mean's error under which an in-sample error is called so.
const nearZero = 0.1

// Verdict says in plain words what the numbers support, and no more.
func (c Comparison) Verdict() []string {
	contenders := c.contenders()
	if len(contenders) == 0 {
		return nil
	}
	if c.Evaluation == record.InSample {
		return []string{c.againstRival(), c.interpolation(contenders)}
	}
	sentences := []string{c.againstRival(), c.againstBaseline(contenders[0])}
	return slices.DeleteFunc(append(sentences, c.intervalNote()), func(sentence string) bool { return sentence == "" })
}

// contenders are the methods that a user could apply to expression data, best first.
func (c Comparison) contenders() []Row {
	rows := slices.DeleteFunc(slices.Clone(c.Rows), func(r Row) bool {
		return math.IsNaN(r.MeanAbsError) || slices.Contains([]string{Mean, Zero, simulate.Oracle, simulate.Optimal}, r.Method)
	})
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.MeanAbsError, b.MeanAbsError) })
	return rows
}

func (c Comparison) againstRival() string {
	pav, rival := c.Row(PAV), c.Rival()
	if rival.Method == c.Baseline {
		return fmt.Sprintf("pav's mean error is %s; this run has no other tuning method to set against it.", table.Rounded(pav.MeanAbsError))
	}
	ahead, behind := rival, pav
	if level(ahead, behind) {
		return fmt.Sprintf("pav and %s are level, with a mean error of %s.", ahead.Method, table.Rounded(pav.MeanAbsError))
	}
	if behind.MeanAbsError < ahead.MeanAbsError {
		ahead, behind = behind, ahead
	}
	errors := fmt.Sprintf("mean error %s against %s", table.Rounded(ahead.MeanAbsError), table.Rounded(behind.MeanAbsError))
	if c.Evaluation == record.InSample {
		return fmt.Sprintf("%s fits the training data more closely than %s (%s).", ahead.Method, behind.Method, errors)
	}
	return fmt.Sprintf("%s is ahead of %s (%s)%s.", ahead.Method, behind.Method, errors, noise(rival.FromPAV))
}

func (c Comparison) againstBaseline(best Row) string {
	pav, baseline := c.Row(PAV), c.Row(c.Baseline)
	beats := func(r Row) bool {
		return r.MeanAbsError < baseline.MeanAbsError && !level(r, baseline)
	}
	if !beats(best) {
		return fmt.Sprintf("No method beats %s, which ignores the expression data and has an error of %s.", c.Baseline, table.Rounded(baseline.MeanAbsError))
	}
	sentence := fmt.Sprintf("%s does best, with %s less error than %s%s.", best.Method, table.Percent(1-best.RelativeError), c.Baseline,
		noise(PairedDifference(best.Predictions, baseline.Predictions)))
	if !beats(pav) {
		sentence += fmt.Sprintf(" pav does not beat %s.", c.Baseline)
	}
	return sentence
}

// level reports whether two mean errors are the same in every digit that a reader sees.
func level(a, b Row) bool { return table.Rounded(a.MeanAbsError) == table.Rounded(b.MeanAbsError) }

// noise ends a sentence with what the interval of a difference says.
func noise(difference Estimate) string {
	switch {
	case math.IsNaN(difference.Low):
		return ", on too few cases to tell from noise"
	case difference.ExcludesZero():
		return ", and the difference is beyond noise"
	}
	return ", but the difference is within noise"
}

func (c Comparison) interpolation(contenders []Row) string {
	var methods []string
	for _, row := range contenders {
		if c.wide && row.RelativeError < nearZero {
			methods = append(methods, row.Method)
		}
	}
	switch {
	case len(methods) > 0:
		return fmt.Sprintf("The near-zero error of %s is interpolation of the training data, and no evidence of accuracy: "+
			"judge by leave-one-out.", strings.Join(methods, ", "))
	case !(contenders[0].RelativeError < 1):
		return "No method beats mean even on the data that it was fitted to."
	}
	return "In-sample error flatters every method, and can reach zero by mere interpolation: judge by leave-one-out."
}

func (c Comparison) intervalNote() string {
	switch pav := c.Row(PAV); {
	case pav.Groups < 2:
		return ""
	case c.Evaluation == record.Simulated:
		return fmt.Sprintf("Intervals are approximate, and count %s.", phrase.Count(pav.Groups, "replicate"))
	case pav.Groups == pav.Samples:
		return fmt.Sprintf("Intervals are approximate, and count each of the %s as a patient.", phrase.Count(pav.Samples, "sample"))
	default:
		return fmt.Sprintf("Intervals are approximate, and count %s, not their samples.", phrase.Count(pav.Groups, "patient"))
	}
}
