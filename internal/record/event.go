package record

import (
	"fmt"

	"workbench/internal/provenance"
)

// The actions that events record. A run ends with "run-" and its status.
const (
	ActionIngest   = "ingest"
	ActionRunStart = "run-start"
	ActionNote     = "note"
	ActionRetract  = "retract"
	ActionExclude  = "exclude"
	ActionInclude  = "include" // undoes an exclusion
	ActionReplay   = "replay"
)

// Event is one entry in the audit log.
type Event struct {
	Seq int64
	At  string
	provenance.Origin
	Action    string
	Subject   string
	Dataset   string // empty if the event concerns none
	RunID     int64  // 0 if the event concerns no run
	Reason    string
	Recipe    int64
	Records   string
	Digest    string
	Retracted bool // whether its run has been retracted since
}

// String names the event in a message.
func (e Event) String() string { return fmt.Sprintf("event %d (%s, %s)", e.Seq, e.Action, e.Subject) }

// Head identifies the whole log up to its last event.
type Head struct {
	Events int64
	Digest string
}
