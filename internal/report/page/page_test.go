package page

import (
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"workbench/internal/record"
	"workbench/internal/report"
	"workbench/internal/report/load"
)

var markup = regexp.MustCompile(`(?s)<style>.*?</style>|<script.*?</script>|<[^>]*>`)

// wantText checks what a reader sees.
func wantText(t *testing.T, page string, parts ...string) {
	t.Helper()
	text := strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(page, " "))), " ")
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("the page does not say %q", part)
		}
	}
	for _, fault := range []string{"NaN", "%!", "ZgotmplZ"} {
		if strings.Contains(page, fault) {
			t.Errorf("the page holds %s", fault)
		}
	}
}

func TestAnalysisAgreesWithTheTerminal(t *testing.T) {
	l := newLab(t, 24, "")
	wantText(t, l.page(l.analyse(usualSettings())), "Answer These errors cannot be trusted: some patients seem")
	s := usualSettings()
	s.Group = "patient"
	run := l.analyse(s)
	page := l.page(run)
	for _, evaluation := range []record.Evaluation{record.LeaveOneOut, record.InSample} {
		c := l.load(run).Comparison(evaluation)
		wantText(t, page, append(c.Verdict(), c.Title(), c.AccuracyTable().Rows[1][2].String())...)
	}
	head, err := l.Store.Head(t.Context())
	l.check(err)
	wantText(t, page, report.HeadSentence(head), run.ContentDigest, "Does expression predict age?",
		"Answer Expression predicts age:",
		"Predicted against observed", "pav against cv5", "The penalties that were chosen", "The error in every run so far",
		"Prediction for S0000")
}

func TestAnswerComesBeforeTuning(t *testing.T) {
	l := newLab(t, 24, "")
	run := l.analyse(usualSettings())
	dossier, err := l.load(run).Dossier(t.Context())
	l.check(err)
	ranking, err := l.RankFeatures(t.Context(), run, "cv5")
	l.check(err)
	dossier.Ranking = &ranking
	var page strings.Builder
	l.check(Write(&page, dossier))
	rest := page.String()
	for _, part := range []string{
		"<h1>Does expression predict age?", "<h2>Answer", "<h2>Which genes matter", "<h2>Patients", "<h2>Tuning",
		`<details id="in-sample">`, "<h3>In-sample", "</details>", "<h2>Data and methods",
	} {
		_, after, found := strings.Cut(rest, part)
		if !found {
			t.Fatalf("%q is missing, or comes too early", part)
		}
		rest = after
	}
}

func TestAnalysisStatesWhatAModelReportMust(t *testing.T) {
	l := newLab(t, 24, "")
	s := usualSettings()
	s.Group = "patient"
	wantText(t, l.page(l.analyse(s)),
		"27 samples imported, 3 left out, 24 analysed in 12 groups", "3 samples, as the outcome is missing: S0024, S0025, S0026.",
		"1 of the 324 expression values", "features scaled only once", "300 values of the penalty t from 1e-05 to 100000",
		"each group in turn is held out", "sex: F 12", "workbench export model 1 --method cv5",
		"Ethical approval (17) not recorded",
		"values.tsv study@1, matrix: 1,234 bytes", "format: tabs", "first try")
}

func TestRunsThatNoLongerStandAreMarkedAtTheTop(t *testing.T) {
	l := newLab(t, 12, "")
	run := l.analyse(usualSettings())
	prediction := l.predict(run, "")
	if strings.Contains(l.page(run), `role="alert"`) {
		t.Error("a sound run has an alert")
	}
	l.check(l.Store.Retract(t.Context(), run, "swapped tubes"))
	l.ingest(2, 13)
	for _, run := range []record.Run{run, prediction} {
		top, _, _ := strings.Cut(l.page(run), "<h1>")
		wantText(t, top, "Run 1 was retracted: swapped tubes", "superseded by version 2")
	}
}

func TestPrediction(t *testing.T) {
	l := newLab(t, 24, "")
	parent := l.analyse(usualSettings())
	c := l.load(parent).Judged()
	wantText(t, l.page(l.predict(parent, "")), append(c.Verdict(), "Predicted age (year) for 3 samples", "90% interval",
		"workbench predict 1 DATASET")...)
	l.ingest(2, 30) // six more have an outcome
	validation := l.predict(parent, "study")
	wantText(t, l.page(validation), "Answer New patients: study@2 "+l.load(validation).Judged().Verdict()[0],
		"the answer in the training patients (study@1): "+c.Verdict()[0],
		l.load(validation).Judged().Title()+" New patients: study@2", c.Title()+" Training patients: study@1",
		"Data Training patients: study@1", "Data New patients: study@2", "The outcome is known for 6 of these.",
		"24 samples have the warning “in training set”", "in training set S0001")
}

func TestWarningsOnTrainingAreListedOnceUnderItsCohort(t *testing.T) {
	l := newLab(t, 24, "")
	parent := l.analyse(settings("1e9:1e9:1", "pav", "mean")) // its patients repeat, and it learns nothing
	l.ingest(2, 30)
	page := l.page(l.predict(l.load(parent).Run, "study"))
	wantText(t, page, `(Training patients: study@1) the column "patient" repeats`,
		"(Training patients: study@1) run 1 was trained on study@1, which version 2 has superseded")
	if strings.Contains(page, "run 1 warned") || strings.Contains(page, "(New patients: study@2) in run 1") {
		t.Error("a warning on the training patients is listed for the new ones")
	}
}

func TestSmallestRuns(t *testing.T) {
	l := newLab(t, 5, "")
	run := l.analyse(settings("1:1:1", "pav", "mean"))
	wantText(t, l.page(run), "pav against mean", "1 value of the penalty t")
	wantText(t, l.page(l.predict(run, "")), "There are no intervals", "5 training samples are too few")
}

func TestSimulations(t *testing.T) {
	l := newLab(t, 12, "")
	for want, request := range map[string]struct {
		record.Simulation
		design string
	}{
		"y is drawn before the features": {record.Simulation{Recipe: "published", Replicates: 3, Tests: 4, SNR: 0.5}, ""},
		"X are real. study@1":            {record.Simulation{Recipe: "described", Replicates: 1, Tests: 1, SNR: 0.5}, "study"},
		"Second guarantee":               {record.Simulation{Orthonormal: true, Replicates: 3, Tests: 4, Delta: 0.05}, ""},
	} {
		wantText(t, l.page(l.simulate(request.Simulation, request.design)), want, "Predicted against true", "error ÷ zero's", "Audit head")
	}
}

func TestUnfinishedRunIsRefused(t *testing.T) {
	var whole load.Whole
	whole.Run = record.Run{ID: 3, Status: record.Failed}
	_, err := whole.Dossier(t.Context())
	if !strings.Contains(fmt.Sprint(err), "run 3 is failed") {
		t.Errorf("got %v", err)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	l := newLab(t, 24, hostile+"\u202e")
	s := usualSettings()
	s.Group = "patient" + l.mark
	run := l.analyse(s)
	prediction := l.predict(run, "study")
	l.check(l.Store.Retract(t.Context(), run, l.mark))
	for _, page := range []string{l.page(run), l.page(prediction)} {
		if strings.Count(page, "</script>") != 2 || strings.Contains(page, "<img") || strings.Contains(page, "<!--") || strings.Contains(page, "\u202e") {
			t.Error("a user's text reached the page unescaped")
		}
		for _, name := range []string{"S0003", "age", "year", "P1", "values.tsv", "A study", "tabs", "ann"} {
			wantText(t, page, name+hostile+`\u202e`)
		}
	}
}
