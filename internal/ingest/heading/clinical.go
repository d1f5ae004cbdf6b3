package heading

import (
	"slices"

	"workbench/internal/ingest/lazy"
)

// DescribesPatients recognises variables that, unlike "class" or "status", are never said of genes.
var DescribesPatients = words(`age(at[a-z]{4,})?` + timeUnit + `| sex|gender|bmi|race|ethnicity|diagnosis|vitalstatus|
	(overall)?survival(time|status)?` + timeUnit + `| (os|dfs|pfs|rfs)(days|months|years|status|event|time)`)

var isClinicalWord = words(`age|sex|gender|(fe)?male|bmi|weight|height|race|smok(er|ing)|pack|menopaus(e|al)|
	surv(ival|ived|time)?|os|dfs|pfs|rfs|dss|dfi|pfi|dmfs|dead|death|died|alive|deceased|censor(ed|ing)?|events?|status|
	relapsed?|recurrence|progression|metastasis|followup|futime|fustat|time|days?|weeks?|months?|years?|
	tumou?r|stage|grade|nodes?|nodal|size|histolog(y|ic|ical)|diagnosis|disease|prognos(is|tic)|purity|ploidy|
	cellularity|subtype|cluster|cohort|batch|plate|site|cent(er|re)|visit|arm|group|class|label|target|outcome|
	respon(se|der)|treat(ed|ment)|(chemo|radio)?therapy|chemo|dose|score|index|risk|severity|ecog|gleason|
	mutations?|burden|rin|pmi`)

var (
	wordBreaks = lazy.Regexp(`[^\pL\d]+`)
	camelHump  = lazy.Regexp(`(\p{Ll}{2})(\p{Lu})`)
	longWord   = lazy.Regexp(`\pL\p{Ll}{3}`)
)

// MentionsClinical reports whether one word of a heading is clinical, as in "Tumour_stage". That is only a hint:
// proteins and metabolites have such words too.
func MentionsClinical(name string) bool {
	parts := wordBreaks().Split(camelHump().ReplaceAllString(name, "$1 $2"), -1)
	return IsClinical(name) || slices.ContainsFunc(parts, isClinicalWord)
}

// HasWord tells a name such as "Lymph_nodes" from a code such as "TP53" or "ILMN_12".
func HasWord(name string) bool { return longWord().MatchString(name) && !IsFeatureID(name) }
