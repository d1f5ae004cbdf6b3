package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"workbench/internal/outcome"
	"workbench/internal/phrase"
	"workbench/internal/record"
	"workbench/internal/table"
)

// rowsInView is the longest table that leaves the verdict above it in sight. After a longer one it is said again.
const rowsInView = 25

// Screened is the ranking of a screen. Programs get every outcome in one table.
func Screened(s Screen) table.Document {
	var d table.Document
	d.Heading("%s", s.Title())
	d.Say(s.Verdict()...)
	d.Add(screenTable(s.Rows()).ForPrograms())
	if len(s.Ranked) > 0 {
		d.AddTitled("Outcomes, the strongest evidence first", s.RankedTable().ForPeople())
	}
	d.AddTitled("Not ranked", s.OthersTable().ForPeople())
	d.Say(slices.Concat(s.Notes(), s.Alerts(), s.WarningTopics(), []string{HeadSentence(s.Head)})...)
	if len(s.Rows()) > rowsInView {
		d.Say(s.Verdict()...)
	}
	return d
}

// Title names the screen and its data.
func (s Screen) Title() string {
	last := s.First.ID
	for _, row := range s.Rows() {
		last = max(last, row.ID)
	}
	runs := fmt.Sprintf("runs %d to %d", s.First.ID, last)
	if last == s.First.ID {
		runs = fmt.Sprintf("run %d", last)
	}
	verb := "in"
	if s.First.Kind == record.KindPrediction {
		verb = "predicted for"
	}
	return fmt.Sprintf("Screen of %s %s %s (%s)", phrase.Count(len(s.Rows()), "outcome"), verb, s.First.Reference(), runs)
}

// Verdict says how many outcomes expression is shown to predict.
func (s Screen) Verdict() []string {
	if len(s.Ranked) == 0 {
		return []string{"No outcome can be ranked."}
	}
	verb := "predicts"
	if len(s.First.Settings.Covariates) > 0 {
		verb = "adds to the covariates for"
	}
	found := len(only(s.Ranked, ScreenRow.Found))
	if found == 0 {
		return []string{fmt.Sprintf("It is not shown that expression %s any of the %s: none has q < %g and a gain.",
			verb, phrase.Count(s.Counted, "outcome"), FalseDiscoveryRate)}
	}
	return []string{fmt.Sprintf("Expression %s %d of the %s, at q < %g; up to %s of those may be chance.",
		verb, found, phrase.Count(s.Counted, "outcome"), FalseDiscoveryRate, table.Percent(FalseDiscoveryRate))}
}

// Notes say how to read the ranking.
func (s Screen) Notes() []string {
	if len(s.Ranked) == 0 {
		return nil
	}
	var methods, baselines []string
	for _, row := range s.Ranked {
		methods, baselines = append(methods, row.Method), append(baselines, row.Baseline)
	}
	baseline := "guessing"
	switch {
	case slices.Contains(baselines, Clinical):
		baseline = "the covariates alone"
	case slices.Contains(baselines, Median):
		baseline = "guessing the mean or the median, whichever is better"
	}
	notes := []string{
		fmt.Sprintf("The gain is how much smaller the %s of %s is than that of %s. The method was picked beforehand.",
			TargetOf(s.First).LossLabel(), phrase.Or(distinctSorted(methods)), baseline),
		"p is how often chance alone would give such a gain, and q corrects it for the number of outcomes " +
			"(Benjamini and Hochberg). Both are approximate.",
		"The gains at the top are partly luck, and will be smaller in new patients.",
	}
	if untested := s.Counted - len(s.Ranked); untested > 0 {
		notes = append(notes, fmt.Sprintf("For q, p is taken as 1 in %s without a test.", phrase.Count(untested, "run")))
	}
	return notes
}

// Alerts say what has happened to the data since.
func (s Screen) Alerts() []string {
	var withdrawn []string
	for _, row := range s.Rows() {
		for _, exclusion := range row.Withdrawn {
			withdrawn = append(withdrawn, fmt.Sprintf("%s (%s)", exclusion.Sample, exclusion.Reason))
		}
	}
	var alerts []string
	if s.First.Superseded() {
		alerts = append(alerts,
			fmt.Sprintf("Its data, %s, has been superseded by version %d.", s.First.Reference(), s.First.NewestVersion))
	}
	if withdrawn = distinctSorted(withdrawn); len(withdrawn) > 0 {
		alerts = append(alerts,
			fmt.Sprintf("The screen used %s since excluded: %s.", phrase.Count(len(withdrawn), "sample"),
				phrase.Few(withdrawn)))
	}
	return alerts
}

// WarningTopics reminds a reader of what the runs warned of.
func (s Screen) WarningTopics() []string {
	var topics []string
	warned := 0
	for _, row := range s.Rows() {
		topics, warned = append(topics, row.Topics...), warned+min(len(row.Topics), 1)
	}
	if warned == 0 {
		return nil
	}
	return []string{fmt.Sprintf("There are warnings on %s (%s); `workbench show RUN` lists them.",
		phrase.Count(warned, "run"), strings.Join(distinctSorted(topics), ", "))}
}

func distinctSorted(items []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(items)))
}

// RankedTable has the strongest evidence first.
func (s Screen) RankedTable() table.Table {
	type r = ScreenRow
	fields := []table.Field[r]{
		table.For("", "outcome", func(r r) table.Cell { return table.Text(r.Outcome) }),
		table.For("", "run", func(r r) table.Cell { return table.Int(r.ID) }),
		table.For("", "patients", func(r r) table.Cell { return table.Int(r.Patients) }),
		table.For("", "gain (95% interval)", func(r r) table.Cell {
			return table.Number(r.Gain.Value).Shown(percentages(r.Gain))
		}),
		table.For("", "p", func(r r) table.Cell { return probability(r.P) }),
		table.For("", "q", func(r r) table.Cell { return probability(r.Q) }),
		table.For("", "found", func(r r) table.Cell { return table.Flag(r.Found()) }),
	}
	if slices.ContainsFunc(s.Ranked, func(r r) bool { return r.Remark != "" }) {
		fields = append(fields, table.For("", "remark", func(r r) table.Cell { return table.TextOrNull(r.Remark) }))
	}
	return table.Of("ranked", s.Ranked, fields...).Sparing("p", "patients")
}

// OthersTable lists the outcomes that are not ranked, with the reason.
func (s Screen) OthersTable() table.Table {
	type r = ScreenRow
	return table.Of("others", s.Others,
		table.For("", "outcome", func(r r) table.Cell { return table.Text(r.Outcome) }),
		table.For("", "run", func(r r) table.Cell { return table.IntOrNull(r.ID) }),
		table.For("", "reason", func(r r) table.Cell { return table.Text(r.Remark) }),
	)
}

func screenTable(rows []ScreenRow) table.Table {
	type r = ScreenRow
	number := func(name string, of func(r) float64) table.Field[r] {
		return table.For(name, "", func(r r) table.Cell { return table.Number(of(r)) })
	}
	return table.Of("screen", rows,
		table.For("run_id", "", func(r r) table.Cell { return table.IntOrNull(r.ID) }),
		table.For("outcome", "", func(r r) table.Cell { return table.Text(r.Outcome) }),
		table.For("n_samples", "", func(r r) table.Cell { return table.IntOrNull(r.Known) }),
		table.For("method", "", func(r r) table.Cell { return table.TextOrNull(r.Method) }),
		number("gain", func(r r) float64 { return r.Gain.Value }),
		number("lower", func(r r) float64 { return r.Gain.Low }),
		number("upper", func(r r) float64 { return r.Gain.High }),
		number("p", func(r r) float64 { return r.P }),
		number("q", func(r r) float64 { return r.Q }),
		table.For("found", "", func(r r) table.Cell { return table.Flag(r.Found()) }),
		table.For("n_groups", "", func(r r) table.Cell { return table.IntOrNull(r.Patients) }),
		number("loss", func(r r) float64 { return r.Loss }),
		table.For("baseline", "", func(r r) table.Cell { return table.TextOrNull(r.Baseline) }),
		number("baseline_loss", func(r r) float64 { return r.LossBefore }),
		table.For("status", "", func(r r) table.Cell { return table.Text(cmp.Or(string(r.Status), "skipped")) }),
		table.For("retracted", "", func(r r) table.Cell { return table.Flag(r.Retracted) }),
		table.For("reason", "", func(r r) table.Cell { return table.TextOrNull(r.Remark) }),
	)
}

// percentages writes "+12.3% (+5.0, +19.6)".
func percentages(share outcome.Estimate) string {
	percent := func(x float64) string { return decimals(1).signed(100 * x) }
	return fmt.Sprintf("%s%% (%s, %s)", percent(share.Value), percent(share.Low), percent(share.High))
}

// probability shows two digits, and never rounds a value up to the line that it lies below.
func probability(p float64) table.Cell {
	switch {
	case p < 1e-3:
		return table.Number(p).Shown(fmt.Sprintf("%.0e", p))
	case p < FalseDiscoveryRate:
		return table.Number(p).Shown(fmt.Sprintf("%.3f", math.Min(p, FalseDiscoveryRate-1e-3)))
	}
	return table.Number(p).Shown(fmt.Sprintf("%.3f", p))
}
