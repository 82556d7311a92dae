policy: {
	name:    "max-hops"
	message: "no path is longer than 5 hops"
	help:    "take a shorter route, or add a link"
}

flows: [_]: hops: <=5
