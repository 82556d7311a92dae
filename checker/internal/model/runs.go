package model

import "iter"

// Runs yields the stretches of items that have the same key.
func Runs[T any, K comparable](items []T, key func(T) K) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		for start := 0; start < len(items); {
			end := start + 1
			k := key(items[start])
			for end < len(items) && key(items[end]) == k {
				end++
			}
			if !yield(items[start:end:end]) {
				return
			}
			start = end
		}
	}
}
