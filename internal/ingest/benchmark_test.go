package ingest

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"testing/fstest"
)

// BenchmarkRead reads 1,000 samples by 2,000 features, written with all 17 digits.
func BenchmarkRead(b *testing.B) {
	const samples, features = 1000, 2000
	random := rand.New(rand.NewPCG(1, 2))
	content := []byte("feature")
	for s := range samples {
		content = strconv.AppendInt(append(content, "\tS"...), int64(s), 10)
	}
	for f := range features {
		content = strconv.AppendInt(append(content, "\ng"...), int64(f), 10)
		for range samples {
			content = strconv.AppendFloat(append(content, '\t'), 7+2*random.NormFloat64(), 'g', -1, 64)
		}
	}
	options := Options{FS: fstest.MapFS{"m": {Data: append(content, '\n')}}, Paths: []string{"m"}}
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(b.Context(), options); err != nil {
			b.Fatal(err)
		}
	}
}
