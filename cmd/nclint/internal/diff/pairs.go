package diff

import "iter"

// pairs matches two lists by key. It yields each item of after with its match,
// or nil, and then each item that is only in before.
func pairs[T any, K comparable](before, after []T, key func(T) K) iter.Seq2[*T, *T] {
	return func(yield func(was, is *T) bool) {
		unmatched := make(map[K]*T, len(before))
		for k := range before {
			unmatched[key(before[k])] = &before[k]
		}
		for k := range after {
			was := unmatched[key(after[k])]
			delete(unmatched, key(after[k]))
			if !yield(was, &after[k]) {
				return
			}
		}
		for k := range before {
			if unmatched[key(before[k])] != nil && !yield(&before[k], nil) {
				return
			}
		}
	}
}
