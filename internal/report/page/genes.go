package page

// genes is the section on the features that the model leans on.
type genes struct {
	Notes   []string
	Picture picture
	Command string
}
