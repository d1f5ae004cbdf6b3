package report

import (
	"cmp"
	"slices"

	"workbench/internal/record"
	"workbench/internal/simulate"
)

// PrimaryMethod is the one of a run's methods that answers the user's question: blend, or else the first
// cross-validation, or else PAV. No result has a part in the choice, for the best of several looks better than it is.
func PrimaryMethod(methods []string) string {
	if slices.Contains(methods, Blend) {
		return Blend
	}
	if i := slices.IndexFunc(methods, CrossValidates); i >= 0 {
		return methods[i]
	}
	return PAV
}

// Methods names the rows.
func (c Comparison) Methods() []string {
	methods := make([]string, len(c.Rows))
	for i, row := range c.Rows {
		methods[i] = row.Method
	}
	return methods
}

// Primary is the row of the PrimaryMethod.
func (c Comparison) Primary() Row { return c.Row(PrimaryMethod(c.Methods())) }

// Rival is what PAV is set against: the Primary method, or in a simulation the cross-validation with the least
// error. Failing that it is the best other method that uses expression, or else the Constant.
func (c Comparison) Rival() Row {
	if primary := c.Primary(); primary.Method != PAV && c.Evaluation != record.Simulated {
		return primary
	}
	others := only(c.contenders(), func(r Row) bool { return r.Method != PAV })
	if i := slices.IndexFunc(others, func(r Row) bool { return CrossValidates(r.Method) }); i >= 0 {
		return others[i]
	}
	if len(others) > 0 {
		return others[0]
	}
	return c.Row(c.Constant)
}

// contenders are the methods that a user could apply to expression data, the best first.
// Where no outcome is known they keep the run's order.
func (c Comparison) contenders() []Row {
	rows := only(c.Rows, func(r Row) bool { return UsesExpression(r.Method) })
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.Loss.Value, b.Loss.Value) })
	return rows
}

// UsesExpression is false for the baselines, and for the rows of a simulation that know the truth.
func UsesExpression(method string) bool {
	return !slices.Contains([]string{Mean, Clinical, Zero, simulate.Oracle, simulate.Optimal}, method)
}
