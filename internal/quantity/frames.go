package quantity

import "nclint/schema"

// Padded is the size of a frame or, if that is shorter, the one that the network pads it to.
func Padded(network *schema.Network, frame *schema.Quantity) *schema.Quantity {
	if Value(frame) < Value(network.MinFrame) {
		return network.MinFrame
	}
	return frame
}

// OnWire is the bits that a frame takes with its padding and overhead.
func OnWire(network *schema.Network, frame *schema.Quantity) float64 {
	return Value(Padded(network, frame)) + Value(network.Overhead)
}
