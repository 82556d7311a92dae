// Package checker bounds the delays and backlogs of a network, and runs rules
// on it.
//
// Solve gives a network that answers questions: every bound, the findings of
// Rules, what a bound is made of, and how far the traffic can grow. Analyze,
// Check, Explain and FindHeadroom each ask just one.
package checker
