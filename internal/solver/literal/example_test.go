package literal_test

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"workbench/internal/solver/literal"
)

// Six patients train the model, and a seventh is predicted by PAV and by cross-validation.
func Example() {
	x := [][]float64{
		{5.1, 2.0, 7.7}, {4.2, 3.1, 6.0}, {6.3, 1.2, 6.9}, {3.8, 2.7, 8.1}, {5.9, 2.2, 5.5}, {4.6, 1.6, 7.2},
		{5.5, 2.9, 7.9},
	}
	y := []float64{31, 24, 33, 27, 35, 23}
	grid := []float64{0.001, 0.01, 0.1, 1, 10, 100}

	scaled := literal.Scale(x, []int{0, 1, 2, 3, 4, 5}, true)
	training := scaled[:6]
	ridge := literal.Fit(training, y, true)
	z := ridge.Centred(scaled[6])
	for _, t := range grid {
		fmt.Printf("t = %-5g  r = %6.3f  prediction %.2f  bound %.3f\n",
			t, ridge.EdrPenalty(t), ridge.Intercept+ridge.Fitted(z, t), ridge.Bound(z, t))
	}
	fmt.Println("PAV selects t =", grid[ridge.PAV(z, grid)])

	losses := literal.CrossValidation(training, y, []int{0, 1, 2, 0, 1, 2}, true, grid, math.Abs)
	fmt.Println("cross-validation selects t =", grid[floats.MinIdx(losses)])
	// Output:
	// t = 0.001  r =  0.047  prediction 41.91  bound 0.026
	// t = 0.01   r =  0.433  prediction 40.75  bound 0.238
	// t = 0.1    r =  2.565  prediction 34.84  bound 1.201
	// t = 1      r =  8.466  prediction 29.21  bound 0.759
	// t = 10     r = 17.689  prediction 28.75  bound 1.617
	// t = 100    r = 20.253  prediction 28.82  bound 2.293
	// PAV selects t = 10
	// cross-validation selects t = 10
}
