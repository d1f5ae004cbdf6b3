package ingest

import (
	"strings"
	"testing"
)

func TestHeaders(t *testing.T) {
	checkExamples(t, []example{
		{name: "commented header", files: files{"m": "# v2\n#" + matrix, "o": "#" + ages}, want: matrixAndAge},
		{name: "numpy header", files: files{"m": "# gene S1 S2 S3\ng1 1.5 2 3\ng2 4 5.25 6\n"}, want: matrixAlone},
		{name: "aligned columns", files: files{"m": "      S1    S2  S3\ng1   1.5     2   3\ng2     4  5.25   6\n"}, want: matrixAlone},
		{name: "groups above the header", files: files{"m": "group→ctl→ctl→trt\n" + matrix}, want: matrixAlone, note: "line 2"},
		{name: "numbers in the title", files: files{"m": matrix, "o": "Patients→3\n" + ages}, want: matrixAndAge},
		{name: "units under the header", files: files{"m": matrix, "o": "sample→age\n→years\nS3→47\nS1→34\nS2→51\n"}, want: matrixAndAge},
		{name: "words in the first row", files: files{"m": matrix, "o": "Maus→age\nS1→refused\nS2→51\nS3→47\n"}, want: matrixAlone + " age='refused',51,47"},
		{name: "separator hint", files: files{"m": "sep=;\n" + strings.ReplaceAll(matrix, "→", ";")}, want: matrixAlone},
		{name: "row numbers from write.csv", files: files{"m": "\"\",gene,S1,S2,S3\n1,g1,1.5,2,3\n2,g2,4,5.25,6\n", "o": ",sample,age\n0,S1,34\n1,S2,51\n5,S3,47\n"}, want: matrixAndAge},
		{name: "row numbers from write.table", files: files{"m": "gene S1 S2 S3\n1 g1 1.5 2 3\n2 g2 4 5.25 6\n", "o": "sample age\n1 S1 34\n2 S2 51\n3 S3 47\n"}, want: matrixAndAge},
		{name: "separators after the rows only", files: files{"m": "gene,S1,S2,S3\ng1,1.5,2,3,\ng2,4,5.25,6,\n"}, want: matrixAlone},
		{name: "separator after the header only", files: files{"m": "gene,S1,S2,S3,\ng1,1.5,2,3\ng2,4,5.25,6\n"}, want: matrixAlone},
		{name: "ids last", files: files{"m": "S1,S2,S3,gene\n1.5,2,3,g1\n4,5.25,6,g2\n", "o": ages}, want: matrixAndAge},
		{name: "ids last, after counts", files: files{"m": "mock,treated,Geneid\n5,1,g1\n17,2,g2\n"}, want: "mock,treated g1=5,1 g2=17,2 |"},
		{name: "header line given", files: files{"m": "x→1→2\ng1→3→4\n"}, options: Options{HeaderLine: 1}, want: "1,2 g1=3,4 |"},
		{name: "R header padded by a spreadsheet", files: files{"m": "S1,S2,S3,\ng1,1.5,2,3\ng2,4,5.25,6\n", "o": ages}, want: matrixAndAge},
		{name: "unnamed last column", files: files{"m": matrix, "o": "Maus,age,\nS1,34,5\nS2,51,6\n"}, refusal: "o:1: the last column has no heading"},
		{name: "a sample's name is lost", files: files{"m": "gene→S1→S2\ng1→1.5→2→3\ng2→4→5.25→6\n"}, refusal: "m:1: the rows have 4 cells where the header has 3"},
		{name: "a sample's name is lost after an unusual corner", files: files{"m": "Substanz→S1→S2\ng1→1.5→2→3\ng2→4→5.25→6\n", "o": ages}, refusal: "m:1: the header is one cell short"},
		{name: "unquoted decimal commas", files: files{"m": matrix, "o": "sample,age\nS1,34,5\nS2,51,5\nS3,47,5\n"}, refusal: "o:1: the rows have 3 cells"},
		{name: "no header", files: files{"m": "g1;A;1;2;3\ng2;B;4;5;6\n"}, refusal: "m:1: the table has no header…--header-line"},
		{name: "no header, counts like ids", files: files{"m": "g1→1→2→2\ng2→4→5→6\n", "o": "id→y\n1→5\n2→6\n3→7\n"}, refusal: "m:1:"},
		{name: "outcomes with no header", files: files{"m": matrix, "o": "S1→34\nS2→51\nS3→47\n"}, refusal: "o:1: the table has no header"},
		{name: "no ids", files: files{"m": "S1,S2,S3\n1.5,2,3\n4,5.25,6\n", "o": ages}, refusal: "m:1: no column holds ids"},
		{name: "header only", files: files{"m": "gene→S1→S2\n"}, refusal: "m:1: the table has a header and no rows"},
		{name: "empty", files: files{"m": "\n\n"}, refusal: "m cannot be read: it is empty"},
	})
}

func TestRowsAndCells(t *testing.T) {
	checkExamples(t, []example{
		{name: "repeated and blank ids", files: files{"m": "gene→S1\n7SK→1\n→2\n7SK→3\n7SK#2→4\nrow_2→5\n"},
			want: "S1 7SK=1 row_2#2=2 7SK#3=3 7SK#2=4 row_2=5 |", note: "warning: feature ids: 1 row with a blank id…1 row with a repeated"},
		{name: "dates", files: files{"m": "gene→S1\n1-Mar→1\n"}, want: "S1 1-Mar=1 |", note: "warning: feature ids: 1 id like a gene name"},
		{name: "a gene called NA", files: files{"m": "gene→S1\nNA→1\n#N/A→2\n"}, want: "S1 NA=1 #N/A=2 |"},
		{name: "totals", files: files{"m": matrix + "__no_feature→7→8→9\nTotal→5.5→7.25→9\n# end\n"}, want: matrixAlone, note: "warning: rows set aside"},
		{name: "missing values", files: files{"m": "gene→a→b→c→d\ng→null→→#DIV/0!→1\nh→NaN→n/a→2→\ni→1→2→3→4\n"}, want: "a,b,c,d g=NaN,NaN,NaN,1 h=NaN,NaN,2,NaN i=1,2,3,4 |"},
		{name: "quotes", files: files{"m": "gene,note,S1\n\"a,\"\"b\"\"\",\"two\nlines\",1\n5\" UTR,\"x\" y,2\n\"R \\\"c\\\"\",z,3\n"}, want: `S1 a,"b"=1 5" UTR=2 R "c"=3 |`},
		{name: "text", files: files{"m": matrix + "g3→1→oops→3\n"}, refusal: `m:4: "oops" in column 3 ("S2") is not a number`},
		{name: "a column of text", files: files{"m": "gene→S1→S2\ng1→1→low\ng2→2→high\n"}, refusal: `m:2: "low" in column 3`},
		{name: "bound", files: files{"m": matrix + "g3→1→<5→3\n"}, refusal: `m:4: "<5"`},
		{name: "hexadecimal", files: files{"m": matrix + "g3→1→0x10→3\n"}, refusal: `m:4: "0x10"`},
		{name: "infinity", files: files{"m": matrix + "g3→1→-Inf→3\n"}, refusal: "m:4:…is infinite"},
		{name: "overflow", files: files{"m": matrix + "g3→1→1e999→3\n"}, refusal: "m:4:…is infinite"},
		{name: "short row", files: files{"m": matrix + "g3→1→2"}, refusal: "m:4: the row has 3 cells where the others have 4"},
		{name: "long row", files: files{"m": matrix + "g3→1→2→3→4\n"}, refusal: "m:4: the row has 5 cells where the header has 4"},
		{name: "short row among trailing separators", files: files{"m": "gene,S1,S2,\ng1,1,2,\ng2,3,\ng3,5,6,\n"}, refusal: "m:3: the row has 3 cells"},
		{name: "long row among trailing tabs", files: files{"m": matrix, "o": "id→y→\nS1→1→\nS2→2→5→\nS3→3→\n"}, refusal: "o:3: the row has 4 cells"},
		{name: "cut in the last number", files: files{"m": "gene→S1\na→7.125\nb→8.25\nc→9."}, want: "S1 a=7.125 b=8.25 c=9 |", note: "warning: last line"},
		{name: "zeros after a failed copy", files: files{"m": matrix + strings.Repeat("g→1→2→3\n", 99) + strings.Repeat("\x00", 4096)}, refusal: "m:103:"},
		{name: "sample twice", files: files{"m": "gene→S1→S2→S1\ng→1→2→3\n"}, refusal: `m:1: sample "S1" is named twice, in columns 2 and 4`},
		{name: "unnamed sample", files: files{"m": "gene→S1→→S3\ng→1→2→3\n"}, refusal: "m:1: column 3 holds values but has no heading"},
		{name: "open quote", files: files{"m": matrix + "\"g3→1→2→3\ng4→1→2→3\n"}, refusal: "m:4: a cell opens a quote"},
		{name: "two stray quotes", files: files{"m": matrix + "\"g3→1→2→3\ng4\"→1→2→3\n"}, refusal: "m:4: a cell opens a quote"},
		{name: "pasted files", files: files{"m": matrix + matrix}, refusal: "m:4:"},
		{name: "nothing but missing", files: files{"m": "gene,S1\ng1,NA\n"}, refusal: "every value of the matrix is missing"},
	})
}

func TestDecimalMarks(t *testing.T) {
	late := "gene;S1\n" + strings.Repeat("g;1\n", 100)
	if c := must(files{"m": late + "h;2,5\n"}.read(t, Options{})); c.Values[0][100] != 2.5 {
		t.Errorf("a late decimal comma read as %v", c.Values[0][100])
	}
	checkExamples(t, []example{
		{name: "thousands proven", files: files{"m": "gene→a→b\ng→1,234→2,345.5\n"}, want: "a,b g=1234,2345.5 |", note: "grouped in thousands"},
		{name: "German thousands", files: files{"m": "gene;a;b\ng;1.234;2.345,5\n"}, want: "a,b g=1234,2345.5 |"},
		{name: "three decimals", files: files{"m": "gene;a;b\ng;7,123;8,456\n"}, want: "a,b g=7.123,8.456 |"},
		{name: "three decimals, point", files: files{"m": "gene;a;b\ng;7.123;8.456\n"}, want: "a,b g=7.123,8.456 |"},
		{name: "either", files: files{"m": "gene→a→b\ng→567→1,234\n"}, refusal: `m:2: "1,234"…--decimal`},
		{name: "either, semicolons", files: files{"m": "gene;a;b\ng;567;1.234\n"}, refusal: `m:2: "1.234"…--decimal`},
		{name: "counts with thousands points", files: files{"m": "gene→a→b→c\ng→11.588→1.630→567\nh→2.001→3.450→12.345\n"}, refusal: `m:2: "11.588"…--decimal`},
		{name: "one count with a thousands point", files: files{"m": "gene→a→b\ng→700→1.400\n"}, refusal: `m:2: "1.400"…--decimal`},
		{name: "a late thousands point", files: files{"m": "gene→a\n" + strings.Repeat("g→700\n", 99) + "h→1.400\n"}, refusal: `m:101: "1.400"…--decimal`},
		{name: "three decimals beside small whole numbers", files: files{"m": "gene→a→b\ng→7→1.125\n"}, want: "a,b g=7,1.125 |"},
		{name: "one comma among points", files: files{"m": matrix + "g3→1→7,123→3\n"}, refusal: `m:4: "7,123"…--decimal`},
		{name: "both marks", files: files{"m": matrix + "g3→1→7,5→3\n"}, refusal: `m:4: "7,5" has a decimal comma`},
		{name: "settled as point", files: files{"m": "gene→a→b\ng→567→1,234\n"}, options: Options{Decimal: "point"}, want: "a,b g=567,1234 |"},
		{name: "settled as comma", files: files{"m": "gene→a→b\ng→567→1,234\n"}, options: Options{Decimal: "comma"}, want: "a,b g=567,1.234 |"},
		{name: "outcomes: either", files: files{"m": matrix, "o": "id→y\nS1→567\nS2→1,234\n"}, refusal: `o:3: "1,234"…--outcomes-decimal`},
		{name: "outcomes: settled", files: files{"m": matrix, "o": "id→y\nS1→567\nS2→1,234\n"}, options: Options{OutcomesDecimal: "comma"}, want: matrixAlone + " y=567,1.234,_"},
		{name: "outcomes: shown by another column", files: files{"m": matrix, "o": "id;y;z\nS1;2,5;1.234\nS2;1;2.500\n"}, want: matrixAlone + " y=2.5,1,_ z=1234,2500,_", note: "warning: decimal mark"},
		{name: "outcomes: lists among words", files: files{"m": matrix, "o": "id→site\nS1→1,2\nS2→left\nS3→right\n"}, want: matrixAlone + " site='1,2','left','right'"},
	})
}

func TestSampleColumns(t *testing.T) {
	const two = "sample→age\nS1→34\nS2→51\n"
	checkExamples(t, []example{
		{name: "known annotations", files: files{"m": "Geneid→Chr→Start→End→Strand→Length→S1→S2→S3→Mean\ng1→1→5→9→+→4→1.5→2→3→2\ng2→2→6→9→-→3→4→5.25→6→5\n"},
			want: matrixAlone, note: `columns set aside: "Chr", "Start", "End", "Strand", "Length", "Mean"`},
		{name: "unknown annotations", files: files{"m": "gene→Tm→S1→S2→S3→offset\ng1→3→1.5→2→3→50911\ng2→5→4→5.25→6→70215\n", "o": ages},
			want: matrixAndAge, note: `warning: columns set aside: numeric, but unlike the samples: "Tm", "offset"`},
		{name: "unknown annotations, no outcomes", files: files{"m": "gene→offset→S1→S2→S3\ng1→50911→1.5→2→3\ng2→70215→4→5.25→6\n"}, want: matrixAlone},
		{name: "annotation with a digit", files: files{"m": "gene→hg19_pos→S1→S2→S3\ng1→50911→1.5→2→3\ng2→70215→4→5.25→6\n", "o": ages}, want: matrixAndAge},
		{name: "new patients", files: files{"m": "gene→S9→S1→NEW1→S2→later\ng→1→2→3→4→5\n", "o": two},
			want: "S9,S1,NEW1,S2,later g=1,2,3,4,5 | age=_,34,_,51,_", note: `warning: sample columns…"later"…warning: unmatched samples`},
		{name: "controls first", files: files{"m": "gene→CTL1→CTL2→S1→S2\ng→1→2→3→4\n", "o": two}, want: "CTL1,CTL2,S1,S2 g=1,2,3,4 | age=_,_,34,51"},
		{name: "names without digits", files: files{"m": "gene→Ann→Bob→Cy→Di\ng→1→2→3→4\n", "o": "id→y\nBob→1\nCy→2\n"}, want: "Ann,Bob,Cy,Di g=1,2,3,4 | y=_,1,2,_"},
		{name: "a sample called like an annotation", files: files{"m": "gene→Max→Bob\ng→1→2\n", "o": "id→y\nMax→1\nBob→2\n"}, want: "Max,Bob g=1,2 | y=1,2"},
		{name: "flags", files: files{"m": "gene→symbol→Length→S1→S2\ng→A→1→2→3\n"},
			options: Options{KeepColumns: []string{"length"}, SkipColumns: []string{"S2"}, FeatureColumn: "SYMBOL"}, want: "Length,S1 A=1,2 |"},
		{name: "misspelt flag", files: files{"m": matrix}, options: Options{SkipColumns: []string{"S7"}}, refusal: `no column is called "S7"`},
		{name: "quantitations in the headings", files: files{"m": "ProbeID→S1.AVG_Signal→S1.Detection Pval→S2.AVG_Signal→S2.Detection Pval\ng→7→0.1→8→0.2\n", "o": two},
			want: "S1,S2 g=7,8 | age=34,51", note: `value column: "AVG_Signal"`},
		{name: "counts and TPM", files: files{"m": "gene→S1_count→S2_count→S1_TPM→S2_TPM\ng→7→8→0.1→0.2\n"}, refusal: `--value-column: "count", "TPM"`},
		{name: "TPM chosen", files: files{"m": "gene→S1_count→S2_count→S1_TPM→S2_TPM\ng→7→8→0.1→0.2\n"}, options: Options{ValueColumn: "tpm"}, want: "S1,S2 g=0.1,0.2 |"},
		{name: "detection columns", files: files{"m": "ID_REF→S1→Detection Pval→S2→Detection Pval\ng→7→0.1→8→0.2\n"}, want: "S1,S2 g=7,8 |"},
		{name: "p-value columns", files: files{"m": "ID_REF→S1→S1_pval→S2→S2_pval\ng→7→0.1→8→0.2\n", "o": two}, want: "S1,S2 g=7,8 | age=34,51"},
	})
}

func TestSamplesInRows(t *testing.T) {
	const rows = "sample→g1→g2\nS1→1.5→4\nS2→2→5.25\nS3→3→6\n"
	checkExamples(t, []example{
		{name: "from the outcomes", files: files{"m": rows, "o": ages}, want: matrixAndAge, note: "samples in rows"},
		{name: "in a folder", files: files{"x.tsv": rows, "y.tsv": ages}, want: matrixAndAge},
		{name: "by flag", files: files{"m": rows}, options: Options{SamplesIn: "rows"}, want: matrixAlone},
		{name: "no way to tell", files: files{"m": rows}, refusal: "--samples-in"},
		{name: "ids on both sides", files: files{"m": "id→1→2\n1→5.5→6\n2→7→8\n", "o": "id→y\n1→5\n2→6\n"}, refusal: "appear both…--samples-in"},
		{name: "ages equal to feature ids", files: files{"m": "→S1→S2\n34→1→2\n51→3→4\n", "o": ages}, want: "S1,S2 34=1,2 51=3,4 | age=34,51"},
		{name: "outcomes among the features", files: files{"m": "id,age,sex,crp,g1\nS1,34,F,1,1.5\nS2,51,M,2,2\n"}, options: Options{SamplesIn: "rows", SkipColumns: []string{"crp"}},
			want: "S1,S2 g1=1.5,2 | age=34,51 sex='F','M' crp=1,2"},
		{name: "an outcome in both files", files: files{"m": "sample,crp,g1\nS1,1,1.5\nS2,2,2\n", "o": "sample,crp\nS1,1\nS2,2\n"}, want: "S1,S2 crp=1,2 g1=1.5,2 | crp=1,2", note: `warning: features: named like an outcome: "crp"`},
		{name: "sample twice", files: files{"m": rows + "S1→7→8\n", "o": ages}, refusal: `m:5: sample "S1" is named twice, here and on line 2`},
	})
}
