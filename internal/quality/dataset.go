package quality

import (
	"slices"
	"strconv"
	"strings"

	"workbench/internal/cohort"
)

// CheckDataset makes every check of a whole dataset, as for a run with no group and no transform.
// The survey is of its values.
func CheckDataset(c *cohort.Cohort, survey Survey) []Finding {
	return slices.Concat(
		FindCopies(c.Samples, c.Values).Check(c.Samples, nil), FindPatients(c).Check(c.Samples, nil),
		CheckScale(c.Samples, survey, noTransform), CheckColumns(c, c.Samples))
}

// CheckFiles finds the flaws that are best mended in the files just read: copies and missing codes. It passes over a
// column whose codes the reader has noted. A follow-up has samples but no values.
func CheckFiles(read *cohort.Cohort) []Finding {
	findings := FindCopies(read.Samples, read.Values).Check(read.Samples, nil)
	for _, column := range read.Annotations {
		noted := slices.ContainsFunc(read.Notes, func(note cohort.Note) bool {
			return note.Topic == "missing codes" && strings.Contains(note.Text, strconv.Quote(column.Name))
		})
		if !noted {
			findings = append(findings, CheckCodes(column, read.Samples)...)
		}
	}
	return findings
}
