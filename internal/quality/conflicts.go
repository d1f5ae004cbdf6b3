package quality

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/phrase"
)

// numberedName splits a name such as age_2, which ingest gives to the second column headed age.
var numberedName = regexp.MustCompile(`^(.+)_\d+$`)

// checkConflicts finds samples to which the files gave two different values under one heading.
func checkConflicts(c *cohort.Cohort, column cohort.Annotation, ids []string) []Finding {
	var findings []Finding
	for _, other := range sameHeading(c, column) {
		var named, shown []string
		for _, id := range ids {
			if used, also := column.Cell(id), other.Cell(id); other.Unit == column.Unit && conflict(used, also) {
				named = append(named, id)
				shown = append(shown, fmt.Sprintf("%s has %s and %s", id, used.Text, also.Text))
			}
		}
		if len(named) > 0 {
			findings = append(findings, Finding{TopicConflict, named, fmt.Sprintf(
				"%q and %q had the same heading, and differ for %s (%s); only %q is used, "+
					"so check which is right, and correct the file or name the other column",
				column.Name, other.Name, phrase.Count(len(named), "sample"), phrase.Few(shown), column.Name)})
		}
	}
	return findings
}

// conflict does not compare a number with words, which may say the same, as 0.14 and 14% do.
func conflict(a, b cohort.Cell) bool {
	if a.IsMissing() || b.IsMissing() || a.IsNumber() != b.IsNumber() {
		return false
	}
	return a.Value != b.Value && !strings.EqualFold(a.Text, b.Text)
}

// sameHeading lists the other columns that the files headed like this one.
func sameHeading(c *cohort.Cohort, column cohort.Annotation) []cohort.Annotation {
	heading := headingOf(c, column.Name)
	var others []cohort.Annotation
	for _, other := range c.Annotations {
		// The test of the prefix is only a short cut.
		related := len(other.Name) >= len(heading) && strings.EqualFold(other.Name[:len(heading)], heading)
		if related && other.Name != column.Name && strings.EqualFold(headingOf(c, other.Name), heading) {
			others = append(others, other)
		}
	}
	return others
}

// headingOf undoes ingest's numbering. A name such as score_2 may also be the file's own, so the notes decide.
func headingOf(c *cohort.Cohort, name string) string {
	parts := numberedName.FindStringSubmatch(name)
	if parts == nil {
		return name
	}
	_, hasFirst := c.Annotation(parts[1])
	_, countsFromOne := c.Annotation(parts[1] + "_1")
	renamed := slices.ContainsFunc(c.Notes, func(note cohort.Note) bool {
		// A long list is cut short, and a follow-up does not carry the notes of the version before.
		incomplete := note.Topic == "repeated heading" && strings.HasSuffix(note.Text, " more") ||
			note.Topic == "matrix" && strings.HasPrefix(note.Text, "shared with the version before")
		listed := note.Topic == "repeated heading" && strings.Contains(note.Text, strconv.Quote(name))
		return listed || incomplete && !countsFromOne
	})
	if hasFirst && renamed {
		return parts[1]
	}
	return name
}
