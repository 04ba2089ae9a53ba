package cluster

import "ghsync/internal/team"

// Tasks that run side by side share no mutable state, so which worker runs which task
// never shows in a result. With nil workers, the tasks run in turn.

// sideBySide runs different tasks, and waits for all of them.
func sideBySide(workers team.Seats, tasks ...func()) {
	workers.Each(len(tasks), func(i int) { tasks[i]() })
}

// inRanges divides the nodes 0 to n-1 into ranges, and runs a task on each range.
func inRanges(workers team.Seats, n int, task func(from, to int32)) {
	const length = 8192 // A range must take much longer than handing it to a worker.
	ranges := (n + length - 1) / length
	workers.Each(ranges, func(i int) {
		from := i * length
		to := min(n, from+length)
		task(int32(from), int32(to))
	})
}
