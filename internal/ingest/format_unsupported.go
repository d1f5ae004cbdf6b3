package ingest

import (
	"fmt"
	"slices"
	"strings"

	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/lazy"
)

// refusedFormats names the text files that come with studies and hold nothing to ingest.
var refusedFormats = format{byFirstRows: refuseByFirstRows, byHeader: refuseByHeader}

// unreadMatrix is expression data in a format that ingest does not read. It is the reason to give if a folder
// has no other matrix, whatever tables came with it.
type unreadMatrix struct {
	doc    *document
	reason string
}

func (unreadMatrix) holdsMatrix() bool { return false }

func (u unreadMatrix) whyNoMatrix() error {
	return fmt.Errorf("%s cannot be read: %s", u.doc.Name, u.reason)
}

var (
	studyMetadata = lazy.Regexp(`^(cancer_study_identifier|type_of_cancer|stable_id|genetic_alteration_type):`)
	groupSummary  = lazy.Regexp(`^[\d.]+(,[\d.]+){4}$`)
)

func refuseByFirstRows(doc *document) content {
	switch first := doc.head[0].Cells[0]; {
	case strings.HasPrefix(first, "^") && strings.Contains(strings.Join(doc.head[0].Cells, " "), " = "):
		return refusal("it is a GEO SOFT file; download the series matrix file instead")
	case strings.HasPrefix(first, "%%MatrixMarket"):
		return unreadMatrix{doc, "it is a sparse Matrix Market file; sum the cells of each sample, " +
			"and export a table with one column a sample as CSV or TSV"}
	case first == "<Header>" && doc.hasRowLabelled("sampleattributes"):
		return unreadMatrix{doc, "it is a NanoString RCC file, with one lane's raw counts; " +
			"export the study's table of counts from nSolver as CSV, and ingest that"}
	case studyMetadata().MatchString(first):
		return refusal("it describes a cBioPortal file; give the data file or the whole folder")
	case len(doc.head) > 1 && first == "Status" && doc.head[1].Cells[0] == "Assigned":
		return refusal("it is a featureCounts summary, not a matrix; give the counts file beside it")
	case doc.hasRowLabelled("arraydesignname"):
		return refusal("it is an array design; give the processed data")
	}
	return nil
}

func refuseByHeader(doc *document) content {
	l := doc.layout
	if len(l.Body) > 0 && heading.Has(l.Header, "g1") &&
		slices.ContainsFunc(l.Body[0].Cells, groupSummary().MatchString) {
		return refusal("its cells summarise groups of samples, not samples; give the Expression Atlas raw-counts file")
	}
	return nil
}
