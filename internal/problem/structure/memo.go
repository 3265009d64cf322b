package structure

import "context"

// memo keeps an answer that several workers ask for. One that fails, as when it
// is stopped, is not kept.
type memo[T any] struct {
	turn  chan struct{} // a lock that a stopped caller need not wait for
	known bool
	value T
}

func newMemo[T any]() *memo[T] { return &memo[T]{turn: make(chan struct{}, 1)} }

func (m *memo[T]) get(ctx context.Context, find func(context.Context) (T, error)) (value T, err error) {
	if err := ctx.Err(); err != nil {
		return value, err
	}
	select {
	case m.turn <- struct{}{}:
		defer func() { <-m.turn }()
	case <-ctx.Done():
		return value, ctx.Err()
	}
	if !m.known {
		m.value, err = find(ctx)
		m.known = err == nil
	}
	return m.value, err
}
