// Package ingest reads expression matrices and their annotations from the
// files that researchers have, and joins them by sample id.
//
// Reading has four steps. Package input lists the files. Each is opened as a document, and one of the
// formats in formats.go claims it, or else it is a plain table, whose shape package layout guesses. One
// document, or one set of sample tables, is chosen and loaded as the matrix. Package join attaches the rest.
package ingest

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/text/encoding"

	"workbench/internal/cohort"
	"workbench/internal/ingest/input"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// Read finds one expression matrix in the given files and joins every
// annotation to it. Rows and columns keep the order of the files.
func Read(ctx context.Context, o Options) (*cohort.Cohort, error) {
	if len(o.Paths) == 0 {
		return nil, errors.New("nothing to read; name a file, a folder or an archive")
	}
	return withReader(ctx, o, func(ctx context.Context, r *reader) error {
		study, err := r.openStudy(ctx)
		if err != nil {
			return err
		}
		outcomes, err := r.openOutcomes(ctx, o.Outcomes)
		if err != nil {
			return err
		}
		if err := r.checkObjectFlags(slices.Concat(study, slices.Concat(outcomes...))); err != nil {
			return err
		}
		chosen, err := r.chooseMatrix(study, len(outcomes) > 0)
		if err != nil {
			return err
		}
		groups := append([][]*document{study}, outcomes...)
		if err := r.readTables(ctx, groups, chosen); err != nil {
			return err
		}
		if err := r.readMatrix(ctx, chosen, tablesOf(slices.Concat(groups...))); err != nil {
			return err
		}
		return r.annotate(ctx, groups, &r.result)
	})
}

// ReadAnnotations joins follow-up annotations, from Paths and Outcomes alike, to
// the samples of a stored cohort, whose annotations can serve as keys. The
// result has only the new annotations, their sources and the notes.
func ReadAnnotations(ctx context.Context, o Options, stored *cohort.Cohort) (*cohort.Cohort, error) {
	return withReader(ctx, o, func(ctx context.Context, r *reader) error {
		groups, err := r.openOutcomes(ctx, slices.Concat(o.Paths, o.Outcomes))
		if err != nil {
			return err
		}
		if err := r.readTables(ctx, groups, candidate{}); err != nil {
			return err
		}
		if err := r.annotate(ctx, groups, stored); err != nil {
			return err
		}
		if len(r.result.Annotations) == 0 && len(r.conflicts) > 0 {
			return fmt.Errorf("%w, and no other column is left to store; remove or correct one of the rows, "+
				"or name the column that tells them apart with --names-from", r.conflicts[0])
		}
		if len(r.result.Annotations) == 0 {
			return errors.New("the outcomes hold sample ids and nothing else; add a column of values")
		}
		return nil
	})
}

// reader is the state of one ingest.
type reader struct {
	Options
	finder input.Finder
	legacy encoding.Encoding

	result    cohort.Cohort
	origins   []*input.Origin // of result.Sources
	isSource  map[string]bool // by the origins' names
	log       note.Log
	unread    error       // why the first file of expression values in an unsupported format was not read
	conflicts []error     // why columns of annotations were set aside
	ignored   []string    // files that gave nothing, each with its reason
	refused   []*document // those of them that could not be read at all

	mutex       sync.Mutex // guards what follows, and the log while sample tables load
	done, total int
}

func withReader(ctx context.Context, o Options, read func(context.Context, *reader) error) (*cohort.Cohort, error) {
	r := &reader{Options: o, isSource: map[string]bool{},
		finder: input.Finder{FS: o.FS, Stdin: o.Stdin, Exclude: o.Exclude, Binary: isBinaryFormat}}
	var err error
	if r.legacy, err = text.LegacyEncoding(o.Encoding); err != nil {
		return nil, fmt.Errorf("--encoding %s: %w", o.Encoding, err)
	}
	defer r.finder.Close()
	ctx, stopHashing := context.WithCancel(ctx)
	defer stopHashing()

	err = read(ctx, r)
	for i := 0; err == nil && i < len(r.origins); i++ {
		r.result.Sources[i].SHA256, err = r.origins[i].Digest(ctx)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	if len(r.ignored) > 0 {
		r.log.Add("files not used", "%s", note.Phrases(r.ignored))
	}
	result := r.result
	result.Notes = r.log
	return &result, nil
}

// use records a document as a source. A file that gives several things keeps its first role.
func (r *reader) use(ctx context.Context, doc *document, role string) {
	doc.used = true
	if !r.isSource[doc.Origin.Name] {
		r.isSource[doc.Origin.Name] = true
		doc.Origin.StartDigest(ctx)
		r.origins = append(r.origins, doc.Origin)
		r.result.Sources = append(r.result.Sources,
			cohort.Source{Role: role, Name: doc.Origin.Name, Size: doc.Origin.Size})
	}
}

func (r *reader) ignore(doc *document, reason string) {
	r.ignored = append(r.ignored, fmt.Sprintf("%s (%s)", note.Quote(doc.shortName()), reason))
}

func (r *reader) advance(bytes int) {
	if r.Progress == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.done = min(r.done+bytes, r.total)
	r.Progress(r.done, r.total)
}
