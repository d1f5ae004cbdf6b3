package analysis

import (
	"context"
	"fmt"
	"slices"

	"workbench/internal/align"
	"workbench/internal/cohort"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// resolveFeatures keeps the features that the user listed.
func (p *planner) resolveFeatures() error {
	if p.Features == nil {
		return nil
	}
	listed := slices.Compact(slices.Sorted(slices.Values(p.Features)))
	stored := cohort.Positions(p.content.Features)
	var notFound []string
	for _, id := range listed {
		if _, found := stored[id]; found {
			p.features = append(p.features, id)
		} else {
			notFound = append(notFound, id)
		}
	}
	if len(p.features) == 0 {
		return fmt.Errorf("none of the %d ids in the --features file is in %s; the file has %s, and the dataset has %s",
			len(listed), p.version, phrase.Few(listed), phrase.Few(p.content.Features))
	}
	if len(notFound) > 0 {
		p.warnings = append(p.warnings, record.Warning{Topic: "features", Text: fmt.Sprintf(
			"%d of the %d listed ids not found in %s: %s", len(notFound), len(listed), p.version, phrase.Few(notFound))})
	}
	return nil
}

func (p *planner) usedFeatures() []string {
	if p.features == nil {
		return p.content.Features
	}
	return p.features
}

// shareFeatures keeps only the features that the dataset of --features-of has too, as predict will match them.
func (e Engine) shareFeatures(ctx context.Context, p *planner) error {
	if p.Settings.FeaturesOf == "" {
		return nil
	}
	version, err := e.Store.Version(ctx, p.Settings.FeaturesOf)
	if err != nil {
		return err
	}
	other, err := e.Store.Content(ctx, version)
	if err != nil {
		return err
	}
	own := p.usedFeatures()
	match := align.MatchFeatures(own, other.Features, version.String())
	p.Settings.FeaturesOf, p.features = version.String(), nil
	for j, column := range match.Columns {
		if column != align.Absent {
			p.features = append(p.features, own[j])
		}
	}
	if len(p.features) == 0 {
		return fmt.Errorf("%s and %s have no feature in common; one has %s, and the other %s, so give both the same kind of id",
			p.version, version, phrase.Few(own), phrase.Few(other.Features))
	}
	p.warnings = append(p.warnings, match.Warnings...)
	e.inform("%s has %s of the %s.", version, phrase.Thousands(len(p.features)), phrase.Count(len(own), "feature"))
	return nil
}
