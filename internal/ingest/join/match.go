package join

import (
	"slices"
	"strings"
	"unicode"

	"workbench/internal/ingest/lazy"
	"workbench/internal/ingest/number"
)

// spelling is a way in which one id comes to be written differently in two files.
type spelling struct {
	how    string
	reduce func(string) string
}

var spellings = []spelling{
	{"after rewriting names as R does (A-1 as A.1, 1A as X1A)", rName},
	{"by file name without its folder and suffix", func(id string) string { return rName(FileStem(id)) }},
	{"without regard to case", func(id string) string { return strings.ToLower(rName(FileStem(id))) }},
}

const (
	byZeros  = "without leading zeros or a final .0, which only one side has"
	byPrefix = "by their first part, one to one"
)

// allows keeps "CD4+" from "CD4-", which R would write alike: one side must be the other rewritten.
func (s spelling) allows(a, b string) bool {
	a, b = FileStem(a), FileStem(b)
	return s.how == byZeros || strings.EqualFold(a, b) || strings.EqualFold(rName(a), b) ||
		strings.EqualFold(a, rName(b))
}

// rName is R's make.names.
func rName(id string) string {
	if id != "" && (id[0] == '_' || (id[0] <= '9' && id[0] != '.')) {
		id = "X" + id
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return r
		}
		return '.'
	}, id)
}

var fileSuffix = lazy.Regexp(`(?i)([._-]?(aligned|sortedbycoord|sorted|out|dedup|markdup|sample_table|` +
	`(feature)?counts?|htseq|genes|isoforms|quant|readspergene))*` +
	`\.(bam|sam|cram|cel|chp|idat|gpr|txt|tsv|csv|tab|fastq|fq|sf|results|counts?)(\.gz)?$`)

// FileStem reduces the path of a sample's data file to the sample's name. Any other id stays as it is.
func FileStem(id string) string {
	if !strings.Contains(id, ".") {
		return id
	}
	at := fileSuffix().FindStringIndex(id)
	if at == nil {
		return id
	}
	if stem := id[strings.LastIndexAny(id[:at[0]], `/\`)+1 : at[0]]; stem != "" {
		return stem
	}
	return id
}

// IDs is a list of would-be sample ids, indexed for matching.
type IDs struct {
	names    []string
	exact    map[string]int
	reduced  []map[string]int // for each spelling; -1 where several ids collide
	prefixes map[string][]int
}

// NewIDs indexes names. Of equal names, the first counts.
func NewIDs(names []string) *IDs {
	const tooManyForSamples = 100_000
	ids := &IDs{names: names, exact: make(map[string]int, len(names)), prefixes: map[string][]int{}}
	for i, name := range slices.Backward(names) {
		ids.exact[name] = i
	}
	delete(ids.exact, "")
	if len(names) > tooManyForSamples {
		return ids
	}
	for _, spelling := range spellings {
		ids.reduced = append(ids.reduced, indexBy(names, spelling.reduce))
	}
	for name, i := range ids.exact {
		for _, prefix := range prefixesOf(name) {
			ids.prefixes[prefix] = append(ids.prefixes[prefix], i)
		}
	}
	return ids
}

func indexBy(names []string, reduce func(string) string) map[string]int {
	index := make(map[string]int, len(names))
	for i, name := range names {
		reduced := reduce(name)
		if first, taken := index[reduced]; !taken {
			index[reduced] = i
		} else if first >= 0 && names[first] != name {
			index[reduced] = -1
		}
	}
	delete(index, "")
	return index
}

// prefixesOf cuts an id at each of its separators. A number has no parts.
func prefixesOf(id string) []string {
	const longestID = 200
	if len(id) > longestID || number.Is(id) {
		return nil
	}
	var prefixes []string
	id = rName(FileStem(id))
	for i := 1; i < len(id); i++ {
		if id[i] == '.' || id[i] == '_' {
			prefixes = append(prefixes, id[:i])
		}
	}
	return prefixes
}

// pairing gives each matched id its key.
type pairing struct {
	keys    map[int]string
	inexact []inexact

	// Of a pairing by barcodes:
	sharedLength int              // the most characters that an id shares with its key
	further      map[int][]string // an id's other keys, such as the aliquots of one sample
}

// inexact is one way in which ids matched keys that they do not equal.
type inexact struct{ how, id, key string }

func (p *pairing) add(ids *IDs, id int, key, how string) {
	p.keys[id] = key
	if key != ids.names[id] && !slices.ContainsFunc(p.inexact, func(known inexact) bool { return known.how == how }) {
		p.inexact = append(p.inexact, inexact{how, ids.names[id], key})
	}
}

// pair matches ids to distinct keys: one to one, unless barcodes match more.
func (ids *IDs) pair(keys []string) pairing {
	oneToOne := ids.pairOneToOne(keys)
	if len(oneToOne.keys) < len(ids.exact) {
		if byBarcodes := ids.pairByBarcode(keys); len(byBarcodes.keys) > len(oneToOne.keys) {
			return byBarcodes
		}
	}
	return oneToOne
}

// pairOneToOne matches exactly where it can, and otherwise by a looser spelling wherever that leaves no doubt.
func (ids *IDs) pairOneToOne(keys []string) pairing {
	p := pairing{keys: map[int]string{}}
	used := make([]bool, len(keys))
	for k, key := range keys {
		if i, ok := ids.exact[key]; ok {
			p.keys[i], used[k] = key, true
		}
	}
	loosely := func(index map[string]int, s spelling) {
		if len(p.keys) == min(len(keys), len(ids.exact)) {
			return
		}
		byReduced := indexBy(keys, s.reduce)
		for k, key := range keys {
			reduced := s.reduce(key)
			i, ok := index[reduced]
			if ok && i >= 0 && byReduced[reduced] == k && !used[k] && p.keys[i] == "" && s.allows(ids.names[i], key) {
				used[k] = true
				p.add(ids, i, key, s.how)
			}
		}
	}
	for s, index := range ids.reduced {
		loosely(index, spellings[s])
	}
	if ids.reduced != nil && slices.ContainsFunc(keys, isPadded) != slices.ContainsFunc(ids.names, isPadded) {
		loosely(indexBy(ids.names, unpadded), spelling{byZeros, unpadded})
	}
	if 2*len(p.keys) < min(len(keys), len(ids.exact)) && ids.reduced != nil {
		if byPrefix := ids.pairByPrefix(keys); len(byPrefix.keys) > len(p.keys) {
			return byPrefix
		}
	}
	return p
}

func isPadded(id string) bool { return unpadded(id) != id }

func unpadded(id string) string {
	digits := strings.TrimSuffix(id, ".0")
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return id
	}
	return strings.TrimLeft(digits[:len(digits)-1], "0") + digits[len(digits)-1:]
}

// pairByPrefix matches ids that begin with a key, or keys that begin with an
// id. It gives nothing unless the whole pairing is one to one.
func (ids *IDs) pairByPrefix(keys []string) pairing {
	p := pairing{keys: map[int]string{}}
	for _, key := range keys {
		found := slices.Clone(ids.prefixes[rName(FileStem(key))])
		for _, prefix := range prefixesOf(key) {
			if i, ok := ids.reduced[1][prefix]; ok {
				found = append(found, i)
			}
		}
		if i, ok := ids.exact[key]; ok {
			found = append(found, i)
		}
		if len(found) == 0 {
			continue
		}
		if len(found) > 1 || found[0] < 0 || p.keys[found[0]] != "" {
			return pairing{}
		}
		p.add(ids, found[0], key, byPrefix)
	}
	if len(p.keys) < 2 || 2*len(p.keys) < min(len(keys), len(ids.exact)) {
		return pairing{}
	}
	return p
}
