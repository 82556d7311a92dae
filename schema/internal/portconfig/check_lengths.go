package portconfig

import (
	"fmt"
	"math"
	"slices"

	"nclint/schema/internal/resolved"
)

// shortestOnWire is the bytes of Ethernet's shortest frame, with its preamble and gap.
const shortestOnWire = 84

// harmOfShortCounts says, by qdisc, what comes of counting frames as shorter than they are.
var harmOfShortCounts = map[string]string{"taprio": "a frame may outlast its window", "ets": "short frames get more than their share"}

// checkLengths is for software, which sees neither checksum, preamble nor gap.
func (c *portCheck) checkLengths() {
	if c.Lengths == nil {
		return
	}
	harm := harmOfShortCounts[c.Lengths.Scheduler]
	stated := c.Lengths.Overhead
	switch {
	case stated == nil:
		c.fault("stab", c.Lengths.Span, fmt.Sprintf("in software, %s counts frames without their checksum, preamble and gap, so at %s %s", c.Lengths.Scheduler, c.server.Name, harm),
			fmt.Sprintf("write stab overhead %d before %s", unseenBytes, c.Lengths.Scheduler))
	case stated.Value < unseenBytes:
		c.wrongNumber("stab", *stated, unseenBytes, fmt.Sprintf("stab overhead %d is less than a frame's checksum, preamble and gap, so at %s %s", stated.Value, c.server.Name, harm),
			fmt.Sprintf("they take %d bytes", unseenBytes))
	case float64(stated.Value) > max(unseenBytes, c.network.Overhead().Value/8+checksumBytes):
		c.wrongNumber("stab", *stated, unseenBytes, fmt.Sprintf("stab overhead %d makes frames count as longer at %s than the bounds take them to be", stated.Value, c.server.Name),
			fmt.Sprintf("checksum, preamble and gap take %d bytes; if the link adds more, raise the spec's overhead", unseenBytes))
	}
	c.checkPadding(harm)
}

// checkPadding is for software too, as the device pads a frame only later.
func (c *portCheck) checkPadding(harm string) {
	overhead := c.network.Overhead().Value
	padded := int64(math.Ceil((c.network.MinFrame() + overhead) / 8))
	least := c.Lengths.Least
	senders := slices.Concat(c.traffic...)
	short := slices.IndexFunc(senders, c.hasPaddedFrames)
	switch {
	case least == nil && short >= 0:
		c.fault("stab mpu", c.Lengths.Span, fmt.Sprintf("in software, %s counts %s's frames without their padding, so at %s %s", c.Lengths.Scheduler, senders[short].name, c.server.Name, harm),
			fmt.Sprintf("add mpu %d tsize 2048 to its stab", padded))
	case least == nil:
	case least.Value < padded && short >= 0:
		c.wrongNumber("stab mpu", *least, padded, fmt.Sprintf("stab mpu %d is less than a padded frame takes, so at %s %s", least.Value, c.server.Name, harm),
			fmt.Sprintf("with its preamble and gap, that takes %d bytes", padded))
	case least.Value > max(padded, shortestOnWire):
		c.wrongNumber("stab mpu", *least, max(padded, shortestOnWire),
			fmt.Sprintf("stab mpu %d makes short frames count as longer at %s than the bounds take them to be", least.Value, c.server.Name),
			"if the link pads them to that, state the spec's min_frame")
	}
	isBeyondTable := func(s sender) bool { return (c.longestFrame(s).Value+overhead)/8 > float64(c.Lengths.Reach) }
	long := slices.IndexFunc(senders, isBeyondTable)
	if least != nil && long >= 0 {
		c.fault("stab tsize", least.Span,
			fmt.Sprintf("the table of this stab ends at %d bytes, so at %s %s's frames may count as longer than they are", c.Lengths.Reach, c.server.Name, senders[long].name),
			"raise its mtu and tsize, as in mtu 16383 tsize 16384")
	}
}

// hasPaddedFrames goes by the sizes that the spec states.
func (c *portCheck) hasPaddedFrames(s sender) bool {
	shortest := c.longestFrame(s)
	if s.flow != nil && s.flow.Value.Get("min_packet") != nil {
		shortest = resolved.Size(s.flow.Value.Get("min_packet"))
	}
	return c.longestFrame(s).IsPositive() && shortest.Value < c.network.MinFrame()
}

func (c *portCheck) longestFrame(s sender) resolved.Quantity {
	if s.flow == nil {
		return resolved.Size(c.server.Background.Get("max_packet"))
	}
	return s.flow.MaxPacket()
}
