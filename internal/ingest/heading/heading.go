// Package heading knows what the usual column headings mean. Headings only
// break ties and raise doubts; ids that match always count for more.
package heading

import (
	"strings"
	"unicode"

	"workbench/internal/ingest/lazy"
)

// Squash reduces a heading to its letters and digits, in lower case.
func Squash(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// words matches a whole squashed heading against a pattern; spaces in it are for the eye.
func words(pattern string) func(string) bool {
	expression := lazy.Regexp("^(" + strings.Join(strings.Fields(pattern), "") + ")$")
	return func(name string) bool { return len(name) < 60 && expression().MatchString(Squash(name)) }
}

const (
	idSuffix = `(s|ids?|identifier|names?|no|nr|num|number|code|barcode|accession|ref|title)?`
	timeUnit = `((in)?(years|yrs|months|weeks|days))?`
)

var (
	// NamesSamples recognises the heading of a column of sample ids.
	NamesSamples = words(`
		(sample|specimen|array|assay|hybridi[sz]ation|run|library|biosample|gsm|geo|file|barcode)` + idSuffix)

	// NamesSubjects recognises the heading of a column of patients, animals or cell lines.
	NamesSubjects = words(`(patient|subject|participant|proband|individual|donor|case|person|animal|mouse|mice|
		cellline|bcrpatient|source)` + idSuffix + `| pid|usubjid|mrn`)

	// NamesFeatures recognises the heading of a column of gene or probe ids.
	NamesFeatures = words(`(ensembl|entrez|hugo|hgnc|ncbi|affy|illumina|official)?
		(gene|feature|probe|probeset|transcript|reporter|compositeelement|mirna|protein|symbol|tracking|target|
			locus|ensembl|entrez|refseq)
		(symbol|stableid|` + idSuffix + `) | idref`)

	namesRows = words(`[a-z]*(ids?|identifier|names?) | accession | index | key | x | unnamed0`)

	// DescribesFeatures recognises columns that stand beside samples and are not samples.
	DescribesFeatures = words(`(gene|transcript|tx|exon|feature|probe|cds|effective|eff|loc)?
			(chr|chrom|chromosome|seqnames? | (start|end|stop)(pos|position|bp)? | pos|position|strand|
			length(bp|kb)?|width|size|biotype|type|description|title) |
		(entrez|ncbi|locuslink|unigene|proteome|hgnc|ensembl|refseq|gene|probe|transcript|tax)
			(gene)?(ids?|symbol|name)? |
		symbol | (percent|pct)?gc(content|percent|pct|fraction)? | cytoband|cytogeneticloc | gweight|gorder |
		(row|base|overall|grand)?(means?|medians?|average|avg|sums?|total|sd|stdev|std|var|variance|min|max)
			(expr|expression|counts?)? |
		aveexpr | (log2?)?(fc|foldchange) | lfcse|logcpm|stat|tstat|fdr | (adj)?(p|q)(val|value)(adj)? | padj |
		.*detection(p|pval|pvalue)?[0-9]* | .*abscall | .+(pval|pvalue) | .*[0-9](call|flags?)`)

	// IsClinical recognises variables that describe a patient and are not genes.
	IsClinical = words(`age(at[a-z]{4,})?` + timeUnit + `| sex|gender|bmi|(body)?weight(kg|g)?|height(cm)?|race|
		ethnicity|diagnosis|disease|stage|grade|group|class|label|condition|treatment|dose|visit|batch|tissue|
		genotype|phenotype|outcome|response|severity|tumou?rsize|
		(vital)?status|event|daysto[a-z]+ | ((overall)?survival(time)?|followup(time)?|time(point)?)` + timeUnit + `|
		(os|dfs|pfs|rfs)(days|months|years|status|event|time)`)

	// NamesOutcomes recognises the column of a long table that says which outcome each row holds.
	NamesOutcomes = words(`(drug|compound|inhibitor|agent|variable|var|measure(ment)?|param(eter)?|(lab|lb)?test|
		analyte|(bio)?marker|trait|endpoint|attribute|metric|item|scale)(names?|cd)? | name | key`)

	// NamesValues recognises the column of a long table that holds the outcomes, which may be words.
	NamesValues = words(`values?|results?|aval`)

	// IsTotal recognises the label of a row that sums up the others.
	IsTotal = words(`(grand|column|col)?(totals?|sums?|means?|average) | summe|gesamt`)

	// IsStatistic recognises the labels that follow a total. Alone they may be genes, as MAX is.
	IsStatistic = words(`median|min(imum)?|max(imum)?|sd|sem?|std(dev)?|stdev|standard(deviation|error)|variance|
		n|count`)

	// MayBeInitials recognises those headings of DescribesFeatures that can also be a sample's name.
	MayBeInitials = words(`max|min|sd|fc|gc`)

	// NamesCounter recognises the heading of a column that may only number the rows.
	NamesCounter = words(`|x|n|no|nr|sno|num|number|row(no|num|number)?|index|unnamed0`)
)

// NamesIDs reports whether a heading stands over ids of any kind.
func NamesIDs(name string) bool {
	return namesRows(name) || NamesFeatures(name) || NamesSamples(name) || NamesSubjects(name)
}

var digitRuns = lazy.Regexp(`[0-9]+`)

// Pattern is what ids of one series share: "GSM12" and "GSM345" both give "GSM0".
func Pattern(id string) string { return digitRuns().ReplaceAllString(id, "0") }

var (
	summaryWord = lazy.Regexp(`(?i)(^|[^a-z])(mean|average|avg|median|stdev|log2?.?fc|fold.?change|p.?val(ue)?|` +
		`padj|fdr)($|[^a-z])`)
	featureID = lazy.Regexp(`^(ENS[A-Z]*[GT]\d|FBgn\d|ILMN_\d|A_\d\d_P\d|cg\d{8}|[NX][MR]_\d|` +
		`[a-z]{3,4}-(mi[rR]|let)-|(?i:gene|probe|feature|transcript)[._ -]?\d)|_at$`)
	sampleID      = lazy.Regexp(`^((GSM|[SED]R[RXS]|SAM[NE]A?)\d|TCGA[.-]|(?i:sample|patient|subject)[._ -]?\d)`)
	shortSampleID = lazy.Regexp(`^(P|(?i:s|pt|pat|id|subj|case|ctrl|control|donor|mouse|rat|cvcl))[._ -]?\d{1,4}$`)
	numberedName  = lazy.Regexp(`^(\pL+)[._ -]?\d{1,3}$`)
	idEnding      = lazy.Regexp(`(id|identifier|no|nr|num|number|code)$`)
)

// MentionsSummary recognises headings such as "mean_control" and "log2FC day 7".
func MentionsSummary(name string) bool { return summaryWord().MatchString(name) }

// IsFeatureID recognises the ids of the usual gene and probe catalogues.
func IsFeatureID(id string) bool { return featureID().MatchString(id) }

// IsSampleID recognises archives' accessions, and names such as "Sample 7".
func IsSampleID(id string) bool { return sampleID().MatchString(id) }

// MayBeSampleID recognises the usual short names of samples, such as P01 and ctrl_3, and those of cell lines.
func MayBeSampleID(id string) bool { return shortSampleID().MatchString(id) }

// MayBeNumberedSample recognises letters and a small number, unless the letters are usual for features.
func MayBeNumberedSample(id string) bool {
	parts := numberedName().FindStringSubmatch(id)
	return parts != nil && !featureStem(parts[1])
}

var featureStem = words(`[fgmpvx]|otu|asv|snp|peak|met(ab)?(olite)?|protein|peptide|marker|var|pc|cluster|module|bin`)

// NamesSampleIDs recognises headings such as "patient_id", which no sample would have as its name.
var NamesSampleIDs = words(`(sample|specimen|patient|subject|participant|donor|case|cellline|cellosaurus|depmap|model)
	(ids?|names?|barcode)`)

// Same reports whether two headings name one thing, as "patient" and "Patient ID" do.
func Same(a, b string) bool {
	a, b = Squash(a), Squash(b)
	return a == b || NamesSubjects(a) && NamesSubjects(b) &&
		idEnding().ReplaceAllString(a, "") == idEnding().ReplaceAllString(b, "")
}
