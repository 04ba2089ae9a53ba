package team

import "context"

// Seats limits the goroutines that compute: it holds a token for each. A nil one has no limit.
type Seats chan struct{}

type seatsKey struct{}

// Share returns a context that carries so many seats.
func Share(ctx context.Context, workers int) context.Context {
	return context.WithValue(ctx, seatsKey{}, make(Seats, max(1, workers)))
}

// Enter waits for a seat among those of ctx, which the caller must leave. Where ctx has
// none, or more than workers, the seats are new ones. The context that it returns has none,
// so a solver that the caller starts cannot wait for the caller's seat.
func Enter(ctx context.Context, workers int) (context.Context, Seats, error) {
	s, _ := ctx.Value(seatsKey{}).(Seats)
	if s == nil || cap(s) > workers {
		s = make(Seats, workers)
	}
	if !s.Await(ctx.Done()) {
		return ctx, nil, ctx.Err()
	}
	return context.WithValue(ctx, seatsKey{}, Seats(nil)), s, nil
}

// Await takes a seat once one is free, unless stop is closed first.
func (s Seats) Await(stop <-chan struct{}) bool {
	if s == nil {
		return true
	}
	select {
	case s <- struct{}{}:
		return true
	case <-stop:
		return false
	}
}

// Take takes a seat if one is free.
func (s Seats) Take() bool {
	select {
	case s <- struct{}{}:
		return true
	default:
		return s == nil
	}
}

// Leave frees a seat.
func (s Seats) Leave() {
	if s != nil {
		<-s
	}
}
