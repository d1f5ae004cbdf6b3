package record

import "fmt"

// Version describes one immutable version of a dataset.
type Version struct {
	Dataset       string
	Number        int
	Newest        int // the number of the dataset's newest version
	Title         string
	Samples       int
	Features      int
	Missing       int
	ContentDigest string
	CreatedAt     string
	CreatedBy     string
	Reason        string
}

// String gives the reference that names this version, such as "kidney@2".
func (v Version) String() string { return fmt.Sprintf("%s@%d", v.Dataset, v.Number) }
