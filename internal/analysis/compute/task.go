package compute

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/record"
)

// Answer is what became of one outcome of a job.
type Answer struct {
	Results record.Results
	Failure string // why there are none
}

// AnalyseEach is Analyse in which one outcome's failure leaves the others their results.
// It returns an error only if it is cancelled.
func AnalyseEach(ctx context.Context, job Job, progress Progress) ([]Answer, error) {
	results, err := Analyse(ctx, job, progress)
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	answers := make([]Answer, len(job.Outcomes))
	for o := range answers {
		switch {
		case err == nil && isFinite(results[o]):
			answers[o].Results = results[o]
		case err == nil:
			answers[o].Failure = "the results overflow; rescale the outcome, or narrow the --grid"
		case len(answers) == 1:
			answers[o].Failure = err.Error()
		default:
			alone := job
			alone.Outcomes = job.Outcomes[o : o+1]
			again, err := AnalyseEach(ctx, alone, nil)
			if err != nil {
				return nil, err
			}
			answers[o] = again[0]
		}
	}
	return answers, nil
}

// isFinite reports whether every number that cannot be absent is one.
func isFinite(results record.Results) bool {
	finite := true
	check := func(values ...float64) {
		finite = finite && !slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	}
	for _, p := range results.Predictions {
		check(p.Predicted)
	}
	for _, path := range results.Paths {
		check(path.Intercept, path.Norm)
		check(path.Fit...)
		check(path.R...)
	}
	for _, c := range results.Comparisons {
		check(c.Seconds)
	}
	for _, m := range results.Measures {
		check(m.Value)
	}
	for _, b := range results.Blend {
		check(b.Weight, b.G)
	}
	return finite
}

// CheckAnswers refuses answers that cannot be those of the job: one for each outcome, with a record for each of
// the job's samples, methods and grid points, and no other. It reads no expression value.
func (j Job) CheckAnswers(answers []Answer) error {
	if len(answers) != len(j.Outcomes) {
		return fmt.Errorf("it answers %d outcomes, not %d", len(answers), len(j.Outcomes))
	}
	for o, answer := range answers {
		if answer.Failure != "" {
			continue
		}
		if !isFinite(answer.Results) {
			return errors.New("a number in it is not finite")
		}
		for _, check := range []func(int, record.Results) error{j.checkPredictions, j.checkPaths, j.checkSummaries} {
			if err := check(o, answer.Results); err != nil {
				return err
			}
		}
	}
	return nil
}

func (j Job) evaluations() []record.Evaluation {
	return record.Run{Kind: record.KindAnalysis, Settings: j.Settings}.Evaluations()
}

// checklist holds the records that have yet to be seen.
type checklist map[recordKey]bool

func (j Job) expect(methods, samples []string) checklist {
	list := checklist{}
	for _, evaluation := range j.evaluations() {
		for _, method := range methods {
			for _, sample := range samples {
				list[recordKey{evaluation, method, sample}] = true
			}
		}
	}
	return list
}

// tick reports whether a record was expected, and has not been seen before.
func (c checklist) tick(key recordKey) bool {
	defer delete(c, key)
	return c[key]
}

func (c checklist) complete(what string) error {
	if len(c) > 0 {
		return fmt.Errorf("it lacks %d of the %s", len(c), what)
	}
	return nil
}

func (j Job) checkPredictions(o int, results record.Results) error {
	expected, rows, y := j.expect(j.Settings.Methods, j.IDs), cohort.Positions(j.IDs), j.Outcomes[o]
	for _, p := range results.Predictions {
		key, row := recordKey{p.Evaluation, p.Method, p.Sample}, rows[p.Sample]
		fits := expected.tick(key) && p.Group == j.Groups[row] && p.Observed == y.Observed[row] &&
			(p.Evaluation != record.KFold || p.Fold == j.OuterFolds[row]) && (math.IsNaN(p.T) || slices.Contains(j.Grid, p.T))
		if !fits {
			return fmt.Errorf("a prediction (%s) does not fit the task", key)
		}
	}
	return expected.complete("predictions")
}

func (j Job) checkPaths(_ int, results record.Results) error {
	expected, points := checklist{}, len(j.Grid)
	if j.Settings.StoresPaths() {
		expected = j.expect([]string{""}, j.IDs)
	}
	for _, path := range results.Paths {
		key := recordKey{path.Evaluation, "", path.Sample}
		fits := expected.tick(key) && len(path.Fit) == points && len(path.R) == points && len(path.Admissible) == points &&
			path.Selected >= 0 && path.Selected < points
		if !fits {
			return fmt.Errorf("a path (%s) does not fit the task", key)
		}
	}
	return expected.complete("paths")
}

func (j Job) checkSummaries(_ int, results record.Results) error {
	expected := j.expect(j.Settings.Methods, []string{""})
	measured := map[recordKey]bool{}
	for _, m := range results.Measures {
		key := recordKey{m.Evaluation, m.Method, m.Name}
		if !expected[recordKey{m.Evaluation, m.Method, ""}] || measured[key] {
			return fmt.Errorf("a measure (%s) does not fit the task", key)
		}
		measured[key] = true
	}
	for _, c := range results.Comparisons {
		if key := (recordKey{c.Evaluation, c.Method, ""}); !expected.tick(key) || c.Samples != len(j.IDs) {
			return fmt.Errorf("a summary (%s) does not fit the task", key)
		}
	}
	if slices.Contains(j.Settings.Methods, "blend") != (len(results.Blend) > 0) || results.Guarantee != nil {
		return errors.New("it is the result of other methods")
	}
	return expected.complete("summaries")
}
