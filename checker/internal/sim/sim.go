// Package sim has what the parts of the frame simulator share: the quantities
// that a run measures, its trace, and the way to refuse an unknown field.
//
// Package play plays a plan, search looks for the worst plan, and audit holds
// the trace against the spec. None of them shares mathematics with the bounds,
// and audit shares none with play.
//
// Results are in seconds and bits.
package sim
