package tune

import (
	"fmt"
	"strings"
)

// Method is one way to predict a patient from a training set.
type Method struct {
	// Name is what users type, and what results are stored under.
	Name string
	// Description says what the method does, in plain words for a report.
	Description string
	// PerPatient says that patients with the same training set may get different values of t.
	PerPatient bool
	// PaperOnly says that the method belongs to the paper's comparison alone: a number, predicted without covariates
	// and evaluated by leaving one patient out.
	PaperOnly bool
	// Rule returns a choice for each patient of the batch.
	Rule func(batch Batch) ([]Choice, error)
	// Bound is the error bound b at one point of a path, for the methods whose rule is [PAV]. It is nil for the others.
	Bound func(t, fit, norm float64) float64
}

// methods is the one list of methods, in the order in which help shows them.
var methods = []Method{
	pav,
	pavRidge,
	crossValidation(5),
	crossValidation(10),
	loocv,
	fridge,
	blend,
	clinical,
	mean,
}

// Names lists the methods for help and suggestions; cv5 and cv10 stand for any cvK.
func Names() []string {
	names := make([]string, len(methods))
	for i, method := range methods {
		names[i] = method.Name
	}
	return names
}

// Find returns the method of that name, or an error that lists the choices.
func Find(name string) (Method, error) {
	for _, method := range methods {
		if method.Name == name {
			return method, nil
		}
	}
	if folds, ok := FoldCount(name); ok {
		return crossValidation(folds), nil
	}
	return Method{}, fmt.Errorf("unknown method %q; choose from %s, or cvK for any K of 2 or more",
		name, strings.Join(Names(), ", "))
}
