package checker_test

import (
	"context"
	"fmt"
	"log"

	"nclint/checker"
	"nclint/schema"
)

const tandem = `
servers:
  s1: {rate: 100Mbps, latency: 16us}
  s2: {rate: 100Mbps, latency: 16us}
flows:
  camera: {path: [s1, s2], rate: 8Mbps, burst: 12kB}
`

func ExampleAnalyze() {
	ctx := context.Background()
	network, err := schema.Parse(ctx, "tandem.nc.yaml", []byte(tandem))
	if err != nil {
		log.Fatal(err)
	}
	analysis, err := checker.Analyze(ctx, network, checker.Options{})
	if err != nil {
		log.Fatal(err)
	}
	delay := analysis.Flows[0].Delay
	fmt.Println(analysis.Stability, schema.FormatSeconds(delay.Value), delay.Exact)
	// Output: stable 992 us true
}

func ExampleRule() {
	longQueue := checker.Rule{
		Name:     "long-queue",
		Severity: checker.Warning,
		Run: func(pass *checker.Pass) {
			for j, bounds := range pass.Analysis().Servers {
				if server := pass.Network.Servers[j]; bounds.Backlog.Value > 96_200 {
					pass.Report(checker.Finding{
						Span:    server.Span,
						Entries: []schema.Entry{{Kind: schema.ServerEntry, Index: j}},
						Message: server.Name + " may queue " + schema.FormatBits(bounds.Backlog.Value),
					})
				}
			}
		},
	}

	ctx := context.Background()
	network, err := schema.Parse(ctx, "tandem.nc.yaml", []byte(tandem))
	if err != nil {
		log.Fatal(err)
	}
	findings, err := checker.Check(ctx, network, []checker.Rule{longQueue}, checker.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, finding := range findings {
		fmt.Printf("%s: %s: %s\n", finding.Span, finding.Severity, finding.Message)
	}
	// Output: tandem.nc.yaml:4:3: warning: s2 may queue 12.04 kB
}
