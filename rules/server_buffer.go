package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func serverBuffer() checker.Rule {
	return checker.Rule{
		Name:     "server-buffer",
		Summary:  "The backlog of a port or a queue may exceed its buffer.",
		Severity: checker.Error,
		Doc: `Flags a port or a queue that may have to hold more data than its buffer. A
buffer on a node is the size for each of that node's ports. Only the declared
flows count against it, and background traffic does not.

The port may then drop frames.

Make the bursts that the finding names smaller, or give the port a larger
buffer.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.ServerBacklog) {
				name := pass.Network.Servers[o.Server].Name
				pass.Report(overrun(pass, o, entries(schema.ServerEntry, o.Server), name+"'s backlog", "buffer",
					explainHint(pass.Network, "server", name, "")))
			}
			for _, o := range pass.Overruns(checker.QueueBacklog) {
				queue, name := queueFinding(pass.Network, o.Goal.Target.Index)
				finding := overrun(pass, o, queue.Entries, "the backlog of "+name, "buffer", explainHint(pass.Network, "queue", o.Goal.Target.Subject(pass.Network).Name, ""))
				finding.Subject = queue.Subject
				pass.Report(finding)
			}
		},
	}
}
