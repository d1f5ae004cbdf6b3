package progress

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestBarShowsTimeLeftAndMakesWayForText(t *testing.T) {
	var terminal strings.Builder
	var clock time.Time
	bar := &Bar{terminal: &terminal, now: func() time.Time { return clock }}
	update := bar.Track("Fitting")
	if update(1, 100); terminal.Len() > 0 {
		t.Errorf("quick work drew %q", terminal.String())
	}
	clock = clock.Add(10 * time.Second)
	update(25, 100)
	line := strings.TrimLeft(terminal.String(), "\r")
	if !strings.HasSuffix(line, "25%, about 30 s left") {
		t.Errorf("drew %q", line)
	}
	terminal.Reset()
	fmt.Fprintln(bar, "warning")
	if want := "\r" + strings.Repeat(" ", len([]rune(line+"^C"))) + "\rwarning\n"; terminal.String() != want {
		t.Errorf("got %q, want %q", terminal.String(), want)
	}
}
