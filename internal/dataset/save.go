// Package dataset decides how content that was read from files becomes a
// version, and what is worth knowing about a stored one.
package dataset

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/phrase"
	"workbench/internal/record"
)

// Saved is what became of ingested content.
type Saved struct {
	record.Version      // the new version, or the one that already had this content
	Stored         bool // false if nothing changed
	Notes          []cohort.Note
	Changes        []string // how a new version differs from the one before
}

// Save stores a matrix with its annotations as the dataset's next version,
// unless the dataset has that content already.
func Save(ctx context.Context, store *db.Store, name string, read *cohort.Cohort, reason string) (Saved, error) {
	content := db.NewContent(read)
	return save(ctx, store, name, reason, func(*db.Content) (*db.Content, error) { return content, nil })
}

// SaveFollowUp stores a version with the newest one's matrix and more annotations.
func SaveFollowUp(
	ctx context.Context, store *db.Store, name string, followUp *cohort.Cohort, reason string,
) (Saved, error) {
	return save(ctx, store, name, reason, func(newest *db.Content) (*db.Content, error) {
		return withFollowUp(newest, followUp)
	})
}

// save decides without holding a lock, and decides again if another process got in first.
func save(
	ctx context.Context, store *db.Store, name, reason string, next func(newest *db.Content) (*db.Content, error),
) (Saved, error) {
	for {
		saved, err := trySave(ctx, store, name, reason, next)
		if !errors.Is(err, db.ErrVersionTaken) {
			return saved, err
		}
	}
}

func trySave(
	ctx context.Context, store *db.Store, name, reason string, next func(*db.Content) (*db.Content, error),
) (Saved, error) {
	versions, err := store.Versions(ctx, name)
	if err != nil {
		return Saved{}, err
	}
	var newest *db.Content
	if len(versions) > 0 {
		if newest, err = store.Content(ctx, versions[len(versions)-1]); err != nil {
			return Saved{}, err
		}
	}
	content, err := next(newest)
	if err != nil {
		return Saved{}, err
	}
	digest := content.Digest()
	for _, version := range slices.Backward(versions) {
		// A reason makes an older version's content the newest again.
		if version.ContentDigest == digest && (version.Number == version.Newest || reason == "") {
			return Saved{Version: version, Notes: content.Notes}, nil
		}
	}
	var corrections, additions []string
	if newest != nil {
		corrections, additions = differences(newest, content)
	}
	if len(corrections) > 0 && reason == "" {
		return Saved{}, fmt.Errorf("this would change what %s holds:\n  %s\n"+
			"Give --reason TEXT to store it as a new version (the old one stays), "+
			"or another --name if it is other data",
			versions[len(versions)-1], strings.Join(corrections, "\n  "))
	}
	version := record.Version{Dataset: name, Number: len(versions) + 1}
	if err := store.SaveVersion(ctx, name, version.Number, content, reason); err != nil {
		return Saved{}, err
	}
	version, err = store.Version(context.WithoutCancel(ctx), version.String())
	return Saved{Version: version, Stored: true, Notes: content.Notes, Changes: append(corrections, additions...)}, err
}

// differences words the changes from one content to another. Corrections need a reason, and additions do not.
func differences(before, after *db.Content) (corrections, additions []string) {
	changes := cohort.Compare(&before.Cohort, &after.Cohort)
	corrections = slices.Concat(
		listed("samples added", changes.AddedSamples), listed("samples removed", changes.RemovedSamples),
		listed("features added", changes.AddedFeatures), listed("features removed", changes.RemovedFeatures))
	if len(corrections) == 0 {
		corrections = listed("expression values changed in", before.SamplesThatDiffer(after))
	}

	var units, values, filled []string
	for _, unit := range changes.Units {
		if unit.Before != "" {
			units = append(units, fmt.Sprintf("%s from %q to %q", unit.Column, unit.Before, unit.After))
		}
	}
	for _, cell := range changes.Cells {
		if cell.Before.IsMissing() {
			filled = append(filled, fmt.Sprintf("%s of %s", cell.Column, cell.Sample))
		} else {
			values = append(values,
				fmt.Sprintf("%s of %s from %q to %q", cell.Column, cell.Sample, cell.Before.Text, cell.After.Text))
		}
	}
	corrections = slices.Concat(corrections,
		listed("columns removed", changes.RemovedColumns), listed("units changed", units), listed("values changed", values))
	return corrections, slices.Concat(listed("columns added", changes.AddedColumns), listed("values filled in", filled))
}

// listed is one line that names some items, or no line if there are none.
func listed(what string, items []string) []string {
	if len(items) == 0 {
		return nil
	}
	return []string{what + ": " + phrase.Few(items)}
}
