package bolt

import "strconv"

// Record holds the values of one row, as the driver delivers them.
type Record []any

// List returns the list in a column.
func (r Record) List(column int) []any { return As[[]any](r[column]) }

// As returns value as a T, or the zero T if it is something else.
func As[T any](value any) T {
	typed, _ := value.(T)
	return typed
}

// ListOf returns value as a list of T, or nil if it is anything else.
func ListOf[T any](value any) []T {
	items := As[[]any](value)
	if len(items) == 0 {
		return nil
	}
	list := make([]T, len(items))
	for i, item := range items {
		var ok bool
		if list[i], ok = item.(T); !ok {
			return nil
		}
	}
	return list
}

// IsMissing reports whether an item of a collected list stands for no value.
func IsMissing(item any) bool {
	_, isMap := item.(map[string]any)
	return isMap
}

// Name returns a node's key as text, and false unless it is text or an integer.
func Name(key any) (string, bool) {
	if number, ok := key.(int64); ok {
		return strconv.FormatInt(number, 10), true
	}
	name, ok := key.(string)
	return name, ok
}

// Item returns an item of the list in a column, or nil if that list was not asked for.
func (r Record) Item(column, i int) any {
	if list := r.List(column); len(list) > 0 {
		return list[i]
	}
	return nil
}
