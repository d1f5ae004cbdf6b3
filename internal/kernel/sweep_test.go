package kernel

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestUpdateAndMultiplyMatchesGonum(t *testing.T) {
	onEveryPath(t, func(t *testing.T, rng *rand.Rand) {
		for n := 1; n < 43; n++ {
			size := Padded(n)
			a, frame := framed(rng, size, size)
			MirrorLower(a)
			v, w, u, p := randomVector(rng, size), randomVector(rng, size), randomVector(rng, size), randomVector(rng, size)
			clear(u[n:])

			want := mat.NewSymDense(n, dense(a.Slice(0, n, 0, n)).RawMatrix().Data)
			want.RankTwo(want, -1, mat.NewVecDense(n, v[:n]), mat.NewVecDense(n, w[:n]))
			var wantP mat.VecDense
			wantP.MulVec(want, mat.NewVecDense(n, u[:n]))

			UpdateAndMultiply(a, n, v, w, u, p)
			checkClose(t, "product", p, wantP.RawVector().Data, tolerance(n))
			for i := range n {
				checkClose(t, "update", a.Row(i), mat.Row(nil, i, want)[:min(n, Padded(i+1))], tolerance(1))
			}
			checkBorder(t, a, frame)
		}
	})
}
