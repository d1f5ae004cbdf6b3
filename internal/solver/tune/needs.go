package tune

// Needs is what a method asks of a [Batch]. The solver plans its work, and estimates its time, from this.
type Needs struct {
	Paths      bool
	Folds      []int // the K of each call of FoldLosses
	LeaveOuts  int   // the calls of LeaveOutLosses
	ErrorTerms bool
	Blend      bool
}

// Features reports whether the method uses the features at all.
func (n Needs) Features() bool { return n.Paths || n.Refits() }

// Refits reports whether the method needs more than the fit on the whole training set.
func (n Needs) Refits() bool { return len(n.Folds) > 0 || n.LeaveOuts > 0 || n.ErrorTerms || n.Blend }

// Needs runs the rule for one patient whose answers are all zero, and notes its questions.
func (m Method) Needs(grid []float64) Needs {
	s := &survey{grid: grid, zeros: make([]float64, len(grid))}
	choices, _ := m.Rule(s) // A survey gives no errors, and a rule's own will come again in the real run.
	for _, choice := range choices {
		s.Paths = s.Paths || choice.Index != NoPoint
	}
	return s.Needs
}

// survey is a Batch that only takes notes.
type survey struct {
	Needs
	grid, zeros []float64
}

func (s *survey) Size() int { return 1 }

func (s *survey) Grid() []float64 { return s.grid }

func (s *survey) Path(int) Path {
	s.Paths = true
	return Path{Fit: s.zeros, R: s.zeros}
}

func (s *survey) Average(int) float64 { return 0 }

func (s *survey) Baseline(int) float64 { return 0 }

func (s *survey) BlendedScores() ([]float64, error) {
	s.Blend = true
	return []float64{0}, nil
}

func (s *survey) FoldLosses(folds int) (Curves, error) {
	s.Folds = append(s.Folds, folds)
	return s.level, nil
}

func (s *survey) LeaveOutLosses(Loss) (Curves, error) {
	s.LeaveOuts++
	return s.level, nil
}

func (s *survey) ErrorTerms(_ []int, use func(int, ErrorTerms)) error {
	s.Needs.ErrorTerms = true
	use(0, ErrorTerms{Bias: s.zeros, VarianceFactor: s.zeros})
	return nil
}

func (s *survey) level(int) []float64 { return s.zeros }
