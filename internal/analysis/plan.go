package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/analysis/compute"
	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/endpoint"
	"workbench/internal/quality"
	"workbench/internal/record"
)

// Request asks for one analysis of each of some outcomes.
type Request struct {
	Dataset        string   // NAME or NAME@VERSION
	Outcomes       []string // nil asks for every column of the kind, skipping the unusable
	Settings       record.Settings
	LeaveOneOut    bool     // the user asked for it by name, so it is refused where it does not apply
	HorizonGiven   bool     // Settings.Horizon is the user's
	DefaultMethods bool     // the user did not choose them, so a cvK that cannot run is dropped
	Features       []string // nil for all
	Note           string
}

// planned is an analysis that has passed every check.
type planned struct {
	training
	run   record.Run
	setup record.Setup
	job   compute.Job
}

// planner holds what the analyses of one request have in common.
type planner struct {
	Request
	version  record.Version
	content  *db.Content
	grid     []float64
	features []string
	warnings []record.Warning
	barred   bar
	patients quality.Patients
	survival []endpoint.Suggestion // the dataset's likely pairs of time and event
}

// plan checks a request in full, so that bad input stores nothing, and announces its warnings.
// Of several outcomes, one that exists but cannot be analysed is skipped.
func (e Engine) plan(ctx context.Context, request Request) (*screen, error) {
	ctx, stopReadingAhead := context.WithCancel(ctx)
	defer stopReadingAhead()
	p, err := e.newPlanner(ctx, request)
	if err != nil {
		return nil, err
	}
	s := &screen{}
	var refusal error
	for _, outcome := range p.outcomes() {
		plan, err := p.planOutcome(outcome)
		column, exists := p.content.Annotation(outcome)
		switch {
		case err == nil:
			s.plans = append(s.plans, plan)
		case exists:
			reason, _, _ := strings.Cut(err.Error(), "; choose from: ") // Nobody has to choose another.
			s.skipped, refusal = append(s.skipped, record.Skip{Outcome: column.Name, Reason: reason}), cmp.Or(refusal, err)
		default:
			return nil, err
		}
	}
	if len(s.plans) == 0 && request.Outcomes != nil {
		return nil, refusal
	}
	e.announceSkips(s.skipped)
	if len(s.plans) == 0 {
		return nil, fmt.Errorf("%s has no outcome that can be analysed this way; `workbench describe` shows its columns", p.version)
	}
	if err := e.loadValues(ctx, p, s.plans); err != nil {
		return nil, err
	}
	var warnings []record.Warning
	for _, plan := range s.plans {
		warnings = append(warnings, plan.setup.Warnings...)
	}
	e.announce(warnings)
	s.batches = shareDecompositions(s.plans)
	return s, nil
}

func (e Engine) announceSkips(skipped []record.Skip) {
	const mostNamed = 10
	for _, skip := range skipped[:min(len(skipped), mostNamed)] {
		if strings.Contains(skip.Reason, strconv.Quote(skip.Outcome)) {
			e.warn("skipped: " + skip.Reason)
		} else {
			e.warn(fmt.Sprintf("skipped: outcome %q: %s", skip.Outcome, skip.Reason))
		}
	}
	if more := len(skipped) - mostNamed; more > 0 {
		e.warn(fmt.Sprintf("skipped %d more; `workbench report screen` lists them all", more))
	}
}

func (e Engine) newPlanner(ctx context.Context, request Request) (p *planner, err error) {
	p = &planner{Request: request}
	if p.grid, err = ParseGrid(request.Settings.Grid); err != nil {
		return nil, err
	}
	if p.version, err = e.Store.Version(ctx, request.Dataset); err != nil {
		return nil, err
	}
	if p.content, err = e.contentAhead(ctx, p.version); err != nil {
		return nil, err
	}
	if p.barred, err = e.barred(ctx, p.version.Dataset, &p.content.Cohort, p.Settings.Where); err != nil {
		return nil, err
	}
	p.survival, p.patients = endpoint.SurvivalPairs(&p.content.Cohort), quality.FindPatients(&p.content.Cohort)
	if err := errors.Join(e.resolveGroup(p), p.resolveFeatures(), p.resolveCovariates()); err != nil {
		return nil, err
	}
	return p, e.shareFeatures(ctx, p)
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
	if p.Settings.Positive != "" {
		for _, column := range endpoint.YesNoColumns(&p.content.Cohort) {
			if column.Classes.Spelling(p.Settings.Positive) != "" {
				names = append(names, column.Outcome)
			}
		}
	} else {
		for _, column := range cohort.Columns(&p.content.Cohort) {
			if column.Numbers > 0 {
				names = append(names, column.Name)
			}
		}
	}
	return slices.DeleteFunc(names, func(name string) bool {
		return name == p.Settings.Group || slices.Contains(p.Settings.Covariates, name)
	})
}
