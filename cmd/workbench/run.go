package main

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"workbench/internal/analysis"
	"workbench/internal/config"
	"workbench/internal/ingest"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/load"
	"workbench/internal/table"
)

// runFlags are the flags of `run` that are not settings, as they belong to one question about one dataset.
type runFlags struct {
	outcomes                       []string
	allOutcomes                    bool
	positive, event                string
	horizon                        float64
	horizonGiven                   bool
	covariates, categorical, where []string
	featuresOf, note, plan         string
}

func newRunCommand(a *app) *cobra.Command {
	var flags runFlags
	var cmd *cobra.Command
	cmd = &cobra.Command{
		Use:   "run DATASET --outcome NAME",
		Short: "Find out whether expression predicts an outcome",
		Long: `Fit several models of an outcome, test each on patients whom it never saw, and say whether expression
predicts better than a guess. With --covariates, the question is whether it adds to them. The outcome is one of:

  a number     --outcome COLUMN
  a yes or no  --outcome COLUMN --positive VALUE
  survival     --outcome TIMES --event COLUMN

"workbench describe DATASET" lists the outcomes. The results are stored as a numbered run. Several outcomes
make a screen: each gets a run, and they are ranked.`,
		Example: `  workbench run study --outcome age
  workbench run study --outcome response --positive good --covariates age,sex,stage
  workbench run study --outcome months --event died --horizon 36
  workbench run lupus --outcome sledai --group patient --folds 10
  workbench run counts --all-outcomes --transform log-cpm --scaling once
  workbench run drugs --all-outcomes --folds 10 --paths none --executor slurm`,
		Args:              takes(1, 1),
		ValidArgsFunction: byPosition(datasetNames),
		RunE: a.does(func(ctx context.Context, args []string) error {
			request, err := a.runRequest(args[0], flags)
			if err != nil {
				return err
			}
			switch {
			case a.config.Executor == config.Slurm && (flags.plan == "" || cmd.Flags().Changed("executor")):
				return a.runOnSlurm(ctx, request, flags.plan)
			case cmd.Flags().Changed("slurm-args"):
				return usagef("--slurm-args goes with --executor slurm")
			case flags.plan != "":
				return a.planOnly(ctx, request, flags.plan)
			}
			return a.run(ctx, request)
		}),
	}
	flags.bind(cmd)
	addSettings(cmd, cmd.Flags(),
		"folds", "methods", "group", "transform", "features", "preprocess", "scaling", "grid", "cv_loss", "seed", "threads",
		"paths", "executor", "slurm_args")
	addText(cmd, &flags.plan, "plan", "only write tasks into `DIR`, for the commands work and collect")
	addNote(cmd, &flags.note)
	inSection(cmd, "Flags that choose and prepare the data", "where", "features-of", "group", "transform", "features")
	inSection(cmd, "Flags that tune the fitting", "folds", "methods", "preprocess", "scaling", "grid", "cv-loss", "seed")
	inSection(cmd, "Flags for large studies", "threads", "paths", "executor", "slurm-args", "plan")
	completeFlag(cmd, "outcome", from(columnNames(isOutcome)))
	for _, name := range []string{"group", "event", "covariates", "categorical"} {
		completeFlag(cmd, name, from(columnNames(isAnyColumn)))
	}
	return cmd
}

func (f *runFlags) bind(cmd *cobra.Command) {
	set := cmd.Flags()
	set.StringArrayVar(&f.outcomes, "outcome", nil, "`NAME` of the column to predict; for survival, the times (repeatable)")
	set.BoolVar(&f.allOutcomes, "all-outcomes", false, "analyse every usable outcome, and rank them")
	addText(cmd, &f.positive, "positive", "`VALUE` that counts as yes, or that marks an event")
	addText(cmd, &f.event, "event", "`COLUMN` that says whose time ended in the event")
	set.Func("horizon", "`TIME` by which to predict the risk (default: the median time of the events)", f.parseHorizon)
	set.StringArrayVar(&f.covariates, "covariates", nil, "clinical `COLUMNS` that expression should add to, such as age,sex,stage")
	set.StringArrayVar(&f.categorical, "categorical", nil, "`COLUMNS` among the covariates whose numbers are only codes")
	set.StringArrayVar(&f.where, "where", nil, "`CONDITION` that a sample must meet, such as 'age>=18' (repeatable)")
	addText(cmd, &f.featuresOf, "features-of", "keep only the features that `DATASET` has too")
}

func (f *runFlags) parseHorizon(text string) (err error) {
	f.horizonGiven = true
	if f.horizon, err = strconv.ParseFloat(text, 64); err != nil || !(f.horizon >= 0) || math.IsInf(f.horizon, 0) {
		return errors.New("want a number of 0 or more, in the unit of the outcome's times")
	}
	return nil
}

func addNote(cmd *cobra.Command, note *string) {
	cmd.Flags().StringVar(note, "note", "", "`TEXT` to record with the run")
}

// runRequest joins the flags with the settings.
func (a *app) runRequest(dataset string, f runFlags) (analysis.Request, error) {
	switch {
	case f.allOutcomes == (f.outcomes != nil):
		return analysis.Request{}, usagef("give either --outcome NAME or --all-outcomes; `%s` lists the outcomes",
			a.commandLine("describe", dataset))
	case f.allOutcomes && f.event != "":
		return analysis.Request{}, usagef("--event goes with one column of times; name it with --outcome")
	case f.horizonGiven && f.event == "":
		return analysis.Request{}, usagef("--horizon is for survival; name the column of events with --event")
	}
	request := analysis.Request{
		Dataset: dataset, Outcomes: f.outcomes, Settings: a.config.Analysis, Note: f.note,
		DefaultMethods: !a.config.Chosen("methods"), LeaveOneOut: a.config.LeaveOneOut, HorizonGiven: f.horizonGiven,
	}
	s := &request.Settings
	s.Folds, s.Positive, s.Event, s.Horizon = a.config.Folds, f.positive, f.event, f.horizon
	s.Covariates, s.Categorical, s.Where, s.FeaturesOf = f.covariates, f.categorical, f.where, f.featuresOf
	if s.FeaturesFile == "" {
		return request, nil
	}
	ids, source, err := ingest.ReadList(s.FeaturesFile)
	request.Features, s.FeaturesFile, s.FeaturesSHA256 = ids, source.Name, source.SHA256
	return request, err
}

func (a *app) run(ctx context.Context, request analysis.Request) error {
	if err := a.open(ctx, toWrite); err != nil {
		return err
	}
	runs, err := a.runEngine("Fitting").Analyse(ctx, request)
	if runs == nil {
		return err
	}
	return cmp.Or(err, a.reportRuns(ctx, runs))
}

// runEngine is an engine that keeps to the user's limit on the disk.
func (a *app) runEngine(label string) analysis.Engine {
	engine := a.engine(label)
	engine.DiskLimit = int64(a.config.MaxDiskMB) * 1e6
	return engine
}

// mostShownInFull is how many runs' comparisons people get; of more they get only the ranking.
const mostShownInFull = 5

// reportRuns prints the comparisons of a command's finished runs and, for people, the ranking of several.
func (a *app) reportRuns(ctx context.Context, made []record.Run) error {
	runs := finished(made)
	isRanked := len(made) > 1 && a.config.Format.IsForPeople()
	var all table.Document
	for _, run := range runs {
		if isRanked && len(made) > mostShownInFull {
			break
		}
		comparison, err := a.compare(ctx, run, run.MainEvaluation())
		if err != nil {
			return err
		}
		all.Append(comparison)
	}
	if isRanked {
		screen, err := load.Screen(ctx, a.store, made[0])
		if err != nil {
			return err
		}
		all.Append(report.Screened(screen))
		return a.printThen(all, "get this ranking as a page", "report", "screen", idOf(made[0]), "--out", "screen.html")
	}
	if len(runs) == 0 {
		return nil
	}
	last := runs[len(runs)-1]
	if err := a.printThen(all, "see each patient", "report", "patients", idOf(last)); err != nil {
		return err
	}
	a.out.Suggest("get a page with figures", a.commandLine("report", "html", idOf(last), "--out", "report.html"))
	if last.Settings.Folds == 0 && last.Groups >= usualFolds && !slices.Contains(last.Settings.Methods, "blend") {
		a.out.Inform("To add blend, usually the most accurate method, run again with --folds 10.")
	}
	return nil
}

const usualFolds = 10
