package ingest

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// column is a heading, and the cell of each sample by its number.
type column struct {
	name string
	cell func(sample int) any
}

func measured(names string) []column {
	var columns []column
	for j, name := range strings.Split(names, ",") {
		columns = append(columns, column{name, func(i int) any { return 7.0625 + float64((i*7+j*3)%11)/4 }})
	}
	return columns
}

func counted(name string, first, levels int) []column {
	return []column{{name, func(i int) any { return first + i%levels }}}
}

// withSamplesInRows writes a table of 100 samples, which is more than ingest looks at to find its layout.
func withSamplesInRows(columns ...[]column) string {
	var table strings.Builder
	for i := range 101 {
		cells := []string{fmt.Sprint("P", i)}
		for _, c := range slices.Concat(columns...) {
			if i == 0 {
				cells[0], cells = "sample", append(cells, c.name)
			} else {
				cells = append(cells, fmt.Sprint(c.cell(i)))
			}
		}
		table.WriteString(strings.Join(cells, "\t") + "\n")
	}
	return table.String()
}

func TestClinicalColumnsAreNotFeatures(t *testing.T) {
	const symbols, chemicals = "TP53,EGFR,MYC,KRAS,PTEN,OS9", "Tumor necrosis factor,Glucose,Lactate,Alanine,Serine"
	const mouse = "Actb,Gapdh,Trp53,Myc,Kras,Pten,Xist"
	genes, site := measured(symbols), []column{{"organ", func(int) any { return "lung" }}}
	lateText := func(name string) []column {
		return []column{{name, func(i int) any { return map[bool]any{true: "4ER+", false: 1.5}[i == 90] }}}
	}
	for name, c := range map[string]struct{ table, features, warning string }{
		"by name and kind":     {withSamplesInRows(counted("OS", 0, 2), counted("Tumour_stage", 1, 3), genes), symbols, `"OS", "Tumour_stage"`},
		"by two kinds of name": {withSamplesInRows(measured("Nottingham_prognostic_index"), genes), symbols, ""},
		"unknown, at the end":  {withSamplesInRows(genes, counted("hospitalisations", 0, 9)), symbols, ""},
		"among annotations":    {withSamplesInRows(measured("creatinine"), site, genes), symbols, ""},
		"mixed, all at once":   {withSamplesInRows(lateText("IC"), genes, lateText("IC2")), symbols, `mix numbers and text: "IC", "IC2"`},
		"a counter's column":   {withSamplesInRows(genes, measured("__no_feature")), symbols, ""},
		"one sign":             {withSamplesInRows(measured("creatinine"), genes), "creatinine," + symbols, `unlike the others: "creatinine"`},
		"a code for a name":    {withSamplesInRows(counted("ER", 0, 2), genes), "ER," + symbols, `unlike the others: "ER"`},
		"far inside":           {withSamplesInRows(measured("A1,B2,C3"), counted("Tumour_stage", 1, 3), genes), "A1,B2,C3,Tumour_stage," + symbols, `others: "Tumour_stage"`},
		"features in words":    {withSamplesInRows(counted("DFS", 0, 2), measured(chemicals)), chemicals, ""},
		"lower case":           {withSamplesInRows(measured("prognostic_index"), measured(strings.ToLower(mouse))), strings.ToLower(mouse), ""},
		"mouse symbols":        {withSamplesInRows(measured("lesion_score"), measured(mouse)), mouse, ""},
	} {
		t.Run(name, func(t *testing.T) {
			read, err := files{"m": c.table}.read(t, Options{SamplesIn: "rows"})
			if err != nil {
				t.Fatal(err)
			}
			header, _, _ := strings.Cut(c.table, "\n")
			columns := strings.Count(header, "\t")
			if got := strings.Join(read.Features, ","); got != c.features || len(read.Features)+len(read.Annotations) != columns {
				t.Errorf("features %s and %d annotations, want %s", got, len(read.Annotations), c.features)
			}
			if !strings.Contains(notesOf(read), c.warning) {
				t.Errorf("notes lack %s:\n%s", c.warning, notesOf(read))
			}
		})
	}
	table := files{"m": withSamplesInRows(counted("OS", 0, 2), genes)}
	if kept := must(table.read(t, Options{KeepColumns: []string{"os"}})); kept.Features[0] != "OS" {
		t.Errorf("--keep-column left the features %v", kept.Features)
	}
	_, err := files{"m": withSamplesInRows(genes) + "unit" + strings.Repeat("\tTPM", 6) + "\n"}.read(t, Options{})
	checkRefusal(t, err, `m:102: "TPM"`)
}

func TestDirectionWithoutOutcomes(t *testing.T) {
	checkExamples(t, []example{
		{name: "symbols in the header", files: files{"m": "code,TP53,EGFR,ZNF3\nA,1,2,3\nB,4,5,6\n"}, want: "A,B TP53=1,4 EGFR=2,5 ZNF3=3,6 |"},
		{name: "symbols in the rows", files: files{"m": "sample,A,B\nTP53,1,4\nEGFR,2,5\nZNF3,3,6\n"}, want: "A,B TP53=1,4 EGFR=2,5 ZNF3=3,6 |"},
		{name: "knock-outs of genes", files: files{"m": ",TP53,MYC,KRAS\nEGFR,1,2,3\nACTB,4,5,6\nIL6,7,8,9\n"},
			want: "TP53,MYC,KRAS EGFR=1,2,3 ACTB=4,5,6 IL6=7,8,9 |"},
		{name: "cell types", files: files{"m": ",CD4,CD8,CD14\na,1,2,3\n"}, want: "CD4,CD8,CD14 a=1,2,3 |"},
		{name: "rows named like samples", files: files{"m": ",lactate,urea\nP1,1,2\nP2,3,4\n"}, refusal: "named like samples…--samples-in"},
		{name: "a later column of samples", files: files{"m": "key,cell_line_name,u,v\na,x,1,2\nb,y,3,4\n"}, refusal: "--samples-in"},
	})
}

func TestAFeatureIsNotTakenForTheHeader(t *testing.T) {
	checkExamples(t, []example{
		{name: "counts", files: files{"m": "Fraction,a,b\nmiRNA,51,42\npiRNA,5,6\n"}, want: "a,b miRNA=51,42 piRNA=5,6 |"},
		{name: "fractions", files: files{"m": "Analyte,a,b\nProtein,5.5,4\nC3,5,6\n"}, want: "a,b Protein=5.5,4 C3=5,6 |"},
		{name: "no values", files: files{"m": "Analyte,a,b\nProtein,NA,NA\nC3,5,6\n"}, want: "a,b Protein=NaN,NaN C3=5,6 |"},
		{name: "samples that are numbers", files: files{"m": "Study,by,Jo\ngene,101,102\nTP53,5,6\n"}, want: "101,102 TP53=5,6 |"},
	})
}

func TestCounterRowsAnywhere(t *testing.T) {
	checkExamples(t, []example{
		{name: "sorted", files: files{"m": "gene→S1\nambiguous→9\nMYC→1\nN_noFeature→9\nno_feature→9\nTP53→2\nX__too_low_aQual→9\n__total_records→9\n"},
			want: "S1 MYC=1 TP53=2 |", note: "warning: rows set aside"},
		{name: "a word alone", files: files{"m": "gene→S1\nambiguous→9\nN_ras→1\n"}, want: "S1 ambiguous=9 N_ras=1 |"},
		{name: "a clinical row below genes", files: files{"m": "id→S1\nTP53→3\nMYC→4\nKRAS→5\nOS→1\n"},
			want: "S1 TP53=3 MYC=4 KRAS=5 OS=1 |", note: `named like an outcome: "OS"`},
		{name: "clinical rows above genes", files: files{"m": "id→S1\nOS→1\nTumour_stage→2\nTP53→3\nMYC→4\nKRAS→5\n"},
			want: "S1 TP53=3 MYC=4 KRAS=5 | OS=1 Tumour_stage=2"},
	})
}
