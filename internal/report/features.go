package report

import (
	"fmt"

	"workbench/internal/record"
	"workbench/internal/solver/tune"
	"workbench/internal/table"
)

// featuresCaveat goes with every list of features.
const featuresCaveat = "Correlated genes share credit: one may rank low because its partners carry the same signal, " +
	"or high because it goes with a cause. None is shown to be one."

// featuresTable lists the first top features of a ranking.
func featuresTable(ranking record.FeatureRanking, top int) table.Table {
	features := ranking.Features[:min(top, len(ranking.Features))]
	return table.Of("features", upTo(len(features)),
		table.For("method", "", func(int) table.Cell { return table.Text(ranking.Method) }),
		table.For("rank", "rank", func(i int) table.Cell { return table.Int(i + 1) }),
		table.For("feature", "feature", func(i int) table.Cell { return table.Text(features[i].Feature) }),
		table.For("weight", "weight per sd", func(i int) table.Cell {
			return table.Number(features[i].Weight).Shown(signed(features[i].Weight))
		}),
		table.For("n_top", fmt.Sprintf("held-out fits with it in the top %d", ranking.Top), func(i int) table.Cell {
			return table.Int(features[i].Stable).Shown(fmt.Sprintf("%d of %d", features[i].Stable, ranking.HeldOutFits))
		}),
		table.For("n_fits", "", func(int) table.Cell { return table.Int(ranking.HeldOutFits) }),
	)
}

// FeaturesMeaning says how to read a ranking of a run's features.
func FeaturesMeaning(run record.Run, ranking record.FeatureRanking) []string {
	if ranking.Features[0].Weight == 0 {
		return []string{fmt.Sprintf("In the fit on all samples, %s gives no feature any weight: "+
			"their scores did not predict held-out patients.", ranking.Method)}
	}
	scale := "the predicted " + OutcomeLabel(run)
	switch {
	case run.Settings.Event != "":
		scale = "the log of the hazard"
	case run.Settings.Positive != "":
		scale = fmt.Sprintf("the log of the odds that %s is %s", run.Outcome, run.Settings.Positive)
	}
	weight := fmt.Sprintf("A weight is what one standard deviation more of the feature adds to %s, in the fit of %s on all samples.",
		scale, ranking.Method)
	if method, _ := tune.Find(ranking.Method); method.PerPatient || ranking.Method == "blend" {
		weight += " It differs between patients, and this is its average."
	}
	steadiness := "A held-out fit counts only if the feature points the same way in it. Those fits share most of their patients, " +
		"so even noise can be steady: trust the list only if the run predicts better than its baseline."
	return []string{weight, steadiness, featuresCaveat}
}

// Features reports which features matter. People see the first few, and programs as many as they are to get.
func Features(s Stored, ranking record.FeatureRanking, forPeople, forPrograms int) table.Document {
	var d table.Document
	if c := s.Judged(); !c.ClaimsGain() {
		d.Sayf("This run does not show that %s, so this list may be chance.", c.hypothesis())
	}
	d.Add(featuresTable(ranking, forPrograms).With(s.identity(s.MainEvaluation())...).ForPrograms())
	if ranking.Features[0].Weight != 0 {
		d.AddTitled("The features that "+ranking.Method+" leans on most", featuresTable(ranking, forPeople).ForPeople())
	}
	d.Say(FeaturesMeaning(s.Run, ranking)...)
	return s.frame(d)
}
