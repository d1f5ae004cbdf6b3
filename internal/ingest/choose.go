package ingest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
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
		r.log.Warn("other matrices", "%s was read, and not %s; --matrix chooses", note.Quote(chosen[0].name()), note.Few(namesOf(others)))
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

// findCandidates lists the matrices and marks their documents as claimed. If the
// user insists that there is a matrix, a lone table is one whatever it looks like.
func findCandidates(docs []*document, insisted bool) []candidate {
	var candidates []candidate
	for _, doc := range docs {
		candidates = append(candidates, listedTables(doc.study, docs)...)
		for _, other := range docs {
			if doc.study.raw == nil {
				break
			}
			name := plainFileName(other.Base)
			other.claimed = other.claimed || doc.study.raw[name] && !isDerived(other, docs) && !other.Named
		}
	}
	candidates = addUnlistedTables(candidates, filter(docs, func(doc *document) bool { return !doc.claimed && isSampleTable(doc) }))
	plain := filter(docs, func(doc *document) bool { return doc.kind == plainTable && !doc.claimed })
	matrices := filter(docs, func(doc *document) bool {
		return !doc.claimed && (doc.kind == gct || doc.kind == quantitationMatrix || len(doc.series.layout.body) > 0 ||
			(doc.kind == plainTable && (looksLikeMatrix(doc.layout) || isDerived(doc, docs))))
	})
	if len(matrices)+len(candidates) == 0 && len(plain) > 0 && (insisted || len(plain) == 1 && !looksLikeAnnotations(plain[0].layout)) {
		matrices = plain
	}
	const tooManyToCompare = 30
	for _, doc := range matrices {
		if len(matrices) > tooManyToCompare || !slices.ContainsFunc(matrices, func(other *document) bool { return annotates(doc, other) }) {
			doc.claimed = true
			candidates = append(candidates, candidate{docs: []*document{doc}})
		}
	}
	return candidates
}

// addUnlistedTables adds sample tables that no SDRF names: to the SDRF's set if they are of its kind, else as a set of their own.
func addUnlistedTables(sets []candidate, docs []*document) []candidate {
	if len(sets) > 1 || len(sets)+len(docs) < 2 {
		return sets
	}
	listed := len(sets) == 1
	if !listed {
		sets = []candidate{{}}
	}
	for _, doc := range docs {
		if !listed || slices.Equal(doc.layout.header, sets[0].docs[0].layout.header) {
			doc.claimed = true
			sets[0].docs, sets[0].samples = append(sets[0].docs, doc), append(sets[0].samples, "")
		}
	}
	return sets
}

// isDerived reports whether an SDRF names a document as processed data.
func isDerived(doc *document, docs []*document) bool {
	name := plainFileName(doc.Base)
	return slices.ContainsFunc(docs, func(other *document) bool {
		return slices.ContainsFunc(other.study.derived, func(files []string) bool { return slices.Contains(files, name) })
	})
}

// looksLikeMatrix is true of a table that is mostly unexplained numbers.
func looksLikeMatrix(l layout) bool {
	numbers, words := 0, 0
	for column := 1; column < min(len(l.header), 2*wideTable); column++ {
		switch name, cells := l.header[column], columnOf(l.body, column); {
		case heading.DescribesFeatures(name) || heading.NamesFeatures(name):
		case isNumeric(cells):
			numbers++
		case isWordy(cells):
			words++
		}
	}
	if len(l.header) > 0 && heading.NamesFeatures(l.header[0]) {
		return numbers > 0 && 2*numbers >= words
	}
	return numbers > words && (numbers > wideTable || !slices.ContainsFunc(l.header, heading.IsClinical))
}

func looksLikeAnnotations(l layout) bool {
	return len(l.header) > 0 && !heading.NamesFeatures(l.header[0]) && slices.ContainsFunc(l.header, func(name string) bool {
		return heading.IsClinical(name) || heading.NamesSamples(name) || heading.NamesSubjects(name)
	})
}

// annotates reports whether a table of numbers is outcomes for another: its rows
// are the other's columns, or they are the other's rows and it is far narrower.
func annotates(doc, matrix *document) bool {
	l, other := doc.layout, matrix.layout
	if doc == matrix || doc.kind != plainTable || len(l.header) == 0 || heading.NamesFeatures(l.header[0]) {
		return false
	}
	saysSamples := looksLikeAnnotations(l)
	if matrix.kind != plainTable || len(other.header) == 0 {
		names := slices.Clone(matrix.series.layout.header)
		for _, row := range matrix.head[:min(3, len(matrix.head))] {
			names = append(names, row.Cells...)
		}
		return saysSamples || len(join.NewIDs(names).Fit("", headTable(doc)).Matched) > 0
	}
	if saysSamples && !looksLikeAnnotations(other) {
		return true
	}
	rows := headTable(doc)
	if join.NewIDs(other.header).Fit("", rows).Strong {
		return !join.NewIDs(l.header).Fit("", headTable(matrix)).Strong // else each is the other, transposed
	}
	return (saysSamples && len(other.header) > len(l.header) || len(other.header) > 10*len(l.header)) &&
		len(join.NewIDs(columnOf(other.body, max(0, idColumn(other)))).Fit("", rows).Matched) > 0
}

var (
	normalisedName = regexp.MustCompile(`(?i)normali[sz]ed|(^|[^a-z])norm([^a-z]|$)`)
	rawName        = regexp.MustCompile(`(?i)(^|[^a-z])raw([^a-z]|$)|(non|un|not)[-_. ]?norm`)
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
	notRaw := filter(named, func(c candidate) bool { return !rawName.MatchString(c.docs[0].Base) })
	normalised := filter(notRaw, func(c candidate) bool { return normalisedName.MatchString(c.docs[0].Base) })
	for _, narrowed := range [][]candidate{normalised, notRaw} {
		if len(narrowed) > 0 {
			return narrowed
		}
	}
	return named
}

var notATable = regexp.MustCompile(`\.(bam|cram|bw|bigwig|bed|wig|vcf|chp|cel|h5|h5ad|mtx|rds|rdata)$`)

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
		case !slices.ContainsFunc(named, func(name string) bool { return !notATable.MatchString(name) }):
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
