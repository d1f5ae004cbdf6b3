package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/endpoint"
	"workbench/internal/outcome"
	"workbench/internal/record"
	"workbench/internal/solver"
)

// planOutcome settles the samples, the settings and the folds of one analysis.
func (p *planner) planOutcome(name string) (*planned, error) {
	c := &p.content.Cohort
	if _, found := c.Annotation(name); !found {
		return nil, cmp.Or(c.WhySetAside(name), fmt.Errorf("unknown outcome %q; %s", name, adviseOutcome(c, name)))
	}
	e, doubts, err := endpoint.Resolve(c, outcome.Source{Outcome: name, Event: p.Settings.Event, Positive: p.Settings.Positive})
	if err != nil {
		return nil, err
	}
	t := chooseTraining(c, e, p.Settings.Group, p.barred)
	if err := t.checkUsable(c, p.Settings.Group); err != nil {
		return nil, err
	}
	plan := &planned{
		training: t,
		run: record.Run{
			Kind: record.KindAnalysis, Dataset: p.version.Dataset, Version: p.version.Number,
			Outcome: e.Column.Name, Unit: e.Column.Unit, Settings: p.Settings,
			Samples: len(t.ids), Groups: cohort.CountDistinct(t.groups), Features: len(p.usedFeatures()),
		},
		setup: record.Setup{Features: p.features, Grid: p.grid, Exclusions: t.exclusions, Warnings: slices.Clone(p.warnings)},
	}
	plan.run.Settings.Clip = solver.UsualClip
	plan.warnOf("outcome", doubts)
	for _, settle := range []func(*planned) error{p.settleEvaluation, p.settleMethods, p.settleJob} {
		if err := settle(plan); err != nil {
			return nil, err
		}
	}
	plan.warn(p.checkKind(t)...)
	plan.warn(p.checkAnnotations(plan)...)
	return plan, nil
}

func (p *planned) warn(warnings ...record.Warning) {
	p.setup.Warnings = append(p.setup.Warnings, warnings...)
}

func (p *planned) warnOf(topic string, texts []string) {
	for _, text := range texts {
		p.warn(record.Warning{Topic: topic, Text: text})
	}
}

// settleEvaluation records the kind of outcome, and chooses the horizon and the number of outer folds.
func (p *planner) settleEvaluation(plan *planned) (err error) {
	s, kind, source := &plan.run.Settings, plan.endpoint.Kind, plan.endpoint.Source()
	s.Event, s.Positive = source.Event, source.Positive
	if kind != outcome.Number {
		s.OutcomeKind = kind.Traits().Name
	}
	if !kind.Traits().UsesCVLoss {
		s.CVLoss = string(solver.Squared)
	}
	if p.LeaveOneOut {
		if err := outcome.CheckLeaveOneOut(kind); err != nil {
			return err
		}
	}
	if beyondPaper(*s) == "" && !slices.Contains(s.Methods, blend) {
		return nil // The paper's comparison has limits of its own, and needs only three patients.
	}
	if kind.Traits().Timed && !p.HorizonGiven {
		s.Horizon = kind.DefaultHorizon(plan.observations(kind, 0))
	}
	y := plan.observations(kind, s.Horizon)
	doubts, err := kind.Check(y, source)
	if err != nil {
		return err
	}
	plan.warnOf("horizon", doubts)
	s.Folds, err = outcome.Folds(kind, y, s.Folds)
	return err
}

func (p *planner) settleMethods(plan *planned) (err error) {
	s := &plan.run.Settings
	if s.Methods, err = chooseMethods(*s, p.DefaultMethods); err != nil {
		return err
	}
	if err := checkPaperOnly(*s); err != nil {
		return err
	}
	noun := "sample"
	if s.Group != "" {
		noun = "group"
	}
	var dropped []record.Warning
	if s.Methods, dropped, err = fitMethods(s.Methods, p.DefaultMethods, plan.run.Groups, noun); err != nil {
		return fmt.Errorf("outcome %q: %w", plan.run.Outcome, err)
	}
	plan.warn(dropped...)
	return nil
}

// settleJob deals the folds and codes the covariates. The expression values are loaded later.
func (p *planner) settleJob(plan *planned) (err error) {
	s, c := &plan.run.Settings, &p.content.Cohort
	var mixed []record.Warning
	if s.Categorical, mixed, err = typeCovariates(c, plan.training, *s); err != nil {
		return err
	}
	plan.job = newJob(c, plan.training, *s, plan.setup)
	if err := plan.job.DealFolds(); err != nil {
		return err
	}
	plan.setup.Samples, plan.setup.Folds = foldRecords(plan.job, plan.times)
	unusual, err := checkCovariates(plan.job)
	plan.warn(slices.Concat(mixed, unusual)...)
	return err
}
