package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
)

// candidate is one of the matrices that the files hold.
type candidate struct {
	docs []*document

	// For one table a sample:
	samples []string // by document; "" where the file's name is to serve
	design  string
	tool    *tool    // if a known program wrote the tables
	absent  []string // files that the SDRF names in vain
}

// add claims a document as one sample of the set.
func (c *candidate) add(doc *document, sample string) {
	doc.claimed = true
	c.docs, c.samples = append(c.docs, doc), append(c.samples, sample)
}

// name is what --matrix is compared with.
func (c candidate) name() string {
	if c.tool != nil {
		return c.tool.file
	}
	if c.design != "" {
		return fmt.Sprintf("%s: %s and others", c.design, c.docs[0].Base)
	}
	return c.docs[0].shortName()
}

func namesOf(candidates []candidate) []string {
	names := make([]string, len(candidates))
	for i, c := range candidates {
		names[i] = c.name()
	}
	return names
}

// chooseMatrix finds the one matrix among the documents, or asks which is meant.
func (r *reader) chooseMatrix(all []*document, hasOutcomes bool) (candidate, error) {
	docs, err := chooseSheets(all, r.Sheet, "--sheet")
	if err != nil {
		return candidate{}, err
	}
	candidates := findCandidates(docs, r.ValueColumn)
	flagged := r.SamplesIn != "" || r.Sheet != "" || r.Matrix != "" || r.ValueColumn != ""
	switch {
	case len(candidates) > 0:
	case r.unread != nil && r.Matrix == "":
		return candidate{}, r.unread
	default:
		candidates = lastResorts(docs, hasOutcomes || flagged)
	}
	if r.Sheet != "" {
		candidates = items.Filter(candidates, func(c candidate) bool { return c.docs[0].Sheet != nil })
	}
	if len(candidates) == 0 {
		return candidate{}, r.noMatrix(docs)
	}
	chosen := candidates
	if r.Matrix != "" {
		chosen = r.namedCandidates(candidates)
		if len(chosen) == 0 {
			return candidate{}, fmt.Errorf("no matrix is called %s (--matrix); there are: %s",
				note.Quote(r.Matrix), note.Many(namesOf(candidates)))
		}
	} else if len(candidates) > 1 {
		chosen = preferredBySDRF(candidates, docs)
	}
	if err := r.checkStrays(chosen, docs); err != nil {
		return candidate{}, err
	}
	if len(chosen) > 1 {
		return candidate{}, r.severalMatrices(chosen)
	}
	others := items.Filter(candidates, func(c candidate) bool { return c.docs[0] != chosen[0].docs[0] })
	if len(others) > 0 {
		report := r.log.Warn
		if r.Matrix != "" {
			report = r.log.Add
		}
		report("other matrices", "%s was read, and not %s; --matrix chooses",
			note.Quote(chosen[0].name()), note.Few(namesOf(others)))
	}
	return chosen[0], nil
}

// severalMatrices asks which is meant. Files with one header may rather be one sample each, from an unknown tool.
func (r *reader) severalMatrices(candidates []candidate) error {
	first := candidates[0].docs[0]
	all := func(accept func(*document) bool) bool {
		return !slices.ContainsFunc(candidates, func(c candidate) bool { return !accept(c.docs[0]) })
	}
	flag, otherwise := "--matrix", ""
	switch {
	case all(func(doc *document) bool { return doc.Sheet != nil && doc.Base == first.Base }):
		flag = "--sheet"
	case all(func(doc *document) bool { return doc.isPlain() && slices.Equal(doc.layout.Header, first.layout.Header) }):
		otherwise = "; or if each file is one sample, name its values with --value-column"
	}
	return fmt.Errorf("%s: there are %d matrices, and each is a dataset of its own; choose one with %s: %s%s",
		strings.Join(r.Paths[:min(3, len(r.Paths))],
			", "), len(candidates), flag, note.Many(namesOf(candidates)), otherwise)
}

func (r *reader) namedCandidates(candidates []candidate) []candidate {
	exact := items.Filter(candidates, func(c candidate) bool {
		return strings.EqualFold(c.name(), r.Matrix) ||
			plainFileName(c.name()) == plainFileName(r.Matrix) && !strings.ContainsAny(r.Matrix, `/\`)
	})

	wanted := strings.TrimSuffix(strings.ToLower(r.Matrix), ".gz")
	for _, name := range []func(candidate) string{candidate.name, func(c candidate) string { return c.docs[0].Name }} {
		if len(exact) == 0 {
			exact = items.Filter(candidates, func(c candidate) bool {
				return strings.Contains(strings.ToLower(name(c)), wanted)
			})
		}
	}
	return exact
}

var (
	normalisedName = lazy.Regexp(`(?i)normali[sz]ed|(^|[^a-z])norm([^a-z]|$)`)
	rawName        = lazy.Regexp(`(?i)(^|[^a-z])raw([^a-z]|$)|(non|un|not)[-_. ]?norm`)
)

// preferredBySDRF narrows the choice to what an SDRF names and, of two files for the same rows, to the normalised one.
func preferredBySDRF(candidates []candidate, docs []*document) []candidate {
	studies := studiesOf(docs)
	derived := derivedFiles(studies)
	named := items.Filter(candidates, func(c candidate) bool { return derived.has(c.docs[0]) })
	if len(named) == 0 || slices.ContainsFunc(candidates, func(c candidate) bool {
		return c.docs[0].Named && !derived.has(c.docs[0])
	}) {
		return candidates
	}
	if !slices.ContainsFunc(studies, func(study *studyFiles) bool { return len(study.derived) > 1 }) {
		return named
	}
	notRaw := items.Filter(named, func(c candidate) bool { return !rawName().MatchString(c.docs[0].Base) })
	normalised := items.Filter(notRaw, func(c candidate) bool { return normalisedName().MatchString(c.docs[0].Base) })
	for _, narrowed := range [][]candidate{normalised, notRaw} {
		if len(narrowed) > 0 {
			return narrowed
		}
	}
	return named
}

const giveAsOutcomes = "ingest the matrix with this file as --outcomes"

// noMatrix explains what is there instead of a matrix.
func (r *reader) noMatrix(docs []*document) error {
	if explainers := contentsOf[explainer](docs); len(explainers) > 0 {
		return explainers[0].whyNoMatrix()
	}
	for _, doc := range docs {
		if doc.layoutErr != nil {
			return doc.layoutErr
		}
	}
	if at := slices.IndexFunc(docs, (*document).canAnnotate); at >= 0 {
		return fmt.Errorf("%s: no matrix found: this looks like annotations, not expression values; %s, "+
			"or give --samples-in if it is the matrix", docs[at].Name, giveAsOutcomes)
	}
	return fmt.Errorf("%s: no matrix found; give a table of expression values (files not used: %s)",
		strings.Join(r.Paths, ", "), note.Phrases(r.ignored))
}

// checkObjectFlags refuses flags that would do nothing, since only binary files hold objects.
func (r *reader) checkObjectFlags(docs []*document) error {
	isBinary := func(doc *document) bool { return doc.Magic != nil }
	if (r.Object != "" || r.Assay != "") && !slices.ContainsFunc(docs, isBinary) {
		return errors.New("--object and --assay choose within an R file, and none was given; " +
			"--matrix chooses among files, and --value-column among columns")
	}
	return nil
}
