package db

import (
	"context"
	"database/sql"
	"math"
	"slices"
	"strings"

	"workbench/internal/record"
)

func (w *writer) saveScreen(run record.Run, skipped []record.Skip) {
	if run.ScreenID == record.NewScreen {
		run.ScreenID = run.ID
	}
	if run.ScreenID != 0 {
		w.into("screen_runs", "run_id, screen_id")(run.ID, run.ScreenID)
	}
	insertSkip := w.into("screen_skips", "run_id, position, outcome, reason")
	for position, skip := range skipped {
		insertSkip(run.ID, position, skip.Outcome, skip.Reason)
	}
}

// Skipped lists the outcomes that a screen made no run of.
func (s *Store) Skipped(ctx context.Context, screenID int64) ([]record.Skip, error) {
	return collect(ctx, s.pool, func(skip *record.Skip) []any { return []any{&skip.Outcome, &skip.Reason} },
		`SELECT outcome, reason FROM screen_skips WHERE run_id = ? ORDER BY position`, screenID)
}

// Screen returns the runs that were made by the same command as the given one, in order. It checks against
// the log that none has been dropped from the screen, which would flatter the others' q, or added to it.
func (s *Store) Screen(ctx context.Context, run record.Run) ([]record.Run, error) {
	ids, err := collect(ctx, s.pool, whole[int64],
		`SELECT run_id FROM events WHERE action = 'run-start' AND command = ?`, run.Command)
	if err != nil {
		return nil, s.explain(err)
	}
	if err := s.VerifyParts(ctx, append(ids, run.ID), Listing); err != nil {
		return nil, err
	}
	if run.ScreenID == 0 {
		return []record.Run{run}, nil
	}
	runs, err := s.readRuns(ctx, `command = ? ORDER BY run_id`, run.Command)
	return slices.DeleteFunc(runs, func(other record.Run) bool { return other.ScreenID != run.ScreenID }), err
}

// inferScreens gives a ScreenID to the runs of format 1 that the log shows to have come from one command.
func (s *Store) inferScreens(ctx context.Context, runs []record.Run) error {
	var screens map[int64]int64
	for i, run := range runs {
		mayBeOneOfMany := strings.Contains(run.Command, "--all-outcomes") || strings.Count(run.Command, "--outcome") > 1
		if run.ScreenID != 0 || run.Kind != record.KindAnalysis || !mayBeOneOfMany {
			continue
		}
		if screens == nil {
			var err error
			if screens, err = s.screensInLog(ctx); err != nil {
				return err
			}
		}
		runs[i].ScreenID = screens[run.ID]
	}
	return nil
}

// invocation is what the runs of one command have in common.
type invocation struct {
	command, actor, account, host, dataset string
	version                                int
}

// loggedScreen is a screen as it is pieced together from the log.
type loggedScreen struct {
	id       int64
	outcomes map[string]bool
	firstEnd int64 // the event in which one of its runs first ended
}

// screensInLog maps runs to screens. One command starts each outcome once, and starts all before it ends any.
func (s *Store) screensInLog(ctx context.Context) (map[int64]int64, error) {
	screenOf, byInvocation := map[int64]int64{}, map[invocation][]*loggedScreen{}
	err := forEach(ctx, s.pool, func(rows *sql.Rows) error {
		var by invocation
		var id, start, end int64
		var outcome string
		err := rows.Scan(&id, &start, &end, &outcome, &by.command, &by.actor, &by.account, &by.host, &by.dataset,
			&by.version)
		for _, screen := range slices.Backward(byInvocation[by]) {
			if start < screen.firstEnd && !screen.outcomes[outcome] {
				screen.outcomes[outcome], screen.firstEnd = true, min(screen.firstEnd, end)
				screenOf[id], screenOf[screen.id] = screen.id, screen.id
				return err
			}
		}
		byInvocation[by] = append(byInvocation[by], &loggedScreen{id, map[string]bool{outcome: true}, end})
		return err
	}, `SELECT r.run_id, r.seq, coalesce(n.seq, ?), r.outcome, e.command, e.actor, e.account, e.host, r.dataset, r.version
		FROM runs r JOIN events e ON e.seq = r.seq LEFT JOIN run_endings n ON n.run_id = r.run_id
		WHERE r.kind = 'analysis' AND r.run_id NOT IN (SELECT run_id FROM screen_runs) ORDER BY r.run_id`,
		int64(math.MaxInt64))
	return screenOf, err
}
