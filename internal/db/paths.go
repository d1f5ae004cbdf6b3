package db

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"workbench/internal/record"
)

// fewestSharing is how many paths must come from one fit before rows for their r take less room than its copies.
const fewestSharing = 4

// fit names a fit that can predict many samples: one that held out a fold, or the one on all samples.
type fit struct {
	evaluation record.Evaluation
	fold       int
}

// encodedPaths are a run's paths as they are stored.
type encodedPaths struct {
	paths   []record.Path
	points  []func() string // by path; each encodes it, unless another goroutine has
	begun   *atomic.Int64   // how many of those have been called
	sharedR map[fit][]float64
}

// encodePaths starts to encode, in order, on the processors that the writer leaves free.
func encodePaths(results record.Results) encodedPaths {
	folds := map[string]int{}
	for _, p := range results.Predictions {
		if p.Evaluation == record.KFold {
			folds[p.Sample] = p.Fold
		}
	}
	fitOf := func(path record.Path) fit {
		if path.Evaluation == record.KFold {
			return fit{path.Evaluation, folds[path.Sample]}
		}
		return fit{path.Evaluation, record.NoFold}
	}
	e := encodedPaths{
		paths: results.Paths, points: make([]func() string, len(results.Paths)), begun: new(atomic.Int64),
		sharedR: findSharedR(results.Paths, fitOf),
	}
	for i, path := range e.paths {
		e.points[i] = sync.OnceValue(func() string { return encodePoints(path, e.sharedR[fitOf(path)] == nil) })
	}
	for range min(runtime.GOMAXPROCS(0)-1, len(e.paths)) {
		go e.beginFirst(len(e.paths))
	}
	return e
}

// beginFirst encodes the next path that nobody has begun, until the first so many have been.
func (e encodedPaths) beginFirst(count int) {
	for int(e.begun.Load()) < min(count, len(e.points)) {
		if i := int(e.begun.Add(1)) - 1; i < len(e.points) {
			e.points[i]()
		}
	}
}

// findSharedR returns the r of each fit whose paths are enough, and agree on it to the last bit.
func findSharedR(paths []record.Path, fitOf func(record.Path) fit) map[fit][]float64 {
	byFit := map[fit][][]float64{}
	for _, path := range paths {
		byFit[fitOf(path)] = append(byFit[fitOf(path)], path.R)
	}
	shared := map[fit][]float64{}
	for f, all := range byFit {
		differs := func(r []float64) bool { return !slices.Equal(r, all[0]) }
		if len(all) >= fewestSharing && !slices.ContainsFunc(all, differs) {
			shared[f] = all[0]
		}
	}
	return shared
}

// encodePoints writes [[fit,r,admissible],…] or [[fit,admissible],…], with the shortest digits that read back exactly.
func encodePoints(path record.Path, withR bool) string {
	text := append(make([]byte, 0, 16<<10), '[') // enough for the usual grid, and small enough for the stack
	for k := range path.Fit {
		if k > 0 {
			text = append(text, ',')
		}
		text = strconv.AppendFloat(append(text, '['), path.Fit[k], 'g', -1, 64)
		if withR {
			text = strconv.AppendFloat(append(text, ','), path.R[k], 'g', -1, 64)
		}
		if path.Admissible[k] {
			text = append(text, ",1]"...)
		} else {
			text = append(text, ",0]"...)
		}
	}
	return string(append(text, ']'))
}

func (w *writer) savePaths(id int64, e encodedPaths) {
	insertPath := w.into("paths", "run_id, evaluation, sample, intercept, norm, selected, points")
	for i, p := range e.paths {
		e.beginFirst(i + 2*runtime.GOMAXPROCS(0)) // The writer helps ahead, where it would otherwise wait.
		insertPath(id, p.Evaluation, p.Sample, p.Intercept, p.Norm, p.Selected, e.points[i]())
	}
	// Rows that arrive in the order of their key fill their pages.
	inKeyOrder := func(a, b fit) int { return cmp.Or(cmp.Compare(a.evaluation, b.evaluation), a.fold-b.fold) }
	insertR := w.intoLater("shared_r", "run_id, evaluation, fold, position, r")
	for _, f := range slices.SortedFunc(maps.Keys(e.sharedR), inKeyOrder) {
		for position, r := range e.sharedR[f] {
			insertR(id, f.evaluation, f.fold, position, r)
		}
	}
}

// Paths returns a run's stored paths by sample, or only the named sample's.
func (s *Store) Paths(
	ctx context.Context, id int64, evaluation record.Evaluation, sample string,
) ([]record.Path, error) {
	sharedR, err := s.sharedR(ctx, id, evaluation)
	if err != nil {
		return nil, err
	}
	var paths []record.Path
	err = forEach(ctx, s.pool, func(rows *sql.Rows) error {
		path := record.Path{Evaluation: evaluation}
		var encoded sql.RawBytes
		var gridSize, fold int
		err := rows.Scan(&path.Sample, &path.Intercept, &path.Norm, &path.Selected, &encoded, &gridSize, &fold)
		if err != nil {
			return err
		}
		readable := decodePoints(encoded, sharedR[fold], &path) == nil
		if !readable || len(path.Fit) != gridSize || len(path.R) != gridSize || path.Selected < 0 ||
			path.Selected >= gridSize {
			return altered(fmt.Sprintf("the path of sample %q in run %d", path.Sample, id))
		}
		paths = append(paths, path)
		return nil
	}, `SELECT sample, intercept, norm, selected, points, (SELECT count(*) FROM grid_points WHERE run_id = ?1),
			coalesce(CASE WHEN evaluation = 'kfold' THEN fold END, ?4)
		FROM paths LEFT JOIN run_samples USING (run_id, sample)
		WHERE run_id = ?1 AND evaluation = ?2 AND ?3 IN ('', sample) ORDER BY sample`, id, evaluation, sample,
		record.NoFold)
	return paths, err
}

// sharedR reads the r of an evaluation's fits, by fold.
func (s *Store) sharedR(ctx context.Context, id int64, evaluation record.Evaluation) (map[int][]float64, error) {
	byFold := map[int][]float64{}
	return byFold, forEach(ctx, s.pool, func(rows *sql.Rows) error {
		var fold int
		var r float64
		err := rows.Scan(&fold, &r)
		byFold[fold] = append(byFold[fold], r)
		return err
	}, `SELECT fold, r FROM shared_r WHERE run_id = ? AND evaluation = ? ORDER BY fold, position`, id, evaluation)
}

// decodePoints undoes encodePoints. The points have an r of their own unless their fit has one.
func decodePoints(encoded []byte, sharedR []float64, path *record.Path) error {
	var points [][3]float64
	err := json.Unmarshal(encoded, &points)
	path.R = slices.Clone(sharedR)
	for _, point := range points {
		admissible := point[1]
		if sharedR == nil {
			path.R, admissible = append(path.R, point[1]), point[2]
		}
		path.Fit, path.Admissible = append(path.Fit, point[0]), append(path.Admissible, admissible != 0)
	}
	return err
}

// Path returns the stored path of a sample that the run has predicted.
func (s *Store) Path(ctx context.Context, id int64, evaluation record.Evaluation, sample string) (record.Path, error) {
	paths, err := s.Paths(ctx, id, evaluation, sample)
	if err != nil {
		return record.Path{}, err
	}
	if len(paths) == 0 {
		return record.Path{}, altered(fmt.Sprintf("the path of sample %q in run %d", sample, id))
	}
	return paths[0], nil
}
