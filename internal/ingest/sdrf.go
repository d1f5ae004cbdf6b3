package ingest

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/lazy"
)

// studyFiles is what an SDRF says of the study's data files. Every list is by row.
type studyFiles struct {
	derived [][]string // for each column of processed data, the file's name
	raw     map[string]bool
	assays  []string
	designs []string

	assayColumn, derivedColumn string // their headings
}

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
	sdrfNoise   = lazy.Regexp(`protocolref$|^term(source|accession)|ontologyterm$|^(performer|date|materialtype|technologytype)$`)
	sdrfAddress = lazy.Regexp(`(?i)ftp|ur[il]$`)
	sdrfName    = lazy.Regexp(`^(source|sample|extract|labell?edextract|hybridi[sz]ation|assay|scan|normali[sz]ation)name$|^run$`)
	sdrfFile    = lazy.Regexp(`(data|matrix|image|design)file$`)
	sdrfRun     = lazy.Regexp(`(?i)^(ena|sra)_(run|experiment|sample)$|^(biosd_sample|sample_title)$`)
	sdrfDetail  = lazy.Regexp(`^(description|label|arraydesignref|provider|analysed)$`)
)

// isSDRFOnly recognises headings that a plain table with a Source Name would not have.
func isSDRFOnly(name string) bool {
	kind, _ := splitHeading(name)
	return kind == "comment" && strings.Contains(name, "[") || kind == "protocolref" || sdrfFile().MatchString(kind) ||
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
	case sdrfFile().MatchString(kind):
		column.Role = join.KeyOnly
	case sdrfDetail().MatchString(kind):
		column.Role = join.Detail
	}
	return column, true
}

// readSDRF reads an SDRF or an Expression Atlas design. Headings repeat, so columns go by position.
func (r *reader) readSDRF(ctx context.Context, doc *document) error {
	rows, err := r.readBody(ctx, doc)
	if err != nil {
		return err
	}
	header := doc.layout.header
	table := newTable(doc, "SDRF", doc.layout.line, rows)
	if header[0] == "Run" {
		table.Format = "Expression Atlas design"
	}
	unitOwner := -1
	for at, name := range header {
		cells := columnOf(rows, at)
		kind, _ := splitHeading(name)
		column, wanted := sdrfColumn(name)
		switch column.Cells = cells; {
		case kind == "unit" && (unitOwner >= 0 || name != "unit"):
			if unitOwner >= 0 {
				table.Columns[unitOwner].Units = withoutMissing(cells)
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
		doc.study.take(name, cells)
		if kind == "label" && len(join.Distinct(cells)) == 2 {
			table.Dyes = cells
		}
	}
	if len(table.Columns) == 0 {
		return doc.errorf(table.HeaderLine, "no column names or describes samples; check that this is an SDRF")
	}
	// Characteristics get first claim to a name, then factors, then comments.
	slices.SortStableFunc(table.Columns, func(a, b join.Column) int { return cmp.Compare(min(a.Role, join.Detail), min(b.Role, join.Detail)) })
	doc.table = table
	return nil
}

func (s *studyFiles) take(column string, cells []string) {
	switch heading.Squash(column) {
	case "derivedarraydatafile", "derivedarraydatamatrixfile", "deriveddatafile":
		names := make([]string, len(cells))
		for row, name := range cells {
			if name != "" {
				names[row] = plainFileName(name)
			}
		}
		s.derived, s.derivedColumn = append(s.derived, names), column
	case "arraydatafile", "arraydatamatrixfile":
		s.raw = map[string]bool{}
		for _, name := range cells {
			s.raw[plainFileName(name)] = true
		}
	case "assayname", "hybridizationname":
		s.assays, s.assayColumn = cells, column
	case "arraydesignref":
		s.designs = cells
	case "sourcename":
		if s.assays == nil {
			s.assays, s.assayColumn = cells, column
		}
	}
}

// plainFileName is the form in which a named file is looked for.
func plainFileName(name string) string {
	return strings.TrimSuffix(strings.ToLower(path.Base(strings.ReplaceAll(name, `\`, "/"))), ".gz")
}

// declareKey makes the SDRF column that a matrix refers to ("Scan REF") the first choice for joining.
// For one table a sample, that is the column from which the samples got their names.
func declareKey(doc *document, matrix candidate) {
	table := doc.table
	if matrix.samples != nil {
		if table.Key = doc.study.assayColumn; matrix.samples[0] == "" {
			table.Key = doc.study.derivedColumn
		}
		return
	}
	for _, row := range matrix.docs[0].head {
		if corner := heading.Squash(row.Cells[0]); nodeReference().MatchString(corner) {
			node := strings.TrimSuffix(corner, "ref")
			column := table.Column(node + "name")
			if column == nil && strings.HasPrefix(node, "hybridi") {
				column = table.Column("assayname")
			}
			if column != nil {
				table.Key = column.Name
			}
			return
		}
	}
}
