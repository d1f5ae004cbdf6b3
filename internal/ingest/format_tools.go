package ingest

import (
	"cmp"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"workbench/internal/cohort"
	"workbench/internal/ingest/heading"
	"workbench/internal/ingest/items"
	"workbench/internal/ingest/join"
	"workbench/internal/ingest/layout"
	"workbench/internal/ingest/number"
	"workbench/internal/ingest/text"
)

// tools lists the programs that write one table a sample. The first that fits a file claims it.
var tools = []tool{{
	name: "GDC's STAR counts", file: "augmented_star_gene_counts.tsv",
	header: []string{"gene_id", "unstranded", "stranded_first", "stranded_second"},
	values: []string{
		"unstranded", "stranded_first", "stranded_second", "tpm_unstranded", "fpkm_unstranded", "fpkm_uq_unstranded",
	},
	aliases: map[string]string{
		"forward": "stranded_first", "reverse": "stranded_second", "tpm": "tpm_unstranded", "fpkm": "fpkm_unstranded",
	},
	sideFiles:   []string{"MANIFEST.txt", "gdc_manifest*", "annotations.txt", "logs"},
	nameSamples: nameByGDCSheet,
}, {
	name: "STAR", file: "ReadsPerGene.out.tab",
	header: []string{"gene", "unstranded", "forward", "reverse"}, firstRow: "N_unmapped",
	values:    []string{"unstranded", "forward", "reverse"},
	aliases:   map[string]string{"2": "unstranded", "3": "forward", "4": "reverse"},
	sideFiles: []string{"*Log.*out", "*SJ.out.tab", "*Chimeric.out.*", "*Unmapped.out.*", "*_STAR*", "*.bg", "*.wig"},
}, {
	name: "Salmon", file: "quant.genes.sf", ending: "genes.sf",
	header: salmonHeader, values: []string{"TPM", "NumReads"}, sideFiles: salmonSideFiles,
}, {
	name: "Salmon", file: "quant.sf",
	header: salmonHeader, values: []string{"TPM", "NumReads"}, sideFiles: salmonSideFiles,
}, {
	name: "kallisto", file: "abundance.tsv",
	header: []string{"target_id", "length", "eff_length", "est_counts", "tpm"},
	values: []string{"est_counts", "tpm"}, sideFiles: []string{"bs_abundance_*"},
}, {
	name: "RSEM", file: "genes.results",
	header: []string{"gene_id", "transcript_id(s)", "expected_count", "TPM", "FPKM"},
	values: []string{"expected_count", "TPM", "FPKM"}, sideFiles: []string{"*.stat"},
}, {
	name: "RSEM", file: "isoforms.results",
	header: []string{"transcript_id", "gene_id", "expected_count", "TPM", "FPKM", "IsoPct"},
	values: []string{"expected_count", "TPM", "FPKM", "IsoPct"}, sideFiles: []string{"*.stat"},
}}

var (
	salmonHeader    = []string{"Name", "Length", "EffectiveLength", "TPM", "NumReads"}
	salmonSideFiles = []string{"aux_info", "aux", "libParams", "logs"}
)

// tool describes one kind of file that a program writes for each sample.
type tool struct {
	name string
	file string // what the program calls the file, and what --matrix takes

	header   []string // headings that the file has, that of the ids first
	firstRow string   // if the file has no header, the label of its first row; header then names all its columns
	ending   string   // how the file's name ends, where the header cannot tell two kinds apart

	values    []string          // the columns to choose from
	aliases   map[string]string // other names for them, in lower case
	sideFiles []string          // patterns for the files and folders that it writes besides

	// nameSamples, if set, replaces the names that the files give their samples.
	nameSamples func(r *reader, docs []*document, tables []*join.Table) []string
}

// toolFormat claims the files of the tools.
var toolFormat = format{byFirstRows: recogniseHeaderless, byHeader: recogniseHeaded}

func recogniseHeaderless(doc *document) content {
	first := doc.head[0]
	cells := text.Trimmed(first.Cells)
	for i, t := range tools {
		if t.firstRow == "" || len(cells) != len(t.header) || items.Count(cells[1:], number.Is) < len(cells)-1 {
			continue
		}
		if cells[0] == t.firstRow || strings.HasSuffix(doc.Base, t.file) {
			header := text.Row{Cells: t.header, Line: first.Line - 1}
			return &toolFile{doc, &tools[i], layout.Below(header, doc.head, doc.dialect)}
		}
	}
	return nil
}

func recogniseHeaded(doc *document) content {
	header := doc.layout.Header
	for i, t := range tools {
		fits := t.firstRow == "" && strings.HasSuffix(doc.Base, t.ending) && len(cohort.Without(t.header, header)) == 0
		// Some scripts stack the samples' files, with a column that says whose each row is.
		if fits && header[0] == t.header[0] && !slices.ContainsFunc(header, heading.NamesSamples) {
			return &toolFile{doc, &tools[i], doc.layout}
		}
	}
	return nil
}

type toolFile struct {
	doc   *document
	tool  *tool
	table layout.Table
}

// holdsMatrix is false because the file is only one column of a matrix; toolSets gathers them.
func (*toolFile) holdsMatrix() bool { return false }

func (f *toolFile) planSample(r *reader) (p plan, err error) {
	p.Table = f.table
	if p.id, err = r.namedIDColumn(f.doc, p.Table, 0); err != nil {
		return p, err
	}
	named := cmp.Or(f.tool.aliases[strings.ToLower(r.ValueColumn)], r.ValueColumn)
	columns := items.Filter(items.Sequence(1, len(p.Header)), func(column int) bool {
		return slices.Contains(f.tool.values, p.Header[column]) || strings.EqualFold(p.Header[column], named)
	})
	chosen, err := r.chooseQuantitation(f.doc, p.Table, columns, p.Header, named)
	p.values = []int{slices.Index(p.Header, chosen)}
	return p, err
}

// toolSets makes a candidate of each kind of tool's files, and claims them.
func toolSets(docs []*document) []candidate {
	var sets []candidate
	for _, file := range contentsOf[*toolFile](docs) {
		if file.doc.claimed {
			continue
		}
		at := slices.IndexFunc(sets, func(set candidate) bool { return set.tool == file.tool })
		if at < 0 {
			at, sets = len(sets), append(sets, candidate{tool: file.tool})
		}
		sets[at].add(file.doc, "")
	}
	return sets
}

// withoutSideFiles leaves out what the tools in use write beside their tables, unless the user named it.
func withoutSideFiles(docs []*document) []*document {
	var patterns []string
	for _, file := range contentsOf[*toolFile](docs) {
		patterns = append(patterns, cohort.Without(file.tool.sideFiles, patterns)...)
	}
	return items.Filter(docs, func(doc *document) bool {
		names := []string{doc.Base, filepath.Base(filepath.Dir(doc.Name))}
		return doc.Named || is[*toolFile](doc) || !matchesAny(patterns, names)
	})
}

func matchesAny(patterns, names []string) bool {
	for _, pattern := range patterns {
		for _, name := range names {
			if matched, _ := path.Match(pattern, name); matched { // The patterns are ours, and valid.
				return true
			}
		}
	}
	return false
}
