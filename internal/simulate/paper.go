package simulate

// Size is a number of samples and of features.
type Size struct{ N, P int }

// Figure is one cell of the paper's table.
type Figure struct {
	Method       string
	Mean, SD     float64 // of the absolute error
	RelativeTime float64 // PAV's is 1
}

// PaperSetting is a size that the paper simulates, with what it reports there.
type PaperSetting struct {
	Size
	Figures []Figure
}

// PaperSettings returns the random-design table of Huang, Düren, Hellton and
// Lederer (arXiv 1909.10635).
func PaperSettings() []PaperSetting {
	return []PaperSetting{
		{Size{50, 100}, []Figure{{"pav", 166.78, 242.46, 1}, {"cv5", 340.18, 888.28, 1.57}, {"cv10", 474.58, 1220.44, 3.64}}},
		{Size{150, 250}, []Figure{{"pav", 433.50, 669.50, 1}, {"cv5", 724.90, 1712.65, 3.43}, {"cv10", 872.50, 2560.01, 8.04}}},
		{Size{200, 500}, []Figure{{"pav", 805.94, 1316.43, 1}, {"cv5", 1098.68, 2821.35, 3.65}, {"cv10", 1144.12, 2733.78, 8.44}}},
	}
}

// TimingSizes returns the two series of the timing figure: more and more
// samples at fixed p, and more and more features at fixed n.
func TimingSizes() (growingN, growingP []Size) {
	for _, n := range []int{50, 100, 150, 200, 250} {
		growingN = append(growingN, Size{n, 500})
	}
	for _, p := range []int{200, 400, 800, 1600, 3200} {
		growingP = append(growingP, Size{100, p})
	}
	return growingN, growingP
}
