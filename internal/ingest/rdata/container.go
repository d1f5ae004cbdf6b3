package rdata

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// container is the parts of a Bioconductor object that holds matrices with
// one column a sample, and tables that describe their columns and rows.
type container struct {
	assays            []binding
	samples, features *value // data frames, or NULL
	featureNames      *value // set if these overrule the names of the assays
	refusal           error  // why it cannot be read
}

// containerOf returns the parts of a container, or nil for any other value. S4
// classes are known by their slots, so that every subclass is read as its parent is.
func containerOf(v *value) *container {
	switch {
	case v.is(typeS4) && v.attribute("assayData") != nil && v.attribute("phenoData") != nil:
		return &container{
			assays:  members(v.attribute("assayData")),
			samples: v.attribute("phenoData"), features: v.attribute("featureData"),
		}
	case v.inherits("exprSet"): // This came before ExpressionSet, and the data of early studies still has it.
		assays := []binding{{"exprs", v.attribute("exprs")}}
		return &container{assays: assays, samples: v.attribute("phenoData").attribute("pData")}
	case v.is(typeS4) && v.attribute("colData") != nil && v.attribute("ExperimentList") == nil:
		return summarizedExperiment(v)
	case v.is(typeList) && v.inherits("DGEList"):
		return listContainer(v, "counts", "samples")
	case v.is(typeList) && v.inherits("EList", "EListRaw"):
		return listContainer(v, "E", "targets")
	case v.is(typeList) && v.inherits("MAList"):
		return listContainer(v, "M", "targets")
	}
	if export, known := exports[v.class()]; known {
		refusal := fmt.Errorf("a %s object is not read; in R, save %s with saveRDS", v.class(), export)
		return &container{refusal: refusal}
	}
	return nil
}

// exports says what to take out of the containers that are not read.
var exports = map[string]string{
	"Seurat":               "list(counts = as.matrix(GetAssayData(x)), samples = x[[]])",
	"seurat":               "list(counts = as.matrix(x@raw.data), samples = x@meta.data)",
	"MultiAssayExperiment": "one experiment, getWithColData(x, 1),",
	"phyloseq":             "list(counts = as(otu_table(x), \"matrix\"), samples = data.frame(sample_data(x)))",
	"RGList":               "the result of normalizeWithinArrays(x)",
}

func listContainer(v *value, assay, samples string) *container {
	assays := []binding{{assay, v.member(assay)}}
	return &container{assays: assays, samples: v.member(samples), features: v.member("genes")}
}

func summarizedExperiment(v *value) *container {
	c := &container{
		samples: v.attribute("colData"), features: v.attribute("elementMetadata"), featureNames: v.attribute("NAMES"),
	}
	// A ranged experiment names its features by their ranges, or by their groups of ranges.
	if ranges := cmp.Or(v.attribute("rowRanges"), v.attribute("rowData")); ranges != nil {
		c.features = ranges.attribute("elementMetadata")
		c.featureNames = cmp.Or(ranges.attribute("ranges"), ranges.attribute("partitioning")).attribute("NAMES")
	}
	// The list of assays is in the slot "data". Until Bioconductor 3.9 that was a field of a
	// reference class, which R keeps in an environment, under a second name if it has a type.
	assays := v.attribute("assays")
	fields := assays.attribute(".xData")
	c.assays = members(cmp.Or(assays.attribute("data"), fields.member(".->data"), fields.member("data"), assays))
	return c
}

// members lists what a list, a SimpleList or an environment holds. Unnamed elements are named by position.
func members(v *value) []binding {
	if v.is(typeEnvironment) {
		byName := func(a, b binding) int { return cmp.Compare(a.name, b.name) }
		return slices.SortedFunc(slices.Values(v.bindings), byName)
	}
	if v.is(typeS4) {
		v = v.attribute("listData")
	}
	if !v.is(typeList) {
		return nil
	}
	names := v.attribute("names")
	named := names.is(typeCharacter) && names.length() == len(v.items)
	list := make([]binding, len(v.items))
	for i, item := range v.items {
		list[i].value = item
		if named {
			list[i].name = names.writer()(i)
		}
		if list[i].name == "" || list[i].name == naText {
			list[i].name = strconv.Itoa(i + 1)
		}
	}
	return list
}
