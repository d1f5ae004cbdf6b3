package fetch

import (
	"fmt"
	"slices"

	"workbench/internal/cohort"
)

// Credit records, in a cohort read from the study's files, where they came from.
func (s Study) Credit(read *cohort.Cohort) error {
	for i, source := range read.Sources {
		at := slices.IndexFunc(s.Files, func(file File) bool { return file.Path == source.Name })
		if at < 0 {
			continue // a local file of outcomes
		}
		if s.Files[at].SHA256 != source.SHA256 {
			return fmt.Errorf("%s changed between its download and its reading; fetch it again", source.Name)
		}
		read.Sources[i].Download = s.Files[at].Download
	}
	read.Notes = slices.Concat(s.Notes, read.Notes)
	return nil
}
