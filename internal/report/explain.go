package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"workbench/internal/analysis/compute"
	"workbench/internal/outcome"
	"workbench/internal/phrase"
	"workbench/internal/table"
)

// Explained shows a selection and the top terms of its model, or with top = 0 the whole model in full precision.
func Explained(s Subject, x compute.Explanation, top int) table.Document {
	var d table.Document
	target := TargetOf(s.Run)
	d.Say(said(fmt.Sprintf("For sample %s, the %s model predicts %s.", x.Stored.Sample, x.Stored.Method,
		target.PredictedCell(x.Stored)), target.predictionMeaning())...)
	d.Add(selectionRecord(target, x).With(s.identity(x.Stored.Evaluation)...))
	if !math.IsNaN(x.Stored.T) {
		d.Say(stopSentence(x))
	}
	if x.Blend != nil {
		d.Append(explainedViews(x))
	}
	terms := slices.Clone(x.Terms)
	slices.SortStableFunc(terms, func(a, b compute.Term) int {
		return cmp.Compare(math.Abs(b.Contribution), math.Abs(a.Contribution))
	})
	if !x.UsesFeatures {
		terms = nil
	}
	if top == 0 {
		d.Append(wholeModel(x, terms))
	} else {
		d.Append(mainTerms(x, terms, min(top, len(terms))))
	}
	if x.Blend != nil {
		d.Append(explainedNeighbours(s, x))
	}
	return s.frame(d)
}

func wholeModel(x compute.Explanation, terms []compute.Term) table.Document {
	var d table.Document
	intercept := compute.Term{
		Name: "(intercept)", Value: 1, Centre: math.NaN(), Scale: math.NaN(), Coefficient: x.Intercept, Contribution: x.Baseline,
	}
	d.AddTitled("The whole model", termsTable(append([]compute.Term{intercept}, terms...), twelveDigits))
	d.AddTitled("Its covariates", covariatesTable(x.Covariates, twelveDigits))
	d.Sayf("%s is the sum of coefficient × value, and also the sum of the contributions. %s "+
		"The intercept's is that of a patient at every training mean.", linearName(x.Link), contributionRule)
	d.Say(remainderSentence(x)...)
	return d
}

func mainTerms(x compute.Explanation, terms []compute.Term, top int) table.Document {
	var d table.Document
	d.AddTitled("The covariates", covariatesTable(x.Covariates, table.Number))
	d.AddTitled("The features that contribute most", termsTable(terms[:top], table.Number))
	sum := fmt.Sprintf("%s starts from %s.", linearName(x.Link), table.Rounded(x.Baseline))
	if len(x.Covariates) > 0 {
		sum += fmt.Sprintf(" The covariates add %s.", signed(total(x.Covariates)))
	}
	if !x.UsesFeatures {
		d.Say(sum, unusedFeatures(x.Stored.Method), contributionRule)
		return d
	}
	sum += fmt.Sprintf(" The features above add %s, and the other %s add %s.",
		signed(total(terms[:top])), phrase.Thousands(len(terms)-top), signed(total(terms[top:])))
	d.Say(sum, contributionRule+" Ridge spreads weight over correlated features, so none is shown to be a cause.")
	d.Say(remainderSentence(x)...)
	return d
}

func unusedFeatures(method string) string {
	if method == Clinical {
		return "clinical uses no features."
	}
	return "The features add nothing: their scores did not predict held-out training patients, so this fit ignores them."
}

func total(terms []compute.Term) float64 {
	sum := 0.0
	for _, term := range terms {
		sum += term.Contribution
	}
	return sum
}

// linearName names the scale on which a model's terms add up.
func linearName(link outcome.Link) string {
	return map[outcome.Link]string{
		outcome.Identity: "The prediction",
		outcome.Logit:    "The log of the odds, log(p/(1 − p)),",
		outcome.CLogLog:  "The log of the cumulative hazard, log(−log(1 − p)),",
	}[link]
}

const contributionRule = "A contribution is coefficient × (value − training mean)."

func twelveDigits(x float64) table.Cell { return table.Number(x).Shown(fmt.Sprintf("%.12g", x)) }

func selectionRecord(target Target, x compute.Explanation) table.Table {
	none := compute.Point{T: math.NaN(), Predicted: math.NaN(), Bound: math.NaN()}
	stop := cmp.Or(x.Stop, &compute.Stop{Failed: none, Against: none})
	return table.Record("selection",
		table.Is("sample", "", table.Text(x.Stored.Sample)),
		table.Is("", "evaluation", table.Text(EvaluationName(x.Stored.Evaluation))),
		table.Is("method", "", table.Text(x.Stored.Method)),
		table.Is("t", "penalty t", table.Short(x.Stored.T)),
		table.Is("r", "r", table.Short(x.Stored.R)),
		table.Is("at_grid_edge", "at grid edge", edgeCell(x.Stored)),
		table.Is("observed", target.ObservedHeading(), target.ObservedCell(x.Stored)),
		table.Is("", "follow-up", asMeasured(x.Stored.Time)),
		table.Is("predicted", "", table.Number(x.Stored.Predicted)),
		// A prediction that does not come out again is an error, and never gets here.
		table.Is("recomputed", "recomputed", table.Number(x.Recomputed).Shown("agrees with the stored prediction")),
		table.Is("failed_t", "", table.Number(stop.Failed.T)),
		table.Is("failed_predicted", "", table.Number(stop.Failed.Predicted)),
		table.Is("failed_bound", "", table.Number(stop.Failed.Bound)),
		table.Is("against_t", "", table.Number(stop.Against.T)),
		table.Is("against_predicted", "", table.Number(stop.Against.Predicted)),
		table.Is("against_bound", "", table.Number(stop.Against.Bound)),
		table.Is("time", "", table.Number(x.Stored.Time)),
		table.Is("link", "", table.Text(string(x.Link))),
	)
}

func stopSentence(x compute.Explanation) string {
	switch {
	case !x.UsesRule:
		return x.Stored.Method + " chose its penalty without PAV's tests; --method pav shows those."
	case x.Stop == nil:
		return fmt.Sprintf("%s found that the predictions at all penalties agree within their error bounds, "+
			"so it took the penalty with the smallest bound.", x.Stored.Method)
	}
	failed, against := x.Stop.Failed, x.Stop.Against
	gives := "predicts"
	if x.Link != outcome.Identity {
		gives = "scores"
	}
	return fmt.Sprintf("%s stopped at this penalty because two predictions disagreed. The one with the next smaller error bound, t = %s, %s %s, and t = %s %s %s: "+
		"they differ by %s, more than the sum of their bounds, %s.", x.Stored.Method,
		table.Brief(failed.T), gives, table.Rounded(failed.Predicted), table.Brief(against.T), gives, table.Rounded(against.Predicted),
		table.Rounded(math.Abs(failed.Predicted-against.Predicted)), table.Rounded(failed.Bound+against.Bound))
}

func termsTable(terms []compute.Term, number func(float64) table.Cell) table.Table {
	type t = compute.Term
	return table.Of("features", terms,
		table.For("feature", "feature", func(t t) table.Cell { return table.Text(t.Name) }),
		table.For("value", "value", func(t t) table.Cell { return number(t.Value) }),
		table.For("centre", "training mean", func(t t) table.Cell { return table.Number(t.Centre) }),
		table.For("scale", "", func(t t) table.Cell { return table.Number(t.Scale) }),
		table.For("coefficient", "coefficient", func(t t) table.Cell { return number(t.Coefficient) }),
		table.For("contribution", "contribution", func(t t) table.Cell { return number(t.Contribution) }),
		table.For("imputed", "filled in", func(t t) table.Cell { return table.Flag(t.Imputed) }),
		table.For("clipped", "clipped", func(t t) table.Cell { return table.Flag(t.Clipped) }),
	).WithoutBlanks()
}

func covariatesTable(terms []compute.Term, number func(float64) table.Cell) table.Table {
	type t = compute.Term
	return table.Of("covariates", terms,
		table.For("covariate", "covariate", func(t t) table.Cell { return table.Text(t.Name) }),
		table.For("level", "level", func(t t) table.Cell { return table.TextOrNull(t.Level) }),
		table.For("value", "value", func(t t) table.Cell { return number(t.Value) }),
		table.For("centre", "training mean", func(t t) table.Cell { return table.Number(t.Centre) }),
		table.For("coefficient", "coefficient", func(t t) table.Cell { return number(t.Coefficient) }),
		table.For("contribution", "contribution", func(t t) table.Cell { return number(t.Contribution) }),
		table.For("imputed", "filled in", func(t t) table.Cell { return table.Flag(t.Imputed) }),
	).WithoutBlanks()
}
