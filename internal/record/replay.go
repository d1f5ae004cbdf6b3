package record

// Replay is how a run compares with its recomputation. The log keeps the first three fields.
type Replay struct {
	Agrees            bool
	LargestDifference float64 // relative, as Tolerance is
	Tolerance         float64

	Where          string // the number with the largest difference
	Compared       int
	MovedSelection int // selections at another t
	NearTies       int // of those, at a neighbouring t on a path that agrees
}
