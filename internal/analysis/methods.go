package analysis

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/solver"
	"workbench/internal/solver/tune"
)

// The methods that a run adds of its own accord.
const (
	pav      = "pav"
	blend    = "blend"
	clinical = "clinical"
	mean     = "mean"
)

// defaultsUnderFolds are the methods of a K-fold evaluation, unless the user chose others.
var defaultsUnderFolds = []string{pav, "cv5", blend, mean}

// ResolveMethods checks a list of methods, drops repeats, and puts pav first and mean last.
func ResolveMethods(names []string) ([]string, error) {
	methods := []string{pav}
	for _, name := range names {
		name = strings.ToLower(strings.TrimSpace(name))
		if _, err := tune.Find(name); err != nil {
			return nil, fmt.Errorf("unknown method %q; choose from %s, or any cvK with K ≥ 2",
				name, strings.Join(phrase.ByLikeness(name, tune.Names()), ", "))
		}
		if name != mean && !slices.Contains(methods, name) {
			methods = append(methods, name)
		}
	}
	return append(methods, mean), nil
}

// chooseMethods settles the methods of an analysis whose evaluation and covariates are known.
func chooseMethods(s record.Settings, areDefault bool) ([]string, error) {
	methods := s.Methods
	if areDefault && s.Folds > 0 {
		methods = defaultsUnderFolds
	}
	if len(s.Covariates) == 0 {
		if slices.Contains(methods, clinical) {
			return nil, errors.New("the method clinical predicts from covariates alone, and there are none; name them with --covariates")
		}
		return methods, nil
	}
	methods = slices.DeleteFunc(slices.Clone(methods), func(name string) bool { return name == clinical || name == mean })
	return append(methods, clinical, mean), nil
}

// beyondPaper names the first flag that takes an analysis beyond the paper's comparison, if any does.
func beyondPaper(s record.Settings) string {
	switch {
	case s.Event != "":
		return "--event"
	case s.Positive != "":
		return "--positive"
	case len(s.Covariates) > 0:
		return "--covariates"
	case s.Folds > 0:
		return "--folds"
	}
	return ""
}

// checkPaperOnly refuses what belongs to the paper's leave-one-out comparison of a plain number.
func checkPaperOnly(s record.Settings) error {
	refuse := func(what, with, remedy string) error {
		return fmt.Errorf("%s belongs to the paper's leave-one-out comparison, and cannot go with %s; %s", what, with, remedy)
	}
	conflict := beyondPaper(s)
	for _, name := range s.Methods {
		if method, _ := tune.Find(name); method.PaperOnly && conflict != "" {
			return refuse("the method "+name, conflict, "take it out of --methods")
		}
	}
	if conflict == "" && slices.Contains(s.Methods, blend) {
		conflict = "the method blend"
	}
	switch {
	case conflict == "":
	case s.Scaling == string(solver.Once):
		return refuse("--scaling once", conflict, "use --scaling per-fold")
	case s.Preprocess == string(solver.Paper):
		return refuse("--preprocess paper", conflict, "use --preprocess standard")
	}
	return nil
}

// fitMethods refuses a cvK with more folds than there are units to deal, or drops it if it is only a default.
func fitMethods(methods []string, areDefault bool, units int, noun string) (kept []string, warnings []record.Warning, err error) {
	for _, method := range methods {
		folds, hasFolds := tune.FoldCount(method)
		if !hasFolds || folds <= units {
			kept = append(kept, method)
			continue
		}
		cause := fmt.Sprintf("%s needs %d folds but there are only %s", method, folds, phrase.Count(units, noun))
		if !areDefault {
			return nil, nil, fmt.Errorf("%s; ask for fewer folds in --methods, or for loocv", cause)
		}
		warnings = append(warnings, record.Warning{Topic: "methods", Text: cause + ", so it was dropped"})
	}
	return kept, warnings, nil
}
