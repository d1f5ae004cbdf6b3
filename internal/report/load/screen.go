package load

import (
	"context"
	"slices"

	"workbench/internal/db"
	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/report"
)

// Screen reads and ranks the runs that were made by the same command as the given one.
func Screen(ctx context.Context, store *db.Store, run record.Run) (report.Screen, error) {
	runs, err := ScreenRuns(ctx, store, run)
	if err != nil {
		return report.Screen{}, err
	}
	excluded, err := store.Excluded(ctx, run.Dataset)
	if err != nil {
		return report.Screen{}, err
	}
	rows := make([]report.ScreenRow, len(runs))
	for i, run := range runs {
		if rows[i], err = screenRow(ctx, store, run, excluded); err != nil {
			return report.Screen{}, err
		}
	}
	skipped, err := store.Skipped(ctx, runs[0].ID)
	if err != nil {
		return report.Screen{}, err
	}
	head, err := store.Head(ctx)
	return report.NewScreen(rows, skipped, head), err
}

// ScreenRuns lists the runs of a screen, and checks all of them but their paths.
func ScreenRuns(ctx context.Context, store *db.Store, run record.Run) ([]record.Run, error) {
	if _, err := outcome.Named(run.Settings.OutcomeKind); err != nil {
		return nil, err
	}
	runs, err := store.Screen(ctx, run)
	if err != nil {
		return nil, err
	}
	return runs, store.VerifyParts(ctx, idsOf(runs), db.Summaries, db.Predictions, db.Details)
}

// screenRow reads no more than a ranking needs, as there may be thousands of runs.
func screenRow(
	ctx context.Context, store *db.Store, run record.Run, excluded []record.Exclusion,
) (report.ScreenRow, error) {
	warnings, err := store.RunWarnings(ctx, run.ID)
	if err != nil {
		return report.ScreenRow{}, err
	}
	s := report.Subject{Run: run, Warnings: warnings}
	var results record.Results
	if err := addEvaluation(ctx, store, run, run.MainEvaluation(), &results); err != nil {
		return report.ScreenRow{}, err
	}
	for _, exclusion := range excluded {
		isOfIt := func(p record.Prediction) bool { return p.Sample == exclusion.Sample }
		if slices.ContainsFunc(results.Predictions, isOfIt) {
			s.Withdrawn = append(s.Withdrawn, exclusion)
		}
	}
	var training []float64
	if run.ParentID != 0 {
		training, err = trainingOutcomes(ctx, store, record.Run{ID: run.ParentID})
	}
	return report.NewScreenRow(s, results, training), err
}

func addEvaluation(
	ctx context.Context, store *db.Store, run record.Run, evaluation record.Evaluation, results *record.Results,
) error {
	summary, err := store.Summary(ctx, run.ID, evaluation)
	if err != nil {
		return err
	}
	predictions, err := store.Predictions(ctx, run.ID, evaluation)
	results.Comparisons = append(results.Comparisons, summary.Comparisons...)
	results.Measures = append(results.Measures, summary.Measures...)
	results.Predictions = append(results.Predictions, predictions...)
	return err
}

// RunLines adds to each line's runs the measures that it shows.
func RunLines(ctx context.Context, store *db.Store, grouped [][]record.Run) ([]report.RunLine, error) {
	all := slices.Concat(grouped...)
	if err := store.VerifyParts(ctx, idsOf(all), db.Summaries); err != nil {
		return nil, err
	}
	past, err := pastRuns(ctx, store, all)
	if err != nil {
		return nil, err
	}
	lines := make([]report.RunLine, len(grouped))
	for i, runs := range grouped {
		lines[i], past = past[:len(runs):len(runs)], past[len(runs):]
	}
	return lines, nil
}

// Forecasts reads what some finished predictions gave by their primary methods.
func Forecasts(ctx context.Context, store *db.Store, runs []record.Run) ([]report.Forecast, error) {
	if err := store.VerifyParts(ctx, idsOf(runs), db.Listing, db.Summaries, db.Predictions); err != nil {
		return nil, err
	}
	forecasts := make([]report.Forecast, len(runs))
	for i, run := range runs {
		predictions, err := store.Predictions(ctx, run.ID, record.New)
		if err != nil {
			return nil, err
		}
		method := report.PrimaryMethod(run.Settings.Methods)
		predictions = slices.DeleteFunc(predictions, func(p record.Prediction) bool { return p.Method != method })
		forecasts[i] = report.Forecast{Run: run, Predictions: predictions}
	}
	return forecasts, nil
}
