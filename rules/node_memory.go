package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func nodeMemory() checker.Rule {
	return checker.Rule{
		Name:     "node-memory",
		Summary:  "The backlog of a node's ports together may exceed its memory.",
		Severity: checker.Error,
		Doc: `Flags a node whose output ports together may have to hold more data than its
memory. nclint adds up the worst backlog of each port, and counts a multicast
frame at every port that sends it. It adds the frames that may still be coming
in: the largest on each link, and a second one under preemption.

If the ports fill up at the same time, the node may drop frames.

Make the bursts that the finding names smaller, or give the node more memory.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.NodeBacklog) {
				n := o.Goal.Target.Index
				name := pass.Network.Nodes[n].Name
				pass.Report(overrun(pass, o, entries(schema.NodeEntry, n), name+"'s backlog", "memory", explainHint(pass.Network, "node", name, "")))
			}
		},
	}
}
