package stcut

// SetBlockingBudget fixes when push-relabel takes over, until restore is called.
func SetBlockingBudget(arcs int) (restore func()) {
	old := blockingBudget
	blockingBudget = func(int) int { return arcs }
	return func() { blockingBudget = old }
}
