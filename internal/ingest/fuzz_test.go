package ingest

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"workbench/internal/cohort"
	"workbench/internal/ingest/items"
)

// checkPromises reads files and, unless they are refused, checks all that package cohort promises.
func checkPromises(t *testing.T, f files) {
	c, err := f.read(t, Options{})
	if err != nil {
		return
	}
	var names []string
	for _, annotation := range c.Annotations {
		names = append(names, cohort.FoldName(annotation.Name))
		for sample, cell := range annotation.Cells {
			if math.IsInf(cell.Value, 0) || !utf8.ValidString(cell.Text) || !slices.Contains(c.Samples, sample) {
				t.Fatalf("annotation %q of %q is %v", annotation.Name, sample, cell)
			}
		}
	}
	for _, ids := range [][]string{c.Samples, c.Features, names} {
		if set := items.Set(ids); len(set) != len(ids) || set[""] || !utf8.ValidString(strings.Join(ids, " ")) {
			t.Fatalf("ids are repeated, empty or not text: %q", ids)
		}
	}
	if len(c.Samples) == 0 || len(c.Features) == 0 || len(c.Values) != len(c.Samples) {
		t.Fatalf("%d samples, %d features, %d columns", len(c.Samples), len(c.Features), len(c.Values))
	}
	for _, values := range c.Values {
		if len(values) != len(c.Features) || slices.ContainsFunc(values, func(v float64) bool { return math.IsInf(v, 0) }) {
			t.Fatalf("values %v for %d features", values, len(c.Features))
		}
	}
}

// fuzz varies one file among fixed others.
func fuzz(f *testing.F, arrange func(content string) files, seeds ...string) {
	for _, seed := range seeds {
		f.Add(strings.ReplaceAll(seed, "→", "\t"))
	}
	f.Fuzz(func(t *testing.T, content string) { checkPromises(t, arrange(content)) })
}

func alone(content string) files { return files{"m": content} }

func FuzzPlainMatrix(f *testing.F) {
	fuzz(f, func(content string) files { return files{"m": content, "o": ages} },
		matrix, "S1 S2\n\"g\" 1 2\n", "Title\n\nid;S1;S2\ng;1,5;1.234,5\n", "sample,g1,sex\nS1,1,F\nS2,2,M\n",
		"# c\nGeneid→Length→d/S1.bam→S2_TPM→\ng→1→NA→3→\nTotal→1→2→3→\n", ",x,S1\n1,g,2\n",
		"gene,a,,b\n,S1,S2,S3\nage,1,2,3\ng,1,2,3\n\nBy us,,,\n", "No,chr,gene,AB,SD,x_mean,x_sd\n1,1,g,1,2,3,4\nMean,,,1,2,3,4")
}

func FuzzOutcomes(f *testing.F) {
	fuzz(f, func(content string) files { return files{"m": matrix, "o": content} },
		ages, ",id,y,y\n1,S1,4 years,>89\n2,s2,14%,\"a\nb\"\n", "y→S1→S2\nage→1→2\n", "#A→B\n#STRING→NUMBER\nSAMPLE_ID→AGE\nS1→1,5\n",
		"id,a,,id\n,x,y,\nS1,1,2,S1\nid,b,c,id\nS2,3,4,\n\nBy us\n")
}

func FuzzSDRF(f *testing.F) {
	fuzz(f, func(content string) files {
		return files{"s": content, "data.txt": twoHeaders, "a.txt": "ID_REF→VALUE\ng→1\n", "b.txt": "ID_REF→VALUE\ng→2\n"}
	}, studySDRF, tablesSDRF, strings.ReplaceAll(condensed, "S2", "h2"), "Investigation Title→x\nSDRF File→s\n",
		"Assay Name→Characteristics[a]→Label\nh2→6→Cy5\nh2→7→Cy3\n")
}

func FuzzMAGETABData(f *testing.F) {
	fuzz(f, func(content string) files {
		return files{"s": tablesSDRF, "a.txt": content, "b.txt": "ID_REF→VALUE\ng→2\nh→3\n"}
	}, "ID_REF→VALUE→ABS_CALL\nh→1→P\ng→2→A\n", "g→1\nh→2\n", "Scan REF→a\nReporter REF→VALUE\ng→1\n")
}

func FuzzMatrixFormats(f *testing.F) {
	fuzz(f, alone, geoSeries, geoEmpty, gct12, gct13, twoHeaders)
}

func FuzzArchives(f *testing.F) {
	pair := files{"x": matrix, "y": ages}
	fuzz(f, alone, gzipOf(matrix), zipOf(pair), tarOf(pair), gzipOf(tarOf(files{"z": zipOf(pair)})))
}

// FuzzWorkbook varies the XML, since a changed zip would fail its checksum first.
func FuzzWorkbook(f *testing.F) {
	fixed := files{
		"xl/workbook.xml": `<workbook><sheets><sheet name="a" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<R><Relationship Id="1" Type="worksheet" Target="s.xml"/>` +
			`<Relationship Type="sharedStrings" Target="t.xml"/><Relationship Type="styles" Target="/f.xml"/></R>`,
	}
	f.Add(`<w><row r="1"><c r="B1" t="s"><v>0</v></c></row><row><c s="0"><v>7</v></c><c><f>x</f><v>1.5</v></c></row>`+
		`<row r="5"><c t="inlineStr"><is><t>g</t></is></c><c s="1"><v>2</v></c></row><mergeCell ref="A1:A2"/></w>`,
		`<sst><si><r><t>S</t></r><rPh><t>x</t></rPh><t>1</t></si></sst>`,
		`<s><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellXfs><xf numFmtId="164"/><xf numFmtId="2"/></cellXfs></s>`)
	f.Fuzz(func(t *testing.T, sheet, texts, styles string) {
		parts := files{"xl/s.xml": sheet, "xl/t.xml": texts, "f.xml": styles}
		maps.Copy(parts, fixed)
		checkPromises(t, alone(zipOf(parts)))
	})
}

func FuzzLongTablesAndTools(f *testing.F) {
	fuzz(f, alone, "sample,age,gene,count\na,1,x,1\na,1,y,2\nb,2,x,3\nb,2,y,4\n", "u,gene,w\na,x,1\na,y,2\nb,x,3\nb,y,4\n",
		"SampleID;OlinkID;Assay;NPX\nS1;OID1;IL8;1\nIPC;OID1;IL8;2\n", "Assay,IL8,Plate\nOlinkID,OID1,\nS1,1,p\nLOD,2,\n",
		"Protein IDs,Number of proteins,Intensity A,iBAQ A\nQ,1,2,3\n", "sample,OS,TP53,MYC,KRAS\nS1,1,2.5,x,3\nS2,0,1,2,3\n")
}

func FuzzRepeatedRows(f *testing.F) {
	fuzz(f, func(content string) files {
		return files{"m": "gene,TCGA-AA-0001-01A,TCGA-AA-0001-11A,S1,S2\ng,1,2,3,4\n", "o": content}
	}, "id,drug,value,unit\nS1,A,1,mg\nS1,B,2,\nS2,A,3,mg\nS2,B,4,\n", "case_id,case_submitter_id,y\nu,TCGA-AA-0001,1\nu,TCGA-AA-0001,2\n")
}
