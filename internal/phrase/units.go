package phrase

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"
)

// Duration writes a rough time, such as "40 s" or "12 min".
func Duration(seconds float64) string {
	switch {
	case seconds < 90:
		return fmt.Sprintf("%.0f s", math.Ceil(seconds))
	case seconds < 90*60:
		return fmt.Sprintf("%.0f min", seconds/60)
	}
	return fmt.Sprintf("%.1f h", seconds/3600)
}

// Bytes writes a rough size in decimal units, such as "160 MB".
func Bytes(bytes int64) string { return humanize.Bytes(uint64(bytes)) }
