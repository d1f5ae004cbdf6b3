package ingest

import (
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

var (
	reporterHeading = lazy.Regexp(`^(reporter|composite(element|sequence))(ref|identifier|name)$`)
	nodeReference   = lazy.Regexp(`^(hybridi[sz]ation|scan|assay|normali[sz]ation|(labeled)?extract|sample|source)ref$`)
	studyMetadata   = lazy.Regexp(`^(cancer_study_identifier|type_of_cancer|stable_id|genetic_alteration_type):`)
	groupSummary    = lazy.Regexp(`^[\d.]+(,[\d.]+){4}$`)
)

// recognise tells the formats that announce themselves in their first rows. It
// also gives the reason if the file is of a known kind that cannot be ingested.
func recognise(head []text.Row) (found kind, useless string) {
	if len(head) == 0 {
		return plainTable, "it is empty; export or download it again"
	}
	switch first := head[0].Cells[0]; {
	case first == "#1.2" || first == "#1.3":
		return gct, ""
	case strings.HasPrefix(first, "^") && strings.Contains(strings.Join(head[0].Cells, " "), " = "):
		return plainTable, "it is a GEO SOFT file; download the series matrix file instead"
	case studyMetadata().MatchString(first):
		return plainTable, "it describes a cBioPortal file; give the data file or the whole folder"
	case len(head) > 1 && first == "Status" && head[1].Cells[0] == "Assigned":
		return plainTable, "it is a featureCounts summary, not a matrix; give the counts file beside it"
	case strings.HasPrefix(first, "E-") && slices.Contains([]string{"characteristic", "factor"}, cell(head[0], 3)):
		return condensedSDRF, ""
	}
	for i, row := range head {
		switch first := heading.Squash(row.Cells[0]); {
		case strings.HasPrefix(row.Cells[0], "!Series_"), strings.HasPrefix(row.Cells[0], "!Sample_"), isTableBegin(row):
			return seriesMatrix, ""
		case first == "investigationtitle", first == "magetabversion", first == "sdrffile":
			return idf, ""
		case first == "arraydesignname":
			return plainTable, "it is an array design; give the processed data"
		case i > 0 && isQuantitationRow(head[i-1], row):
			return quantitationMatrix, ""
		}
	}
	return plainTable, ""
}

// isQuantitationRow recognises the second of the two header rows of a MAGE-TAB matrix.
func isQuantitationRow(above, row text.Row) bool {
	names := trimmed(row.Cells[1:])
	if len(names) == 0 || isComment(above) || slices.ContainsFunc(names, number.Is) {
		return false
	}
	if reporterHeading().MatchString(heading.Squash(row.Cells[0])) {
		return nodeReference().MatchString(heading.Squash(above.Cells[0])) || (len(names) > 1 && len(trimmed(above.Cells)) > len(names))
	}
	return nodeReference().MatchString(heading.Squash(above.Cells[0])) && isWordy(names)
}

// refine tells apart the tables that differ only in their header.
func (d *document) refine() (useless string) {
	header := d.layout.header
	has := func(name string) bool {
		return slices.ContainsFunc(header, func(h string) bool { return strings.EqualFold(h, name) })
	}
	switch {
	case d.layout.width < 2:
		return "it has only one column; separate the cells with tabs, commas or semicolons"
	case has("Source Name") && slices.ContainsFunc(header, isSDRFOnly), slices.ContainsFunc(header, isBracketedOutcome):
		d.kind = sdrf
	case (has("PATIENT_ID") || has("SAMPLE_ID")) && slices.ContainsFunc(d.head, isTypeLine):
		d.kind = clinicalTable
	case len(d.layout.body) > 0 && has("g1") && slices.ContainsFunc(d.layout.body[0].Cells, groupSummary().MatchString):
		return "its cells summarise groups of samples, not samples; give the Expression Atlas raw-counts file"
	}
	return ""
}

// isTypeLine recognises the line on which cBioPortal gives each column's type.
func isTypeLine(row text.Row) bool { return strings.EqualFold(row.Cells[0], "#STRING") }
