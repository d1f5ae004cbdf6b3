package work

import "time"

// SharedStage is the work that all methods on the path share. Every other stage
// is one method's own tuning, and has that method's name.
const SharedStage = "fit"

// Clock divides a worker's time between stages.
type Clock struct {
	seconds map[string]float64
	stage   string
	weight  float64 // the share of the running time that counts
	since   time.Time
	elapsed float64 // all time, unweighted
}

func newClock(stage string) Clock {
	return Clock{seconds: map[string]float64{}, stage: stage, weight: 1, since: time.Now()}
}

// lap returns the seconds since the last lap.
func (c *Clock) lap() float64 {
	now := time.Now()
	seconds := now.Sub(c.since).Seconds()
	c.since = now
	c.elapsed += seconds
	return seconds
}

func (c *Clock) tick() { c.seconds[c.stage] += c.weight * c.lap() }

// Enter counts the time from now on towards the stage.
func (c *Clock) Enter(stage string) {
	c.tick()
	c.stage = stage
}

// Weigh counts only the given share of the time from now on, until restore is called.
func (c *Clock) Weigh(weight float64) (restore func()) {
	c.tick()
	previous := c.weight
	c.weight = weight
	return func() {
		c.tick()
		c.weight = previous
	}
}

// Seconds returns the time of a stage so far.
func (c *Clock) Seconds(stage string) float64 {
	c.tick()
	return c.seconds[stage]
}

// Restart begins another evaluation, which reuses work that took the given time.
func (c *Clock) Restart(shared float64) {
	*c = newClock(SharedStage)
	c.seconds[SharedStage] = shared
}

// fork returns clocks for workers that run side by side until join.
func (c *Clock) fork(count int) []Clock {
	c.tick()
	clocks := make([]Clock, count)
	for k := range clocks {
		clocks[k] = newClock(c.stage)
	}
	return clocks
}

// join divides the wall time since fork as the workers divided theirs.
func (c *Clock) join(clocks []Clock) {
	wall, busy := c.lap(), 0.0
	for _, other := range clocks {
		busy += other.elapsed
	}
	if busy == 0 {
		return
	}
	for _, other := range clocks {
		for stage, seconds := range other.seconds {
			c.seconds[stage] += seconds * c.weight * wall / busy
		}
	}
}
