// Package rules holds nclint's built-in rules, one to a file.
package rules

import "nclint/checker"

// All lists the built-in rules with their default settings. The caller may
// change what it gets.
func All() []checker.Rule {
	return []checker.Rule{
		schemaRule(),
		unmodelled(),
		ambiguousNumber(),
		localStability(),
		globalStability(),
		gateWindow(),
		cqfSlot(),
		flowBacklog(),
		groupBacklog(),
		flowDelay(),
		flowArrival(),
		flowJitter(),
		serverBuffer(),
		nodeMemory(),
		policer(),
		linkFailure(),
		portConfig(),
		utilization(),
		burstBelowPacket(),
		frameSize(),
		transitStation(),
		activeLoop(),
		missingOverhead(),
		unusedSetting(),
		unusedServer(),
		unusedIgnore(),
		stabilityMargin(),
		cyclicDependency(),
		missingBudget(),
	}
}
