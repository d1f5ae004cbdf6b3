package rdata

import (
	"math"
	"strings"
	"testing"
)

// study makes a matrix of testdata/make.R from its counts, which are 10·gene + sample.
func study(value func(count float64, sample int) float64) *Table {
	table := &Table{Rows: 6, RowNames: []string{"TP53", "BRCA1", "EGFR", "MYC", "KRAS", "PTEN"}}
	for sample, name := range []string{"s1", "s2", "s3", "s4"} {
		column := Column{Name: name}
		for gene := range table.Rows {
			column.Numbers = append(column.Numbers, value(float64(10*(gene+1)+sample+1), sample))
		}
		table.Columns = append(table.Columns, column)
	}
	return table
}

func counts() *Table { return study(func(count float64, _ int) float64 { return count }) }

func logged() *Table {
	table := study(func(count float64, _ int) float64 { return count / 7 })
	table.Columns[1].Numbers[2] = math.NaN()
	return table
}

const patients = "s1|s2|s3|s4\nage: 61|47.125|NA|55\narm: placebo|drug|drug|placebo"

func TestContainers(t *testing.T) {
	const dgeSamples = "s1|s2|s3|s4\ngroup: 1|1|1|1\nlib.size: 216|222|228|234\nnorm.factors: 1|1|1|1\n" +
		"age: 61|47.125|NA|55\narm: placebo|drug|drug|placebo"
	for name, c := range map[string]struct {
		class, assay, samples string
		matrix                *Table
		hasSymbols            bool
	}{
		"eset.rds":      {"ExpressionSet", "exprs", patients, logged(), true},
		"eset_list.rds": {"ExpressionSet", "exprs", patients, logged(), true},
		"exprset.rds":   {"exprSet", "exprs", patients, logged(), false},
		"se.rds":        {"SummarizedExperiment", "1", patients, logged(), true},
		"se_old.rds":    {"SummarizedExperiment", "1", patients, logged(), true},
		"se_ranged.rds": {"RangedSummarizedExperiment", "1", patients, logged(), true},
		"dds.rds":       {"DESeqDataSet", "counts", patients, counts(), false},
		"dge.rds":       {"DGEList", "counts", dgeSamples, counts(), true},
		"elist.rds":     {"EList", "E", patients, logged(), true},
	} {
		t.Run(name, func(t *testing.T) {
			dataset := mustLoad(t, name, "", "")
			expectList(t, []string{dataset.Class, dataset.Assay}, c.class, c.assay)
			expectTable(t, dataset.Table, show(c.matrix))
			expectTable(t, dataset.Samples, c.samples)
			const symbols = "symbol: tp53|brca1|egfr|myc|kras|pten"
			if got := show(dataset.Features); strings.HasSuffix(got, symbols) != c.hasSymbols {
				t.Errorf("the features are described by\n%s", got)
			}
			outcomes := mustFindOutcomes(t, name, "")
			expectTable(t, outcomes[0].Table, c.samples)
		})
	}
}

func TestAnExperimentsOwnNamesOverruleThoseOfItsAssays(t *testing.T) {
	dataset := mustLoad(t, "se_renamed.rds", "", "fpkm")
	expectList(t, dataset.RowNames, "tp53", "brca1", "egfr", "myc", "kras", "pten")
	expectList(t, dataset.ColumnNames(), "S1", "S2", "S3", "S4")
	expectList(t, dataset.OtherAssays, "tpm")
	expectList(t, []string{dataset.Columns[3].Cell(5)}, "64")
	expectTable(t, dataset.Samples, strings.Replace(patients, "s1|s2|s3|s4", "S1|S2|S3|S4", 1)+"\nbatch: a|a|a|b")
}

func TestSparseMatrices(t *testing.T) {
	want := study(func(count float64, sample int) float64 {
		if sample == 1 || math.Mod(count, 3) != 0 {
			return 0
		}
		return count
	})
	for _, object := range []string{"sparse", "by_row", "triplets", "dense", "in_se"} {
		expectTable(t, mustLoad(t, "sparse.rda", object, "").Table, show(want))
	}
}

func TestTheEvidentOrNamedObjectIsTaken(t *testing.T) {
	for _, c := range []struct{ file, object, taken, others, neighbours string }{
		{"by_name.RData", "", "logged", "", "shuffled symbols"},
		{"by_position.rds", "", "x", "", "y"},
		{"twins.rda", "", "se", "eset", ""},
		{"rivals.rda", "dds", "dds", "se", ""},
		{"two_lists.rds", "test", "test/x", "train/x", "test/y"},
		{"two_lists.rds", "train$x", "train/x", "test/x", "train/y"},
		{"contested.rds", "x2", "x2", "x1", "y1? y2?"},
		{"huge_beside.rda", "", "counts", "", ""},
	} {
		dataset := mustLoad(t, c.file, c.object, "")
		var neighbours []string
		for _, neighbour := range dataset.Neighbours {
			if neighbour.Contested {
				neighbour.Name += "?"
			}
			neighbours = append(neighbours, neighbour.Name)
		}
		got := []string{dataset.Name, strings.Join(dataset.OtherObjects, " "), strings.Join(neighbours, " ")}
		expectList(t, got, c.taken, c.others, c.neighbours)
	}
}

func TestRefusalsNameTheRemedy(t *testing.T) {
	for _, c := range []struct{ file, object, assay, want string }{
		{"rivals.rda", "", "", `choose with --object from "se", "dds"`},
		{"two_lists.rds", "", "", `choose with --object from "train/x", "test/x"`},
		{"two_lists.rds", "x", "", `choose with --object from "train/x", "test/x"`},
		{"rivals.rda", "sf", "", `no object is called "sf" (--object); the choices are "se", "dds"`},
		{"se.rds", "se", "", "leave out --object"},
		{"se_renamed.rds", "", "", `choose with --assay from "tpm", "fpkm"`},
		{"dds.rds", "", "vst", `no assay is called "vst" (--assay); the choices are "counts", "mu"`},
		{"frame.rds", "", "counts", "leave out --assay"},
		{"delayed.rds", "", "", `"DelayedMatrix", is not a matrix in memory, and may be kept on disk; in R`},
		{"sparse.rda", "symmetric", "", `object "symmetric": a matrix of class "dsCMatrix" is not read`},
		{"seurat.rds", "", "", "a Seurat object is not read; in R, save list(counts = "},
		{"no_data.RData", "", "", `it holds only "early" of class "function", "fit" of class "lm"; in R, save`},
		{"age.rds", "", "", `it holds only an object of class "vector"`},
	} {
		_, err := datasetOf(t, fixture(t, c.file), Options{}, c.object, c.assay)
		expectError(t, err, c.want)
	}
}

func mustFindOutcomes(t *testing.T, name, object string) []Part {
	t.Helper()
	file, err := decode(fixture(t, name), Options{})
	if err != nil {
		t.Fatal(err)
	}
	parts, err := file.Outcomes(object)
	if err != nil {
		t.Fatal(err)
	}
	return parts
}

func TestOutcomes(t *testing.T) {
	expectTable(t, mustFindOutcomes(t, "age.rds", "")[0].Table, "s4|s3|s2|s1\nvalue: 55|NA|47.125|61")
	expectTable(t, mustFindOutcomes(t, "delayed.rds", "")[0].Table, patients)
	for _, c := range []struct{ file, object, want string }{
		{"by_name.RData", "", "shuffled symbols"},
		{"by_name.RData", "logged", "logged"},
		{"twins.rda", "", "se"},
	} {
		var names []string
		for _, part := range mustFindOutcomes(t, c.file, c.object) {
			names = append(names, part.Name)
		}
		expectList(t, names, strings.Fields(c.want)...)
	}
}
