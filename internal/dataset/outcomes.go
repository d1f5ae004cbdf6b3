package dataset

import (
	"regexp"

	"workbench/internal/cohort"
)

// UsableOutcomes names the annotations that can be outcomes.
func UsableOutcomes(c *cohort.Cohort) []string {
	var names []string
	for _, column := range cohort.Columns(c) {
		if column.Unusable() == "" {
			names = append(names, column.Name)
		}
	}
	return names
}

var timeToEvent = regexp.MustCompile(
	`(?i)surviv|follow.?up.?(time|days|months|years)|(days|months|years|time).?to.?(death|event|relapse|recurrence|` +
		`progression|last)|` +
		`(^|[^a-z])(os|dfs|pfs|rfs|dss|efs|dmfs)[^a-z]?(time|days|months|years)|^(t|time)[^a-z](os|dfs|pfs|rfs|dss|` +
		`efs|dmfs)$`)

// LooksCensored reports whether a column is named like a survival time.
func LooksCensored(name string) bool { return timeToEvent.MatchString(name) }
