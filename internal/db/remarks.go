package db

import (
	"context"
	"fmt"
)

// AddNote records a comment on a run.
func (s *Store) AddNote(ctx context.Context, run Run, text string) error {
	return s.write(ctx, func(w *writer) error {
		w.about(run, ActionNote, text)
		return nil
	})
}

// Retract marks a run as withdrawn. Its results stay.
func (s *Store) Retract(ctx context.Context, run Run, reason string) error {
	return s.write(ctx, func(w *writer) error {
		var retracted bool
		if err := w.tx.QueryRowContext(ctx, `SELECT count(*) FROM retractions WHERE run_id = ?`, run.ID).Scan(&retracted); err != nil {
			return err
		}
		if retracted {
			return fmt.Errorf("run %d is already retracted; to say more about it, use `workbench note`", run.ID)
		}
		w.about(run, ActionRetract, reason)
		w.into("retractions", "run_id")(run.ID)
		return nil
	})
}

// Replay is the verdict on recomputing a run.
type Replay struct {
	Agrees            bool
	LargestDifference float64 // relative, as Tolerance is
	Tolerance         float64
}

// RecordReplay logs the verdict of a replay.
func (s *Store) RecordReplay(ctx context.Context, run Run, replay Replay) error {
	verdict := "differs"
	if replay.Agrees {
		verdict = "agrees"
	}
	return s.write(ctx, func(w *writer) error {
		w.about(run, ActionReplay, fmt.Sprintf("%s: largest difference %.3g, tolerance %g",
			verdict, replay.LargestDifference, replay.Tolerance))
		w.into("replays", "run_id, agrees, largest_difference, tolerance")(
			run.ID, replay.Agrees, replay.LargestDifference, replay.Tolerance)
		return nil
	})
}
