package page

import (
	"strings"

	"workbench/internal/record"
	"workbench/internal/report"
)

// terms explains, once, the methods of this run and the columns of its comparisons.
func (s study) terms() []fact {
	terms := []fact{{Name: "penalty t", Text: "How strongly ridge regression, the model used here, holds back the weight of each gene. " +
		"A small t follows the training data closely; a large t gives everyone nearly the same prediction. The methods differ in how they pick t."}}
	for _, row := range s.judged.Rows {
		terms = append(terms, fact{Name: row.Method, Text: describeMethod(row.Method)})
	}
	errorMeaning := "The average distance between prediction and observed value, in the outcome's unit, with its standard deviation."
	if s.Kind == record.KindSimulation {
		terms = append(terms, fact{Name: "test vector", Text: "A simulated new patient, whose true signal is known."})
		errorMeaning = "The average distance between prediction and true signal, with its standard deviation."
	}
	baseline := s.judged.Baseline
	return append(terms,
		fact{Name: "mean error (sd)", Text: errorMeaning + " RMSE, the root mean square error, gives large misses more weight."},
		fact{Name: "error/" + baseline, Text: "The mean error over that of " + baseline + ". Below 1 is better than using no expression data."},
		fact{Name: "minus pav", Text: "The method's error less that of pav on the same cases. Below 0 the method is better; " +
			"if the interval includes 0, the difference is within noise."},
		fact{Name: "time/pav", Text: "The computing time over that of pav."},
		fact{Name: "grid edge", Text: "How often the smallest or the largest t on offer was picked."},
	)
}

func describeMethod(method string) string {
	switch method {
	case report.PAV:
		return "Personalized adaptive validation (PAV): picks t for each patient, by comparing their predictions across all values of t."
	case "pav-ridge":
		return "The same rule as pav, with the error bound for plain ridge regression."
	case "loocv":
		return "Cross-validation that leaves out one patient at a time, and picks one t for everyone."
	case "fridge":
		return "Focused ridge: picks for each patient the t with the least estimated risk."
	case report.Mean:
		return "The average outcome of the training patients: the prediction with no expression data."
	case report.Zero:
		return "Always predicts 0: the prediction with no data."
	case "oracle":
		return "The t with the smallest bound that covers the noise drawn, where there is one. Only a simulation can know it."
	case "optimal":
		return "The best t in hindsight for each test vector. No method can do better."
	}
	return "Cross-validation: splits the training set into " + strings.TrimPrefix(method, "cv") +
		" folds, and picks the one t, for everyone, that best predicts each fold from the rest."
}
