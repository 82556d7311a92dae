package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func serverBuffer() checker.Rule {
	return checker.Rule{
		Name:     "server-buffer",
		Summary:  "The backlog of a server or a queue may pass its buffer.",
		Severity: checker.Error,
		Doc: `Flags a server or a queue whose backlog bound is over its buffer. A node's buffer holds
for each of its ports, and need only fit the declared flows.

The server may drop data.

Lower the bursts that the finding names, or give the server a larger buffer.`,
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
