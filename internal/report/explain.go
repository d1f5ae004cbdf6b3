package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"workbench/internal/analysis/compute"
	"workbench/internal/phrase"
	"workbench/internal/table"
)

// Explained shows a selection and the top terms of its model, or with top = 0 the whole model in full precision.
func Explained(s Subject, x compute.Explanation, top int) table.Document {
	var d table.Document
	d.Add(selectionRecord(x).With(s.identity(x.Stored.Evaluation)...))
	d.Say(stopSentence(x))

	terms := slices.Clone(x.Terms)
	slices.SortStableFunc(terms, func(a, b compute.Term) int { return cmp.Compare(math.Abs(b.Contribution), math.Abs(a.Contribution)) })
	if top == 0 {
		intercept := compute.Term{
			Feature: "(intercept)", Value: 1, Centre: math.NaN(), Scale: math.NaN(), Coefficient: x.Intercept, Contribution: x.Baseline,
		}
		d.AddTitled("The whole model", termsTable(append([]compute.Term{intercept}, terms...), twelveDigits))
		d.Say("The prediction is the sum of coefficient × value, and also the sum of the contributions. " + contributionRule +
			" The intercept's is the prediction for a patient at the centre.")
		return s.frame(d)
	}
	top, rest := min(top, len(terms)), 0.0
	for _, term := range terms[top:] {
		rest += term.Contribution
	}
	d.AddTitled("The features that contribute most", termsTable(terms[:top], table.Number))
	d.Say(fmt.Sprintf("The prediction starts from %s. The features above add %s, and the other %s add %s.",
		table.Rounded(x.Baseline), signed(x.Recomputed-x.Baseline-rest), phrase.Thousands(len(terms)-top), signed(rest)),
		contributionRule+" Ridge spreads weight over correlated features, so none is shown to be a cause.")
	return s.frame(d)
}

const contributionRule = "A feature's contribution is coefficient × (value − centre)."

func twelveDigits(x float64) table.Cell { return table.Number(x).Shown(fmt.Sprintf("%.12g", x)) }

func selectionRecord(x compute.Explanation) table.Table {
	none := compute.Point{T: math.NaN(), Predicted: math.NaN(), Bound: math.NaN()}
	stop := cmp.Or(x.Stop, &compute.Stop{Failed: none, Against: none})
	return table.Record("selection",
		table.Is("sample", "sample", table.Text(x.Stored.Sample)),
		table.Is("", "evaluation", table.Text(string(x.Stored.Evaluation))),
		table.Is("method", "method", table.Text(x.Stored.Method)),
		table.Is("t", "selected t", table.Short(x.Stored.T)),
		table.Is("r", "selected r", table.Short(x.Stored.R)),
		table.Is("at_grid_edge", "at an end of the grid", table.Flag(x.Stored.AtGridEdge)),
		table.Is("observed", "observed", table.Number(x.Stored.Observed)),
		table.Is("predicted", "predicted", table.Number(x.Stored.Predicted)),
		table.Is("recomputed", "recomputed", table.Number(x.Recomputed).Shown(
			fmt.Sprintf("%s, within %s of the stored value", table.Rounded(x.Recomputed), table.Brief(math.Abs(x.Recomputed-x.Stored.Predicted))))),
		table.Is("failed_t", "", table.Number(stop.Failed.T)),
		table.Is("failed_predicted", "", table.Number(stop.Failed.Predicted)),
		table.Is("failed_bound", "", table.Number(stop.Failed.Bound)),
		table.Is("against_t", "", table.Number(stop.Against.T)),
		table.Is("against_predicted", "", table.Number(stop.Against.Predicted)),
		table.Is("against_bound", "", table.Number(stop.Against.Bound)),
	)
}

func stopSentence(x compute.Explanation) string {
	switch {
	case !x.UsesRule:
		return x.Stored.Method + " makes no pairwise tests; --method pav shows PAV's."
	case x.Stop == nil:
		return fmt.Sprintf("No pairwise test stopped %s: every point is admissible, so it took the one with the smallest bound.", x.Stored.Method)
	}
	failed, against := x.Stop.Failed, x.Stop.Against
	return fmt.Sprintf("A pairwise test stopped %s. The point with the next smaller bound, t = %s, predicts %s, and t = %s predicts %s: "+
		"they differ by %s, more than the sum of their bounds, %s.", x.Stored.Method,
		table.Brief(failed.T), table.Rounded(failed.Predicted), table.Brief(against.T), table.Rounded(against.Predicted),
		table.Rounded(math.Abs(failed.Predicted-against.Predicted)), table.Rounded(failed.Bound+against.Bound))
}

func termsTable(terms []compute.Term, number func(float64) table.Cell) table.Table {
	type t = compute.Term
	return table.Of("features", terms,
		table.For("feature", "feature", func(t t) table.Cell { return table.Text(t.Feature) }),
		table.For("value", "value", func(t t) table.Cell { return number(t.Value) }),
		table.For("centre", "centre", func(t t) table.Cell { return table.Number(t.Centre) }),
		table.For("scale", "", func(t t) table.Cell { return table.Number(t.Scale) }),
		table.For("coefficient", "coefficient", func(t t) table.Cell { return number(t.Coefficient) }),
		table.For("contribution", "contribution", func(t t) table.Cell { return number(t.Contribution) }),
		table.For("imputed", "imputed", func(t t) table.Cell { return table.Flag(t.Imputed) }),
	)
}
