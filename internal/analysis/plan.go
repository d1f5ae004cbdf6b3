package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/dataset"
	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// Request asks for one analysis of each of some outcomes.
type Request struct {
	Dataset        string   // NAME or NAME@VERSION
	Outcomes       []string // nil asks for every numeric column, skipping the unusable
	Settings       record.Settings
	DefaultMethods bool     // the user did not choose them, so a cvK that cannot run is dropped
	Features       []string // nil for all
	Note           string
}

// planned is an analysis that has passed every check.
type planned struct {
	training
	run   record.Run
	setup record.Setup
	x     [][]float64 // the analysed samples' values
}

// planner holds what the analyses of one request have in common.
type planner struct {
	Request
	version  record.Version
	content  *db.Content
	grid     []float64
	features []string
	warnings []record.Warning
}

// plan checks a request in full, so that bad input stores nothing.
func (e Engine) plan(ctx context.Context, request Request) ([]*planned, error) {
	p, err := e.newPlanner(ctx, request)
	if err != nil {
		return nil, err
	}
	var plans []*planned
	for _, outcome := range p.outcomes() {
		plan, err := p.planOutcome(outcome)
		switch {
		case err == nil:
			plans = append(plans, plan)
		case request.Outcomes != nil:
			return nil, err
		default:
			e.warn("skipped: " + err.Error())
		}
	}
	if len(plans) == 0 {
		return nil, fmt.Errorf("%s has no outcome that can be analysed this way; `workbench describe` shows its columns", p.version)
	}
	m, err := e.loadMatrix(ctx, p.content, request.Settings.Transform, p.features)
	if err != nil {
		return nil, err
	}
	for _, plan := range plans {
		if plan.x, err = m.rows(plan.positions); err != nil {
			return nil, err
		}
	}
	for _, batch := range shareDecompositions(plans) {
		warnings, err := checkValues(batch[0], request.Settings.Transform)
		if err != nil {
			return nil, err
		}
		for _, plan := range batch {
			plan.setup.Warnings = append(plan.setup.Warnings, warnings...)
		}
	}
	return plans, nil
}

func (e Engine) newPlanner(ctx context.Context, request Request) (p *planner, err error) {
	p = &planner{Request: request}
	if p.grid, err = ParseGrid(request.Settings.Grid); err != nil {
		return nil, err
	}
	if p.version, err = e.Store.Version(ctx, request.Dataset); err != nil {
		return nil, err
	}
	if p.content, err = e.Store.Content(ctx, p.version); err != nil {
		return nil, err
	}
	return p, errors.Join(p.resolveGroup(), p.resolveFeatures())
}

func (p *planner) resolveGroup() error {
	if p.Settings.Group == "" {
		return nil
	}
	if group, found := p.content.Annotation(p.Settings.Group); found {
		p.Settings.Group = group.Name
		return nil
	}
	var names []string
	for _, annotation := range p.content.Annotations {
		names = append(names, annotation.Name)
	}
	return fmt.Errorf("unknown group column %q; choose from: %s; or add one with `workbench ingest --name NAME --outcomes FILE`",
		p.Settings.Group, cmp.Or(phrase.Nearest(p.Settings.Group, names), "(none)"))
}

func (p *planner) resolveFeatures() error {
	if p.Features == nil {
		return nil
	}
	listed := slices.Compact(slices.Sorted(slices.Values(p.Features)))
	stored := cohort.Positions(p.content.Features)
	var notFound []string
	for _, id := range listed {
		if _, found := stored[id]; found {
			p.features = append(p.features, id)
		} else {
			notFound = append(notFound, id)
		}
	}
	if len(p.features) == 0 {
		return fmt.Errorf("none of the %d ids in the --features file is in %s; the file has %s, and the dataset has %s",
			len(listed), p.version, phrase.Few(listed), phrase.Few(p.content.Features))
	}
	if len(notFound) > 0 {
		p.warnings = append(p.warnings, record.Warning{Topic: "features", Text: fmt.Sprintf(
			"%d of the %d listed ids not found in %s: %s", len(notFound), len(listed), p.version, phrase.Few(notFound))})
	}
	return nil
}

// outcomes lists each outcome asked for, once.
func (p *planner) outcomes() []string {
	var names []string
	for _, name := range p.Outcomes {
		if !slices.ContainsFunc(names, func(seen string) bool { return cohort.FoldName(seen) == cohort.FoldName(name) }) {
			names = append(names, name)
		}
	}
	if p.Outcomes != nil {
		return names
	}
	for _, column := range dataset.Columns(&p.content.Cohort) {
		if column.Numbers > 0 && column.Name != p.Settings.Group {
			names = append(names, column.Name)
		}
	}
	return names
}

func (p *planner) planOutcome(outcome string) (*planned, error) {
	t, err := chooseTraining(&p.content.Cohort, outcome, p.Settings.Group)
	if err != nil {
		return nil, err
	}
	settings, groups, noun := p.Settings, cohort.CountDistinct(t.groups), "sample"
	if settings.Group != "" {
		noun = "group"
	}
	var dropped []record.Warning
	if settings.Methods, dropped, err = fitMethods(settings.Methods, p.DefaultMethods, groups, noun); err != nil {
		return nil, fmt.Errorf("outcome %q: %w", t.outcome.Name, err)
	}
	features := p.features
	if features == nil {
		features = p.content.Features
	}
	return &planned{
		training: t,
		run: record.Run{
			Kind: record.KindAnalysis, Dataset: p.version.Dataset, Version: p.version.Number,
			Outcome: t.outcome.Name, Unit: t.outcome.Unit, Settings: settings,
			Samples: len(t.ids), Groups: groups, Features: len(features),
		},
		setup: record.Setup{
			Features: p.features, Grid: p.grid, Exclusions: t.exclusions, Folds: t.dealFolds(settings),
			Warnings: slices.Concat(p.warnings, dropped, checkAnnotations(&p.content.Cohort, t, settings.Group, features)),
		},
	}, nil
}
