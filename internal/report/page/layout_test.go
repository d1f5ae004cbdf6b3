package page

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"workbench/internal/record"
	"workbench/internal/report/load"
)

// everyKind makes one page of each kind, with names as long as real ones.
func everyKind(t *testing.T) map[string]string {
	t.Helper()
	l := newLab(t, 40, "_01A_11R_A12P")
	number := settings("1e-5:1e5:20", "pav", "pav-ridge", "cv5", "loocv", "fridge", "mean")
	number.Group = "patient" + l.mark
	yesNo := settings("1e-5:1e5:20", "pav", "cv5", "blend", "mean")
	yesNo.Scaling, yesNo.Folds, yesNo.Positive = "per-fold", 5, "F"+l.mark
	survival := yesNo
	survival.Event, survival.Covariates = "sex"+l.mark, []string{"age" + l.mark}

	ofNumber, ofSurvival := l.analyse(number), l.analyseOutcome("months", survival)
	screen, err := load.Screen(t.Context(), l.Store, ofNumber)
	l.check(err)
	var screenPage strings.Builder
	l.check(WriteScreen(&screenPage, screen))
	random := rand.New(rand.NewPCG(1, 2))
	pages := map[string]string{
		"number":     l.page(ofNumber),
		"yes/no":     l.page(l.analyseOutcome("sex", yesNo)),
		"survival":   l.page(ofSurvival),
		"prediction": l.page(l.predict(ofNumber, "")),
		"simulation": l.page(l.simulate(record.Simulation{Orthonormal: true, Replicates: 3, Tests: 4, Delta: 0.05}, "")),
		"screen":     screenPage.String(),
		"qc":         qcPage(t, strings.Repeat("long", 15), func(batch int) float64 { return float64(batch) + random.NormFloat64() }),
	}
	l.ingest(2, 70)
	pages["validated number"] = l.page(l.predict(ofNumber, "study"))
	pages["validated survival"] = l.page(l.predict(ofSurvival, "study"))
	return pages
}

// layoutFaults unfolds the page, and lists what is cut off at the side or broken between lines.
const layoutFaults = `(() => {
	document.querySelectorAll("details").forEach((part) => { part.open = true; });
	const faults = [];
	for (const box of document.querySelectorAll("html, .scroll")) {
		if (box.scrollWidth > box.clientWidth) faults.push("cut off: " + (box.ariaLabel || box.id || "the page"));
	}
	for (const cell of document.querySelectorAll("tbody :is(th, td):not(:empty)")) {
		const text = document.createRange();
		text.selectNodeContents(cell.querySelector("button") || cell);
		const isNumber = cell.matches("td:not(.prose)"), isShortID = /^\w{1,20}$/.test(cell.textContent);
		if ((isNumber || isShortID) && text.getClientRects().length !== 1) faults.push("broken or hidden: " + cell.textContent);
	}
	return faults;
})()`

func TestNoTableIsCutOnAnyScreen(t *testing.T) {
	b := newBrowser(t)
	for kind, page := range everyKind(t) {
		b.open(page, laptop)
		for _, width := range []int64{laptop, 1024, 768, 390, smallPhone} {
			b.do(chromedp.EmulateViewport(width, 740))
			if faults := evaluate[[]string](b, layoutFaults); len(faults) > 0 {
				t.Errorf("%s at %d pixels: %q", kind, width, faults[:min(len(faults), 5)])
			}
		}
	}
}

// drawnValues reads the ends of the panel's bar, and then its two marks, off the labels of the axis as a reader would.
const drawnValues = `(() => {
	const middle = (box) => box.left + box.width / 2;
	const ticks = Array.from(document.querySelectorAll("#prediction svg text"))
		.map((label) => ({ value: Number(label.textContent), x: middle(label.getBoundingClientRect()) }))
		.filter((tick) => !isNaN(tick.value));
	const first = ticks[0], last = ticks.at(-1);
	const [bar, ...marks] = Array.from(document.querySelectorAll("#prediction .outlines path"), (path) => path.getBoundingClientRect());
	return [bar.left, bar.right, ...marks.map(middle)]
		.map((x) => first.value + (last.value - first.value) * (x - first.x) / (last.x - first.x));
})()`

func TestPanelDrawsThePatientsOwnInterval(t *testing.T) {
	l := newLab(t, 24, "")
	parent := l.analyse(usualSettings())
	l.ingest(2, 30) // the six after the first 24 are new, and have an outcome
	run := l.predict(parent, "study")
	b := newBrowser(t)
	b.open(l.page(run), laptop)
	for i, p := range l.load(run).Judged().Primary().Predictions[24:30] {
		b.do(chromedp.Click(chromedp.CSS(fmt.Sprintf("#patient-table tbody tr:nth-child(%d) button", 25+i))))
		drawn := evaluate[[]float64](b, drawnValues)
		for k, want := range []float64{p.Lower, p.Upper, p.Predicted, p.Observed} {
			if !(math.Abs(drawn[k]-want) < 0.25) { // about one pixel
				t.Errorf("%s: the interval, prediction and outcome are drawn at %.2f; number %d should be %.2f", p.Sample, drawn, k+1, want)
			}
		}
	}
}
