package cuttree

// These are the limits on wasted work. Work is the number of arcs that flows have scanned. One
// scan is as much work as the supernode has arcs. Counts decide, and not times, so the tree
// depends on neither the machine nor the workers.
//
// Real graphs seldom reach a limit. Passing one changes the choice among equally light cuts.
var (
	// A sweep has stalled when stallWaiting more cuts wait than are sinks, and its flows have
	// taken stallScans. Its degrees then lie far above its cuts, so it tightens its bounds.
	stallWaiting, stallScans = 6, 4
	// Degrees name no good pivot if a sweep has switched doubtSwitches times, and has taken
	// doubtScans. It then tightens its bounds, and chooses the pivot by those.
	doubtSwitches, doubtScans = 3, 8
	// wasteScans is how much a sweep may spend on nodes that are already cut off, as round a
	// ring, or on flows that give no cut. It then ends, and contracts the cuts that it has.
	wasteScans = 8
	// vainScans is by how much the ordered cuts that bound nothing may outweigh the others.
	// They then stop, and pivots are drawn at random, in the sweep's parts too.
	vainScans = 16
	// After patientScans a sweep accepts less balanced cuts, and shrinks lopsided batches.
	patientScans = 24
	// In a supernode of up to smallTerminals every flow is wide. So until such a sweep has taken
	// smallScans, it acts only on a stall.
	smallTerminals, smallScans = 512, 128
	// minContracted is the number of nodes up to which flows cost less than contractions.
	minContracted = 24
)

// wideShare defines "much of the network": one in so many of its arcs or nodes.
const wideShare = 8

// budget counts the work of a sweep. Only flows whose result is looked at count, since
// which others have run depends on the workers.
type budget struct {
	work int
	// boundWork is the work spent on tighter bounds. Bounds are tightened again only when the
	// sweep's other work has caught up, so that they at worst double the cost.
	boundWork int
	// cutsAtBounds is the number of cuts at the last tightening. It must double before the next.
	cutsAtBounds int
	// onParted is the work that a contraction would have saved.
	onParted int
	// overLevel is the work of the flows that exceeded the level, and so gave no cut.
	overLevel int
	// endedEarly says that the sweep has left open terminals to the next.
	endedEarly bool
}

func (b *budget) hasTightened() bool { return b.boundWork > 0 }

// charge counts the work of an attempt.
func (s *sweep) charge(try *attempt) {
	work := 1 + try.work // no flow is free
	s.work += work
	s.quarterWork[try.quarter] += work
	if len(s.batch) > 1 { // a flow that runs alone has charged the network itself
		s.net.Charge(try.pushRelabelWork)
	}
}

// chargeParted notes what a flow that has covered much of the network spent on parted nodes.
func (s *sweep) chargeParted(try *attempt) {
	if wideShare*try.work >= s.net.NumArcs() {
		s.onParted += int(float64(try.work) * float64(s.parted()) / float64(s.net.NumNodes()))
	}
}

// parted returns how many nodes are cut off from the pivot but not sinks. Flows still cross them.
func (s *sweep) parted() int {
	sinksBesidesPivot := s.net.NumSinks() - 1
	return s.cuts.enclosed - sinksBesidesPivot
}

// spent reports whether the sweep's own flows have taken so many scans more than its bounds.
func (s *sweep) spent(scans int) bool {
	ownWork := s.work - s.boundWork
	return ownWork-s.boundWork > scans*s.net.NumArcs()
}

// isBudgeted reports whether all limits apply: the supernode is large, or has cost much.
func (s *sweep) isBudgeted() bool {
	return len(s.terminals) > smallTerminals || s.work > smallScans*s.net.NumArcs()
}

// hasStalled reports whether many cuts are found, and few of them become sinks.
func (s *sweep) hasStalled() bool {
	mayWait := s.admitted
	if s.hasTightened() {
		const reluctance = 4 // a second tightening gains less
		mayWait *= reluctance
	}
	cutsHaveDoubled := s.cuts.count() >= 2*s.cutsAtBounds
	return len(s.waiting) > mayWait+stallWaiting && cutsHaveDoubled && s.spent(stallScans)
}

// doubtsPivots reports whether the pivots that degrees name keep being cut off.
func (s *sweep) doubtsPivots() bool {
	return s.switches >= doubtSwitches && !s.randomPivot && s.spent(doubtScans) && s.mayStartAfresh()
}

func (s *sweep) mayStartAfresh() bool {
	return !s.hasTightened() && s.isEarly() && s.isBudgeted() && len(s.terminals) > minContracted
}

// shouldContract reports whether to end the sweep and contract the cuts that it has. One reason
// is that its flows give no cuts. The other is that they stay wide, as round a ring, though much
// of what they cross is parted. The parts then contract after their first such flow. That is
// the ordinary Gomory-Hu method, which takes few rounds where cuts are balanced.
func (s *sweep) shouldContract() bool {
	n := s.net.NumNodes()
	if n <= minContracted {
		return false
	}
	if !s.contractsEarly && !s.isBudgeted() {
		return false
	}

	allowance := wasteScans * s.net.NumArcs()
	if s.overLevel > s.boundWork+allowance {
		return true
	}

	if s.contractsEarly {
		allowance = 0
	}
	allowance = max(allowance, s.boundWork/4) // a contraction would throw the tight bounds away
	return wideShare*s.parted() >= n && s.onParted > allowance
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
	next := strategy{
		randomPivot:    s.randomPivot,
		onRamp:         s.onRamp,
		contractsEarly: s.contractsEarly || s.endedEarly,
		folds:          s.folds,
	}
	if !s.isBulk(len(part.terminals)) {
		return next
	}
	if s.switches == maxSwitches {
		next.ordinarySplits = maxSwitches
	} else {
		next.ordinarySplits = max(0, s.ordinarySplits-1)
	}
	return next
}

// isBulk reports whether so many terminals are too large a share to divide again. That share is
// three quarters, or seven eighths once the search for a better pivot has become costly.
func (s *sweep) isBulk(terminals int) bool {
	if s.contractsEarly || (s.isBudgeted() && s.spent(patientScans)) {
		return 8*terminals > 7*len(s.terminals)
	}
	return 4*terminals > 3*len(s.terminals)
}
