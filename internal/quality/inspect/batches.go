package inspect

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"workbench/internal/phrase"
	"workbench/internal/quality"
)

const (
	leastShare       = 0.1  // of a component or of the outcome; a smaller association is not worth a sentence
	leastSharedShare = 0.25 // the same for a column that may well be biology
)

var (
	wordBreak      = regexp.MustCompile(`([a-z])([A-Z])`)
	technicalWords = regexp.MustCompile(`batch|flow.?cell|(^|[^a-z])(` +
		`site|plate|cent(re|er)|hospital|institution|lab|laboratory|cohort|study|dataset|tss|` +
		`run|lane|chip|slide|sentrix|scanner|instrument|platform|operator|technician|kit|lot|` +
		`(scan|run|hyb[a-z]*|processing|extraction|sequencing|submission).?(date|day))(s|id)?($|[^a-z])`)
	// A site may also be a place in the body.
	bodyWords = regexp.MustCompile(
		`tumou?r|primary|biopsy|metasta|anatom|body|disease|relapse|recurrence|tissue.?site|sampl[a-z]*.?site`)
)

// isTechnical reports whether a column is named for how or where samples were handled.
func isTechnical(name string) bool {
	name = strings.ToLower(wordBreak.ReplaceAllString(name, "$1 $2"))
	return technicalWords.MatchString(name) && (strings.Contains(name, "batch") || !bodyWords.MatchString(name))
}

func (a Association) reaches(share float64) bool { return a.Clear && a.Share >= share }

// checkBatches reports the technical columns that go with the outcome, or else with a component.
func (in *Inspection) checkBatches() []quality.Finding {
	var findings []quality.Finding
	for _, column := range in.Columns {
		components := in.componentsOf(column, leastShare)
		switch {
		case !column.Technical || column.Name == in.Outcome:
		case column.Outcome.reaches(leastShare):
			findings = append(findings, quality.Finding{Topic: TopicConfounded, Text: in.describeConfounding(column)})
		case components != "":
			findings = append(findings, quality.Finding{Topic: TopicBatch, Text: fmt.Sprintf(
				"%q shows in the values: it explains %s; %s", column.Name, components, in.batchAdvice())})
		}
	}
	return findings
}

func (in *Inspection) describeConfounding(column Column) string {
	explains := fmt.Sprintf("%s of the variance of %s", percent(column.Outcome.Share), in.Outcome)
	if components := in.componentsOf(column, leastShare); components != "" {
		explains += " (and " + components + ")"
	}
	remedy := "judge the model on a new cohort"
	if len(column.Levels) >= fewestSamples {
		remedy += ", or hold out whole levels with `run --group " + phrase.ShellWord(column.Name) + "`"
	}
	return fmt.Sprintf("%q is confounded with the outcome: it explains %s, so a model can learn it in place of "+
		"the biology; %s", column.Name, explains, remedy)
}

func (in *Inspection) batchAdvice() string {
	if in.Outcome == "" {
		return "give --outcome to see whether it is confounded with one"
	}
	return fmt.Sprintf("it shows no strong link with %s, but predictions for a new batch may be shifted", in.Outcome)
}

// componentsOf words the components that a column clearly explains, such as "62% of PC1, 15% of PC3".
func (in *Inspection) componentsOf(column Column, share float64) string {
	var parts []string
	for k, a := range column.Components {
		if a.reaches(share) {
			parts = append(parts, percent(a.Share)+" of "+in.Components[k].Name)
		}
	}
	return strings.Join(parts, ", ")
}

// Remarks name the first few other columns of classes that go with both the values and the outcome.
// Only the user can tell whether they are batches.
func (in *Inspection) Remarks() []string {
	const most = 3
	var remarks []string
	for _, column := range in.Columns {
		components := in.componentsOf(column, leastSharedShare)
		if column.Technical || column.Levels == nil || components == "" || !column.Outcome.reaches(leastSharedShare) {
			continue
		}
		remarks = append(remarks, fmt.Sprintf("%q explains %s of the variance of %s (and %s). "+
			"If it says how or where samples were handled, it is confounded with the outcome.",
			column.Name, percent(column.Outcome.Share), in.Outcome, components))
	}
	return remarks[:min(most, len(remarks))]
}

// Column finds one of the compared columns by its exact name.
func (in *Inspection) Column(name string) (Column, bool) {
	k := slices.IndexFunc(in.Columns, func(c Column) bool { return c.Name == name })
	if k < 0 {
		return Column{}, false
	}
	return in.Columns[k], true
}
