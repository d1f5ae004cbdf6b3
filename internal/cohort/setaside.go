package cohort

import (
	"fmt"
	"strconv"
	"strings"
)

// SetAsideTopic is the topic of the notes that each name a column which was not stored, and say why.
const SetAsideTopic = "column not stored"

// SetAside makes the note for a column that was not stored. The note is kept with the version, so
// that whoever asks for the column later gets the reason.
func SetAside(column, reason string) Note {
	return Note{Topic: SetAsideTopic, Text: strconv.Quote(column) + ": " + reason}
}

// SetAside returns the column and the reason, if the note is one that SetAside made.
func (n Note) SetAside() (column, reason string, ok bool) {
	quoted, err := strconv.QuotedPrefix(n.Text)
	if n.Topic != SetAsideTopic || err != nil {
		return "", "", false
	}
	column, err = strconv.Unquote(quoted)
	return column, strings.TrimPrefix(n.Text, quoted+": "), err == nil
}

// WhySetAside is the error for asking for a column that ingest could not store, and nil for any other name.
func (c *Cohort) WhySetAside(name string) error {
	if _, stored := c.Annotation(name); stored {
		return nil
	}
	for _, note := range c.Notes {
		if column, reason, ok := note.SetAside(); ok && FoldName(column) == FoldName(name) {
			return fmt.Errorf("the column %q was not stored, as a sample's rows disagree on it: %s; keep one value "+
				"a sample, or name the column that tells the rows apart with --names-from, and ingest the outcomes again",
				column, reason)
		}
	}
	return nil
}
