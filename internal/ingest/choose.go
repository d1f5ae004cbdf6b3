package ingest

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
)

// candidate is one of the matrices that the files hold.
type candidate struct {
	docs []*document

	// For one table a sample:
	samples []string // by document; "" where the file's name is to serve
	design  string
	absent  []string // files that the SDRF names in vain
}

// name is what --matrix is compared with.
func (c candidate) name() string {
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
	insisted := hasOutcomes || r.SamplesIn != "" || r.Sheet != "" || r.Matrix != ""
	candidates := findCandidates(docs, insisted)
	if r.Sheet != "" {
		candidates = filter(candidates, func(c candidate) bool { return c.docs[0].Sheet != nil })
	}
	if len(candidates) == 0 {
		return candidate{}, r.noMatrix(docs)
	}
	chosen := candidates
	if r.Matrix != "" {
		if chosen = r.namedCandidates(candidates); len(chosen) == 0 {
			return candidate{}, fmt.Errorf("no matrix is called %s (--matrix); there are: %s", note.Quote(r.Matrix), note.Many(namesOf(candidates)))
		}
	} else if len(candidates) > 1 {
		chosen = preferredBySDRF(candidates, docs)
	}
	if len(chosen) > 1 {
		flag := "--matrix"
		if !slices.ContainsFunc(chosen, func(c candidate) bool { return c.docs[0].Sheet == nil || c.docs[0].Base != chosen[0].docs[0].Base }) {
			flag = "--sheet"
		}
		return candidate{}, fmt.Errorf("%s: there are %d matrices, and each is a dataset of its own; choose one with %s: %s",
			strings.Join(r.Paths[:min(3, len(r.Paths))], ", "), len(chosen), flag, note.Many(namesOf(chosen)))
	}
	if others := filter(candidates, func(c candidate) bool { return c.docs[0] != chosen[0].docs[0] }); len(others) > 0 {
		report := r.log.Warn
		if r.Matrix != "" {
			report = r.log.Add
		}
		report("other matrices", "%s was read, and not %s; --matrix chooses", note.Quote(chosen[0].name()), note.Few(namesOf(others)))
	}
	return chosen[0], nil
}

func (r *reader) namedCandidates(candidates []candidate) []candidate {
	exact := filter(candidates, func(c candidate) bool {
		return strings.EqualFold(c.name(), r.Matrix) || plainFileName(c.name()) == plainFileName(r.Matrix) && !strings.ContainsAny(r.Matrix, `/\`)
	})
	wanted := strings.TrimSuffix(strings.ToLower(r.Matrix), ".gz")
	for _, name := range []func(candidate) string{candidate.name, func(c candidate) string { return c.docs[0].Name }} {
		if len(exact) == 0 {
			exact = filter(candidates, func(c candidate) bool { return strings.Contains(strings.ToLower(name(c)), wanted) })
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
	named := filter(candidates, func(c candidate) bool { return isDerived(c.docs[0], docs) })
	if len(named) == 0 || slices.ContainsFunc(candidates, func(c candidate) bool { return c.docs[0].Named && !isDerived(c.docs[0], docs) }) {
		return candidates
	}
	if !slices.ContainsFunc(docs, func(doc *document) bool { return len(doc.study.derived) > 1 }) {
		return named
	}
	notRaw := filter(named, func(c candidate) bool { return !rawName().MatchString(c.docs[0].Base) })
	normalised := filter(notRaw, func(c candidate) bool { return normalisedName().MatchString(c.docs[0].Base) })
	for _, narrowed := range [][]candidate{normalised, notRaw} {
		if len(narrowed) > 0 {
			return narrowed
		}
	}
	return named
}

var notATable = lazy.Regexp(`\.(bam|cram|bw|bigwig|bed|wig|vcf|chp|cel|h5|h5ad|mtx|rds|rdata)$`)

// noMatrix explains what is there instead of a matrix.
func (r *reader) noMatrix(docs []*document) error {
	const remedy = "ingest the matrix with this file as --outcomes"
	for _, doc := range docs {
		named := join.Distinct(slices.Concat(doc.study.derived...))
		switch {
		case doc.kind == seriesMatrix:
			return fmt.Errorf("%s: the series' table is empty, as is usual for RNA-seq, where the counts are a separate supplementary file; download that, and %s", doc.Name, remedy)
		case doc.kind != sdrf:
		case len(named) == 0:
			return fmt.Errorf("%s: the study has no processed matrix: it names no derived data file; if you have a matrix, %s", doc.Name, remedy)
		case !slices.ContainsFunc(named, func(name string) bool { return !notATable().MatchString(name) }):
			return fmt.Errorf("%s: the study has no processed matrix: its derived files are not tables (%s); make a matrix from them, and %s", doc.Name, note.Few(named), remedy)
		default:
			return fmt.Errorf("%s: no matrix found: the processed data that it names (%s) is not among the files; put those files or their archives beside it, or %s", doc.Name, note.Few(named), remedy)
		}
	}
	for _, doc := range docs {
		if doc.layout.err != nil {
			return doc.layout.err
		}
	}
	if at := slices.IndexFunc(docs, func(doc *document) bool { return doc.kind != idf }); at >= 0 {
		return fmt.Errorf("%s: no matrix found: this looks like annotations, not expression values; %s, or give --samples-in if it is the matrix", docs[at].Name, remedy)
	}
	return fmt.Errorf("%s: no matrix found; give a table of expression values (files not used: %s)", strings.Join(r.Paths, ", "), note.Phrases(r.ignored))
}
