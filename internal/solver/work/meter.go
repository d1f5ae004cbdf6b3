package work

import "sync"

// progressSteps is the total that a listener hears. Steps are equal shares of
// the expected time, so that the time remaining can be read from them.
const progressSteps = 10000

// Meter turns finished work, in expected seconds, into reports of progress.
type Meter struct {
	mutex           sync.Mutex
	report          func(done, total int)
	finished, total float64
}

// NewMeter returns a meter for work of the given expected seconds. The listener may be nil.
func NewMeter(listener func(done, total int), seconds float64) *Meter {
	return &Meter{report: listener, total: seconds}
}

// Advance reports that more work is finished. It holds the last step back for Finish, as the total is an estimate.
func (m *Meter) Advance(seconds float64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.report != nil {
		m.finished += seconds
		m.report(min(int(progressSteps*m.finished/m.total), progressSteps-1), progressSteps)
	}
}

// Finish reports that all the work is done.
func (m *Meter) Finish() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.report != nil {
		m.report(progressSteps, progressSteps)
	}
}

// stop ends the reports, which a cancelled task might otherwise still make.
func (m *Meter) stop() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.report = nil
}
