package load

import (
	"context"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/record"
	"workbench/internal/report"
)

// Trail reads the files behind a run, and its events, which reading the Subject has checked.
func Trail(ctx context.Context, store *db.Store, s report.Subject) (trail report.Trail, err error) {
	if trail.Inputs, err = sources(ctx, store, s.Run); err != nil {
		return report.Trail{}, err
	}
	if trail.Worker, err = store.Worker(ctx, s.ID); err != nil {
		return report.Trail{}, err
	}
	if s.ParentID != 0 && s.Parent.Reference() != s.Reference() {
		training, err := sources(ctx, store, s.Parent)
		if err != nil {
			return report.Trail{}, err
		}
		for _, source := range training {
			source.Role = "training " + source.Role
			trail.Inputs = append(trail.Inputs, source)
		}
	}
	trail.Events, err = store.Events(ctx, db.EventFilter{RunID: s.ID})
	return trail, err
}

func sources(ctx context.Context, store *db.Store, run record.Run) ([]cohort.Source, error) {
	version := record.Version{Dataset: run.Dataset, Number: run.Version}
	if err := store.VerifyOrigin(ctx, version); err != nil {
		return nil, err
	}
	return store.Sources(ctx, version)
}

func data(ctx context.Context, store *db.Store, run record.Run) (report.Data, error) {
	if run.Dataset == "" {
		return report.Data{}, nil
	}
	version, content, err := contentOf(ctx, store, run)
	if err != nil {
		return report.Data{}, err
	}
	return report.Data{Version: version, Cohort: content.Cohort}, nil
}

func contentOf(ctx context.Context, store *db.Store, run record.Run) (record.Version, *db.Content, error) {
	version, err := store.Version(ctx, run.Reference())
	if err != nil {
		return record.Version{}, nil, err
	}
	if err := store.VerifyOrigin(ctx, version); err != nil {
		return record.Version{}, nil, err
	}
	content, err := store.Content(ctx, version)
	return version, content, err
}

// Cohorts reads the data of two runs for a diff, with the expression values only if some differ.
// Both are nil if either run has no dataset.
func Cohorts(ctx context.Context, store *db.Store, first, second record.Run) (a, b *cohort.Cohort, err error) {
	if first.Dataset == "" || second.Dataset == "" {
		return nil, nil, nil
	}
	var both [2]*db.Content
	for i, run := range []record.Run{first, second} {
		if _, both[i], err = contentOf(ctx, store, run); err != nil {
			return nil, nil, err
		}
	}
	if len(both[0].SamplesThatDiffer(both[1])) > 0 {
		for _, content := range both {
			if err := store.LoadValues(ctx, content); err != nil {
				return nil, nil, err
			}
		}
	}
	return &both[0].Cohort, &both[1].Cohort, nil
}

// withdrawn lists the samples that a run used, and that are excluded from its dataset now.
func withdrawn(ctx context.Context, store *db.Store, run record.Run) ([]record.Exclusion, error) {
	excluded, err := store.Excluded(ctx, run.Dataset)
	if err != nil || len(excluded) == 0 {
		return nil, err
	}
	_, content, err := contentOf(ctx, store, run)
	if err != nil {
		return nil, err
	}
	if err := store.VerifyParts(ctx, []int64{run.ID}, db.Details); err != nil {
		return nil, err
	}
	setup, err := store.Setup(ctx, run.ID)
	if err != nil {
		return nil, err
	}
	used := cohort.Positions(content.Samples)
	for _, leftOut := range setup.Exclusions {
		delete(used, leftOut.Sample)
	}
	return slices.DeleteFunc(excluded, func(e record.Exclusion) bool {
		_, wasUsed := used[e.Sample]
		return !wasUsed
	}), nil
}
