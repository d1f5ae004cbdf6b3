package analysis

import (
	"fmt"
	"slices"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/covariate"
	"workbench/internal/endpoint"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

const topicCovariates = "covariates"

// resolveCovariates puts the cohort's own spelling of each covariate in the settings.
func (p *planner) resolveCovariates() (err error) {
	s, c := &p.Settings, &p.content.Cohort
	if s.Covariates, err = endpoint.ColumnNames(c, "covariate", s.Covariates); err != nil {
		return err
	}
	if s.Categorical, err = endpoint.ColumnNames(c, "categorical covariate", s.Categorical); err != nil {
		return err
	}
	for _, name := range s.Categorical {
		if !slices.Contains(s.Covariates, name) {
			return fmt.Errorf("--categorical names %q, which is not a covariate; add it to --covariates", name)
		}
	}
	return nil
}

// typeCovariates refuses a covariate that is the outcome, and lists those that are to be coded by level: the
// ones that the user named, and any with a value that is not a number.
func typeCovariates(c *cohort.Cohort, t training, s record.Settings) (categorical []string, warnings []record.Warning, err error) {
	for _, name := range s.Covariates {
		column, _ := c.Annotation(name)
		if t.endpoint.Disguises(column, t.ids) {
			return nil, nil, fmt.Errorf("the covariate %q is the outcome itself, or says the same, so it would be "+
				"predicted from itself; take it out of --covariates", name)
		}
		texts, named := endpoint.TextsIn(column, t.ids), slices.Contains(s.Categorical, name)
		if named || len(texts) > 0 {
			categorical = append(categorical, name)
		}
		if !named && len(texts) > 0 && len(texts) < len(endpoint.LevelsOf(column, t.ids).Values) {
			warnings = append(warnings, warningf(topicCovariates, "%s mixes numbers with text (%s), so each value is a "+
				"level of its own; correct the text to use it as a number, or confirm with --categorical",
				name, phrase.Few(texts)))
		}
	}
	return categorical, warnings, nil
}

// checkCovariates refuses more columns than the smallest fit can bear, and warns of missing and wild values.
func checkCovariates(job compute.Job) ([]record.Warning, error) {
	if len(job.Covariates) == 0 {
		return nil, nil
	}
	if columns, rows := covariate.Count(job.Covariates), job.SmallestFit(); 2*columns > rows {
		widest := slices.MaxFunc(job.Covariates, func(a, b covariate.Column) int { return widthOf(a) - widthOf(b) })
		advice := "name fewer --covariates"
		if widthOf(widest) > 2 {
			advice = fmt.Sprintf("%s has %d levels, so leave it out if it is an id, merge its rare levels, "+
				"or correct any text in it if it is a number", widest.Name, widthOf(widest))
		}
		return nil, fmt.Errorf("the covariates make %s, more than half of the %s in the smallest inner training set; %s",
			phrase.Count(columns, "column"), phrase.Count(rows, "sample"), advice)
	}
	warnings := absentCovariates(job.Samples)
	for _, heldOut := range job.HeldOutSets() {
		coding := covariate.Fit(job.Covariates, job.RowsWithout(heldOut))
		numbers := slices.DeleteFunc(coding.Surprises(job.Covariates, heldOut), func(s covariate.Surprise) bool {
			// A rare level is often absent from a training set, which is no fault of the data.
			return slices.Contains(job.Settings.Categorical, s.Covariate)
		})
		warnings = append(warnings, surpriseWarnings(job.IDs, numbers)...)
	}
	return warnings, nil
}

func widthOf(column covariate.Column) int { return covariate.Count([]covariate.Column{column}) }

// absentCovariates says how many values of each covariate are filled in.
func absentCovariates(samples compute.Samples) []record.Warning {
	var warnings []record.Warning
	for _, column := range samples.Covariates {
		if absent := endpoint.CountAbsent(column); absent > 0 {
			warnings = append(warnings, warningf(topicCovariates, "%s is missing for %d of %s, which are given its training average",
				column.Name, absent, phrase.Count(len(samples.IDs), "sample")))
		}
	}
	return warnings
}

func surpriseWarnings(ids []string, surprises []covariate.Surprise) []record.Warning {
	var warnings []record.Warning
	for _, surprise := range surprises {
		id := ids[surprise.Row]
		warnings = append(warnings, record.Warning{Topic: "unusual covariate", Sample: id, Text: "sample " + id + " " + surprise.Text})
	}
	return warnings
}
