package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func nodeMemory() checker.Rule {
	return checker.Rule{
		Name:     "node-memory",
		Summary:  "The backlog of a node's ports together may pass its memory.",
		Severity: checker.Error,
		Doc: `Flags a node whose memory is below the sum of the backlog bounds of the ports that it
sends on. A multicast frame counts at each of its ports.

All ports may be full at once, and the node may then drop data.

Lower the bursts that the finding names, or give the node more memory.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.NodeBacklog) {
				n := o.Goal.Target.Index
				name := pass.Network.Nodes[n].Name
				pass.Report(overrun(pass, o, entries(schema.NodeEntry, n), name+"'s backlog", "memory", explainHint(pass.Network, "node", name, "")))
			}
		},
	}
}
