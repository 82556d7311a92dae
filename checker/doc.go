// Package checker bounds the delays and backlogs of a network, and runs rules
// on it.
//
// Analyze gives every bound. Check runs Rules, which ask a Pass for just the
// bounds that they need. Explain says what a bound is made of, and
// FindHeadroom how far the traffic can grow.
package checker
