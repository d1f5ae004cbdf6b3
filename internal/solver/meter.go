package solver

import "sync"

// progressSteps is the total that Progress hears. Steps are equal shares of
// the expected time, so that the time remaining can be read from them.
const progressSteps = 10000

// meter turns finished work, in expected seconds, into calls of a Progress.
type meter struct {
	mutex           sync.Mutex
	report          Progress
	finished, total float64
}

// advance holds the last step back for finish, as the total is an estimate.
func (m *meter) advance(seconds float64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.report != nil {
		m.finished += seconds
		m.report(min(int(progressSteps*m.finished/m.total), progressSteps-1), progressSteps)
	}
}

func (m *meter) finish() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.report != nil {
		m.report(progressSteps, progressSteps)
	}
}

// stop ends the reports, which a cancelled task might otherwise still make.
func (m *meter) stop() {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.report = nil
}
