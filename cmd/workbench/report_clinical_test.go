package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"html"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"workbench/internal/db"
	"workbench/internal/provenance"
)

// reported is a row of a comparison. What does not apply is nil.
type reported struct {
	Method, Evaluation, Baseline string
	Primary                      int
	GainClaimed                  int      `json:"gain_claimed"`
	MeanAbsError                 *float64 `json:"mean_abs_error"`
	BaselineLoss                 float64  `json:"baseline_loss"`
	BaselineDifference           *float64 `json:"baseline_difference"`
	Brier, AUC, R2               *float64
	BrierLower                   *float64 `json:"brier_lower"`
	CIndex                       *float64 `json:"c_index"`
}

// firstRelease is a database whose runs stored no measures.
var firstRelease = "format1.db.gz"

var pageMarkup = regexp.MustCompile(`(?s)<style>.*?</style>|<script.*?</script>|<[^>]*>`)

// reads runs a command, and returns its words on one line, as a reader sees them.
func (l *lab) reads(command string) string {
	l.Helper()
	text := l.do(strings.Fields(command)...)
	if strings.HasPrefix(text, "<!DOCTYPE") {
		text = html.UnescapeString(pageMarkup.ReplaceAllString(text, " "))
	}
	for _, fault := range []string{"NaN", "%!", "ZgotmplZ"} {
		if strings.Contains(text, fault) {
			l.Errorf("%s shows %s", command, fault)
		}
	}
	return strings.Join(strings.Fields(text), " ")
}

// says checks a command's words. A part that starts with ! must not be among them.
func (l *lab) says(command string, parts ...string) {
	l.Helper()
	text := l.reads(command)
	for _, part := range parts {
		words, banned := strings.CutPrefix(part, "!")
		if strings.Contains(text, words) == banned {
			l.Errorf("%s: want %q in: %.1500s", command, part, text)
		}
	}
}

// newClinicalLab has analyses of a number (1), a yes or no (2) and survival with covariates (3),
// and predictions from each for patients whose outcomes are known (4 to 6).
func newClinicalLab(t *testing.T) *lab {
	l, c := newLab(t), newClinic(3, 120, 20)
	l.ingestClinic("study", c.part(0, 80))
	l.ingestClinic("new", c.part(80, 120))
	byPatient := []string{"--group", "patient"}
	l.analyse("study", asNumber, byPatient)
	l.analyse("study", asYesNo, byPatient)
	l.analyse("study", asSurvival, byPatient, []string{"--covariates", "age,sex"})
	for _, parent := range []string{"1", "2", "3"} {
		l.do("predict", parent, "new")
	}
	return l
}

func TestReportsOnEveryKind(t *testing.T) {
	l := newClinicalLab(t)
	for name, check := range map[string]func(*lab){
		"measures": checkMeasures, "terminal": checkTerminal, "pages": checkPages, "export": checkExport,
	} {
		t.Run(name, func(t *testing.T) { check(&lab{t, l.dir, l.db}) })
	}
}

// checkMeasures sets the report beside SQL on the stored predictions.
func checkMeasures(l *lab) {
	number := func(query string) float64 {
		return rowsOf[struct{ X float64 }](l, "sql", "SELECT ("+query+") AS x")[0].X
	}
	brier := func(method string) float64 {
		return number(`SELECT avg((predicted - observed) * (predicted - observed)) FROM v_predictions
			WHERE run_id = 2 AND evaluation = 'kfold' AND method = '` + method + `'`)
	}
	for _, row := range rowsOf[reported](l, "report", "held-out", "2") {
		if row.Evaluation != "kfold" || !near(*row.Brier, brier(row.Method), 1e-12) || !(*row.BrierLower < *row.Brier) ||
			(row.AUC == nil) != (row.Method == "mean") || row.CIndex != nil ||
			(row.Primary == 1) != (row.Method == "blend") {
			l.Errorf("yes/no: %+v", row)
		}
		if row.Method != "mean" && !near(*row.BaselineDifference, brier(row.Method)-brier("mean"), 1e-12) {
			l.Errorf("%s differs from the baseline by %v", row.Method, *row.BaselineDifference)
		}
	}
	for _, row := range rowsOf[reported](l, "report", "held-out", "3") {
		if row.Baseline != "clinical" || row.MeanAbsError != nil || (row.CIndex == nil) != (row.Method == "mean") {
			l.Errorf("survival: %+v", row)
		}
	}
	type patient struct {
		Fold     *int
		Time     *float64
		AbsError *float64 `json:"abs_error"`
	}
	for evaluation, hasFold := range map[string]bool{"kfold": true, "in-sample": false} {
		for _, p := range rowsOf[patient](l, "report", "patients", "3", "--evaluation", evaluation) {
			if (p.Fold != nil) != hasFold || p.Time == nil || p.AbsError != nil {
				l.Fatalf("%s: %+v", evaluation, p)
			}
		}
	}
}

func checkTerminal(l *lab) {
	l.says("report held-out 1", "Held out in 5 folds", "r²", "Expression predicts y: the blend model has", "beyond chance",
		"(view ")
	l.says("report held-out 2", "response = good in study@1", "the probability that response is good", "Brier score",
		"AUC",
		"calibration slope", "Expression predicts response: the blend model has", "count 40 patients", "!average error")
	l.says("report held-out 3", "adds to age and sex", "difference from clinical", "C-index", "The covariates alone reach",
		"with an event", "!average error")
	l.says("report in-sample 2", "judge by the held-out folds", "!beyond chance", "!average error")
	l.says("report patients 3", "sample event follow-up blend pav cv5 clinical mean", "by time 12 (months)")
	l.says("report patients 5", "the probability that response is good", "AUC",
		"does better than a guess in the new patients",
		"!such intervals")
	l.says("report patients 4", "held-out errors of run 1", "r²")
	l.says("report path 2 --sample S01", "The path is of ridge's score", "No single t is selected by blend",
		"!- observed")
	l.says("report history study", "Held-out errors in study", "clinical", "Brier score", "horizon 12")
	l.says("show 3", "outcome_kind survival", "horizon 12", "covariates age,sex", "folds 5", "Folds that were held out")
	l.says("runs", "response = good")
	l.says("diff 1 2", "Average error in run 1, and Brier score in run 2", "predictions are not compared", "positive good")
	l.says("diff 2 3", "different outcomes", "Brier scores", "covariates age,sex")
	_, message, status := l.try("report", "loo", "2")
	if status != exitFailed || !strings.Contains(message, "report held-out 2") {
		l.Errorf("report loo on folds: exit status %d, %s", status, message)
	}
}

func checkPages(l *lab) {
	const glmnet = "not the penalised likelihood that glmnet maximises, " +
		"and the guarantee in PAV's paper does not cover it"
	ofRisk := []string{"Calibration", "Decision curve", glmnet, "score (not a probability)", "!ean " +
		"error", "!leave-one-out"}
	ofAnalysis := []string{"Which genes matter", "The features that weigh most", "Correlated genes share credit",
		"What blend is made of", "For pav and blend there is no single table"}
	for run, parts := range map[int][]string{
		1: append(ofAnalysis, "Does expression predict y?", "Predicted against observed", "export model 1 --method cv5",
			"!glmnet"),
		2: slices.Concat(ofRisk, ofAnalysis, []string{"Does expression predict response?", "ROC " +
			"curves", "logistic", "!Kaplan"}),
		3: slices.Concat(ofRisk, ofAnalysis, []string{"Does expression add to age and " +
			"sex", "Kaplan–Meier", "Cox", "!ROC",
			"Follow-up goes past the horizon for", "“age” (as a number) and “sex” (as categories)"}),
		4: {"Answer New patients:", "90% interval", "Run 1 Training patients: study@1", "!Which genes matter"},
		5: append(ofRisk, "Answer New patients:", "ROC curves", "!90% interval"),
		6: append(ofRisk, "Kaplan–Meier", "!There are no intervals"),
	} {
		l.says(fmt.Sprintf("report html %d --out -", run), parts...)
	}
	for name, run := range map[string]string{
		"roc": "2", "calibration": "2", "decision": "3", "kaplan-meier": "3", "features": "1",
	} {
		file := l.write(name+".svg", "")
		l.do("report", "figure", name, run, "--out", file)
		if !strings.Contains(string(l.read(file)), "blend") {
			l.Errorf("the figure %s does not name its method", name)
		}
	}
	_, message, _ := l.try("report", "figure", "roc", "3", "--out", l.write("no.svg", ""))
	if !strings.Contains(message, "kaplan-meier") {
		l.Errorf("an unsuitable figure gives: %s", message)
	}
}

func checkExport(l *lab) {
	packed := []byte(l.do("export", "run", "3", "--out", "-"))
	crate, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	l.check(err)
	for name, rows := range map[string]string{
		"measures.csv": "v_measures", "blend.csv": "v_blend", "predictions.csv": "v_predictions",
		"samples.csv": "(SELECT DISTINCT run_id, sample FROM v_predictions)",
	} {
		file, err := crate.Open(name)
		l.check(err)
		var content bytes.Buffer
		_, err = content.ReadFrom(file)
		l.check(err)
		got, want := strings.Count(content.String(), "\n")-1, l.count("SELECT count(*) FROM "+rows+" WHERE run_id = 3")
		if got != want || want == 0 {
			l.Errorf("%s has %d rows, want %d", name, got, want)
		}
	}
}

// New patients may be too few, too alike or followed too briefly for some measures, or have no outcome at all.
func TestReportsOnThinNewCohorts(t *testing.T) {
	l, c := newLab(t), newClinic(3, 72, 8)
	l.ingestClinic("study", c.part(0, 60))
	for _, kind := range everyKind {
		l.analyse("study", kind, []string{"--group", "patient"})
	}
	for row := 61; row < 72; row++ {
		values := map[string]string{"y": "NA", "response": "NA", "months": "NA", "died": "NA"}
		if row < 67 {
			values = map[string]string{"y": "50", "response": "good", "months": "1", "died": "0"}
		}
		for column, text := range values {
			c.set(row, column, text)
		}
	}
	run := len(everyKind)
	for name, cohort := range map[string]clinic{"few": c.part(60, 62), "alike": c.part(61, 67), "unknown": c.part(67, 72)} {
		l.ingestClinic(name, cohort)
		for parent := range everyKind {
			run++
			printed := l.reads(fmt.Sprintf("predict %d %s", parent+1, name))
			l.says(fmt.Sprintf("report html %d --out -", run), "The model learnt from 60 samples")
			l.reads(fmt.Sprintf("diff %d %d", parent+1, run))
			if judged := strings.Contains(printed, "Known outcomes: "); judged != (name != "unknown") {
				t.Errorf("%s: %s", name, printed)
			}
			if name == "alike" && parent == 2 && !strings.Contains(printed, "nobody was followed past the horizon") {
				t.Errorf("follow-up that ends early gives: %s", printed)
			}
		}
	}
}

func TestOldRunsGainR2(t *testing.T) {
	l := newFixtureLab(t, firstRelease)
	for _, run := range []int{1, 4} { // the second has groups
		inHistory := rowsOf[struct {
			reported
			RunID int `json:"run_id"`
		}](l, "report", "history", "study")
		for _, row := range rowsOf[reported](l, "report", "held-out", fmt.Sprint(run)) {
			want := rowsOf[struct{ R2 float64 }](l, "sql", fmt.Sprintf(`SELECT 1 - avg(abs_error * abs_error) /
				(avg(observed * observed) - avg(observed) * avg(observed)) AS r2
				FROM v_predictions WHERE run_id = %d AND evaluation = 'loo' AND method = '%s'`, run, row.Method))[0].R2
			fromHistory := math.NaN()
			for _, past := range inHistory {
				if past.RunID == run && past.Method == row.Method {
					fromHistory = *past.R2
				}
			}
			if !near(*row.R2, want, 1e-9) || !near(fromHistory, want, 1e-9) {
				t.Errorf("run %d, %s: r² is %v, and %v in the history; want %v", run, row.Method, *row.R2, fromHistory,
					want)
			}
		}
	}
}

// A script that counts columns must find those of the first release where they were.
func TestNewFieldsFollowTheOldInCSV(t *testing.T) {
	l := newFixtureLab(t, firstRelease)
	for command, want := range map[string]struct {
		position int
		last     string
	}{"show 1": {70, "records"}, "diff 1 4": {25, "predicted_b"}} {
		header, _, _ := strings.Cut(l.do(append(strings.Fields(command), "--format", "csv")...), "\n")
		if got := slices.Index(strings.Split(header, ","), want.last); got != want.position {
			t.Errorf("%s: %s is column %d, want %d", command, want.last, got, want.position)
		}
	}
}

func TestReportsSayThatASampleHasSinceBeenExcluded(t *testing.T) {
	l := newLab(t)
	l.ingest("study", smallStudy())
	l.do("run", "study", "--outcome", "y", "--grid=0.01:100:5")
	l.do("predict", "1")
	store, err := db.OpenToWrite(t.Context(), l.db, provenance.Here("", nil))
	l.check(err)
	l.check(store.SetExcluded(t.Context(), "study", []string{"S02", "S23"}, true, "withdrew consent"))
	l.check(store.Close())
	l.do("run", "study", "--outcome", "y", "--grid=0.01:100:5")
	const ofAnalysis = "Run 1 used 1 sample since excluded: S02 (withdrew consent)."
	l.says("report held-out 1", ofAnalysis)
	l.says("report html 2 --out -", "Run 2 used 1 sample since excluded: S23", ofAnalysis)
	l.says("report held-out 3", "!since excluded")
}
