package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/export"
	"nclint/internal/wording"
	"nclint/schema"
)

func (a *app) exportCommand() *cobra.Command {
	var port, format, device, first string
	cmd := &cobra.Command{
		Use:   "export FILE --port A->B",
		Short: "Print a port's queues and gates as tc commands or YANG",
		Long: `Print a port's queues and gates for deployment: as a script of Linux's tc commands,
with the slopes and credits worked out, or as a YANG instance in XML. What the format
cannot hold is warned about, and named in comments. FILE may be - for standard input.

Exit status: 0 if the port is printed whole, 1 if something that bears on a bound is
left out or the spec is invalid, 2 could not run.`,
		Example: `  nclint export plant.nc.yaml --port 'sw1->arm' --device eth2 > sw1.sh
  nclint export plant.nc.yaml --port 'sw1->arm' --format yang`,
		Args: oneSpec,
		RunE: func(cmd *cobra.Command, args []string) error {
			if port == "" {
				return usageError(cmd, errors.New("say which port to export, as in --port 'sw1->arm'"))
			}
			spec, err := a.load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			options, err := exportOptions(spec.Network, port, device)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("first") {
				options.LowestFirst = first == "lowest"
			} else if stated := spec.Network.Servers[options.Server].Config; stated != nil && format == "tc" {
				options.LowestFirst = stated.LowestFirst
			}
			var config *export.Config
			if format == "yang" {
				config, err = export.YANG(spec.Network, options)
			} else {
				var analysis *checker.Analysis
				if analysis, err = checker.Analyze(cmd.Context(), spec.Network, a.options(spec, "")); err == nil {
					config, err = export.TC(spec.Network, analysis, options)
				}
			}
			if err != nil {
				return err
			}
			a.warnUnmodelled(spec.Network)
			for _, loss := range config.Losses {
				a.log.Warn().Msg(loss)
			}
			if _, err = io.WriteString(a.console.Out, config.Text); err == nil && len(config.Losses) > 0 {
				return exitFindings
			}
			return err
		},
	}
	cmd.Flags().StringVar(&port, "port", "", "the port, as `A->B`; put it in quotes, as a shell redirects at >")
	choiceFlag(cmd, &format, "format", "the format of the config", "tc", "yang")
	cmd.Flags().StringVar(&device, "device", "", "the interface's `NAME` (default: that of the port's config, or eth0)")
	choiceFlag(cmd, &first, "first", "the class that the device serves first, if not as the port states", "highest", "lowest")
	a.stdinNameFlag(cmd)
	return cmd
}

func exportOptions(network *schema.Network, port, device string) (export.Options, error) {
	names := make([]string, len(network.Servers))
	for j := range names {
		names[j] = network.Servers[j].Name
	}
	j := slices.Index(names, port)
	if j < 0 {
		help := "there are " + wording.List(names, 5)
		if strings.HasSuffix(port, "-") {
			help = "put its name in quotes, as the shell took > for a redirection"
		} else if guess, ok := wording.Mistyped(port, names); ok {
			help = wording.DidYouMean(guess)
		}
		return export.Options{}, fmt.Errorf("no port %s carries traffic; %s", wording.Quote(port), help)
	}
	if config := network.Servers[j].Config; config != nil {
		device = cmp.Or(device, config.Device)
	}
	return export.Options{Server: j, Device: cmp.Or(device, "eth0")}, nil
}
