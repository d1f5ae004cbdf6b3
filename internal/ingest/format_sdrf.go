package ingest

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
	"workbench/internal/ingest/text"
)

// sdrfFormat is MAGE-TAB's table of samples and their files, or Expression Atlas's experiment design.
var sdrfFormat = format{byHeader: func(doc *document) content {
	header := doc.layout.Header
	hasNodes := heading.Has(header, "Source Name") && slices.ContainsFunc(header, isSDRFOnly)
	if hasNodes || slices.ContainsFunc(header, isBracketedOutcome) {
		return &sdrfFile{doc: doc}
	}
	return nil
}}

type sdrfFile struct {
	doc   *document
	study studyFiles
}

func (*sdrfFile) holdsMatrix() bool { return false }

func (f *sdrfFile) files() *studyFiles { return &f.study }

var bracketed = lazy.Regexp(`^([^\[]*)\[(.*)\]\s*(\(.*\))?$`)

// splitHeading divides "Factor Value [age]" into "factorvalue" and "age".
func splitHeading(name string) (kind, inner string) {
	if parts := bracketed().FindStringSubmatch(name); parts != nil {
		return heading.Squash(parts[1]), strings.TrimSpace(parts[2])
	}
	return heading.Squash(name), ""
}

var bracketRoles = map[string]join.Role{
	"characteristics": join.Outcome, "characteristic": join.Outcome, "samplecharacteristic": join.Outcome,
	"factorvalue": join.Factor, "comment": join.Detail, "parametervalue": join.Detail,
}

func isBracketedOutcome(name string) bool {
	if !strings.Contains(name, "[") {
		return false
	}
	kind, inner := splitHeading(name)
	role, known := bracketRoles[kind]
	return known && inner != "" && role != join.Detail
}

var (
	sdrfNoise = lazy.Regexp(`protocolref$|^term(source|accession)|ontologyterm$|^(performer|date|materialtype|` +
		`technologytype)$`)
	sdrfAddress = lazy.Regexp(`(?i)ftp|ur[il]$`)
	sdrfName    = lazy.Regexp(`^(source|sample|extract|labell?edextract|hybridi[sz]ation|assay|scan|` +
		`normali[sz]ation)name$|^run$`)
	sdrfDataFile = lazy.Regexp(`(data|matrix|image|design)file$`)
	sdrfRun      = lazy.Regexp(`(?i)^(ena|sra)_(run|experiment|sample)$|^(biosd_sample|sample_title)$`)
	sdrfDetail   = lazy.Regexp(`^(description|label|arraydesignref|provider|analysed)$`)
)

// isSDRFOnly recognises headings that a plain table with a Source Name would not have.
func isSDRFOnly(name string) bool {
	kind, _ := splitHeading(name)
	return kind == "comment" && strings.Contains(name, "[") || kind == "protocolref" ||
		sdrfDataFile().MatchString(kind) ||
		sdrfName().MatchString(kind) && kind != "sourcename" && kind != "samplename" && kind != "run"
}

// sdrfColumn says what becomes of a column, and whether it is wanted at all.
func sdrfColumn(name string) (column join.Column, wanted bool) {
	kind, inner := splitHeading(name)
	column = join.Column{Name: name, Heading: name}
	role, isBracketed := bracketRoles[kind]
	switch {
	case name == "" || sdrfNoise().MatchString(kind) || (kind == "comment" && sdrfAddress().MatchString(inner)):
		return column, false
	case kind == "comment" && sdrfRun().MatchString(inner):
		column.Name, column.Role = inner, join.Name
	case isBracketed && inner != "":
		column.Name, column.Role = inner, role
	case sdrfName().MatchString(kind):
		column.Role = join.Name
	case sdrfDataFile().MatchString(kind):
		column.Role = join.KeyOnly
	case sdrfDetail().MatchString(kind):
		column.Role = join.Detail
	}
	return column, true
}

// describe reads the columns by position, because their headings repeat.
func (f *sdrfFile) describe(ctx context.Context, r *reader) ([]*join.Table, error) {
	doc := f.doc
	rows, err := r.readBody(ctx, doc)
	if err != nil {
		return nil, err
	}
	header := doc.layout.Header
	table := newTable(doc, "SDRF", doc.layout.Line, rows)
	if header[0] == "Run" {
		table.Format = "Expression Atlas design"
	}
	unitOwner := -1
	for at, name := range header {
		cells := text.Column(rows, at)
		kind, _ := splitHeading(name)
		column, wanted := sdrfColumn(name)
		column.Cells = cells
		switch {
		case kind == "unit" && (unitOwner >= 0 || name != "unit"):
			if unitOwner >= 0 {
				table.Columns[unitOwner].Units = join.WithoutMissing(cells)
			}
			unitOwner = -1
		case wanted:
			unitOwner = len(table.Columns)
			table.Columns = append(table.Columns, column)
		case !strings.HasPrefix(kind, "term"):
			unitOwner = -1
		}
		if kind != "unit" && (!wanted || column.Role == join.KeyOnly) {
			table.SetAside = append(table.SetAside, name)
		}
		f.study.take(name, cells)
		if kind == "label" && len(join.Distinct(cells)) == 2 {
			table.Dyes = cells
		}
	}
	if len(table.Columns) == 0 {
		return nil, doc.errorf(table.HeaderLine, "no column names or describes samples; check that this is an SDRF")
	}
	// Characteristics get first claim to a name, then factors, then comments.
	slices.SortStableFunc(table.Columns, func(a, b join.Column) int {
		return cmp.Compare(min(a.Role, join.Detail), min(b.Role, join.Detail))
	})
	f.study.table = table
	return []*join.Table{table}, nil
}

func (f *sdrfFile) references(_ context.Context, _ *reader, accession string, wantData bool) func(string) bool {
	wanted := items.Set(slices.Concat(f.study.derived...))
	if !wantData || len(wanted) == 0 {
		return nil
	}
	return func(name string) bool {
		name = plainFileName(name)
		return wanted[name] || strings.HasPrefix(name, accession+".processed.")
	}
}

var notATable = lazy.Regexp(`\.(bam|cram|bw|bigwig|bed|wig|vcf|chp|cel|h5|h5ad|mtx|rds|rdata)$`)

func (f *sdrfFile) whyNoMatrix() error {
	named := join.Distinct(slices.Concat(f.study.derived...))
	switch {
	case len(named) == 0:
		return fmt.Errorf("%s: the study has no processed matrix: it names no derived data file; "+
			"if you have a matrix, %s",
			f.doc.Name, giveAsOutcomes)
	case items.Count(named, notATable().MatchString) == len(named):
		return fmt.Errorf("%s: the study has no processed matrix: its derived files are not tables (%s); "+
			"make a matrix from them, and %s", f.doc.Name, note.Few(named), giveAsOutcomes)
	}
	return fmt.Errorf("%s: no matrix found: the processed data that it names (%s) is not among the files; "+
		"put those files or their archives beside it, or %s", f.doc.Name, note.Few(named), giveAsOutcomes)
}
