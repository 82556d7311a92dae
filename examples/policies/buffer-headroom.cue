policy: {
	name:     "buffer-headroom"
	message:  "every buffer keeps 20% free"
	severity: "warning"
	help:     "enlarge the buffer, or lower the bursts that reach it"
}

servers: [_]: {
	// Naming a fact lets the lines below refer to it.
	buffer_bits: _
	if buffer_bits != null {
		backlog_bits: <=(0.8 * buffer_bits)
	}
}
