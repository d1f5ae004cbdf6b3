package ingest

import (
	"strings"
	"testing"
)

const (
	twoHeaders = "Hybridization REF→h  1→h  1→h  1→h2→h2→h2\nReporter REF→GEO:ABS_CALL→GEO:VALUE→GEO:P-VALUE→GEO:ABS_CALL→GEO:VALUE→GEO:P-VALUE\ng→P→7→0.1→A→8→0.2\n"
	studySDRF  = "Source Name→Characteristics [age]→Unit[time unit]→Term Source REF→Hybridization Name→Derived Array Data Matrix File→FactorValue [AGE]\n" +
		"h2→34→year→EFO→h  1→data.txt→34\nh  1→  →year→→h2→data.txt→51\n"
	tablesSDRF = "Source Name→Characteristics[age]→Assay Name→Derived Array Data File\nA→34→A→a.txt\nB→51→B→b.txt\nC→47→C→c.txt\n"
	geoHead    = "!Series_title→\"A study\"\n!Sample_title→\"a\"→\"b\"\n!Sample_geo_accession→\"GSM1\"→\"GSM2\"\n" +
		"!Sample_characteristics_ch1→\"lactate: 1.5\"→\"Age:51\"\n!Sample_characteristics_ch1→\"age: 34\"→\"\"\n" +
		"!Sample_characteristics_ch1→\"term: DOID:1\"→\"healthy\"\n!Sample_characteristics_ch2→\"age: 1\"→\"age: 2\"\n!series_matrix_table_begin\n"
	geoSeries   = geoHead + "\"ID_REF\"→\"GSM2\"→\"GSM1\"\n1→null→7\n2→8→9\n!series_matrix_table_end\n"
	geoEmpty    = geoHead + "\"ID_REF\"→\"GSM1\"→\"GSM2\"\n!series_matrix_table_end\n"
	geoOutcomes = "lactate=NA,1.5 Age=51,34 term=NA,'DOID:1' characteristics_ch1='healthy',NA age (ch2)=2,1"
	gct12       = "#1.2→→→\n2→2→→\nName→Description→S1→S2\ng1→5→1→2\ng2→6→3→4\n"
	gct13       = "#1.3\n1→2→1→2\nid→logFC→S1→S2\ndose→na→10→20\nsex→→F→na\ng1→0.5→1→2\n"
	condensed   = "E-X-1→→S1→characteristic→age→34 year\nE-X-1→→S1→factor→age→34 year→http://x\nE-X-1→→S2→characteristic→sex→male\n"
)

func TestMAGETAB(t *testing.T) {
	const table = "Reporter Identifier→VALUE\ng1→1\ng2→2\n"
	const studyRead = "h  1,h2 g=7,8 | age=34,51 Source Name='h2','h  1'"
	study := files{"s.idf.txt": "Investigation Title→\"A\" study\nSDRF File→s.sdrf.txt\n", "s.sdrf.txt": strings.ReplaceAll(studySDRF, "year", ""),
		"s.processed.1.zip": zipOf(files{"data.txt": twoHeaders}), "README.md": "S1 S2\n1 2\n"}
	if c := must(study.read(t, Options{})); c.Title != `"A" study` || len(c.Sources) != 3 {
		t.Errorf("title %q, sources %v", c.Title, c.Sources)
	}
	checkExamples(t, []example{
		{name: "folder", files: study, want: studyRead, note: `value column: "GEO:VALUE"…column "Hybridization Name" matched 2 of 2`},
		{name: "from the IDF", files: study, options: Options{Paths: []string{"s.idf.txt"}}, want: studyRead},
		{name: "archive", files: files{"m": gzipOf(tarOf(study))}, want: studyRead},
		{name: "a factor takes the characteristic's unit", files: files{"m": twoHeaders, "o": studySDRF}, want: "h  1,h2 g=7,8 | age[year]=34,51 Source Name='h2','h  1'"},
		{name: "value column", files: files{"m": twoHeaders}, options: Options{ValueColumn: "p-value"}, want: "h  1,h2 g=0.1,0.2 |"},
		{name: "unknown value column", files: files{"m": twoHeaders}, options: Options{ValueColumn: "signal"}, refusal: `m:2:…--value-column: "GEO:ABS_CALL"`},
		{name: "no clear signal", files: files{"m": "Scan REF→a→a\nReporter REF→CH1→CH2\ng→1→2\n"}, refusal: `--value-column: "CH1", "CH2"`},
		{name: "sample twice", files: files{"m": "Scan REF→a→a\nReporter REF→VALUE→VALUE\ng→1→2\n"}, refusal: `sample "a" is named twice`},
		{name: "two keys and no hint", files: files{"m": "gene→h  1→h2\ng→7→8\n", "o": studySDRF}, refusal: "--sample-column"},
		{name: "mixed units", files: files{"m": matrix, "o": "Source Name→Characteristics[age]→Unit[t]\nS1→6→month\nS2→7→year\n"}, want: matrixAlone + " age='6 month','7 year',_"},
		{name: "a row a file", files: files{"m": matrix, "o": "Source Name→Characteristics[age]→Comment[ENA_RUN]\nS1→6→R1\nS1→6→R2\n"}, want: matrixAlone + " age=6,_,_ ENA_RUN='R1; R2',_,_"},
		{name: "rows that disagree", files: files{"m": matrix, "o": "Source Name→Characteristics[age]\nS1→6\nS1→7\n"}, want: matrixAlone, note: "o:3:…two different values…warning: columns set aside"},
		{name: "a factor that differs", files: files{"m": matrix, "o": "Source Name→Characteristics[age]→Factor Value[age]\nS1→6→7\n"}, want: matrixAlone + " age=6,_,_ age_2=7,_,_"},
		{name: "two dyes", files: files{"m": matrix, "o": "Assay Name→Characteristics[age]→Label\nS1→6→Cy5\nS1→→Cy3\nS2→7→Cy3\nS2→→Cy5\n"},
			want: matrixAlone + " age (Cy5)=6,NA,_ age (Cy3)=NA,7,_ Label='Cy5; Cy3','Cy3; Cy5',_", note: "warning: two dyes"},
		{name: "one table a sample", files: files{"s.txt": tablesSDRF, "a.txt": table, "z.zip": zipOf(files{"b.txt": "Reporter Identifier→VALUE\ng3→5\ng2→4\ng1→3\n", "._b.txt": "x"})},
			want: "A,B g1=1,3 g2=2,4 g3=NaN,5 | age=34,51", note: `warning: tables not found…"c.txt"…warning: features`},
		{name: "tables with no header", files: files{"s.txt": tablesSDRF, "a.txt": "g1→1\ng2→2\n__no_feature→9\n", "b.txt": "g1→3\ng2→4\n__no_feature→9\n"}, want: "A,B g1=1,3 g2=2,4 | age=34,51"},
		{name: "tables with no SDRF", files: files{"S1_sample_table.txt": table, "S2_sample_table.txt": table, "ages.txt": ages}, want: "S1,S2 g1=1,1 g2=2,2 | age=34,51"},
		{name: "tables of different kinds", files: files{"s.txt": tablesSDRF, "a.txt": table, "b.txt": "gene→count\ng1→3\ng2→4\n"}, refusal: "--value-column"},
		{name: "a table cut short", files: files{"s.txt": tablesSDRF, "a.txt": table + "g3→3\n", "b.txt": strings.TrimSpace(table)}, refusal: "b.txt:…cut short"},
		{name: "files named like other samples", files: files{"s.txt": "Source Name→Characteristics[age]→Assay Name→Derived Array Data File\nB→34→A→B.txt\nA→51→B→A.txt\n",
			"B.txt": table, "A.txt": "ID_REF→VALUE\ng1→3\ng2→4\n"}, want: "A,B g1=1,3 g2=2,4 | age=34,51 Source Name='B','A'"},
		{name: "tables of two designs", files: files{"s.txt": tablesSDRF, "a.txt": table, "b.txt": strings.ReplaceAll(table, "\ng", "\nh")}, refusal: "different array designs"},
		{name: "normalised and raw", files: files{"s.txt": "Source Name→Derived Array Data File→Derived Array Data File\nS1→raw.csv→normalized.csv\nS2→raw.csv→normalized.csv\n",
			"raw.csv": "gene,S1,S2\ng,1,2\n", "normalized.csv": "gene,S1,S2\ng,3,4\n"}, want: "S1,S2 g=3,4 |", note: `warning: other matrices: "normalized.csv" was read`},
		{name: "only reads", files: files{"m": "Source Name→Derived Array Data File\nS1→a.bam\n"}, refusal: "no processed matrix"},
		{name: "Atlas design", files: files{"m": matrix, "o": "Run→Sample Characteristic[age]→Sample Characteristic Ontology Term[age]→Factor Value[age]\nS2→51→x→51\n"}, want: matrixAlone + " age=_,51,_"},
		{name: "Atlas condensed", files: files{"m": matrix, "o": condensed}, want: matrixAlone + " age[year]=34,NA,_ sex=NA,'male',_"},
		{name: "Atlas groups", files: files{"m": "GeneID→Gene Name→g1\nx→→1,1,1,1,1\n"}, refusal: "raw-counts"},
	})
}

func TestGEO(t *testing.T) {
	checkExamples(t, []example{
		{name: "series", files: files{"m": geoSeries}, want: "GSM2,GSM1 1=NaN,7 2=8,9 | " + geoOutcomes + " title='b','a'"},
		{name: "saved as CSV", files: files{"m": strings.ReplaceAll(geoSeries, "→", ",")}, want: "GSM2,GSM1 1=NaN,7 2=8,9 | " + geoOutcomes + " title='b','a'"},
		{name: "joined by title", files: files{"m": "gene→b→a\ng→1→2\n", "o": geoEmpty}, want: "b,a g=1,2 | " + geoOutcomes + " geo_accession='GSM2','GSM1'"},
		{name: "empty table", files: files{"m": geoEmpty}, refusal: "separate…--outcomes"},
		{name: "cut early", files: files{"m": geoHead}, refusal: "cut short"},
		{name: "cut late", files: files{"m": geoHead + "ID_REF→GSM1→GSM2\n" + strings.Repeat("g→1→2\n", 50)}, refusal: "m:59:…cut short"},
		{name: "a cell lost", files: files{"m": strings.Replace(geoSeries, "\"lactate: 1.5\"→", "", 1)}, refusal: "m:4: the row has 2 cells"},
		{name: "two platforms", files: files{"a.txt": geoSeries, "b.txt": geoSeries}, refusal: `--matrix: "a.txt", "b.txt"`},
	})
}

func TestGCT(t *testing.T) {
	checkExamples(t, []example{
		{name: "1.2", files: files{"m": gct12, "o": ages}, want: "S1,S2 g1=1,2 g2=3,4 | age=34,51"},
		{name: "1.2 with outcomes in a folder", files: files{"x.gct": gct12, "y.tsv": "Maus→a→b→c→d→e\nS1→1→2→3→4→5\n"}, want: "S1,S2 g1=1,2 g2=3,4 | a=1,_ b=2,_ c=3,_ d=4,_ e=5,_"},
		{name: "1.3", files: files{"m": gct13}, want: "S1,S2 g1=1,2 | dose=10,20 sex='F',NA"},
		{name: "1.3 as outcomes", files: files{"m": matrix, "o": gct13}, want: matrixAlone + " dose=10,20,_ sex='F',NA,_"},
		{name: "too few rows", files: files{"m": strings.Replace(gct12, "2→2", "3→2", 1)}, refusal: "m:2: this line declares 3 features, but the file has 2"},
		{name: "too many columns", files: files{"m": strings.Replace(gct12, "2→2", "2→1", 1)}, refusal: "m:3: line 2 declares 1 samples"},
		{name: "absurd sizes", files: files{"m": strings.Replace(gct12, "2→2", "4000000→1000000", 1)}, refusal: "m:2:…limits"},
	})
}

func TestFolders(t *testing.T) {
	const comments = "#A→B\n#a→b\n#STRING→STRING\n#1→1\n"
	portal := files{
		"data_mrna.txt":             "Hugo_Symbol→Entrez_Gene_Id→P1-01→P1-06→P2-01\nA→7157→1→2→3\n",
		"data_clinical_patient.txt": comments + "PATIENT_ID→AGE\nP2→51\nP1→34\nP3→9\n",
		"data_clinical_sample.txt":  comments + "PATIENT_ID→SAMPLE_ID\nP1→P1-01\nP1→P1-06\nP2→P2-01\n",
		"data_mutations.txt":        "Hugo_Symbol→Type→Class→Tumor_Sample_Barcode\nA→x→y→P1-01\nB→z→y→P1-01\n",
		"meta_study.txt":            "cancer_study_identifier: x\n",
	}
	checkExamples(t, []example{
		{name: "cBioPortal", files: portal, want: "P1-01,P1-06,P2-01 A=1,2,3 | PATIENT_ID='P1','P1','P2' AGE=34,34,51"},
		{name: "matrix, outcomes and clutter", files: files{"x.tsv": matrix, "y.tsv": "Maus→y\nS1→34\n", "genes.tsv": "gene→chr\ng1→X\n", "notes.txt": "\"Ask Jo about these.\nThanks\n", "a.pdf": "%PDF-1.4"},
			want: matrixAlone + " y=34,_,_", note: "files not used"},
		{name: "two matrices", files: files{"a.tsv": matrix, "a_z.tsv": matrix}, refusal: "2 matrices…--matrix"},
		{name: "one chosen", files: files{"a.tsv": matrix, "z_a.tsv": "gene→S1\ng→1\n"}, options: Options{Matrix: "a.tsv"}, want: matrixAlone},
		{name: "outcomes that match nothing", files: files{"x.tsv": matrix, "y.tsv": "sample→y\nP1→34\n"}, refusal: "y.tsv:1: its ids match no sample"},
		{name: "broken outcomes", files: files{"x.tsv": matrix, "y.tsv": ages + "S4\n"}, refusal: "y.tsv:5:"},
		{name: "outcomes alone", files: files{"m": ages}, refusal: "no matrix found…--outcomes"},
	})
}
