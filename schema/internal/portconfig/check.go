package portconfig

import (
	"fmt"
	"strconv"

	"nclint/schema/internal/deployed"
	"nclint/schema/internal/document"
	"nclint/schema/internal/resolved"
	"nclint/schema/internal/source"
	"nclint/schema/internal/units"
)

// The bytes that a frame takes on the wire and that software does not see.
const (
	checksumBytes = 4
	// unseenBytes are the checksum, the preamble and the gap.
	unseenBytes = 24
)

// Check gives each port that has a config its resolved.Config, and flows its meters.
// It needs a network of nodes and links without mistakes.
func Check(network *resolved.Network, report *source.Report) {
	addMeters(network)
	var senders [][]sender
	for j := range network.Servers {
		server := &network.Servers[j]
		config := deployedAt(server)
		if config == nil {
			continue
		}
		if senders == nil {
			senders = sendersAtConfigs(network)
		}
		stated := server.Levels[resolved.OwnLevel]
		c := portCheck{deployment: deploymentOf(config, stated), network: network, server: server, stated: stated, report: report}
		c.run(senders[j])
		for _, problem := range config.Unused {
			network.Unused = append(network.Unused, resolved.Unused{Problem: problem, Entry: resolved.ServerEntry.At(j)})
		}
	}
}

// deployedAt gives the config that Graft has left at a port, or nil.
func deployedAt(server *resolved.Server) *deployed.Port {
	if name := server.Levels[resolved.OwnLevel].Get("config"); name != nil {
		return name.Config
	}
	return nil
}

// A portCheck holds one port's config against its link and its traffic.
type portCheck struct {
	deployment
	network *resolved.Network
	server  *resolved.Server
	stated  *document.Node
	report  *source.Report
	// traffic holds what joins each class.
	traffic [][]sender
}

func (c *portCheck) run(senders []sender) {
	c.server.Config = &resolved.Config{Deployed: c.Port, Device: c.Device, LowestFirst: c.lowestFirst}
	if device := c.stated.Get("device"); device != nil {
		c.server.Config.Device = device.Text
	}
	for _, problem := range distinct(c.Faults) {
		c.fault(problem.Message, problem.Span, problem.Message, problem.Help)
	}
	if len(c.Classes) == 0 {
		return
	}
	c.sortTraffic(senders)
	c.checkClassTable()
	c.checkOrder()
	c.checkLink()
	c.checkLengths()
	for class := range c.Classes {
		c.checkClass(class)
	}
}

func (c *portCheck) fault(subject string, at source.Span, message, help string) {
	problem := source.Problem{Span: at, Message: message, Help: help}
	c.server.Config.Faults = append(c.server.Config.Faults, resolved.ConfigFault{Problem: problem, Subject: subject})
}

// wrongNumber is a fault that another number mends.
func (c *portCheck) wrongNumber(subject string, number deployed.Number, right int64, message, help string) {
	c.fault(subject, number.Span, message, help)
	if number.Literal {
		faults := c.server.Config.Faults
		faults[len(faults)-1].Replacement = strconv.FormatInt(right, 10)
	}
}

func (c *portCheck) checkLink() {
	rate := c.server.LinkRate
	if c.Speed != nil && float64(c.Speed.Value) != rate.Value {
		c.fault("speed", c.Speed.Span, fmt.Sprintf("the interface runs at %s, but %s has a rate of %s", units.Format(float64(c.Speed.Value), units.Rate), c.server.Name, rate),
			"the bounds are for the spec's rate; correct the one that is wrong")
	}
	if c.Gates != nil && c.Gates.Base == nil && c.network.Precision().Stated() {
		c.fault("base-time", c.Gates.BaseSpan, fmt.Sprintf("the base-time of %s cannot be known without running the script; the bounds take 0", c.server.Name),
			"write a plain number, since one in the past only sets the phase, or remove the spec's clock")
	}
}
