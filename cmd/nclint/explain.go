package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/cmd/nclint/internal/explain"
	"nclint/schema"
)

type explainFlags struct {
	explain.Question
	format string
	method checker.Method
	all    bool
	// policer names its node.
	policer string
}

func (a *app) explainCommand() *cobra.Command {
	var flags explainFlags
	cmd := &cobra.Command{
		Use:   "explain FILE",
		Short: "Say why a bound is what it is, or how much room is left",
		Long: `With --flow, --server, --queue, --node or --group, split one bound into the shares of the
bursts, latencies and packets that cause it. If it is over its budget, look for a run
in which that really happens, and for fixes.

With none of them, find the headroom: the factor by which all rates can grow
before stability is no longer proved, and before the first budget fails. Flows
with an offset keep their schedule, and grow by sending larger frames.

Exit status: 0 if there is an answer, 1 for an invalid spec, 2 could not run.`,
		Example: `  nclint explain plant.nc.yaml
  nclint explain plant.nc.yaml --flow camera
  nclint explain plant.nc.yaml --flow camera --quantity backlog --format json
  nclint explain plant.nc.yaml --server 'sw1->sw2'`,
		Args: explainArguments,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := flags.settle(cmd); err != nil {
				return usageError(cmd, err)
			}
			spec, err := a.load(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			a.warnUnmodelled(spec.Network)
			if flags.Kind == schema.WholeNetwork {
				return a.explainHeadroom(cmd.Context(), spec.Network, a.options(spec, flags.method), flags)
			}
			return a.explainBound(cmd.Context(), spec.Network, a.options(spec, flags.method), flags)
		},
	}
	cmd.Flags().StringVar(&flags.Name, "flow", "", "explain the bound of the flow `NAME`")
	cmd.Flags().StringVar(&flags.Name, "server", "", "explain the backlog of the server or port `NAME`")
	cmd.Flags().StringVar(&flags.Name, "queue", "", "explain the backlog of the queue `NAME`, as in sw1->arm/6")
	cmd.Flags().StringVar(&flags.Name, "node", "", "explain the backlog of all ports of the node `NAME`")
	cmd.Flags().StringVar(&flags.To, "to", "", "explain the flow's delay to the destination `NAME` of its budget.delay_to")
	cmd.Flags().StringVar(&flags.policer, "policer", "", "explain the burst that the flow's policer at the node `NAME` needs")
	cmd.Flags().StringVar(&flags.Name, "group", "", "explain the backlog of the group `NAME`")
	choiceFlag(cmd, &flags.Quantity, "quantity", "the bound of a flow", explain.Delay, explain.Jitter, explain.Backlog, explain.Arrival)
	cmd.Flags().BoolVar(&flags.AfterFailure, "after-failure", false, "explain the bound after the worst failure of a link")
	cmd.Flags().BoolVar(&flags.all, "all", false, "list every share in text, as JSON does")
	choiceFlag(cmd, &flags.format, "format", "the format of the answer", "text", "json")
	methodFlag(cmd, &flags.method)
	a.stdinNameFlag(cmd)
	return cmd
}

// settle completes the Question from the flags that were given.
func (f *explainFlags) settle(cmd *cobra.Command) error {
	for _, kind := range []schema.EntryKind{schema.FlowEntry, schema.ServerEntry, schema.QueueEntry, schema.NodeEntry, schema.GroupEntry} {
		if cmd.Flags().Changed(string(kind)) {
			if f.Kind != schema.WholeNetwork {
				return errors.New("give only one of --flow, --server, --queue, --node and --group")
			}
			f.Kind = kind
		}
	}
	switch asked := cmd.Flags().Changed("quantity"); {
	case f.AfterFailure && f.Kind == schema.WholeNetwork:
		return errors.New("--after-failure needs --flow, --server, --queue, --node or --group")
	case cmd.Flags().Changed("policer"):
		if f.Kind != schema.FlowEntry || asked || f.To != "" {
			return errors.New("--policer needs --flow, and takes neither --quantity nor --to")
		}
		f.Quantity = explain.Burst
		f.To = f.policer
	case f.To != "" && (f.Kind != schema.FlowEntry || f.Quantity != explain.Delay):
		return errors.New("--to needs --flow, and is for its delay")
	case f.Kind == schema.FlowEntry:
	case asked && f.Kind == schema.WholeNetwork:
		return errors.New("--quantity needs --flow")
	case asked && f.Quantity != explain.Backlog:
		return fmt.Errorf("a %s has a backlog bound only", f.Kind)
	default:
		f.Quantity = explain.Backlog
	}
	return nil
}

func (a *app) explainBound(ctx context.Context, network *schema.Network, options checker.Options, flags explainFlags) error {
	blame, err := explain.NewBlame(ctx, network, flags.Question, options)
	if err != nil {
		return err
	}
	if flags.format == "json" {
		err = printJSON(a.console.Out, blame.JSON())
	} else {
		_, err = fmt.Fprint(a.console.Out, blame.Text(a.console.Out.Style, flags.all))
	}
	return errors.Join(err, blame.Bug())
}

func (a *app) explainHeadroom(ctx context.Context, network *schema.Network, options checker.Options, flags explainFlags) error {
	solved, err := checker.Solve(ctx, network, options)
	if err != nil {
		return err
	}
	headroom, err := explain.NewHeadroom(ctx, network, solved, options)
	if err != nil {
		return err
	}
	if flags.format == "json" {
		return printJSON(a.console.Out, headroom.JSON())
	}
	_, err = fmt.Fprint(a.console.Out, headroom.Text(a.console.Out.Style))
	return err
}
