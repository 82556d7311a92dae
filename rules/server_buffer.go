package rules

import (
	"nclint/checker"
	"nclint/schema"
)

func serverBuffer() checker.Rule {
	return checker.Rule{
		Name:     "server-buffer",
		Summary:  "A server's backlog may pass its buffer.",
		Severity: checker.Error,
		Doc: `Flags a server whose backlog bound is over its buffer. A node's buffer holds for each
of its ports.

The server may drop data.

Lower the bursts that the finding names, or give the server a larger buffer.`,
		Run: func(pass *checker.Pass) {
			for _, o := range pass.Overruns(checker.ServerBacklog) {
				name := pass.Network.Servers[o.Server].Name
				pass.Report(overrun(o, entries(schema.ServerEntry, o.Server), name+"'s backlog", "buffer",
					explainHint(pass.Network, "server", name, "")))
			}
		},
	}
}
