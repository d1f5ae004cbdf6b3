package ingest

import (
	"cmp"
	"path/filepath"
	"slices"

	"workbench/internal/cohort"
	"workbench/internal/ingest/join"
)

// listedTables finds the sets of one table a sample that an SDRF names: one set
// for each column of processed files and each array design.
func listedTables(study *studyFiles, docs []*document) []candidate {
	byName := map[string][]*document{}
	for _, doc := range docs {
		if is[sampleSource](doc) {
			byName[plainFileName(doc.Base)] = append(byName[plainFileName(doc.Base)], doc)
		}
	}
	var sets []candidate
	for _, files := range study.derived {
		samples, perSample := samplesOfFiles(files, study.assays)
		if !perSample {
			continue
		}
		byDesign := map[string]*candidate{}
		var designs []string
		for row, file := range files {
			sample, pending := samples[file]
			if !pending {
				continue
			}
			delete(samples, file)
			design := ""
			if study.designs != nil {
				design = study.designs[row]
			}
			if byDesign[design] == nil {
				byDesign[design], designs = &candidate{design: design}, append(designs, design)
			}
			set := byDesign[design]
			if len(byName[file]) == 0 {
				set.absent = append(set.absent, file)
			}
			for _, doc := range byName[file] {
				set.add(doc, sample)
			}
		}
		for _, design := range designs {
			if set := byDesign[design]; len(set.docs) > 0 {
				sets = append(sets, *set)
			}
		}
	}
	return sets
}

// samplesOfFiles names each file's sample: its assay, or its stem where assays
// are not one to one with files. It is false if the files are matrices.
func samplesOfFiles(files, assays []string) (map[string]string, bool) {
	samples := map[string]string{}
	rows, distinctAssays := 0, map[string]bool{}
	oneToOne := assays != nil
	for row, file := range files {
		if file == "" {
			continue
		}
		rows++
		if assays != nil {
			earlier, seen := samples[file]
			oneToOne = oneToOne && assays[row] != "" && (!seen || earlier == assays[row])
			samples[file], distinctAssays[assays[row]] = assays[row], true
		} else {
			samples[file] = ""
		}
	}
	if !oneToOne || len(distinctAssays) != len(samples) {
		for file := range samples {
			samples[file] = ""
		}
	}
	return samples, len(samples) > 1 && (oneToOne || len(samples) == rows)
}

// fileSamples names the samples that have no name yet by their files or, where the files are all called
// alike, by the nearest folders that tell them apart, as in S1/salmon/quant.sf.
func fileSamples(set candidate) []string {
	names, paths := make([]string, len(set.docs)), make([]string, len(set.docs))
	for i, doc := range set.docs {
		names[i], paths[i] = join.FileStem(doc.Base), doc.Name
	}
	first := set.docs[0]
	alike := !slices.ContainsFunc(set.docs, func(doc *document) bool { return doc.Base != first.Base })
	for climb := alike && (len(names) > 1 || set.tool != nil && first.Base == set.tool.file); climb; {
		for i := range paths {
			paths[i] = filepath.Dir(paths[i])
		}
		if filepath.Dir(paths[0]) == paths[0] && cohort.CountDistinct(paths) == 1 {
			break
		}
		for i := range paths {
			names[i] = filepath.Base(paths[i])
		}
		climb = len(names) > 1 && cohort.CountDistinct(names) == 1
	}
	for i, sample := range set.samples {
		names[i] = cmp.Or(sample, names[i])
	}
	return names
}
