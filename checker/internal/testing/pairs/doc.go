// Package pairs tests every pair of mechanisms, on one port and on two in a row.
// Most false bounds need two mechanisms together, and few tests would think of both.
//
// It takes the samples of each from the table in package mechanism, so a new one
// joins by itself. Each placement of a pair is simulated, audited and held against
// its bounds, unless refusals_test.go lists it as refused or as without bounds.
//
// To try twenty times as many networks:
//
//	go test -timeout 1h ./checker/internal/testing/pairs -effort 20
package pairs
