package record

// Task is the part of a plan that is to compute a run.
type Task struct {
	Plan   string // the plan's id, which is drawn at random
	Number int    // from 0
	Digest string // of the task's file, which names the plan and the digest of the expression values
	Folder string // where the plan was written
}

// Worker is the process that computed a task, as it describes itself.
type Worker struct {
	Account        string
	Host           string
	ProgramVersion string
	ProgramCommit  string
	Threads        int
	Seconds        float64
}
