package record

// NewScreen is the ScreenID of a run that is to be the first of a screen, and so to give it its number.
const NewScreen = -1

// Skip is an outcome that a screen could make no run of.
type Skip struct{ Outcome, Reason string }

// NoPaths is the setting of a run that stores no paths.
const NoPaths = "none"

// StoresPaths is false if reports must recompute the run's paths.
func (s Settings) StoresPaths() bool { return s.Paths != NoPaths }
