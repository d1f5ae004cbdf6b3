package analysis

import (
	"context"
	"fmt"

	"workbench/internal/record"
)

// PredictScreen predicts from each of a screen's analyses, with the request's Parent set to each in turn. The
// predictions are a screen of their own. An analysis that cannot predict is skipped, and does not stop the rest.
func (e Engine) PredictScreen(
	ctx context.Context, request PredictRequest, analyses []record.Run,
) ([]record.Run, error) {
	e.loaded = newLoaded()
	var able []record.Run
	var skipped []record.Skip
	for _, request.Parent = range analyses {
		_, _, err := e.prepareForecast(ctx, request)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil:
			able = append(able, request.Parent)
		default:
			skipped = append(skipped, record.Skip{Outcome: request.Parent.Outcome, Reason: err.Error()})
		}
	}
	if len(able) == 0 {
		return nil, fmt.Errorf("no run of the screen can predict; the first cause: %s", skipped[0].Reason)
	}
	e.announceSkips(skipped)
	var runs []record.Run
	var warnings []record.Warning
	defer func() { e.announce(warnings) }()
	// The forecasts are prepared again rather than kept, as each may hold an aligned copy of the patients' values.
	for i, analysis := range able {
		request.Parent = analysis
		f, setup, err := e.prepareForecast(ctx, request)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			f.prediction.ScreenID, setup.Skipped = record.NewScreen, skipped
		} else {
			f.prediction.ScreenID = runs[0].ID
		}
		setup.Warnings = f.warnings()
		run, given, err := e.predictQuietly(ctx, f, setup, request.Note)
		if err != nil {
			return nil, err
		}
		runs, warnings = append(runs, run), append(append(warnings, setup.Warnings...), given...)
		if e.Progress != nil {
			e.Progress(i+1, len(able))
		}
	}
	return runs, nil
}

// predictQuietly leaves the run's warnings to the caller, who would otherwise repeat them for every outcome.
func (e Engine) predictQuietly(
	ctx context.Context, f *forecast, setup record.Setup, note string,
) (record.Run, []record.Warning, error) {
	e.Warn = nil
	run, err := e.carryOutForecast(ctx, f, setup, note)
	if err != nil {
		return record.Run{}, nil, err
	}
	given, err := e.Store.ResultWarnings(ctx, run.ID)
	return run, given, err
}
