package page

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/record"
	"workbench/internal/table"
)

// setting is one line of a run's settings.
type setting struct {
	Meaning string
	Key     string // as it is stored
	Value   string // empty if the run has none
}

// settingsOf lists every setting that the run has.
func settingsOf(s record.Settings) []setting {
	simulation := cmp.Or(s.Simulation, &record.Simulation{})
	return slices.DeleteFunc([]setting{
		{"Kind of outcome", "outcome_kind", s.OutcomeKind},
		{"Column of events", "event", s.Event},
		{"Value that counts as yes", "positive", s.Positive},
		{"Horizon", "horizon", unlessZero(s.Horizon)},
		{"Covariates", "covariates", strings.Join(s.Covariates, ", ")},
		{"Covariates read as categories", "categorical", strings.Join(s.Categorical, ", ")},
		{"Only samples for which", "where", strings.Join(s.Where, " and ")},
		{"Samples held out together", "group", s.Group},
		{"Patients were found in", "group_source", s.GroupSource},
		{"List of features", "features", s.FeaturesFile},
		{"Digest of that list", "features_sha256", s.FeaturesSHA256},
		{"Only features that are also in", "features_of", s.FeaturesOf},
		{"Methods", "methods", strings.Join(s.Methods, ", ")},
		{"Folds held out in turn", "folds", unlessZero(s.Folds)},
		{"Transform of the values", "transform", s.Transform},
		{"Centring and scaling", "preprocess", s.Preprocess},
		{"When the scale is learnt", "scaling", s.Scaling},
		{"Limit on scaled values", "clip", unlessZero(s.Clip)},
		{"Penalties, as least:most:count", "grid", s.Grid},
		{"Error that tuning minimises", "cv_loss", s.CVLoss},
		{"Seed for random choices", "seed", strconv.FormatInt(s.Seed, 10)},
		{"Processor threads", "threads", strconv.Itoa(s.Threads)},
		{"Paths stored", "paths", s.Paths},

		{"Level of the intervals", "level", unlessZero(s.Level)},
		{"Only samples with no outcome", "only_unknown", yesIf(s.OnlyUnknown)},
		{"New column of outcomes", "new_columns.outcome", s.NewColumns.Outcome},
		{"New column of events", "new_columns.event", s.NewColumns.Event},
		{"New value that counts as yes", "new_columns.positive", s.NewColumns.Positive},
		{"New column of patients", "new_columns.group", s.NewColumns.Group},
		{"Ids may differ in case or version", "loose_ids", yesIf(s.LooseIDs)},
		{"Put on the training scale", "align", yesIf(s.Align)},

		{"Samples", "n", unlessZero(simulation.N)},
		{"Features", "p", unlessZero(simulation.P)},
		{"How the data is drawn", "recipe", simulation.Recipe},
		{"Replicates", "replicates", unlessZero(simulation.Replicates)},
		{"Test vectors in each", "tests", unlessZero(simulation.Tests)},
		{"Ratio of signal to noise", "snr", unlessZero(simulation.SNR)},
		{"Orthonormal design", "orthonormal", yesIf(simulation.Orthonormal)},
		{"Chance that the bound may fail", "delta", unlessZero(simulation.Delta)},
	}, func(s setting) bool { return s.Value == "" })
}

func unlessZero[N int | float64](n N) string {
	if n == 0 {
		return ""
	}
	return table.Exact(float64(n))
}

func yesIf(set bool) string {
	if set {
		return "yes"
	}
	return ""
}
