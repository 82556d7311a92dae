policy: {
	name:    "control-delay"
	message: "every flow named ctl-* has a delay bound under 1 ms"
	help:    "raise the flow's priority, or lower the bursts that share its path"
}

flows: [=~"^ctl-"]: delay_seconds: <0.001
