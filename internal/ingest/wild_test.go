package ingest

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/sharedtest"
)

// sharedCase is an input that the first release misread or refused, with its right result.
type sharedCase struct {
	folder, path, outcomes string
	options                Options

	size    string   // samples × features
	facts   []string // "NAME, SAMPLE, VALUE", where NAME is a feature or an annotation, and "-" is missing
	note    string
	refusal string
}

func (c sharedCase) check(t *testing.T, root string) {
	t.Parallel()
	c.options.FS, c.options.Paths = os.DirFS(sharedtest.Path(t, root, c.folder)), []string{c.path}
	c.options.Outcomes = strings.Fields(c.outcomes)
	read, err := Read(t.Context(), c.options)
	if c.refusal != "" {
		checkRefusal(t, err, c.refusal)
		return
	} else if err != nil {
		t.Fatal(err)
	}
	if size := fmt.Sprintf("%d×%d", len(read.Samples), len(read.Features)); size != c.size {
		t.Errorf("size %s, want %s", size, c.size)
	}
	for _, fact := range c.facts {
		parts := strings.Split(fact, ", ")
		if got := valueOf(read, parts[0], parts[1]); got != parts[2] {
			t.Errorf("want %s, got %s", fact, got)
		}
	}
	if !containsInOrder(notesOf(read), c.note) {
		t.Errorf("notes lack %q:\n%s", c.note, notesOf(read))
	}
}

func valueOf(c *cohort.Cohort, name, sample string) string {
	value := spot(c, name, sample)
	if annotation, found := c.Annotation(name); found {
		cell, listed := annotation.Cells[sample]
		switch {
		case listed && cell.IsMissing():
			return "-"
		case !cell.IsNumber():
			return cell.Text
		case listed:
			value = cell.Value
		}
	}
	if math.IsNaN(value) {
		return "nothing"
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func facts(list string) []string { return strings.Split(list, "; ") }

func TestSharedFaults(t *testing.T) {
	tpm := func(matrix string) Options { return Options{ValueColumn: "TPM", Matrix: matrix} }
	npx := facts("IL8, S1, 1.5; VEGFA, S1, 2.25; IL6, S1, 3.75; age, S4, 63")
	transcripts := facts("ENST00000000001, S1, 10.5; ENST00000000001, S3, 30.5; age, S2, 52")
	for _, c := range []sharedCase{
		{folder: "clinical-columns-become-features", path: "joined.csv", options: Options{SamplesIn: "rows"},
			size: "40×12", facts: facts("TP53, P01, 7.558; OS, P02, 1; Nottingham_prognostic_index, P02, 3.7")},
		{folder: "gct-missing-code", path: "g13", size: "6×4", facts: facts("age, H2, 31; age, H3, -; dose, H6, -")},
		{folder: "gdc-clinical-rows", path: "m.tsv", outcomes: "clinical.tsv", size: "3×4",
			facts: facts("age_at_index, TCGA-ZZ-A002, 52; days_to_death, TCGA-ZZ-A001, -"),
			note:  `warning: columns set aside…"treatment_type"`},
		{folder: "gdc-star-folder", path: "gdc", outcomes: "sample_sheet.tsv", options: Options{ValueColumn: "unstranded"},
			size: "3×4", facts: facts("ENSG00000000001.5, TCGA-ZZ-A003-01A, 300; Case ID, TCGA-ZZ-A003-01A, TCGA-ZZ-A003"),
			note: "N_unmapped"},
		{folder: "header-replaced-by-first-row", path: "cts.csv", size: "4×4", facts: facts("miRNA, ctrl_a, 5100")},
		{folder: "htseq-totals", path: "m.tsv", size: "3×2", facts: facts("ENSG00000000002, S3, 170"),
			note: "warning: rows set aside"},
		{folder: "htseq-totals", path: "sorted.tsv", size: "3×2", facts: facts("MYC, S1, 10; TP53, S2, 80")},
		{folder: "long-outcomes", path: "gex.csv", outcomes: "response.csv", size: "4×6",
			facts: facts("drugA, L2, 0.2; drugB, L2, 0.7")},
		{folder: "long-table-one-sample", path: "long.csv", size: "3×6", facts: facts("EGFR, blood, 201")},
		{folder: "maxquant-wrong-columns", path: "proteinGroups.txt", size: "4×8", facts: facts("Q90000, 1 exp, 10100.5")},
		{folder: "mtx-folder", path: "mtx", refusal: "it is a sparse Matrix Market file"},
		{folder: "nanostring-rcc", path: "rcc", outcomes: "o.csv", refusal: "NanoString RCC…export…table of counts"},
		{folder: "olink-export", path: "npx.xlsx", outcomes: "o.csv", size: "4×3", facts: npx},
		{folder: "olink-export", path: "npx.xlsx", outcomes: "o.csv", options: Options{HeaderLine: 6}, size: "4×3", facts: npx},
		{folder: "olink-export", path: "long.csv", outcomes: "o.csv", size: "4×3", facts: npx},
		{folder: "redcap-rows", path: "m.tsv", outcomes: "r.csv", size: "3×4", facts: facts("age, 101, 41; age, 103, 66"),
			note: `warning: columns set aside…"drug"`},
		{folder: "redcap-rows", path: "m.tsv", outcomes: "events.csv", size: "3×4", facts: facts("age, 102, 52; crp, 102, 2.5")},
		{folder: "rows-read-as-columns", path: "gex.csv", size: "10×6", facts: facts("EGFR, CVCL_9002, 11.5")},
		{folder: "salmon-folder", path: "q", outcomes: "o.csv", options: tpm(""), refusal: `2 matrices…"quant.genes.sf", "quant.sf"`},
		{folder: "salmon-folder", path: "q", outcomes: "o.csv", options: tpm("quant.sf"), size: "3×4", facts: transcripts},
		{folder: "salmon-folder", path: "q", outcomes: "o.csv", options: tpm("quant.genes.sf"), size: "3×3",
			facts: facts("ENSG00000000001, S2, 50.5")},
		{folder: "salmon-folder", path: "nested", outcomes: "o.csv", options: tpm(""), size: "3×4", facts: transcripts},
		{folder: "star-folder", path: "star", outcomes: "o.csv", options: Options{ValueColumn: "4"}, size: "3×4",
			facts: facts("ENSG00000000001, S1, 100; ENSG00000000001, S3, 300; age, S3, 66")},
		{folder: "star-folder", path: "star", refusal: `--value-column: "unstranded", "forward", "reverse"`},
		{folder: "tcga-patient-sheet", path: "m.tsv", outcomes: "c.tsv", size: "4×4",
			facts: facts("age, TCGA-ZZ-A001-01A, 41; age, TCGA-ZZ-A001-11A, 41; age, TCGA-ZZ-A003-01A, 66"),
			note:  "warning: repeated patients"},
		{folder: "workbook-parts", path: "m.tsv", outcomes: "formats.xlsx", size: "6×3",
			facts: facts("a_x0041_b, S1, x y; pct, S1, 14")},
		{folder: "workbook-parts", path: "m.tsv", outcomes: "hidden.xlsx", size: "6×3", facts: facts("secret, S2, 1"),
			note: "1 hidden row and 1 hidden column"},
		{folder: "workbook-percent", path: "m.tsv", outcomes: "pct1.tsv pct2.xlsx", size: "6×3",
			facts: facts("blasts, S1, 10; blasts, S4, 40; blasts, S6, 60")},
		{folder: "workbook-uncalculated", path: "m.tsv", outcomes: "formula0.xlsx", size: "6×3",
			facts: facts("change, S3, 9; change, S4, #FORMULA WITHOUT A SAVED RESULT"), note: "warning: formulas…save it"},
		{folder: "workbook-uncalculated", path: "m_formula0.xlsx", outcomes: "o.csv", refusal: "never calculated…save it"},
		{folder: "xlsx-count-with-date-format", path: "counts.xlsx", refusal: "2802…clear the cell's format"},
		{folder: "xlsx-text-thousands", path: "m.tsv", outcomes: "o.xlsx", options: Options{OutcomesDecimal: "comma"},
			size: "4×4", facts: facts("weight, S1, 71.5; weight, S2, 1064.25")},
	} {
		t.Run(c.folder, func(t *testing.T) { c.check(t, "faults/reading") })
	}
}

func TestSharedWorkbooksReadAlike(t *testing.T) {
	folder := os.DirFS(sharedtest.Path(t, "faults", "reading", "workbook-parts"))
	for _, name := range []string{"case", "utf16", "wb2", "backslash"} {
		read, err := Read(t.Context(), Options{FS: folder, Paths: []string{"m.tsv"}, Outcomes: []string{name + ".xlsx"}})
		if err != nil {
			t.Fatal(err)
		}
		if _, got, _ := strings.Cut(render(read, read.Samples), "| "); got != "y=0,1.5,3,4.5,6,7.5" {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

// The facts were read with pandas.
func TestWildFiles(t *testing.T) {
	for _, c := range []sharedCase{
		{folder: "metabric_joined", path: ".", size: "1904×8",
			facts: facts("ESR1, MB-0000, 8.929816863; Survival_time, MB-0000, 140.5")},
		{folder: "dreval", path: "gex_example.csv", size: "88×38", facts: facts("DNAJB6, CVCL_1402, 140.581488")},
		{folder: "dreval", path: ".", size: "88×38", facts: facts("Daporinad, CVCL_0379, 0.22083125; tissue, CVCL_0379, Blood")},
		{folder: "maxquant", path: "proteinGroups.txt", size: "16×662",
			facts: facts("CON__ENSEMBL:ENSBTAP00000025008, 2 lactation, 9954.5")},
		{folder: "nanostring_nk", path: "NanostringData.csv", refusal: "long format…repeats"},
		{folder: "xlsx_sperm", path: "cts.xlsx", size: "24×8", facts: facts("miRNA, CTRL7_F0, 2292108")},
		{folder: "xlsx_sperm", path: ".", size: "24×8", facts: facts("Group, HFD4_F0, HFD")},
		{folder: "star_a549", path: ".", options: Options{ValueColumn: "unstranded"}, size: "6×58721",
			facts: facts("ENSG00000227232.5, A549_0_1, 11")},
		{folder: "tcga_lncrna", path: "lncRNA.csv", outcomes: "clinical.tsv", size: "220×481",
			facts: facts("days_to_birth, TCGA-CH-5761-11A-01R-1580-07, -22433"), note: "220 samples from 176 patients"},
	} {
		t.Run(c.folder, func(t *testing.T) { c.check(t, "data/wild") })
	}
}
