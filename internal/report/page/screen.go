package page

import (
	"fmt"
	"io"

	"workbench/internal/phrase"
	"workbench/internal/report"
	"workbench/internal/report/figure"
)

// screenView is what screen.html shows.
type screenView struct {
	Heading, Title, Date   string
	Alerts, Verdict, Notes []string
	Pictures               []picture // none if no outcome is ranked
	Results                []result
	Facts                  []fact
	Settings               []setting // of the first run
}

// WriteScreen writes the page of a screen. It has no script.
func WriteScreen(w io.Writer, s report.Screen) error {
	v := screenView{
		Heading: "Which outcomes does expression predict?", Title: s.Title(), Date: readableTime(s.First.StartedAt),
		Alerts: s.Alerts(), Verdict: s.Verdict(), Notes: append(s.Notes(), s.WarningTopics()...),
		Settings: settingsOf(s.First.Settings),
		Facts: []fact{
			{Name: "Made by", Text: fmt.Sprintf("%s, with workbench %s", s.First.Actor, s.First.ProgramVersion)},
			{Name: "Command", Code: s.First.Command},
			dataFact(s.First),
			{
				Name: "Audit head", Code: phrase.Command("audit", "verify", "--head", s.Head.Digest),
				Text: fmt.Sprintf("To check that nothing in the audit log's first %s has changed:",
					phrase.Count(int(s.Head.Events), "event")),
			},
		},
	}
	if len(s.First.Settings.Covariates) > 0 {
		v.Heading = "For which outcomes does expression add to the covariates?"
	}
	frame := document{Title: v.Title}
	for _, row := range s.Ranked {
		frame.Methods = append(frame.Methods, row.Method, row.Baseline)
	}
	if len(s.Ranked) > 0 {
		for _, f := range figure.ScreenParts(s) {
			v.Pictures = append(v.Pictures, pictureOf(f))
		}
		v.Results = append(v.Results, result{
			Title: "The strongest evidence first", Table: asProse(s.RankedTable(), "remark"), Long: true,
			Notes: []string{"p is the p-value, and q the q-value, which allows for the number of outcomes that were tried."},
		})
	}
	if len(s.Others) > 0 {
		v.Results = append(v.Results, result{Title: "Not ranked", Table: asProse(s.OthersTable(), "reason"), Long: true})
	}
	return render(w, frame, "screen.html", v)
}
