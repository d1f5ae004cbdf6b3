package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// checkScan compares Scan with the standard library on whatever prefix Scan accepts.
func checkScan(t *testing.T, text string) int {
	t.Helper()
	got, length := Scan([]byte(text), '.')
	if length == 0 {
		return 0
	}
	want, err := strconv.ParseFloat(text[:length], 64)
	if (err != nil && !math.IsInf(want, 0)) || math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("Scan(%q) = %v after %d bytes; ParseFloat gives %v, %v", text, got, length, want, err)
	}
	return length
}

func TestScanRoundsCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100_000 {
		value := random.NormFloat64() * math.Pow(10, float64(random.IntN(40)-25))
		// Halfway between two floats, where a second rounding would show.
		halfway := strconv.FormatUint((1<<53+2*random.Uint64N(1<<52)+1)*125, 10)
		for _, text := range []string{
			strconv.FormatFloat(value, 'g', -1, 64),
			strconv.FormatFloat(value, 'f', random.IntN(25), 64),
			strconv.FormatFloat(value, 'e', random.IntN(21), 64),
			halfway + "e-3",
			strconv.FormatUint(random.Uint64(), 10) + "e-" + strconv.Itoa(random.IntN(30)),
		} {
			if length := checkScan(t, text+"\t12345678"[:random.IntN(10)]); length != len(text) {
				t.Fatalf("Scan(%q) stopped after %d bytes", text, length)
			}
		}
	}
}

func FuzzScan(f *testing.F) {
	for _, seed := range []string{"-0", "+.5", "5.", "1e", "1E+400", "4.9e-324", "0.000000000000000000012345678901234567", "9007199254740993", "1.234567\xb0\xb9", "1,234.5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		length := checkScan(t, text)
		if _, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text, "0123456789.eE+-") == "" && length != len(text) {
			t.Fatalf("Scan(%q) stopped after %d bytes", text, length)
		}
		for _, mark := range []Mark{Point, Comma, Either, Plain} {
			if value, ok := Parse(text, mark); ok && math.IsNaN(value) {
				t.Fatalf("Parse(%q, %c) is NaN", text, mark)
			}
		}
	})
}

func TestParseTakesOnlyWholeCells(t *testing.T) {
	for _, cell := range []string{"", ".", "-", "e5", "1e", "1_000", "0x10", "5-6", "1.2.3", "12,34.5", "1 2", "NaN", "5%", "(5)"} {
		if Is(cell) {
			t.Errorf("%q was taken for a number", cell)
		}
	}
}
