package ingest

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/db"
	"workbench/internal/sharedtest"
)

// saved returns a file that rdata/testdata/make.R wrote.
func saved(name string) string {
	return string(must(os.ReadFile(filepath.Join("rdata", "testdata", name))))
}

// The study in those files. Its values are (10·gene + sample) / 7, with one missing.
const (
	rSamples = "s1,s2,s3,s4 "
	rValues  = "TP53=1.5714285714285714,1.7142857142857142,1.8571428571428572,2 " +
		"BRCA1=3,3.142857142857143,3.2857142857142856,3.4285714285714284 " +
		"EGFR=4.428571428571429,NaN,4.714285714285714,4.857142857142857 " +
		"MYC=5.857142857142857,6,6.142857142857143,6.285714285714286 " +
		"KRAS=7.285714285714286,7.428571428571429,7.571428571428571,7.714285714285714 " +
		"PTEN=8.714285714285714,8.857142857142858,9,9.142857142857142 |"
	rCounts = "TP53=11,12,13,14 BRCA1=21,22,23,24 EGFR=31,32,33,34 MYC=41,42,43,44 KRAS=51,52,53,54 PTEN=61,62,63,64 |"
	rAges   = "61,47.125,NA,55"
	rSheet  = " age=" + rAges + " arm='placebo','drug','drug','placebo'"
	rMatrix = rSamples + rValues
	rStudy  = rMatrix + rSheet
)

var rUnnamed = "1,2,3,4 " + strings.NewReplacer(
	"TP53", "V1", "BRCA1", "V2", "EGFR", "V3", "MYC", "V4", "KRAS", "V5", "PTEN", "V6",
).Replace(rValues)

func savedAlone(name string) files { return files{"m": saved(name)} }

func TestOneStudyHasOneDigestInEveryForm(t *testing.T) {
	digestOf := func(f files) string {
		c, err := f.read(t, Options{})
		if err != nil {
			return err.Error()
		}
		return db.NewContent(c).Digest()
	}
	text := files{"m": saved("logged.csv"), "o": saved("patients.csv")}
	checkExamples(t, []example{{name: "text", files: text, want: rStudy}})
	want := digestOf(text)
	for _, names := range []string{
		"matrix_v2_xz.rda patients.rds", "matrix_v3_bzip2.rds patients.csv", "matrix_v3_none.rda eset.rds",
		"frame.rds se.rds", "tibble_genes.rds twins.rda", "logged.csv patients.rds", "logged.csv by_name.RData",
		"tibble_samples.rds", "datatable.rds", "by_name.RData", "workspace.RData", "twins.rda", "se.rds se.rds",
		"eset.rds", "eset_list.rds", "exprset.rds", "se.rds", "se_old.rds", "se_ranged.rds", "elist.rds",
	} {
		matrix, outcomes, both := strings.Cut(names, " ")
		given := savedAlone(matrix)
		if both {
			given["o"] = saved(outcomes)
		}
		if got := digestOf(given); got != want {
			t.Errorf("%s: got %s, want %s", names, got, want)
		}
	}
}

func TestRContainers(t *testing.T) {
	dds := savedAlone("dds.rds")
	checkExamples(t, []example{
		{name: "evident assay", files: dds, want: rSamples + rCounts + rSheet,
			note: `warning: assay: "counts" was read, and not "mu"; --assay chooses`},
		{name: "named assay", files: dds, options: Options{Assay: "mu"}, want: rStudy, lacks: "warning"},
		{name: "no evident assay", files: savedAlone("se_renamed.rds"), refusal: `m: …--assay from "tpm", "fpkm"`},
		{name: "two objects", files: savedAlone("rivals.rda"), refusal: `m: …--object from "se", "dds"`},
		{name: "named object", files: savedAlone("rivals.rda"), options: Options{Object: "se"}, want: rStudy},
		{name: "misspelt object", files: savedAlone("rivals.rda"), options: Options{Object: "x"},
			refusal: `no object is called "x"`},
		{name: "other feature ids and fewer samples", files: savedAlone("dge.rds"),
			options: Options{FeatureColumn: "symbol", SkipColumns: []string{"s1", "s2", "s3"}},
			want: "s4 tp53=14 brca1=24 egfr=34 myc=44 kras=54 pten=64 | " +
				"group=1 lib.size=234 norm.factors=1 age=55 arm='placebo'"},
		{name: "counter's rows", files: savedAlone("dge_htseq.rds"), note: `rows set aside…"__no_feature"`,
			want: rSamples + rCounts + " group=1,1,1,1 lib.size=225,231,237,243 norm.factors=1,1,1,1"},
		{name: "little memory", files: dds, options: Options{MemoryLimit: 1000}, refusal: "raise max_memory_mb"},
		{name: "turned", files: dds, options: Options{SamplesIn: "rows"}, refusal: "leave out --samples-in"},
		{name: "value column", files: dds, options: Options{ValueColumn: "mu"}, refusal: "chosen with --assay"},
		{name: "misspelt sample", files: dds, options: Options{SkipColumns: []string{"s9"}},
			refusal: `no column is called "s9"`},
		{name: "Seurat", files: savedAlone("seurat.rds"), refusal: "m: a Seurat object is not read; in R, save"},
	})
}

func TestObjectsBesideAnRMatrix(t *testing.T) {
	const doubted = "warning: objects not used…could be joined only by position"
	checkExamples(t, []example{
		{name: "by name", files: savedAlone("by_name.RData"), want: rStudy, lacks: "position"},
		{name: "by position", files: savedAlone("by_position.rds"), want: rUnnamed + " y=" + rAges,
			note: "warning: join key: m[y] was joined by position"},
		{name: "classes are not row numbers", files: savedAlone("classes.rds"), want: rUnnamed + " y=1,2,2,1"},
		{name: "ids are not row numbers", files: savedAlone("numbered.rds"),
			want: rUnnamed + " id=4,3,2,1 age=" + rAges},
		{name: "a sample set aside keeps its place", files: savedAlone("two_lists.rds"),
			options: Options{Object: "test", SkipColumns: []string{"s1", "s2"}},
			want:    "s3,s4 TP53=13,14 BRCA1=23,24 EGFR=33,34 MYC=43,44 KRAS=53,54 PTEN=63,64 | y=2,1"},
		{name: "sorted since", files: savedAlone("sorted.rds"), want: rUnnamed, note: doubted},
		{name: "two orders", files: savedAlone("two_orders.rds"), want: rStudy, note: doubted},
		{name: "two matrices", files: savedAlone("contested.rds"), options: Options{Object: "x1"}, want: rUnnamed,
			note: doubted},
		{name: "square", files: savedAlone("square.rds"), refusal: "--samples-in rows or --samples-in columns"},
		{name: "about the features", files: savedAlone("about_features.rds"), want: rMatrix,
			note: `not joined to the samples: "mean", "result"`},
		{name: "beside a container", files: savedAlone("se_beside.rds"), want: rStudy + " more=1,2,3,4",
			note: `warning: objects not used: m[later]…two different values of "age"`},
	})
}

func TestRFilesAmongOthers(t *testing.T) {
	frame, sheet := saved("frame.rds"), saved("patients.rds")
	checkExamples(t, []example{
		{name: "a factor of numbers is no feature", files: savedAlone("coded_factor.rds"),
			want: "1,2,3,4 " + rValues + " cured=0,1,1,0"},
		{name: "a decimal comma elsewhere", files: files{"m": frame, "o": sheet}, options: Options{Decimal: "comma"},
			want: rStudy},
		{name: "a vector as outcomes", files: files{"m": frame, "o": saved("age.rds")},
			want: rMatrix + " value=" + rAges},
		{name: "two paths", files: files{"m": frame, "p": sheet}, options: Options{Paths: []string{"p"}}, want: rStudy},
		{name: "alone in an archive", files: files{"m": zipOf(files{"se.rds": saved("se.rds")})}, want: rStudy},
		{name: "a folder of R files", files: files{"x.rds": frame, "y.rds": sheet, "z.rda": saved("no_data.RData")},
			want: rStudy, note: `"z.rda" (no table of samples)`},
		{name: "a folder with a sheet as text", files: files{"x.rds": frame, "y.csv": saved("patients.csv")},
			want: rStudy},
		{name: "no names", files: savedAlone("nameless.rds"), refusal: "the rows have no names…--samples-in"},
		{name: "no names, and a flag", files: savedAlone("nameless.rds"), options: Options{SamplesIn: "rows"},
			want: rUnnamed},
		{name: "beside a text matrix", files: files{"x.tsv": matrix, "y.tsv": ages, "work.RData": saved("ascii.rda")},
			want: matrixAndAge, note: `"work.RData" (an R file beside other data is read only when it is named)`},
		{name: "beside a text matrix, and chosen", files: files{"x.tsv": matrix, "se.rds": saved("se.rds")},
			options: Options{Matrix: "se.rds"}, want: rStudy},
		{name: "only a sheet", files: files{"m": sheet}, refusal: "looks like annotations"},
		{name: "other samples", files: files{"m": matrix + "g3→1→2→3\n", "o": saved("types.rds")},
			refusal: "o:…sample"},
		{name: "no data", files: savedAlone("no_data.RData"), refusal: `m: it holds only "early"`},
		{name: "ASCII", files: savedAlone("ascii.rda"), refusal: "m: it was saved as ASCII"},
	})
}

// Checksums catch every change to a packed file that matters.
func TestADamagedRFileIsNeverMisread(t *testing.T) {
	for _, name := range []string{"matrix_v3_gzip.rds", "matrix_v2_bzip2.rda", "matrix_v3_xz.rds"} {
		whole := saved(name)
		for at := 0; at < len(whole); at += 5 {
			changed := whole[:at] + string([]byte{whole[at] ^ 0x10}) + whole[at+1:]
			for _, damaged := range []string{whole[:at], changed} {
				if c, err := (files{"m": damaged}).read(t, Options{}); err == nil && render(c, c.Samples) != rMatrix {
					t.Errorf("%s, damaged at byte %d, reads as %s", name, at, render(c, c.Samples))
				}
			}
		}
	}
}

// The facts were read with R 4.2.2.
func TestRealRFiles(t *testing.T) {
	type tally struct {
		annotation, text string
		count            int
	}
	for _, c := range []struct {
		file, object      string
		samples, features int
		feature, sample   string
		value             float64
		cells             string // of that sample, as NAME=TEXT
		tally             tally
	}{
		{"trainingData.rda", "", 78, 70, "AA555029_RC_Hs.370457", "Training1.Bad", -0.0563505952223163,
			"trainingGroup=Bad", tally{"trainingGroup", "Good", 44}},
		{"pasilla.RData", "", 7, 3287, "FBgn0000017", "untreated1", 4664, "condition=untreated",
			tally{"condition", "treated", 3}},
		{"nki70.RData", "", 144, 70, "TSPYL5", "125", -0.187528140077902,
			"time=7.748117728 event=0 Grade=Intermediate", tally{"event", "1", 48}},
		{"chop.rda", "", 181, 3833, "1552325_at", "V2", 4.982, "survtime=2.68 status=1", tally{"status", "1", 105}},
		{"ad_data.RData", "", 333, 127, "ACE_CD143_Angiotensin_Converti", "1", 2.00310034680825,
			"Class=Control Genotype=E3E3", tally{"Class", "Impaired", 91}},
		{"stanford.rda", "", 68, 3171, "Hs.100000", "A026", 0.145, "surv.time=54 dead=0", tally{"dead", "NA", 46}},
		{"methylation.rds", "", 37, 5000, "cg00075967", "201868500150_R01C01", 1.43215229787107, "Age=39 Sex=M",
			tally{}},
		{"lymphoma_dds.RData", "", 7, 5, "11302", "smchd1-nv11-1940_AD2E00ACXX_TTAGGC_L004.sam", 6,
			"genotypes=Smchd1-null", tally{"genotypes", "WT", 3}},
		{"dge.rds", "", 9, 16624, "497097", "10_6_5_11", 1, "group=LP lib.size=32857304", tally{}},
		{"gravier.RData", "", 168, 2905, "g2E09", "1", -0.001443417, "y=good", tally{"y", "poor", 57}},
		{"sacurine.rdata", "", 183, 109, sacurineAcid, "HU_011", 3.019766011, sacurineCells, tally{}},
		{"sacurine.rdata", "eset", 183, 109, sacurineAcid, "HU_011", 3.019766011, sacurineCells, tally{}},
		{"sacurine.rdata", "dataMatrix", 183, 109, sacurineAcid, "HU_011", 3.019766011, sacurineCells, tally{}},
		{"../wild/nfcore_rds", "", 6, 63140, "ENSG00000000003", "X1O", 1033, "", tally{}},
		{"../wild/rds_se", "", 16, 20549, "Gnai3", "X10", 7211, "timepoint=D7", tally{}},
		{"../wild/rda_xena", "", 454, 1712, "GBP2", "TCGA-BF-A5EP-01A", 646.999999999998, "OS.time=335", tally{}},
	} {
		t.Run(filepath.Base(c.file)+c.object, func(t *testing.T) {
			path := sharedtest.Path(t, "data", "r", c.file)
			read, err := Read(t.Context(), Options{Paths: []string{path}, Object: c.object})
			if err != nil {
				t.Fatal(err)
			}
			feature, sample := slices.Index(read.Features, c.feature), slices.Index(read.Samples, c.sample)
			if len(read.Samples) != c.samples || len(read.Features) != c.features || feature < 0 || sample < 0 {
				t.Fatalf("%d samples and %d features\n%s", len(read.Samples), len(read.Features), notesOf(read))
			}
			if got := read.Values[sample][feature]; !(math.Abs(got-c.value) <= 1e-12) {
				t.Errorf("got %v, want %v", got, c.value)
			}
			for fact := range strings.FieldsSeq(c.cells) {
				name, want, _ := strings.Cut(fact, "=")
				if annotation, _ := read.Annotation(name); annotation.Cells[c.sample].Text != want {
					t.Errorf("%s is %q, want %q", name, annotation.Cells[c.sample].Text, want)
				}
			}
			if got := countCells(read, c.tally.annotation, c.tally.text); got != c.tally.count {
				t.Errorf("got %d, want %v", got, c.tally)
			}
		})
	}
}

const (
	sacurineAcid  = "(2-methoxyethoxy)propanoic acid isomer"
	sacurineCells = "age=29 bmi=19.75 gender=M"
)

func countCells(c *cohort.Cohort, name, text string) int {
	annotation, _ := c.Annotation(name)
	count := 0
	for _, cell := range annotation.Cells {
		if cell.Text == text {
			count++
		}
	}
	return count
}
