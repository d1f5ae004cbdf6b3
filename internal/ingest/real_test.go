package ingest

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"workbench/internal/cohort"
	"workbench/internal/sharedtest"
)

func realPaths(t *testing.T, names string) []string {
	t.Helper()
	var paths []string
	for name := range strings.FieldsSeq(names) {
		paths = append(paths, sharedtest.Path(t, "data", "formats", name))
	}
	return paths
}

// checkCounts checks how many numbers each annotation has.
func checkCounts(t *testing.T, c *cohort.Cohort, want map[string]int) {
	t.Helper()
	for name, numbers := range want {
		if annotation, found := c.Annotation(name); !found || countNumbers(annotation) != numbers {
			t.Errorf("%s: found %v with %d numbers, want %d", name, found, countNumbers(annotation), numbers)
		}
	}
}

func TestRealMatrices(t *testing.T) {
	type counts = map[string]int
	for _, want := range []struct {
		path, outcomes  string
		options         Options
		size            string // samples × features, missing
		feature, sample string // "" is the first
		value           float64
		numbers         counts
		note            string
	}{
		{"magetab/E-GEOD-49454", "", Options{}, "177×47323, 0", "ILMN_1762337", "GSM1199548", 3.799653287, counts{"sledai": 157, "age": 177, "Sample_title": 0}, ""},
		{"magetab/E-GEOD-3790", "", Options{Matrix: "912.txt"}, "203×10, 0", "Affymetrix:CompositeSequence:HG-U133B:AFFX-BioB-3_at", "32 CB B", 179.1390803, counts{"Description": 0}, "203 of 203…no numeric outcome"},
		{"magetab/E-GEOD-3790", "", Options{Matrix: "098.txt"}, "201×10, 0", "", "HC55 FC BA4  A", 95.92595792, nil, "201 of 201"},
		{"magetab/matrix_only/E-TABM-631-processed-data-1721516524.txt", "", Options{}, "27×234, 0", "", "1559480030_E", 8207.867, nil, "AVG_Signal"},
		{"magetab/matrix_only/E-SMDB-1853-processed-data-1343366234.txt", "", Options{ValueColumn: "CH2IN_MEAN"}, "20×321, 0", "", "", 1930, nil, "222 rows with a blank id"},
		{"magetab/matrix_only/E-MTAB-5834_sperm_counts.tab.gz", "", Options{}, "10×55357, 0", "4933401J01Rik", "ERR2012000_ctrol1", 6, nil, "901 rows"},
		{"magetab/atlas", "", Options{Matrix: "66573"}, "14×58735, 0", "ENSG00000000003", "SRR1839796", 3, counts{"disease": 0}, "14 of 14"},
		{"magetab/atlas", "", Options{Matrix: "5072"}, "3×51, 0", "", "SRR891324", 2, counts{"organism part": 0}, "3 of 3"},
		{"geo/GSE4107_series_matrix.txt.gz", "", Options{}, "22×54675, 0", "1007_s_at", "GSM93789", 1046.5, counts{"Age": 22}, ""},
		{"geo/GSE201926_raw_counts.tsv.gz", "geo/GSE201926_series_matrix.txt.gz", Options{}, "12×39376, 0", "100287102", "GSM6081173", 3, counts{"age": 12}, ""},
		{"geo/GSE5919_series_matrix.txt", "", Options{}, "21×9216, 98932", "ID-1", "GSM125332", -0.181385669, counts{"characteristics_ch2": 0}, ""},
		{"geo/GSE14520-GPL571_series_matrix.txt.gz", "", Options{}, "43×22268, 0", "1007_s_at", "GSM362947", 6.471, nil, "GPL3921"},
		{"geo/GSE42872_series_matrix.txt.gz", "", Options{}, "6×33297, 0", "7892501", "GSM1052615", 7.24559, nil, ""},
		{"geo/GSE285754_series_matrix.txt.gz", "", Options{}, "18×757, 0", "1", "GSM8708195", 25.99, nil, ""},
		{"gct/all_aml_train.gct", "", Options{}, "38×7129, 0", "AFFX-BioB-5_at", "ALL_19769_B-cell", -214, nil, ""},
		{"gct/GSE141540.gct", "", Options{}, "6×10000, 0", "1424733_at", "", 5.1463, nil, "logFC"},
		{"gct/test_p100.gct", "", Options{}, "96×96, 1", "", "", 0.918157217057044, counts{"pert_dose": 96}, ""},
		{"cbioportal/coad_cptac_2019", "", Options{}, "105×989, 0", "hsa-let-7a-2-3p", "01CO001", 0, counts{"AGE": 103}, ""},
		{"cbioportal/brca_tcga_es_0", "", Options{}, "526×6, 0", "CREB3L1", "TCGA-A1-A0SD-01", 1.4345, counts{"OS_MONTHS": 524}, ""},
		{"cbioportal/prad_su2c_2015", "", Options{}, "118×1654, 0", "1-Mar", "TP_2061", 3.65567, counts{"TUMOR_CONTENT": 118}, "1,567 rows…1-Mar"},
		{"featurecounts/acinetobacter_counts.txt", "", Options{}, "9×3683, 0", "gene-ACX60_RS00005", "", 11588, nil, "log-cpm"},
		{"featurecounts/airway_subset_counts.txt", "", Options{}, "8×20, 0", "C1orf127", "", 0, nil, ""},
		{"featurecounts/GSE60450_Lactation-GenewiseCounts.txt", "", Options{}, "12×27179, 0", "497097", "", 438, nil, ""},
		{"r_write_table/pasillaGenes.expression.txt", "", Options{}, "7×14470, 0", "FBgn0000008", "treated1fb", 78, nil, ""},
		{"r_write_table/prostate_test_data.txt", "", Options{}, "20×1000, 0", "ARHGEF10L", "TCGA.XJ.A83F.01", 9.3554, nil, ""},
		{"xlsx/usp30as1_raw_counts.xlsx", "xlsx/usp30as1_metadata.xlsx", Options{}, "12×58302, 0", "ENSG00000227232", "CA4-A1", 8, counts{"MOI": 12}, ""},
		{"xlsx/openxlsx_counts.xlsx", "", Options{}, "12×2602, 0", "Transcript_1", "Sample_1", 6357.86455116525, nil, ""},
		{"delimited/MaleLiver-Data.zip", "delimited/ClinicalTraits.csv", Options{}, "124×3600, 2358", "MMT00000044", "F2_4", -0.0444, counts{"weight_g": 124}, "LocusLinkID…Mice"},
		{"delimited/sotiriou_data.txt", "delimited/Sotiriou_annotations.txt", Options{}, "125×239, 0", "160020_at", "GSM65752", 7.127041743, counts{"size": 125, "age": 125}, ""},
		{"delimited/agingStudy11FCortexAffy.txt.gz", "delimited/agingStudy1FCortexAffyAnn.txt", Options{}, "30×12625, 0", "31307_at", "GSM27015.26.M", 179.863, counts{"Age": 30}, "first part"},
	} {
		t.Run(want.path, func(t *testing.T) {
			t.Parallel()
			want.options.Paths, want.options.Outcomes = realPaths(t, want.path), realPaths(t, want.outcomes)
			c, err := Read(t.Context(), want.options)
			if err != nil {
				t.Fatal(err)
			}
			if size := fmt.Sprintf("%d×%d, %d", len(c.Samples), len(c.Features), cohort.CountMissing(c.Values...)); size != want.size {
				t.Errorf("size %s, want %s", size, want.size)
			}
			if value := spot(c, want.feature, want.sample); value != want.value {
				t.Errorf("value %v, want %v", value, want.value)
			}
			checkCounts(t, c, want.numbers)
			if !containsInOrder(notesOf(c), want.note) {
				t.Errorf("notes lack %q:\n%s", want.note, notesOf(c))
			}
		})
	}
}

func spot(c *cohort.Cohort, feature, sample string) float64 {
	named := func(name string) func(string) bool { return func(id string) bool { return name == "" || id == name } }
	f, s := slices.IndexFunc(c.Features, named(feature)), slices.IndexFunc(c.Samples, named(sample))
	if f < 0 || s < 0 {
		return math.NaN()
	}
	return c.Values[s][f]
}

// realSamples takes the ids in one column of a file that comes without its matrix.
func realSamples(t *testing.T, paths []string, column string) (rows int, samples []string) {
	t.Helper()
	r := &reader{}
	defer r.finder.Close()
	groups := must(r.openOutcomes(t.Context(), paths))
	mustDo(r.readTables(t.Context(), groups, candidate{}))
	cells := tablesOf(groups[0])[0].Columns[0].Cells
	if column != "" {
		cells = tablesOf(groups[0])[0].Column(column).Cells
	}
	return len(cells), slices.Compact(slices.Sorted(slices.Values(cells)))
}

func TestRealAnnotations(t *testing.T) {
	type counts = map[string]int
	for _, want := range []struct {
		path, column  string
		rows, samples int
		numbers       counts
		spot          string // sample, annotation, value and unit
	}{
		{"magetab/E-GEOD-33070/E-GEOD-33070_clinical.tsv", "", 26, 26, counts{"WeightChangePct": 26}, "GSM819121/WeightChangePct_2/14%"},
		{"magetab/sdrf_only/E-MTAB-11349.idf.txt", "Source Name", 590, 590, counts{"age": 590}, "Sample 1/age/34year"},
		{"magetab/sdrf_only/E-MTAB-6845.sdrf.txt", "Source Name", 720, 360, counts{"age": 358}, "PR123_S19/age/47year"},
		{"magetab/sdrf_only/E-MTAB-6845.sdrf.txt", "ENA_RUN", 720, 360, counts{"age": 358}, "ERR3299260/age/47year"},
		{"magetab/sdrf_only/E-MTAB-4377.sdrf.txt", "Source Name", 50, 50, counts{"age": 50, "total post-mortem time": 0}, ""},
		{"magetab/sdrf_only/E-MTAB-454.idf.txt", "Assay Name", 72, 72, counts{"time": 72}, "Exp1RNA11a/time/30hour"},
		{"magetab/sdrf_only/E-MEXP-297.sdrf.txt", "Hybridization Name", 28, 28, counts{"Age": 0}, ""},
		{"magetab/sdrf_only/E-GEOD-11907.sdrf.txt", "Source Name", 546, 546, counts{"Description": 0}, ""},
		{"magetab/sdrf_only/E-GEOD-26576.sdrf.txt", "Hybridization Name", 126, 126, counts{"age at diagnosis (years)": 26, "age at diagonosis (years)": 50, "age": 2}, ""},
		{"magetab/sdrf_only/E-GEOD-65391.sdrf.txt", "Assay Name", 996, 996, counts{"sledai": 924, "esr": 887, "nephritis_class_2": 0}, ""},
		{"magetab/atlas/E-GEOD-60052-experiment-design.tsv", "Run", 86, 86, counts{"age": 58}, "SRR1797218/age/66"},
		{"geo/GSE157103_series_matrix.txt", "description", 126, 126, counts{"age (years)": 124, "sofa": 73, "fibrinogen": 93}, "C1/fibrinogen/513"},
		{"geo/GSE156063_series_matrix.txt", "title", 234, 234, counts{"age": 234, "disease state (ch2)": 0}, ""},
		{"geo/GSE99709_series_matrix.txt.gz", "geo_accession", 12, 12, nil, ""},
		{"xlsx/GSE121212_metadata_Table2.xlsx", "", 93, 93, counts{"Age": 93, "Severity (ScorAD/PASI)": 55}, "AD_004/Severity (ScorAD/PASI)/35.5"},
		{"delimited/targets_semicolon.csv", "ShortName", 12, 12, counts{"Genotype": 0}, ""},
	} {
		t.Run(want.path, func(t *testing.T) {
			t.Parallel()
			paths := realPaths(t, want.path)
			rows, samples := realSamples(t, paths, want.column)
			if rows != want.rows || len(samples) != want.samples {
				t.Errorf("%d rows of %d samples, want %d of %d", rows, len(samples), want.rows, want.samples)
			}
			c, err := ReadAnnotations(t.Context(), Options{Outcomes: paths}, &cohort.Cohort{Matrix: cohort.Matrix{Samples: samples}})
			if err != nil {
				t.Fatal(err)
			}
			checkCounts(t, c, want.numbers)
			if sample, rest, ok := strings.Cut(want.spot, "/"); ok {
				name := rest[:strings.LastIndex(rest, "/")]
				annotation, _ := c.Annotation(name)
				if got := fmt.Sprint(name, "/", annotation.Cells[sample].Value, annotation.Unit); got != rest {
					t.Errorf("%s has %s, want %s", sample, got, rest)
				}
			}
		})
	}
}

func TestRealRefusals(t *testing.T) {
	for path, want := range map[string]string{
		"magetab/E-GEOD-3790": "--matrix",
		"magetab/matrix_only/E-SMDB-1853-processed-data-1343366234.txt": "--value-column…SMD:LOG_RAT2N_MEDIAN",
		"magetab/sdrf_only/E-MTAB-4377.sdrf.txt":                        "no processed matrix",
		"magetab/sdrf_only/E-MTAB-11349.idf.txt":                        "normalized.csv",
		"magetab/atlas/E-MTAB-5072-tpms.tsv":                            "groups…counts",
		"magetab/atlas/E-MTAB-5072-configuration.xml":                   "not a table",
		"geo/GSE99709_series_matrix.txt.gz":                             "separate…--outcomes",
		"geo/GSE157103_series_matrix.txt":                               "separate…--outcomes",
		"featurecounts/airway_subset_counts.txt.summary":                "not a matrix",
		"delimited/rnaseq_data_semicolon.csv":                           "no header",
		"delimited/ClinicalTraits.csv":                                  "looks like annotations",
	} {
		_, err := Read(t.Context(), Options{Paths: realPaths(t, path)})
		checkRefusal(t, err, want)
	}
}
