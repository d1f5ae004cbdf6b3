package cohort

import (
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
