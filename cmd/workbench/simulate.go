package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"workbench/internal/analysis"
	"workbench/internal/config"
	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/figure"
	"workbench/internal/report/load"
	"workbench/internal/simulate"
)

// timingReplicates is enough for a ratio of times, which varies far less than an error.
const timingReplicates = 25

type simulateOptions struct {
	size                       simulate.Size
	design, note, figureFile   string
	paper, timing, orthonormal bool
	flags                      *pflag.FlagSet
}

func newSimulateCommand(a *app) *cobra.Command {
	var o simulateOptions
	cmd := &cobra.Command{
		Use:   "simulate",
		Short: "Compare the methods on made-up data, as PAV's paper does",
		Long: `Draw a design and an outcome, and measure each method's error against the true signal, beside the
rows oracle, optimal (the best t in hindsight) and zero. Each size is stored as a run.`,
		Example: `  workbench simulate --n 50 --p 100 --seed 7
  workbench simulate --design study
  workbench simulate --paper
  workbench simulate --timing --out timing.svg`,
		Args: takes(0, 0),
		RunE: a.does(func(ctx context.Context, _ []string) error { return a.simulate(ctx, o) }),
	}
	o.flags = cmd.Flags()
	o.flags.Func("n", "draw `N` samples (default 50; 100 with --orthonormal)", config.Whole(&o.size.N, 3, 1e6))
	o.flags.Func("p", "draw `P` features (default 100; 50 with --orthonormal)", config.Whole(&o.size.P, 1, 1e7))
	addText(cmd, &o.design, "design", "take the design from this `DATASET`, and simulate only the outcome")
	o.flags.BoolVar(&o.paper, "paper", false, "the paper's three sizes beside its figures, by the recipe published unless --recipe is given")
	o.flags.BoolVar(&o.timing, "timing", false, "time over PAV's as n and p grow, with 25 replicates unless --replicates is given")
	o.flags.BoolVar(&o.orthonormal, "orthonormal", false, "count how often the guarantees hold on an orthonormal design")
	addSettings(cmd, o.flags, "recipe", "replicates", "tests", "snr", "delta", "methods", "grid", "cv_loss", "seed", "threads")
	addFigureFile(cmd, &o.figureFile, "save the figure of --timing")
	addNote(cmd, &o.note)
	completeFlag(cmd, "design", from(datasetNames))
	cmd.MarkFlagsMutuallyExclusive("design", "paper", "timing", "orthonormal")
	for _, size := range []string{"n", "p"} {
		cmd.MarkFlagsMutuallyExclusive(size, "design", "paper", "timing")
	}
	for _, noise := range []string{"recipe", "snr"} {
		cmd.MarkFlagsMutuallyExclusive(noise, "orthonormal")
	}
	return cmd
}

func (o simulateOptions) request(c *config.Config) analysis.SimulationRequest {
	run, simulation := c.Analysis, c.Simulation
	standard := simulate.PaperSettings()[0].Size
	if simulation.Orthonormal = o.orthonormal; o.orthonormal {
		simulation.Recipe, simulation.SNR = "", 0
		standard = simulate.Size{N: simulate.OrthonormalN, P: simulate.OrthonormalP}
	} else {
		simulation.Delta = 0
	}
	var sizes []simulate.Size
	switch {
	case o.paper:
		for _, setting := range simulate.PaperSettings() {
			sizes = append(sizes, setting.Size)
		}
		if !c.Chosen("recipe") {
			simulation.Recipe = string(simulate.Published)
		}
	case o.timing:
		sizes = slices.Concat(simulate.TimingSizes())
		if !c.Chosen("replicates") {
			simulation.Replicates = timingReplicates
		}
	default:
		sizes = []simulate.Size{{N: cmp.Or(o.size.N, standard.N), P: cmp.Or(o.size.P, standard.P)}}
	}
	return analysis.SimulationRequest{
		Sizes: sizes, Design: o.design, DefaultMethods: !c.Chosen("methods"), Note: o.note,
		Settings: record.Settings{
			Methods: run.Methods, Grid: run.Grid, CVLoss: run.CVLoss, Seed: run.Seed, Threads: run.Threads, Simulation: &simulation,
		},
	}
}

func (a *app) simulate(ctx context.Context, o simulateOptions) error {
	switch {
	case o.figureFile != "" && !o.timing:
		return usagef("--out goes with --timing; `workbench report figure` saves the figures of other simulations")
	case o.flags.Changed("delta") && !o.orthonormal:
		return usagef("--delta goes with --orthonormal")
	case o.design != "":
		if err := a.open(ctx, toWrite); err != nil {
			return err
		}
	}
	plan, err := a.engine("").PlanSimulations(ctx, o.request(a.config))
	if err != nil {
		return err
	}
	if err := a.open(ctx, toCreate); err != nil {
		return err
	}
	runs, err := a.engine("Simulating").Simulate(ctx, plan)
	if err != nil {
		return err
	}
	simulations := make([]report.Stored, len(runs))
	for i, run := range runs {
		if simulations[i], err = load.Results(ctx, a.store, run); err != nil {
			return err
		}
	}
	switch {
	case o.paper:
		return a.print(report.BesidePaper(simulations))
	case !o.timing:
		return a.print(report.Simulated(simulations[0]))
	case o.figureFile != "":
		if err := a.writeFigure(o.figureFile, timingFigure(simulations)); err != nil {
			return err
		}
	}
	return a.print(report.Timing(simulations))
}

func timingFigure(simulations []report.Stored) figure.Figure {
	points := func(simulations []report.Stored) (points []figure.TimingPoint) {
		for _, s := range simulations {
			for _, method := range s.Settings.Methods[1:] { // pav is first
				points = append(points, figure.TimingPoint{
					N: s.Samples, P: s.Features, Method: method, RelativeTime: s.Judged().Row(method).RelativeTime,
				})
			}
		}
		return points
	}
	growingN, _ := simulate.TimingSizes()
	return figure.Timing(points(simulations[:len(growingN)]), points(simulations[len(growingN):]))
}
