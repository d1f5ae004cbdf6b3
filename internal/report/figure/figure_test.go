package figure

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"

	"workbench/internal/record"
	"workbench/internal/solver"
)

// example is a sample whose prediction falls from intercept + fit to the intercept.
type example struct {
	grid       []float64
	path       record.Path
	selections []record.Prediction
}

func newExample(grid []float64, intercept, fit, observed float64) example {
	e := example{grid: grid, path: record.Path{Evaluation: record.LeaveOneOut, Sample: "S1", Intercept: intercept}}
	for k, t := range grid {
		e.path.Fit, e.path.Admissible = append(e.path.Fit, fit/(1+t)), append(e.path.Admissible, k >= len(grid)/3)
	}
	for i, k := range []int{len(grid) / 3, 2 * len(grid) / 3} {
		e.selections = append(e.selections, record.Prediction{
			Method: []string{"pav", "cv5"}[i], Sample: "S1", T: grid[k], Predicted: intercept + e.path.Fit[k], Observed: observed,
		})
	}
	e.selections = append(e.selections, record.Prediction{Method: "mean", T: math.NaN(), Predicted: intercept, Observed: observed})
	return e
}

func usual() example { return newExample(solver.LogGrid(1e-5, 1e5, 300), 30, 10, 45) }

func (e example) figure(outcome string) Figure {
	return Path(record.Run{Outcome: outcome, Unit: "year"}, e.grid, e.path, e.selections)
}

func written(t *testing.T, f Figure, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := f.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

var notANumber = regexp.MustCompile(`NaN|Inf|[Ml -]\d{6,}[ -][^<>]*"/>`)

// svgText checks that a figure is well-formed and has only drawing elements, and returns its text.
func svgText(t *testing.T, f Figure) string {
	t.Helper()
	svg := f.SVG()
	if found := notANumber.FindString(svg); found != "" {
		t.Errorf("%s: the SVG holds %.60q", f.Title, found)
	}
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "rect", "path", "text"}, token.Name.Local) {
				t.Errorf("the SVG has a %s element", token.Name.Local)
			}
		}
	}
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestLabelsStayText(t *testing.T) {
	for outcome, want := range map[string]string{
		`</text><script>"&`: `predicted </text><script>"& (year)`,
		"a\x1b\n\uffff":     `a\x1b\n` + "\ufffd",
		"年齢 😀":              "predicted 年齢 😀 (year)",
	} {
		wantAll(t, svgText(t, usual().figure(outcome)), want, "penalty t", "not a confidence interval")
	}
}

func TestLongLabelKeepsItsUnit(t *testing.T) {
	wantAll(t, svgText(t, usual().figure(strings.Repeat("long ", 5000))), "predicted long", "…", "(year)")
}

func TestPNGIsFitForPrint(t *testing.T) {
	image, err := png.Decode(bytes.NewReader(written(t, usual().figure("年齢"), "png")))
	if err != nil {
		t.Fatal(err)
	}
	if width := image.Bounds().Dx(); width != 1500 {
		t.Errorf("5 inches at 300 dpi gave %d pixels", width)
	}
}

func TestPDFHoldsText(t *testing.T) {
	_, stream, _ := bytes.Cut(written(t, usual().figure("âge β Вес 年😀"), "pdf"), []byte("stream\n"))
	inflated, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	content, err := io.ReadAll(inflated)
	if err != nil {
		t.Fatal(err)
	}
	var want []byte // the page's content holds text as UTF-16
	for _, r := range "predicted âge β Вес □□" {
		want = binary.BigEndian.AppendUint16(want, uint16(r))
	}
	if !bytes.Contains(content, want) {
		t.Error("the PDF lacks the label")
	}
}

func TestUnknownFormat(t *testing.T) {
	if err := usual().figure("age").Write(io.Discard, "gif"); err == nil || !strings.Contains(err.Error(), "svg, png, pdf") {
		t.Errorf("got %v", err)
	}
}

func TestDegeneratePaths(t *testing.T) {
	grid := usual().grid
	for name, e := range map[string]example{
		"one point":    newExample([]float64{3}, 30, 10, 45),
		"two points":   newExample([]float64{1e-50, 1e50}, 30, 10, 45),
		"narrow grid":  newExample(solver.LogGrid(2, 2.000001, 5), 30, 10, 45),
		"all zero":     newExample(grid, 0, 0, 0),
		"level":        newExample(grid, -7, 0, math.NaN()),
		"large offset": newExample(grid, -1e12, 5000, math.NaN()),
		"rounding":     newExample(grid, 1, 1e-15, 1),
		"huge":         newExample(grid, 1e300, 1e300, -1e300),
		"tiny":         newExample(grid, 1e-320, 1e-320, 0),
	} {
		t.Run(name, func(t *testing.T) {
			f := e.figure("age")
			wantAll(t, svgText(t, f), "pav")
			if p := f.panels[0]; len(p.x.ticks) < 2 || len(p.y.ticks) < 2 {
				t.Errorf("the axes have the ticks %v and %v", p.x.ticks, p.y.ticks)
			}
			written(t, f, "pdf")
			drawn := DrawPath(record.Run{}, e.grid, e.path, e.selections)
			wantAll(t, strings.Join(drawn[:textRows+1], "\n"), "P")
			for _, line := range drawn {
				if len(line) > 100 {
					t.Errorf("%d columns: %s", len(line), line)
				}
			}
		})
	}
}

func TestPathLayersFollowTheData(t *testing.T) {
	e := newExample([]float64{0.1, 1, 10, 100}, 30, 10, 45)
	e.path.Admissible = []bool{true, false, true, true}
	layers := e.figure("age").panels[0].layers
	// At t = 1 the fit is 5, so the prediction is 35 and b = 2·1·5.
	if band := layers[0].pieces[0]; band[1] != (point{0, 45}) || band[6] != (point{0, 25}) {
		t.Errorf("the band is %v", band)
	}
	if stretches := layers[1].pieces; len(stretches) != 2 || len(stretches[0]) != 1 || len(stretches[1]) != 2 {
		t.Errorf("the admissible stretches are %v", stretches)
	}
	if pav := layers[4]; pav.name != "pav" || pav.pieces[0][0] != (point{0, 35}) {
		t.Errorf("the first selection is %s at %v", pav.name, pav.pieces)
	}
}

func TestTerminalMarksSelectionsOnThePath(t *testing.T) {
	e := usual()
	drawn := DrawPath(record.Run{}, e.grid, e.path, e.selections)
	wantAll(t, strings.Join(drawn, "\n"), "ooP**", "*A*", "- observed 45\n", "P pav selects t = 0.0221 and predicts 39.78\n", "1e-5")
}

func TestOverlayDiffersOnlyWithThePath(t *testing.T) {
	a, b := usual(), newExample(usual().grid, 3000, -10, math.NaN())
	b.path.Sample = "S2"
	set := Paths(record.Run{}, a.grid, []record.Path{b.path, a.path, b.path}, map[string][]record.Prediction{"S1": a.selections, "S2": b.selections})
	first, second, third := set.Overlays[0], set.Overlays[1], set.Overlays[2]
	if !slices.Equal(first.Outlines, third.Outlines) || slices.Equal(first.Outlines, second.Outlines) || len(first.Outlines) != len(second.Outlines) {
		t.Errorf("outlines:\n%q\n%q\n%q", first.Outlines, second.Outlines, third.Outlines)
	}
	wantAll(t, set.SVG, append(first.Outlines, ">observed<", ">2990<")...)
}

func TestPathData(t *testing.T) {
	outline := trace(nil, []vg.Point{{X: 1, Y: 9}, {X: 3, Y: 9.5}, {X: 2, Y: 4}}, true)
	if got, want := pathData(outline, 10), "M10 10l20-5-10 55z"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSimplifyKeepsCornersAndReversals(t *testing.T) {
	got := simplify([]vg.Point{{}, {X: 1, Y: 0.01}, {X: 9}, {X: 5}, {X: 5, Y: 2}, {X: 5, Y: 4}})
	if want := []vg.Point{{}, {X: 9}, {X: 5}, {X: 5, Y: 4}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTiming(t *testing.T) {
	growingN := []TimingPoint{{100, 200, "cv5", 3}, {50, 200, "cv5", 2}, {50, 200, "pav", 1}, {50, 200, "cv7", math.Inf(1)}}
	f := Timing(growingN, nil)
	wantAll(t, svgText(t, f), "with features p = 200", "number of samples n", "number of features p", "cv7")
	if got := f.panels[0].layers[1].pieces[0]; !slices.Equal(got, []point{{50, 2}, {100, 3}}) {
		t.Errorf("cv5 runs through %v", got)
	}
	written(t, Timing(nil, nil), "png")
}
