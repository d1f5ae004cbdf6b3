// Package config resolves settings from flags, WORKBENCH_* variables, the
// config file and defaults, in that order.
package config

import (
	"errors"
	"math"
	"strings"

	"workbench/internal/analysis"
	"workbench/internal/fetch"
	"workbench/internal/record"
	"workbench/internal/simulate"
	"workbench/internal/slurm"
	"workbench/internal/solver"
	"workbench/internal/solver/tune"
	"workbench/internal/table"
)

// The executors.
const (
	Local = "local"
	Slurm = "slurm"
)

const allPaths = "all"

// Config holds every setting, checked.
type Config struct {
	DB     string
	Format table.Format
	User   string
	Quiet  bool

	Analysis    record.Settings
	Folds       int  // 0 unless the user gave a number
	LeaveOneOut bool // the user asked for it by name
	MaxMemoryMB int
	MaxDiskMB   int
	Executor    string
	Slurm       slurm.Options
	Level       float64
	Simulation  record.Simulation

	BioStudiesURL string
	GEOURL        string
	CacheDir      string

	Warnings []string // about what was ignored

	chosen map[string]bool // by key
}

// Chosen reports whether the user chose a setting: by a flag or a variable, or
// by a value in the file that is not the default.
func (c *Config) Chosen(key string) bool { return c.chosen[key] }

// setting is one key. All its sources give text, which parse checks and stores.
type setting struct {
	key, standard string
	usage         string // for --help; the word in backquotes names the value
	choices       []string
	parse         func(text string) error
}

// settings lists the keys, bound to c's fields.
func (c *Config) settings() []setting {
	run, simulation := &c.Analysis, &c.Simulation
	return []setting{
		{key: "db", standard: "workbench.db", usage: "database `FILE`", parse: path(&c.DB, true)},
		oneOf("format", "output `FORMAT`", &c.Format, table.Aligned, table.CSV, table.TSV, table.JSON, table.Markdown),
		{key: "user", usage: "your `NAME`, for the audit trail", parse: text(&c.User)},
		{key: "quiet", standard: "false", usage: "print only results, warnings and errors", parse: boolean(&c.Quiet)},

		{
			key: "methods", standard: "pav,cv5,cv10,mean", choices: tune.Names(), parse: c.parseMethods,
			usage: "`LIST` of methods to compare, from " + strings.Join(tune.Names(), ", ") + " and cvK for any number K of folds",
		},
		{
			key: "folds", standard: "auto", parse: c.parseFolds,
			usage: "test on each of `K` parts of the patients in turn, or with loo on one at a time; " +
				"auto is loo for a numeric outcome, and otherwise 10",
		},
		oneOf("preprocess", "`MODE` of fitting, with centring and an intercept or, as in PAV's paper, without", &run.Preprocess, string(solver.Standard), string(solver.Paper)),
		oneOf("scaling", "`WHEN` to scale features and fill gaps, anew for each test or, faster, on all samples", &run.Scaling, string(solver.PerFold), string(solver.Once)),
		{key: "group", usage: "`COLUMN` that names the patient, where one has several samples; or auto", parse: text(&run.Group)},
		oneOf("transform", "`FUNCTION` to apply to the values first, such as log-cpm for raw counts", &run.Transform, analysis.NoTransform, analysis.Log2, analysis.LogCPM),
		{key: "features", usage: "`FILE` of the feature ids to keep, one a line", parse: path(&run.FeaturesFile, false)},
		{key: "grid", standard: "1e-5:1e5:300", usage: "`MIN:MAX:COUNT` of the penalties t to try, on a log scale", parse: c.parseGrid},
		oneOf("cv_loss", "`KIND` of error by which cross-validation chooses", &run.CVLoss, string(solver.Absolute), string(solver.Squared)),
		{key: "seed", standard: "1", usage: "number `N` that fixes all random choices", parse: seed(&run.Seed)},
		{key: "threads", standard: "0", usage: "use `N` threads, or with 0 every core", parse: Whole(&run.Threads, 0, 4096)},
		{key: "max_memory_mb", standard: "0", parse: Whole(&c.MaxMemoryMB, 0, 1<<30)},
		{key: "max_disk_mb", standard: "0", parse: Whole(&c.MaxDiskMB, 0, 1<<30)},
		{
			key: "paths", standard: allPaths, choices: []string{allPaths, record.NoPaths}, parse: c.parsePaths,
			usage: "`WHICH` paths (predictions at every penalty) to store: all, or none to save disk",
		},
		oneOf("executor", "`WHERE` to compute", &c.Executor, Local, Slurm),
		{
			key: "slurm_args", usage: "`TEXT` of further options for sbatch, such as '--partition=short'",
			parse: c.parseSlurmArgs,
		},
		{key: "level", standard: "0.9", usage: "`SHARE` of outcomes that the intervals should hold", parse: between(&c.Level, 0, 1)},

		oneOf("recipe", "`RECIPE` that draws y after scaling X, or before", &simulation.Recipe, string(simulate.Described), string(simulate.Published)),
		{key: "replicates", standard: "100", usage: "draw `N` data sets", parse: Whole(&simulation.Replicates, 1, 1e6)},
		{key: "tests", standard: "100", usage: "draw `N` test vectors for each", parse: Whole(&simulation.Tests, 1, 1e6)},
		{key: "snr", standard: "0.5", usage: "`RATIO` of the signal's variance to the noise's", parse: between(&simulation.SNR, 1e-12, 1e12)},
		{key: "delta", standard: "0.05", usage: "`SHARE` of cases in which the Gaussian bound may fail", parse: between(&simulation.Delta, 0, 1)},

		{key: "biostudies_url", standard: fetch.DefaultBioStudiesURL, usage: "base `URL` of ArrayExpress", parse: webAddress(&c.BioStudiesURL)},
		{key: "geo_url", standard: fetch.DefaultGEOURL, usage: "base `URL` of GEO's files", parse: webAddress(&c.GEOURL)},
		{key: "cache_dir", usage: "`FOLDER` for downloads (default: workbench in the user's cache)", parse: path(&c.CacheDir, false)},
	}
}

func (c *Config) parseMethods(list string) (err error) {
	c.Analysis.Methods, err = analysis.ResolveMethods(strings.Split(list, ","))
	return err
}

// parsePaths leaves the usual choice out of a run's settings, so that they read as those of older runs do.
func (c *Config) parsePaths(text string) error {
	var choice string
	err := Choice(&choice, allPaths, record.NoPaths)(text)
	if choice == record.NoPaths {
		c.Analysis.Paths = choice
	}
	return err
}

func (c *Config) parseSlurmArgs(text string) (err error) {
	c.Slurm, err = slurm.ParseOptions(text)
	return err
}

func (c *Config) parseGrid(grid string) error {
	c.Analysis.Grid = grid
	_, err := analysis.ParseGrid(grid)
	return err
}

func (c *Config) parseFolds(text string) error {
	switch strings.ToLower(text) {
	case "auto":
	case "loo":
		c.LeaveOneOut = true
	default:
		if Whole(&c.Folds, 2, math.MaxInt32)(text) != nil {
			return errors.New("want a whole number of 2 or more, loo or auto")
		}
	}
	return nil
}
