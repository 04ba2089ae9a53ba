package flow

// wideShare says what part of a region, one in so many nodes, is found along wide arcs.
const wideShare = 8

// runRegions finishes a flow by push-relabel in ever larger regions around the
// active nodes, the first of about the given size. What a round strands at the
// region's rim is mostly small, and the cheaper searches get a turn at it.
func (s *Solver) runRegions(size int) {
	for len(s.active) > 0 {
		if !s.surround(size) {
			s.trap(s.queue)
			return
		}
		s.discharge(s.queue)
		size = 2 * len(s.queue)
		s.probeAll()
		size = max(size, s.runPhases())
	}
}

// surround lists in the queue what the active nodes reach, and stops when that is
// size nodes and holds room, or for a size of 0 at the first room. It reports whether it holds room.
func (s *Solver) surround(size int) (room bool) {
	stamp, arcs, marks := s.newSearch(), s.net.arcs, s.marks
	s.queue = append(s.queue[:0], s.active...)
	for _, v := range s.queue {
		marks[v].stamp = stamp
	}
	if !s.net.isUniform() && size < s.net.NumNodes() {
		room = s.followWideArcs(size / wideShare)
	}
	for i := 0; i < len(s.queue) && (!room || len(s.queue) < size); i++ {
		at := s.net.vertices[s.queue[i]]
		s.work += int(at.end - at.live)
		for a := at.live; a < at.end; a++ {
			if v := arcs[a].head; marks[v].stamp < stamp && arcs[a].capacity != s.flow[a] && s.net.vertices[v].drain != isSink {
				marks[v].stamp, s.queue = stamp, append(s.queue, v)
				if !room && s.room(v) > 0 {
					room, size = true, max(size, min(size, 1)*2*len(s.queue))
				}
			}
		}
	}
	return room
}

// followWideArcs extends the queue by up to limit nodes, along arcs that can take a
// node's fair share of the excess, and reports whether they hold room. A search by
// distance alone covers most of a well-mixed graph before it ends a long, wide way.
func (s *Solver) followWideArcs(limit int) (room bool) {
	var share int64
	for _, v := range s.active {
		share -= s.room(v) / int64(limit+1)
	}
	width, size := max(share/scaleStep, s.net.lightest), len(s.queue)+limit
	for i := 0; i < len(s.queue) && len(s.queue) < size; i++ {
		at := s.net.vertices[s.queue[i]]
		for a := at.live; a < at.end; a++ {
			if v := s.net.arcs[a].head; s.residual(a)/scaleStep > width && s.marks[v].stamp < s.stamp && s.net.vertices[v].drain != isSink {
				s.marks[v].stamp, s.queue = s.stamp, append(s.queue, v)
				room = room || s.room(v) > 0
			}
		}
	}
	return room
}
