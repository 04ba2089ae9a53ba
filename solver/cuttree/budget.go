package cuttree

// The bounds on wasted work. Work is the number of arcs that flows have scanned, and a
// scan is as much of it as the supernode has arcs. Real graphs seldom reach any of them,
// and passing one changes the choice among equally light cuts.
var (
	// A sweep has stalled when this many more cuts wait than are sinks, and its flows
	// have taken this many scans.
	stallWaiting, stallScans = 6, 4
	// Degrees name no good pivot if it has switched this often, and taken this many scans.
	doubtSwitches, doubtScans = 3, 8
	// wasteScans is how many it may spend on nodes that are already cut off, or on flows that give no cut.
	wasteScans = 8
	// vainScans is by how many the ordered cuts that bound nothing may outweigh the others.
	vainScans = 16
	// patientScans is after how many it makes do with less balanced cuts.
	patientScans = 24
	// Up to smallTerminals every flow is wide, so only a stall is acted on before smallScans.
	smallTerminals, smallScans = 512, 128
	// minContracted is the number of nodes up to which flows cost less than contractions.
	minContracted = 24
)

// budget counts the work of a sweep. Only flows whose result is looked at count, since
// which others have run depends on the workers.
type budget struct {
	work int
	// boundWork is the part of it spent on tighter bounds. That is done again only when
	// the sweep's own work has caught up, so that at worst it doubles the cost, and when
	// the cuts have doubled since.
	boundWork, cutsAtBounds int
	// onParted is the part that a contraction would have saved, and overLevel that of the
	// flows which exceeded the level.
	onParted, overLevel int
	// endedEarly says that the sweep has left open terminals to the next.
	endedEarly bool
}

func (s *sweep) charge(try *attempt) {
	s.quarterWork[try.quarter] += 1 + try.work
	if s.work += 1 + try.work; len(s.batch) > 1 { // a flow that runs alone has charged the network
		s.net.Charge(try.pushRelabelWork)
	}
}

// chargeParted notes what a flow that has covered much of the network spent on parted nodes.
func (s *sweep) chargeParted(try *attempt) {
	if 8*try.work >= s.net.NumArcs() {
		s.onParted += int(float64(try.work) * float64(s.parted()) / float64(s.net.NumNodes()))
	}
}

// parted returns how many nodes are cut off from the pivot but not sinks. Flows still cross them.
func (s *sweep) parted() int { return s.cuts.enclosed + 1 - s.net.NumSinks() }

// spent reports whether the sweep's own flows have taken so many scans more than its bounds.
func (s *sweep) spent(scans int) bool { return s.work-2*s.boundWork > scans*s.net.NumArcs() }

func (s *sweep) isBudgeted() bool {
	return len(s.terminals) > smallTerminals || s.work > smallScans*s.net.NumArcs()
}

func (s *sweep) hasStalled() bool {
	admitted := s.admitted
	if s.boundWork > 0 { // a second tightening gains less
		admitted *= 4
	}
	return len(s.waiting) > admitted+stallWaiting && s.cuts.count() >= 2*s.cutsAtBounds && s.spent(stallScans)
}

func (s *sweep) doubtsPivots() bool {
	return s.switches >= doubtSwitches && !s.randomPivot && s.spent(doubtScans) && s.mayStartAfresh()
}

func (s *sweep) mayStartAfresh() bool {
	return s.boundWork == 0 && s.isEarly() && s.isBudgeted() && len(s.terminals) > minContracted
}

// shouldContract reports whether to end the sweep and contract the cuts it has, because
// its flows give no cuts, or stay wide, as round a ring, though much of what they cross
// is parted. The parts then contract after their first such flow. That is
// the ordinary Gomory-Hu method, which takes few rounds where cuts are balanced.
func (s *sweep) shouldContract() bool {
	n, allowance := s.net.NumNodes(), wasteScans*s.net.NumArcs()
	switch {
	case n <= minContracted || !s.contractsEarly && !s.isBudgeted():
		return false
	case s.overLevel > s.boundWork+allowance:
		return true
	case s.contractsEarly:
		allowance = 0
	}
	return 8*s.parted() >= n && s.onParted > max(allowance, s.boundWork/4)
}

// strategy is what a supernode inherits from the sweep that made it.
type strategy struct {
	// randomPivot says that degrees mislead, and that the pivot is drawn at random.
	randomPivot bool
	// onRamp says that ordered cuts were in vain, so that random pivots get more tries.
	onRamp bool
	// contractsEarly says that a sweep above this one has ended early.
	contractsEarly bool
	// folds says that its block was folded.
	folds bool
	// ordinarySplits is how many sweeps must yet keep their pivot, whatever its cuts.
	ordinarySplits int
}

// strategyFor returns what a part inherits. Where the switches ran out without a good
// pivot, the part that holds the bulk pays for them by as many ordinary splits.
func (s *sweep) strategyFor(part *supernode) strategy {
	next := strategy{randomPivot: s.randomPivot, onRamp: s.onRamp, contractsEarly: s.contractsEarly || s.endedEarly, folds: s.folds}
	if s.isBulk(len(part.terminals)) {
		if next.ordinarySplits = max(0, s.ordinarySplits-1); s.switches == maxSwitches {
			next.ordinarySplits = maxSwitches
		}
	}
	return next
}

// isBulk reports whether so many terminals are too large a share to divide again.
func (s *sweep) isBulk(terminals int) bool {
	if s.contractsEarly || s.isBudgeted() && s.spent(patientScans) {
		return 8*terminals > 7*len(s.terminals)
	}
	return 4*terminals > 3*len(s.terminals)
}
