package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"workbench/internal/outcome"
)

// baseline is the loss with no expression data.
func (r result) baseline() float64 {
	if r.covariates {
		return r.losses["clinical"]
	}
	return r.losses["mean"]
}

// writeLosses writes a file that -tasks and -recorded can read again.
func writeLosses(name string, results []result) error {
	if name == "" {
		return nil
	}
	var text strings.Builder
	text.WriteString("kind\tcohort\toutcome\tflags\tridge\tlasso\tbaseline\tpav\tcv5\tblend\n")
	for _, r := range results {
		fmt.Fprintf(&text, "%s\t%s\t%s\t%s\t%.6g\t%.6g\t%.6g\t%.6g\t%.6g\t%.6g\n",
			r.kind.Traits().Name, r.cohort, r.outcome, strings.Join(r.flags, " "),
			r.losses["ridge"], r.losses["lasso"], r.baseline(), r.losses["pav"], r.losses["cv5"], r.losses["blend"])
	}
	return os.WriteFile(name, []byte(text.String()), 0o600)
}

// printSummary gives, as Markdown, the geometric mean of each method's loss over that of glmnet's ridge.
func printSummary(w io.Writer, results []result) error {
	text := "| Outcome | Tasks | Baseline | glmnet lasso | `pav` | `cv5` | `blend` | Blend's worst | Blend ahead of ridge; of lasso |\n" +
		"|---|--:|--:|--:|--:|--:|--:|--:|--:|\n"
	for _, kind := range outcome.Kinds() {
		ofKind := slices.DeleteFunc(slices.Clone(results), func(r result) bool { return r.kind != kind })
		adjusted := slices.DeleteFunc(slices.Clone(ofKind), func(r result) bool { return !r.covariates })
		text += summaryRow(kind.Traits().Name, ofKind) + summaryRow("of those, with covariates", adjusted)
	}
	_, err := io.WriteString(w, text)
	return err
}

func summaryRow(label string, results []result) string {
	if len(results) == 0 {
		return ""
	}
	ratios := map[string][]float64{}
	var aheadOfRidge, aheadOfLasso int
	for _, r := range results {
		ratios["baseline"] = append(ratios["baseline"], r.baseline()/r.losses["ridge"])
		for method, loss := range r.losses {
			ratios[method] = append(ratios[method], loss/r.losses["ridge"])
		}
		if r.losses["blend"] < r.losses["ridge"] {
			aheadOfRidge++
		}
		if r.losses["blend"] < r.losses["lasso"] {
			aheadOfLasso++
		}
	}
	row := fmt.Sprintf("| %s | %d |", label, len(results))
	for _, method := range []string{"baseline", "lasso", "pav", "cv5", "blend"} {
		row += fmt.Sprintf(" %.3f |", stat.GeometricMean(ratios[method], nil))
	}
	return row + fmt.Sprintf(" %.3f | %d; %d |\n", slices.Max(ratios["blend"]), aheadOfRidge, aheadOfLasso)
}
