package portconfig

import (
	"fmt"
	"math"

	"nclint/schema/internal/resolved"
)

const (
	// headerBytes are the addresses, the VLAN tag, the type and the checksum.
	headerBytes = 22
	// bitsPerKilobit converts to the unit of cbs's slopes.
	bitsPerKilobit = 1000
)

func (c *portCheck) checkClass(k int) {
	senders := c.traffic[k]
	if len(senders) == 0 {
		return
	}
	class := &c.Classes[k]
	name := fmt.Sprintf("class %d of %s", k, c.server.Name)
	if class.Spread != nil && len(senders) > 1 {
		c.fault(fmt.Sprint("queues of class ", k), class.Spread.Span,
			fmt.Sprintf("%s has %d transmit queues, so %s may overtake %s; the bounds take it to be one queue", name, class.Spread.Value, senders[1].name, senders[0].name),
			"give the class a single queue")
	}
	if class.MaxPayload != nil {
		c.checkPayload(k, name)
	}
	if class.Shaper != nil && class.Shaper.Linux != nil {
		c.checkShaper(k, name)
	}
}

// checkPayload holds the longest frame of the class's flows to its limit. The background may be dropped.
func (c *portCheck) checkPayload(class int, name string) {
	var longest resolved.Quantity
	var flow string
	for _, s := range c.traffic[class] {
		if s.flow == nil {
			continue
		}
		if frame := s.flow.MaxPacket(); frame.Value > longest.Value {
			longest = frame
			flow = s.name
		}
	}
	limit := *c.Classes[class].MaxPayload
	payload := int64(math.Ceil(longest.Value/8)) - headerBytes
	if longest.Stated() && payload > limit.Value {
		c.wrongNumber(fmt.Sprint("max-sdu of class ", class), limit, payload,
			fmt.Sprintf("%s drops frames with a payload above %dB, and %s's of %s have %dB", name, limit.Value, flow, longest, payload),
			"raise the limit, or lower the flow's max_packet")
	}
}

func (c *portCheck) checkShaper(class int, name string) {
	shaper := c.Classes[class].Shaper
	linux := shaper.Linux
	rate := c.server.LinkRate
	sendSlope := shaper.IdleSlope.Value - int64(math.Round(rate.Value/bitsPerKilobit))
	if linux.SendSlope.Value != sendSlope {
		c.wrongNumber(fmt.Sprint("sendslope of class ", class), linux.SendSlope, sendSlope,
			fmt.Sprintf("sendslope %d of %s does not fit idleslope %d on a link of %s", linux.SendSlope.Value, name, shaper.IdleSlope.Value, rate),
			fmt.Sprintf("it must be the idleslope less the link's rate, in kbit/s, which is %d; otherwise the bounds do not hold", sendSlope))
	}
	if linux.Offload.Value == 0 {
		c.fault(fmt.Sprint("offload of class ", class), linux.Offload.Span, fmt.Sprintf("the cbs of %s runs in software, and the bounds are for a shaper at the wire", name),
			"write offload 1 if the device has a shaper; in software, a queue earns no credit while others hold it up, and saves some while it is empty")
	}
	limits := resolved.CreditLimits{Queue: c.queueOf(class), High: linux.HighCredit, Low: linux.LowCredit}
	c.server.Config.Credits = append(c.server.Config.Credits, limits)
}
