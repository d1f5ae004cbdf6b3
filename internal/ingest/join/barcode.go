package join

import (
	"math"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/items"
)

const byBarcode = "by the part that their barcodes share"

// pairByBarcode matches TCGA barcodes of which one begins the other. A sample takes the longest key that
// begins it, so the samples of one patient can share a key. Failing that it takes all the keys that it begins.
func (ids *IDs) pairByBarcode(keys []string) pairing {
	exact, longer := map[string]string{}, map[string][]string{}
	for _, key := range keys {
		if whole, patient, ok := cohort.Barcode(key); ok {
			exact[whole], longer[patient] = key, append(longer[patient], key)
		}
	}
	p := pairing{keys: map[int]string{}, further: map[int][]string{}}
	if len(exact) == 0 {
		return p
	}
	for i, id := range ids.names {
		whole, patient, ok := cohort.Barcode(id)
		if !ok {
			continue
		}
		var found []string
		for end := len(whole); end >= len(patient) && found == nil; end-- {
			if key, listed := exact[whole[:end]]; listed {
				found, p.sharedLength = []string{key}, max(p.sharedLength, end)
			}
		}
		if found == nil {
			found = items.Filter(longer[patient], func(key string) bool {
				spelt, _, _ := cohort.Barcode(key)
				return strings.HasPrefix(spelt, whole)
			})
			p.sharedLength = max(p.sharedLength, min(len(found), 1)*len(whole))
		}
		if len(found) > 0 {
			p.add(ids, i, found[0], byBarcode)
			p.further[i] = found[1:]
		}
	}
	return p
}

// withoutCoarserBarcodes keeps a table's column of patients from winning over its column of samples. It may
// match more samples, but would give a normal tissue the row of the patient's tumour.
func withoutCoarserBarcodes(keys []key) []key {
	return items.Filter(keys, func(k key) bool {
		return k.sharedLength == 0 || !slices.ContainsFunc(keys, func(other key) bool {
			finer := other.sharedLength == 0 || other.sharedLength > k.sharedLength
			return finer && (other.rank >= sampleColumn || 2*len(other.keys) >= len(k.keys))
		})
	})
}

// addPatients stores the patient of each barcode, where a join has given several samples the same patient's row.
func (j *Joiner) addPatients(t *Table, k key) {
	const name = "patient"
	patients := cohort.Annotation{Name: name, Cells: map[string]cohort.Cell{}}
	var labels []string
	for _, sample := range j.ids.names {
		if _, patient, ok := cohort.Barcode(sample); ok {
			patients.Cells[sample], labels = cohort.Cell{Text: patient, Value: math.NaN()}, append(labels, patient)
		}
	}
	distinct := cohort.CountDistinct(labels)
	_, known := (&cohort.Cohort{Annotations: slices.Concat(j.Known, j.Annotations)}).Annotation(name)
	if k.sharedLength == 0 || distinct == len(labels) || known {
		return
	}
	j.put(patients)
	j.log.Warn("repeated patients", "%s: the barcodes repeat their patient (%d samples from %d patients), "+
		"which is stored as %q; give run --group %s", t.Label, len(labels), distinct, name, name)
}
