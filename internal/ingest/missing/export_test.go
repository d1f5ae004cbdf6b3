package missing

import "testing"

// AddSpelling extends the list until the test ends, as a later release might.
func AddSpelling(t *testing.T, word string) {
	t.Helper()
	before := laterSpellings
	laterSpellings = append([]string{word}, before...)
	t.Cleanup(func() { laterSpellings = before })
}
