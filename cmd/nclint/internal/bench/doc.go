// Package bench measures the whole nclint process on generated networks:
//
//	go test -run '^$' -bench . -benchtime 5x ./cmd/nclint/internal/bench
//
// To measure other specs too, add -args and their absolute paths. To compare the
// start with that of an earlier binary, add -args -earlier and its path.
package bench
