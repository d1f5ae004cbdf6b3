// Package progress draws a progress bar on a terminal.
package progress

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"workbench/internal/phrase"
)

const (
	firstDraw = 500 * time.Millisecond // quick work shows no bar
	redraw    = 100 * time.Millisecond
	cells     = 30
)

// Bar is a terminal's last line. Text written through it takes the bar's place.
type Bar struct {
	mutex    sync.Mutex
	terminal io.Writer
	now      func() time.Time
	width    int // of the line on show
}

// NewBar returns a bar that draws on the terminal.
func NewBar(terminal io.Writer) *Bar { return &Bar{terminal: terminal, now: time.Now} }

// Track returns the function that a task calls as it goes.
func (b *Bar) Track(label string) func(done, total int) {
	start := b.now()
	next := start.Add(firstDraw)
	return func(done, total int) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		switch now := b.now(); {
		case done >= total:
			b.show("")
		case done > 0 && !now.Before(next):
			next = now.Add(redraw)
			share := float64(done) / float64(total)
			filled := int(share * cells)
			b.show(fmt.Sprintf("%s %s%s %2d%%, about %s left", label, strings.Repeat("█", filled), strings.Repeat("░", cells-filled),
				int(100*share), phrase.Duration(now.Sub(start).Seconds()*(1-share)/share)))
		}
	}
}

// show replaces the line with spaces, not an escape sequence, which not every terminal knows.
func (b *Bar) show(line string) {
	if b.width > 0 || line != "" {
		_, _ = fmt.Fprintf(b.terminal, "\r%*s\r%s", b.width, "", line) // a lost bar does no harm
		if b.width = len([]rune(line)); line != "" {
			b.width += len("^C") // which the terminal echoes after the bar
		}
	}
}

// Clear removes the bar.
func (b *Bar) Clear() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.show("")
}

// Write removes the bar and writes text.
func (b *Bar) Write(text []byte) (int, error) {
	b.Clear()
	return b.terminal.Write(text)
}
