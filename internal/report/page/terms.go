package page

import (
	"workbench/internal/record"
	"workbench/internal/report"
)

// terms explains, once, the methods of this run and the columns of its comparisons.
func (s study) terms() []fact {
	terms := []fact{{Name: "penalty t", Text: "How strongly ridge regression, the model used here, holds back the weight of each gene. " +
		"A small t follows the training data closely; a large t gives everyone nearly the same prediction. The methods differ in how they pick t."}}
	for _, row := range s.judged.Rows {
		terms = append(terms, fact{Name: row.Method, Text: report.DescribeMethod(row.Method)})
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
