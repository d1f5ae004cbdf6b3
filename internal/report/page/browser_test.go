package page

import (
	"cmp"
	"context"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"workbench/internal/record"
	"workbench/internal/sharedtest"
)

// The widths of screens, in pixels.
const (
	smallPhone = 360
	laptop     = 1280
)

// browser is headless Chromium, with all that it has asked for or complained of.
type browser struct {
	*testing.T
	ctx    context.Context
	opened []string

	mutex      sync.Mutex
	requests   []string
	complaints []string
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(sharedtest.Program(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium refuses to start as root without it
	}
	ctx, stopTimer := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(stopTimer)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)

	b := &browser{T: t, ctx: ctx}
	if err := chromedp.Listen(ctx, b.hear); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.wantSelfContained)
	return b
}

// open shows a page on a screen of some width.
func (b *browser) open(page string, width int64) {
	b.Helper()
	name := filepath.Join(b.TempDir(), "report.html")
	if err := os.WriteFile(name, []byte(page), 0o600); err != nil {
		b.Fatal(err)
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(name), "/")}
	b.opened = append(b.opened, address.String())
	b.do(chromedp.EmulateViewport(width, 740), chromedp.Navigate(address.String()))
}

// wantSelfContained checks that no page has loaded anything, or had anything to complain of.
func (b *browser) wantSelfContained() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !slices.Equal(b.requests, b.opened) || len(b.complaints) > 0 {
		b.Errorf("requests %q, console %q", b.requests, b.complaints)
	}
}

func (b *browser) hear(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		b.requests = append(b.requests, event.Request.URL)
	case *log.EventEntryAdded:
		b.complaints = append(b.complaints, event.Entry.Text)
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, event.ExceptionDetails.Text)
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, "the script wrote to the console")
	}
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func evaluate[T any](b *browser, expression string) T {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		b.Fatal(err)
	}
	return value
}

func (b *browser) texts(selector string) []string {
	b.Helper()
	return evaluate[[]string](b, `Array.from(document.querySelectorAll("`+selector+`"), e => e.textContent)`)
}

func (b *browser) number(text string) float64 {
	b.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		b.Fatal(err)
	}
	return x
}

// wantChosen checks the name and the prediction in the panel, and returns the path as drawn.
func (b *browser) wantChosen(p record.Prediction) string {
	b.Helper()
	got := b.texts("#chosen, #answers tbody tr:first-child td:nth-child(2)")
	if got[0] != p.Sample || math.Abs(b.number(got[1])-p.Predicted) > 0.05 {
		b.Errorf("the page shows %q, want %s and %g", got, p.Sample, p.Predicted)
	}
	if height := evaluate[float64](b, `document.querySelector("#path .outlines path:nth-child(4)").getBoundingClientRect().height`); height < 1 {
		b.Errorf("the path of %s is %g pixels high", p.Sample, height)
	}
	return evaluate[string](b, `document.querySelector("#path svg").innerHTML`)
}

func TestSortAndChooseInABrowser(t *testing.T) {
	l := newLab(t, 24, hostile)
	run := l.analyse(usualSettings())
	predictions, err := l.Store.Predictions(t.Context(), run.ID, record.LeaveOneOut)
	l.check(err)
	pav := predictions[:24]
	b := newBrowser(t)
	b.open(l.page(run), smallPhone)
	b.do(chromedp.Click(chromedp.CSS("#panel summary")))
	first := b.wantChosen(pav[0])

	// The observed values have both signs and one or two digits, so sorting them as text would differ.
	slices.SortFunc(pav, func(a, b record.Prediction) int { return cmp.Compare(a.Observed, b.Observed) })
	for _, press := range []chromedp.Action[chromedp.Void]{
		chromedp.Click(chromedp.CSS("#patient-table thead th:nth-child(2) button")), chromedp.KeyEvent(kb.Enter),
	} {
		b.do(press)
		got := b.texts("#patient-table tbody th")
		if !slices.EqualFunc(got, pav, func(name string, p record.Prediction) bool { return name == p.Sample }) {
			t.Errorf("sorted by observed, the rows are %q", got)
		}
		slices.Reverse(pav)
	}
	slices.Reverse(pav)

	b.do(chromedp.Click(chromedp.CSS("#patient-table tbody tr:nth-child(2) button")))
	second := b.wantChosen(pav[1])
	b.do(chromedp.KeyEvent(kb.ArrowDown))
	if third := b.wantChosen(pav[2]); first == second || second == third {
		t.Error("choosing another patient left the drawing as it was")
	}
	b.do(chromedp.SendKeys(chromedp.CSS("#find"), "s0000"))
	if b.wantChosen(predictionOf(pav, l.sample(0))) != first {
		t.Error("the first patient's drawing did not come back")
	}
}

func predictionOf(predictions []record.Prediction, sample string) record.Prediction {
	return predictions[slices.IndexFunc(predictions, func(p record.Prediction) bool { return p.Sample == sample })]
}
