package ingest

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const matrixRows = "g1→1.5→2→3\ng2→4→5.25→6\n"

// mergedSheet is a workbook of one sheet, with cells as in a tab-separated file and merges such as "A1:A2".
func mergedSheet(table string, merges ...string) string {
	only := sheet{name: "S", corner: "A1"}
	for line := range strings.Lines(table) {
		var row []any
		for cell := range strings.SplitSeq(strings.TrimSuffix(line, "\n"), "→") {
			row = append(row, cell)
		}
		only.rows = append(only.rows, row)
	}
	return workbookOf(func(book *excelize.File) {
		for _, merge := range merges {
			from, to, _ := strings.Cut(merge, ":")
			mustDo(book.MergeCell(only.name, from, to))
		}
	}, only)
}

func TestTitlesAsWideAsTheTable(t *testing.T) {
	const agesBelow = "S3→47\nS1→34\nS2→51\n"
	checkExamples(t, []example{
		{name: "over a blank corner", files: files{"m": "Study→made→by→Jo\n→S1→S2→S3\n" + matrixRows, "o": ages}, want: matrixAndAge, lacks: "warning"},
		{name: "over an unknown id heading", files: files{"m": matrix, "o": "Trial→final\nMaus→age\n" + agesBelow}, want: matrixAndAge, lacks: "warning"},
		{name: "that mentions patients", files: files{"m": matrix, "o": "Patients→final\nPatient→age\n" + agesBelow}, want: matrixAndAge, lacks: "warning"},
		{name: "that passes for the header", files: files{"m": matrix, "o": "Patient→list\nMaus→age\n" + agesBelow},
			want: matrixAlone + " list=34,51,47", note: `warning: header: o: line 2 was dropped, with "age" under the heading "list"`},
		{name: "labels under the header", files: files{"m": matrix, "o": "record_id→age\nRecord ID→Age at entry\n" + agesBelow}, want: matrixAndAge, lacks: "warning"},
		{name: "units under the header", files: files{"m": matrix, "o": "Maus→age\nunit→years\n" + agesBelow}, want: matrixAndAge},
		{name: "pandas' line for the ids", files: files{"m": "→S1→S2→S3\ngene→→→\n" + matrixRows, "o": ages}, want: matrixAndAge, lacks: "warning"},
	})
}

func TestTwoHeaderRows(t *testing.T) {
	const visits = "S1→1→2→3→4\nS2→5→6→7→8\n"
	const byVisit = matrixAlone + " Before crp=1,5,_ Before esr=2,6,_ After crp=3,7,_ After esr=4,8,_"
	checkExamples(t, []example{
		{name: "groups over samples", files: files{"m": mergedSheet("gene→Control→→Treated\n→S1→S2→S3\n"+matrixRows, "A1:A2", "B1:C1"), "o": ages},
			want: matrixAndAge, lacks: "warning"},
		{name: "groups over replicates", files: files{"m": "gene→Control→→Treated→\n→1→2→1→2\ng→5.5→6→7→8\n"}, want: "Control 1,Control 2,Treated 1,Treated 2 g=5.5,6,7,8 |", note: "lines 1 and 2 together"},
		{name: "id heading above", files: files{"m": matrix, "o": mergedSheet("sample→Before→→After\n→crp→esr→crp→esr\n"+visits, "A1:A2", "B1:C1", "D1:E1")}, want: byVisit},
		{name: "id heading below", files: files{"m": matrix, "o": "→Before→→After→\nsample→crp→esr→crp→esr\n" + visits}, want: byVisit},
		{name: "one group", files: files{"m": matrix, "o": mergedSheet("sample→age→Pressure\n→→high→low\nS1→34→120→80\n", "A1:A2", "B1:B2", "C1:D1")},
			want: matrixAlone + " age=34,_,_ high=120,_,_ low=80,_,_"},
		{name: "a title does not excuse a sample named twice", files: files{"m": "Study→7→→\ngene→S1→S1→S3\n" + matrixRows}, refusal: "named twice"},
		{name: "a first row without an id", files: files{"m": "gene→S1→→S3\n→1.5→2→3\ng2→4→5→6\n"}, refusal: "column 3 holds values but has no heading"},
		{name: "cells merged down", files: files{"m": matrix, "o": mergedSheet("patient→sample→crp→age\nP1→S1→1→34\n→S2→2\nP2→S3→3→47\n", "A2:A3", "D2:D3")},
			want: matrixAlone + " patient='P1','P1','P2' crp=1,2,3 age=34,34,47", lacks: "warning"},
	})
}

func TestRowsThatAreNotFeatures(t *testing.T) {
	checkExamples(t, []example{
		{name: "notes below", files: files{"m": matrix + "\nOur lab\nIn 2020\n", "o": ages + "* at entry"}, want: matrixAndAge, note: `notes below the table: "Our lab", "In 2020"`, lacks: "warning"},
		{name: "a padded note", files: files{"m": matrix + "Source: our lab→→→\n", "o": ages}, want: matrixAndAge, lacks: "warning"},
		{name: "a note in a workbook", files: files{"m": mergedSheet(matrix + "All values are logarithms\n")}, want: matrixAlone},
		{name: "a last feature with no values", files: files{"m": matrix + "HLA class I→→→\n"}, want: "S1,S2,S3 g1=1.5,2,3 g2=4,5.25,6 HLA class I=NaN,NaN,NaN |"},
		{name: "a long id with no values, among the rows", files: files{"m": "gene→S1\na b c d→\ng→1\n"}, want: "S1 a b c d=NaN g=1 |"},
		{name: "a note among the rows", files: files{"m": matrix + "Source: our lab\n" + matrixRows}, refusal: "m:4: the row has 1 cell where"},
		{name: "cut within a long id", files: files{"m": matrix + "tumour protein p53 induc"}, refusal: "m:4:…cut short"},
		{name: "statistics after a total", files: files{"m": matrix + "Mean→1→2→3\nSD→1→1→1\n"}, want: matrixAlone, note: `"Mean", "SD"`},
		{name: "a gene called MAX", files: files{"m": "gene→S1\ng→1\nMAX→2\n"}, want: "S1 g=1 MAX=2 |"},
		{name: "clinical rows first", files: files{"m": "→S1→S2→S3\ngroup→a→a→b\nAge (years)→34→51→47\n" + matrixRows},
			want: matrixAlone + " group='a','a','b' Age (years)=34,51,47", note: "warning: rows set aside"},
		{name: "a clinical row last", files: files{"m": matrix + "OS_months→1→2→3\n"}, want: "S1,S2,S3 g1=1.5,2,3 g2=4,5.25,6 OS_months=1,2,3 |", note: `warning: features: named like an outcome: "OS_months"`},
	})
}

func TestColumnsThatAreNotSamples(t *testing.T) {
	checkExamples(t, []example{
		{name: "means of groups", files: files{"m": "gene→S1→S2→S3→mean_day0→mean_day7\ng1→1.5→2→3→2→3\ng2→4→5.25→6→5→6\n"}, want: matrixAlone, note: `warning: columns set aside…"mean_day0"`},
		{name: "a series of positions", files: files{"m": "gene→hg19→hg38→S1→S2→S3\ng1→50911→50999→1.5→2→3\ng2→70215→70299→4→5.25→6\n", "o": ages}, want: matrixAndAge},
		{name: "limma", files: files{"m": "gene→S1→S2→S3→t→P.Value→B\ng1→1.5→2→3→2→0.1→3\ng2→4→5.25→6→5→0.2→6\n", "o": ages}, want: matrixAndAge},
		{name: "nothing but means and spreads", files: files{"m": "gene→S1_mean→S1_sd→S2_mean→S2_sd\ng→7→1→8→2\n"}, want: "S1_mean,S2_mean g=7,8 |"},
		{name: "initials", files: files{"m": "gene→AB→SD→JK→Max\ng→1→2→3→3\n"}, want: "AB,SD,JK g=1,2,3 |", note: `warning: columns set aside…"Max"…warning: sample columns…"SD"`},
		{name: "a class of genes", files: files{"m": "id→class→S1→S2→S3\ng1→a→1.5→2→3\ng2→b→4→5.25→6\n"}, want: matrixAlone},
		{name: "ids after a counter", files: files{"m": "No→EntrezID→S1→S2\n1→7157→1→2\n2→1956→3→4\n"}, want: "S1,S2 7157=1,2 1956=3,4 |"},
		{name: "ids after positions", files: files{"m": "#chr→start→gene_id→S1→S2→S3\n1→50→g1→1.5→2→3\n1→90→g2→4→5.25→6\n", "o": ages}, want: matrixAndAge, lacks: "warning"},
		{name: "counts that pass for ids", files: files{"m": "mock→treated\n5→1\n17→2\n"}, want: "treated 5=1 17=2 |", note: `warning: feature ids: the numbers under "mock"`},
		{name: "featureCounts, a file a sample", files: files{
			"S1.featureCounts.txt": "Geneid→Chr→Start→End→Strand→Length→a.bam\ng→1→2→3→+→4→7\n",
			"S2.featureCounts.txt": "Geneid→Chr→Start→End→Strand→Length→b.bam\ng→1→2→3→+→4→8\n",
		}, want: "S1,S2 g=7,8 |", note: "log-cpm"},
	})
}

func TestIDsOfSamplesInRows(t *testing.T) {
	checkExamples(t, []example{
		{name: "after a group", files: files{"m": "group→sample→g1→g2\na→S1→1.5→4\na→S2→2→5.25\nb→S3→3→6\n", "o": ages}, want: matrixAlone + " group='a','a','b' age=34,51,47"},
		{name: "after a counter of the same range", files: files{"m": "ID→sample_id→TP53\n1→3→7.5\n2→1→8\n3→2→9\n", "o": "sample_id→y\n1→10\n2→20\n3→30\n"},
			want: "3,1,2 TP53=7.5,8,9 | y=30,10,20"},
		{name: "numbers before a category", files: files{"m": "No→sex→g1\n1→F→7.5\n2→M→8\n"}, options: Options{SamplesIn: "rows"}, want: "1,2 g1=7.5,8 | sex='F','M'"},
		{name: "known feature ids in the header", files: files{"m": "→ENSG01→ENSG02\na→1→2\nb→3→4\n"}, want: "a,b ENSG01=1,3 ENSG02=2,4 |"},
		{name: "accessions in the rows", files: files{"m": "→TP53→MYC\nGSM1→1→2\nGSM2→3→4\n"}, want: "GSM1,GSM2 TP53=1,3 MYC=2,4 |"},
		{name: "accessions under the heading sample", files: files{"m": "sample→GSM1→GSM2\nA→1→2\nB→3→4\nC→5→6\n"}, want: "GSM1,GSM2 A=1,2 B=3,4 C=5,6 |"},
		{name: "an unknown outcome beside a series", files: files{"m": "sample→g1→g2→sledai\nS1→1→2→3\n"}, want: "S1 g1=1 g2=2 sledai=3 |", note: `warning: features…"sledai"; --skip-column`},
	})
}

func TestJoinsThatCouldGoWrongUnseen(t *testing.T) {
	const numbered, read = "gene→1→2→3\ng→7→8→9\n", "1,2,3 g=7,8,9 | "
	checkExamples(t, []example{
		{name: "one table above another", files: files{"m": matrix, "o": "sample→age\nS1→34\n\nsample→weight\nS2→70\nS3→80\n"}, refusal: `o:4: a second table…"weight"`},
		{name: "the same header again", files: files{"m": matrix, "o": "sample→age\nS1→34\nsample→age\nS2→51\nS3→47\n"}, want: matrixAndAge},
		{name: "tables side by side", files: files{"m": matrix, "o": "sample→age→→sample→weight\nS1→34→→S2→70\nS2→51→→S1→80\n"},
			options: Options{SampleColumn: "sample"}, refusal: "o:2: two columns are headed…side by side"},
		{name: "headings one column to the left", files: files{"m": matrix, "o": "patient→age→\nS1→7→34\nS2→8→51\nS3→9→47\n"},
			want: matrixAlone + " age=7,8,9 column_3=34,51,47", note: "warning: header: o: the last column has no heading"},
		{name: "a bare counter", files: files{"m": numbered, "o": "No→y\n1→5\n2→6\n3→7\n"}, want: read + "y=5,6,7", note: "warning: join key…by chance"},
		{name: "a counter beside the same numbers", files: files{"m": numbered, "o": "id→chip\n1→3\n2→1\n3→2\n"}, want: read + "chip=3,1,2", note: `warning: join key…"chip"`},
		{name: "ids from 1", files: files{"m": numbered, "o": "id→y\n1→5\n2→6\n3→7\n"}, want: read + "y=5,6,7", lacks: "warning"},
		{name: "long numbers beside other ids", files: files{"m": "gene→101→102→103\ng→7→8→9\n", "o": "Name→chip\nAl→103\nBo→101\nCy→102\n"},
			want: "101,102,103 g=7,8,9 | Name='Bo','Cy','Al'"},
	})
}

func TestOrdinaryFilesDrawNoWarning(t *testing.T) {
	checkExamples(t, []example{
		{name: "barcodes without outcomes", files: files{"m": "gene→TCGA-AB-01→TCGA-AB-02→TCGA-AB-03→TCGA-C4-A1\ng→1→2→3→4\n"},
			want: "TCGA-AB-01,TCGA-AB-02,TCGA-AB-03,TCGA-C4-A1 g=1,2,3,4 |", note: "matrix: 4 samples", lacks: "named unlike"},
		{name: "a chosen matrix", files: files{"a.tsv": matrix, "b.tsv": matrix, "y.tsv": ages}, options: Options{Matrix: "a.tsv"}, want: matrixAndAge, lacks: "warning"},
		{name: "a dictionary beside the outcomes", files: files{"a.tsv": matrix, "y.tsv": ages, "z.tsv": "variable→meaning\nage→At entry\n"}, want: matrixAndAge, lacks: "warning"},
		{name: "patients, a few with numbers", files: files{"m": matrix, "o": "sample→patient→y\nS1→17→1\nS2→A→2\nS3→B→3\n"}, want: matrixAlone + " patient=17,'A','B' y=1,2,3", lacks: "warning"},
	})
}
