package report

import (
	"fmt"
	"slices"

	"workbench/internal/analysis/compute"
	"workbench/internal/table"
)

func explainedViews(x compute.Explanation) table.Document {
	type v = compute.ViewShare
	var d table.Document
	d.AddTitled("What each of blend's views of the genes adds", table.Of("views", x.Blend.Views,
		table.For("view", "view", func(v v) table.Cell { return table.Text(v.Name) }),
		table.For("weight", "weight", func(v v) table.Cell { return table.Number(v.Weight).Shown(table.Percent(v.Weight)) }),
		table.For("share", "adds", func(v v) table.Cell { return table.Number(v.Share).Shown(signed(v.Share)) }),
		table.For("", "goes by", func(v v) table.Cell { return table.Text(v.Description) }),
	))
	return d
}

// remainderSentence says why blend's terms need not add up.
func remainderSentence(x compute.Explanation) []string {
	if x.Blend == nil || !x.UsesFeatures {
		return nil
	}
	const slopes = "For blend, a feature's coefficient is the slope at this patient."
	if !slices.ContainsFunc(x.Blend.Views, func(v compute.ViewShare) bool { return v.Similar && v.Weight > 0 }) {
		return []string{slopes}
	}
	return []string{fmt.Sprintf("%s The slopes do not add up exactly, since a similar view has weight and is not linear: they miss %s.",
		slopes, signed(x.Blend.Remainder))}
}

func explainedNeighbours(s Subject, x compute.Explanation) table.Document {
	const shown = 5
	type n = compute.Neighbour
	target := TargetOf(s.Run)
	var d table.Document
	d.AddTitled("The training samples most like this one", table.Of("neighbours", x.Blend.Neighbours[:min(shown, len(x.Blend.Neighbours))],
		table.For("sample", "sample", func(n n) table.Cell { return table.Text(n.Sample) }),
		table.For("likeness", "likeness", func(n n) table.Cell { return unitless.cell(n.Likeness) }),
		table.For("observed", target.ObservedHeading(), func(n n) table.Cell { return target.observed(n.Observed) }),
		table.For("time", "follow-up", func(n n) table.Cell { return asMeasured(n.Time) }),
	).WithoutBlanks())
	d.Say("Likeness is 1 for identical samples, and about 0.37 for two that are typical.")
	return d
}
