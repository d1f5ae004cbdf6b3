package quality

import (
	"cmp"
	"math"
	"regexp"
	"strings"
	"sync"

	"workbench/internal/cohort"
)

// SampleTypeColumn is the name under which a TCGA barcode's sample type can be asked for.
const SampleTypeColumn = "tcga_sample_type"

// barcode captures the site, the participant and the sample type of TCGA-A1-A0SD-01A-11R…; R writes it with dots.
var barcode = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^TCGA[-._]([0-9A-Z]{2})[-._]([0-9A-Z]{4})(?:[-._](\d\d)[A-Z]?)?(?:$|[-._])`)
})

// readBarcode returns empty texts for what is not there.
func readBarcode(text string) (patient, sampleType string) {
	if len(text) < 4 || !strings.EqualFold(text[:4], "TCGA") {
		return "", ""
	}
	parts := barcode().FindStringSubmatch(text)
	if parts == nil {
		return "", ""
	}
	return strings.ToUpper("TCGA-" + parts[1] + "-" + parts[2]), parts[3]
}

var sampleTypeWords = map[string]string{
	"01": "primary tumour", "02": "recurrent tumour", "03": "primary blood cancer", "04": "recurrent marrow cancer",
	"05": "additional primary tumour", "06": "metastasis", "07": "additional metastasis", "08": "tumour cells",
	"09": "primary marrow cancer", "10": "normal blood", "11": "normal tissue", "12": "normal buccal cells",
	"13": "normal immortalised cells", "14": "normal marrow", "20": "control analyte", "40": "recurrent blood cancer",
	"50": "cell line", "60": "xenograft", "61": "cell line xenograft",
}

// SampleTypes reads the sample type from the TCGA barcodes in the sample ids, or else in a column. It gives two columns
// named SampleTypeColumn: the codes, such as 01 (which is also the number 1), and words, such as "primary tumour".
func SampleTypes(c *cohort.Cohort) (codes, words cohort.Annotation, found bool) {
	for _, source := range textSources(c) {
		codes = cohort.Annotation{Name: SampleTypeColumn, Cells: map[string]cohort.Cell{}}
		words = cohort.Annotation{Name: SampleTypeColumn, Cells: map[string]cohort.Cell{}}
		for _, id := range c.Samples {
			if _, code := readBarcode(source.text(id)); code != "" {
				codes.Cells[id] = cohort.Cell{Text: code, Value: float64(10*(code[0]-'0') + code[1] - '0')}
				words.Cells[id] = cohort.Cell{Text: cmp.Or(sampleTypeWords[code], "type "+code), Value: math.NaN()}
			}
		}
		if len(codes.Cells) > 0 {
			return codes, words, true
		}
	}
	return cohort.Annotation{}, cohort.Annotation{}, false
}
