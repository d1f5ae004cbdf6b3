package solver

import "time"

// fitStage is the work that all methods on the path share. Every other stage
// is one method's own tuning, and has that method's name.
const fitStage = "fit"

// clock divides a worker's time between stages.
type clock struct {
	seconds map[string]float64
	stage   string
	weight  float64 // the share of the running time that counts
	since   time.Time
	elapsed float64 // all time, unweighted
}

func newClock(stage string) clock {
	return clock{seconds: map[string]float64{}, stage: stage, weight: 1, since: time.Now()}
}

// lap returns the seconds since the last lap.
func (c *clock) lap() float64 {
	now := time.Now()
	seconds := now.Sub(c.since).Seconds()
	c.since = now
	c.elapsed += seconds
	return seconds
}

func (c *clock) tick() { c.seconds[c.stage] += c.weight * c.lap() }

func (c *clock) enter(stage string) {
	c.tick()
	c.stage = stage
}

// shared returns the time of fitStage so far.
func (c *clock) shared() float64 {
	c.tick()
	return c.seconds[fitStage]
}

// restart begins another evaluation, which reuses work that took the given time.
func (c *clock) restart(shared float64) {
	*c = newClock(fitStage)
	c.seconds[fitStage] = shared
}

// fork returns clocks for workers that run side by side until join.
func (c *clock) fork(count int) []clock {
	c.tick()
	clocks := make([]clock, count)
	for k := range clocks {
		clocks[k] = newClock(c.stage)
	}
	return clocks
}

// join divides the wall time since fork as the workers divided theirs.
func (c *clock) join(clocks []clock) {
	wall, busy := c.lap(), 0.0
	for _, other := range clocks {
		busy += other.elapsed
	}
	if busy == 0 {
		return
	}
	for _, other := range clocks {
		for stage, seconds := range other.seconds {
			c.seconds[stage] += seconds * wall / busy
		}
	}
}
