package cluster

import (
	"testing"

	"workbench/internal/slurm"
)

func TestRequestsCoverTheLargestElementAndGrowWhenTooSmall(t *testing.T) {
	f := &Folder{Manifest: Manifest{Threads: 1, Tasks: []Entry{
		{Cost: Cost{Seconds: 100, Bytes: 1e9}},
		{Cost: Cost{Seconds: 150, Bytes: 1e8, BytesPerThread: 5e8}},
		{Cost: Cost{Seconds: 100, Bytes: 1e8}},
	}}}
	s := Submission{Elements: slurm.Limits{Indices: 2, Elements: 2}.Deal([]int{0, 1, 2})}
	want := func(cpus int, wantSeconds float64, wantBytes int64) {
		t.Helper()
		if seconds, bytes := f.request(s, cpus); seconds != wantSeconds || bytes != wantBytes {
			t.Errorf("got %g s and %d bytes, want %g and %d", seconds, bytes, wantSeconds, wantBytes)
		}
	}
	want(1, 4*200+600, 2*1e9+256e6)
	want(4, 4*200+600, 2*1.6e9+256e6)
	s.outgrow(Attempt{State: "CANCELLED"})
	s.outgrow(Attempt{State: slurm.Timeout, Submission: Submission{TimeDoublings: 1}})
	want(1, 4*1400, 2.256e9)
	s.outgrow(Attempt{State: slurm.OutOfMemory})
	want(1, 4*1400, 2*2.256e9)
}
