package bolt

import "strconv"

// Record holds the values of one row, as the driver delivers them. Package statement names
// the positions of each statement's columns.
type Record []any

// First returns the value in the first column. It is for statements that return just one.
func (r Record) First() any {
	return r[0]
}

// List returns the list in a column.
func (r Record) List(column int) []any {
	return As[[]any](r[column])
}

// Item returns item i of the list in a column. It returns nil if the list is empty, as a list
// is that was not asked for.
func (r Record) Item(column, i int) any {
	list := r.List(column)
	if len(list) == 0 {
		return nil
	}
	return list[i]
}

// As returns value as a T, or the zero T if it is something else.
func As[T any](value any) T {
	typed, _ := value.(T)
	return typed
}

// ListOf returns value as a list of T. It returns nil if value is empty or anything else.
func ListOf[T any](value any) []T {
	items := As[[]any](value)
	if len(items) == 0 {
		return nil
	}

	list := make([]T, len(items))
	for i, item := range items {
		typed, ok := item.(T)
		if !ok {
			return nil
		}
		list[i] = typed
	}
	return list
}

// IsMissing reports whether an item of a collected list stands for no value. Statements put an
// empty map in the place of null, since no property can hold a map.
func IsMissing(item any) bool {
	_, isMap := item.(map[string]any)
	return isMap
}

// Name returns a node's key as text. It returns false unless the key is text or an integer.
func Name(key any) (string, bool) {
	if number, ok := key.(int64); ok {
		return strconv.FormatInt(number, 10), true
	}
	name, ok := key.(string)
	return name, ok
}
