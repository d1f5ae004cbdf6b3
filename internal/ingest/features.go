package ingest

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"slices"
	"strconv"

	"workbench/internal/ingest/items"
	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/note"
	"workbench/internal/phrase"
)

// dateLike matches what spreadsheets make of gene names such as MARCH1 and SEPT2.
var dateLike = lazy.Regexp(`(?i)^(\d{1,2}[-. ]+(jan|feb|mar|mrz|apr|may|sep|oct|okt|nov|dec|dez)(-\d+)?|(mar|sep|oct|` +
	`dec)-\d\d|\d{4}-\d\d-\d\d|\d{1,2}/\d{1,2}/\d{2,4})$`)

// nameFeatures makes ids unique and non-empty, in place, and warns of what it changed.
func (r *reader) nameFeatures(ids []string) []string {
	dates := items.Filter(ids, func(id string) bool {
		return len(id) > 4 && len(id) < 11 && (id[0] <= '9' || id[3] == '-') && dateLike().MatchString(id)
	})

	blanks, repeats := makeUnique(ids)
	if len(blanks) > 0 {
		r.log.Warn("feature ids", "%s with a blank id, named by position: %s",
			phrase.Count(len(blanks), "row"), note.Few(blanks))
	}
	if len(repeats) > 0 {
		r.log.Warn("feature ids", "%s with a repeated (duplicate) id, kept under a numbered one: %s",
			phrase.Count(len(repeats), "row"), note.Few(repeats))
	}
	if len(dates) > 0 {
		r.log.Warn("feature ids", "%s like a gene name that a spreadsheet turned into a date, kept as written: %s",
			phrase.Count(len(dates), "id"), note.Few(slices.Compact(dates)))
	}
	return ids
}

// makeUnique names a blank id row_N and the repeats of an id ID#2, ID#3…, and returns the new names.
func makeUnique(ids []string) (blanks, repeats []string) {
	if !mayRepeat(ids) && !slices.Contains(ids, "") {
		return nil, nil
	}
	given := make(map[string]bool, len(ids)) // every name in use, and whether a row has it yet
	for _, id := range ids {
		given[id] = false
	}
	suffixes := map[string]int{}
	for i, id := range ids {
		if id != "" && !given[id] {
			given[id] = true
			continue
		}
		stem := cmp.Or(id, "row_"+strconv.Itoa(i+1))
		name := stem
		for _, taken := given[name]; taken; _, taken = given[name] {
			suffixes[stem]++
			name = fmt.Sprintf("%s#%d", stem, suffixes[stem]+1)
		}
		given[name], ids[i] = true, name
		if id == "" {
			blanks = append(blanks, name)
		} else {
			repeats = append(repeats, name)
		}
	}
	return blanks, repeats
}

// mayRepeat is false if all ids differ. Sorted hashes take a fifth of a map's memory.
func mayRepeat(ids []string) bool {
	seed, hashes := maphash.MakeSeed(), make([]uint64, len(ids))
	for i, id := range ids {
		hashes[i] = maphash.String(seed, id)
	}
	slices.Sort(hashes)
	return len(slices.Compact(hashes)) < len(ids)
}
