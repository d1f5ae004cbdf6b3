package db

import (
	"cmp"
	"context"
	"fmt"

	"workbench/internal/record"
)

// AddNote records a comment on a run.
func (s *Store) AddNote(ctx context.Context, run record.Run, text string) error {
	return s.write(ctx, func(w *writer) error {
		w.about(run, record.ActionNote, text)
		return nil
	})
}

// Retract marks a run as withdrawn. Its results stay.
func (s *Store) Retract(ctx context.Context, run record.Run, reason string) error {
	return s.write(ctx, func(w *writer) error {
		if retracted, err := w.isRetracted(run.ID); err != nil || retracted {
			return cmp.Or(err, fmt.Errorf("run %d is already retracted; to say more about it, use `workbench note`", run.ID))
		}
		w.about(run, record.ActionRetract, reason)
		w.into("retractions", "run_id")(run.ID)
		return nil
	})
}

func (w *writer) isRetracted(id int64) (retracted bool, err error) {
	err = w.tx.QueryRowContext(w.ctx, `SELECT count(*) FROM retractions WHERE run_id = ?`, id).Scan(&retracted)
	return retracted, err
}

// RecordReplay logs the verdict of a replay.
func (s *Store) RecordReplay(ctx context.Context, run record.Run, replay record.Replay) error {
	verdict := "differs"
	if replay.Agrees {
		verdict = "agrees"
	}
	return s.write(ctx, func(w *writer) error {
		w.about(run, record.ActionReplay, fmt.Sprintf("%s: largest difference %.3g, tolerance %g",
			verdict, replay.LargestDifference, replay.Tolerance))
		w.into("replays", "run_id, agrees, largest_difference, tolerance")(
			run.ID, replay.Agrees, replay.LargestDifference, replay.Tolerance)
		return nil
	})
}
