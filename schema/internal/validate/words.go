package validate

// A meaning is what other tools and the standards call one of our fields.
type meaning struct {
	// words are compared without regard to case, hyphens and underscores.
	words string
	// fields are tried in order, and those that an entry lacks are passed over.
	// Dots lead into a field, * into any entry, and a first / to the top of the file.
	fields string
	// note warns where the words are not quite the same.
	note string
	// within, if set, limits the meaning to one part of a port's settings, and
	// its fields to what stands beside that part.
	within part
}

// A part is a kind of mapping, and the field of a port that it stands under.
type part struct{ noun, field string }

var aQueue, aSchedule = part{"queue", "queues"}, part{"gate schedule", "gates"}

// meanings are tried in order, so a word may mean one thing in a flow and another in a link.
var meanings = []meaning{
	// Sections.
	{words: "streams traffic messages virtual_links vls", fields: "flows"},
	{words: "switches bridges hosts devices stations end_stations end_systems endpoints vertices", fields: "nodes"},
	{words: "edges connections cables wires topology", fields: "links"},
	{words: "interfaces egress_ports output_ports", fields: "ports"},
	{words: "templates profiles traffic_classes flow_classes traffic_types", fields: "classes"},
	{words: "csv stream_tables", fields: "tables"},
	{words: "title network_name", fields: "name"},
	{words: "suppress disable nolint noqa waive waivers", fields: "ignore"},

	// Budgets.
	{words: "deadline max_latency max_delay latency_bound delay_bound latency_budget delay_budget e2e e2e_delay e2e_latency " +
		"end_to_end_delay end_to_end_latency max_e2e_delay latency", fields: "budget.delay delay"},
	{words: "max_jitter jitter_bound jitter_budget delay_variation pdv", fields: "budget.jitter jitter"},
	{words: "max_backlog backlog_bound buffer max_buffer", fields: "budget.backlog backlog"},
	{words: "arrive_by arrival_time arrival_deadline latest_arrival absolute_deadline cycle_deadline receive_by deliver_by due due_by", fields: "budget.arrive_by arrive_by"},
	{words: "deadlines", fields: "budget.delay_to delay_to"},
	{words: "max_failures link_failures fault_tolerance", fields: "budget.failures failures"},
	{words: "requirements constraints limits qos sla", fields: "budget"},

	// Routes.
	{words: "src source talker sender origin publisher producer src_node source_node", fields: "from between"},
	{words: "dst dest destination destinations dsts listener listeners receiver receivers target targets sink sinks " +
		"subscriber subscribers consumer dst_node destination_node", fields: "to between"},
	{words: "from to ends endpoints nodes connects a b node1 node2", fields: "between"},
	{words: "route hops", fields: "path"},
	{words: "routes multicast", fields: "paths"},
	{words: "through waypoints", fields: "via"},
	{words: "preferred preference prefers tie_break tiebreak", fields: "prefer"},
	{words: "block blocking discarding standby spare backup", fields: "blocked"},
	{words: "exclude excluded bypass", fields: "avoid"},
	{words: "frer redundancy redundant redundant_paths replication member_streams num_seamless_trees", fields: "replicas"},
	{words: "server port node location", fields: "at"},
	{words: "members", fields: "flows"},

	// Traffic.
	{words: "pcp prio priority_code_point vlan_priority vlan_pcp user_priority cos traffic_class tc queue", fields: "priority"},
	{words: "ipv internal_priority priority_regeneration", fields: "priority_at"},
	{words: "policer policing police meter meters flow_meter flow_meters psfp qci", fields: "policers"},
	{words: "handle", fields: "stream_handle"},
	{words: "type profile template traffic_type", fields: "class"},
	{words: "interval cycle cycle_time periodicity bag transmission_interval send_interval", fields: "period"},
	{words: "phase start start_time release release_time base_time admin_base_time transmit_offset", fields: "offset gates.offset"},
	{words: "release_jitter source_jitter", fields: "jitter"},
	{words: "frames count frames_per_period frames_per_interval max_frames_per_interval max_interval_frames", fields: "packets"},
	{words: "pace pacing spacing gap frame_gap frame_spacing packet_spacing", fields: "paced"},
	{words: "size length frame frame_size frame_length packet_size packet_length max_frame max_size max_packet_size " +
		"max_packet_length maximum_packet_size max_frame_length lmax smax", fields: "max_packet"},
	{words: "payload payload_size max_payload mtu max_sdu max_frame_size", fields: "max_packet", note: "count the frame's headers and checksum too"},
	{words: "min_frame min_size min_frame_size min_packet_size min_packet_length minimum_packet_size lmin smin", fields: "min_packet"},
	{words: "burst_size max_burst bucket bucket_size depth sigma cbs committed_burst_size lb_burst", fields: "burst"},
	{words: "arrival_curve token_buckets envelope", fields: "arrival"},

	// Links, nodes and servers.
	{words: "speed bandwidth bw bitrate data_rate throughput capacity line_rate link_rate link_speed port_speed port_rate " +
		"transmission_capacity transmission_rate service_rate rho cir committed_information_rate lb_rate", fields: "rate"},
	{words: "capacity line_rate link_speed port_speed transmission_capacity", fields: "link_rate"},
	{words: "delay max_delay max_latency processing processing_delay processing_time switching_delay switching_latency " +
		"forwarding_delay bridge_delay tech_latency technological_latency service_latency", fields: "latency"},
	{words: "delay latency propagation_delay propagation_time prop_delay cable_delay wire_delay link_delay", fields: "propagation"},
	{words: "min_delay min_processing_delay best_case_latency", fields: "min_latency"},
	{words: "rx_latency rx_delay receive_delay ingress_latency", fields: "receive_latency"},
	{words: "service_curve", fields: "service"},
	{words: "shared_memory shared_buffer packet_memory total_buffer ram", fields: "memory"},
	{words: "buffer_size queue_size queue_length queue_depth queue_limit depth limit size capacity memory", fields: "buffer"},
	{words: "scheduling policy service_policy scheduling_policy discipline qdisc multiplexing arbitration", fields: "scheduler"},
	{words: "forwarding forward relay transit is_switch is_bridge", fields: "forwards"},
	{words: "cut_through_size cut_through_bytes switching switching_technique switching_mode forwarding_mode store_and_forward", fields: "cut_through"},
	{words: "reordering out_of_order overtaking", fields: "reorders"},
	{words: "overhead ifg ipg preamble inter_frame_gap inter_packet_gap frame_overhead framing", fields: "overhead /overhead"},
	{words: "padding pad mpu min_frame_size", fields: "min_frame /min_frame"},
	{words: "mtu jumbo max_frame_size", fields: "max_frame /max_frame", note: "count the frame's headers and checksum too"},
	{words: "fcs crc", fields: "overhead /overhead", note: "leave out what max_packet counts already"},
	{words: "clock ptp gptp sync time_sync synchronization", fields: "clock /clock"},
	{words: "accuracy sync_error sync_precision clock_precision clock_error skew max_skew", fields: "precision clock.precision"},
	{words: "best_effort be background_traffic cross_traffic", fields: "background"},
	{words: "interface ifname dev", fields: "device"},

	// Queues.
	{words: "traffic_classes tcs shapers egress_queues", fields: "queues"},
	{words: "map pcp_map prio_map prio_tc_map queue_map queue_mapping traffic_class_table", fields: "priority_map"},
	{words: "idle_slope cbs qav credit_based_shaper admin_idle_slope oper_idle_slope reserved_bandwidth", fields: "idle_slope queues.*.idle_slope"},
	{words: "rate bandwidth slope", fields: "idle_slope"},
	{words: "send_slope hi_credit lo_credit", fields: "idle_slope queues.*.idle_slope", note: "the other values of the shaper follow from it"},
	{words: "idle_slope cbs qav send_slope hi_credit lo_credit", within: aSchedule, fields: "/queues.*.idle_slope", note: "a shaper belongs to one queue"},
	{words: "ats qcr ubs async_shaper asynchronous_traffic_shaper regulator interleaved_regulator", fields: "ats queues.*.ats"},
	{words: "quantum quanta drr dwrr deficit", fields: "quantum queues.*.quantum"},
	{words: "weight wrr share", fields: "weight queues.*.weight"},
	{words: "cqf qch slot slot_time cyclic_queuing", fields: "cqf queues.*.cqf"},
	{words: "preemptable preemptible preemption frame_preemption preempt fp fpe qbu", fields: "preemptable queues.*.preemptable"},
	{words: "express", fields: "preemptable queues.*.preemptable", note: "a queue without it is express"},
	{words: "min_frag_size add_frag_size fragment_size tx_min_frag_size", fields: "min_fragment"},

	// Gates.
	{words: "gcl tas qbv taprio schedule gate_control_list control_list admin_control_list sched_entries windows slots", fields: "gates entries"},
	{words: "cycle cycle_time admin_cycle_time period", fields: "entries", note: "the cycle is the sum of the entries"},
	{words: "cycle cycle_time admin_cycle_time", fields: "gates.entries", note: "the cycle is the sum of the entries"},
	{words: "guard guard_time", fields: "guard_band gates.guard_band"},
	{words: "advance hold_time hold_adv", fields: "hold_advance gates.hold_advance"},
	{words: "held hold_mac set_and_hold set_and_hold_mac operation operation_name", fields: "hold"},
	{words: "release release_mac set_and_release_mac", fields: "hold", note: "an entry without it releases preemptable frames"},
	{words: "gates queues gate_mask mask gate_states gate_states_value states", fields: "open", note: "list the numbers of the queues"},
	{words: "duration interval length time time_interval time_interval_value", fields: "for"},
	{words: "duration interval time_interval", fields: "entries", note: "each entry says for how long it holds"},
	{words: "gates gate gcl tas qbv taprio schedule gate_control_list windows duration interval", within: aQueue, fields: "/gates.entries", note: "one schedule opens all queues of a port"},
	{words: "cycle cycle_time", within: aQueue, fields: "/gates.entries", note: "the cycle is the sum of the entries; for cyclic queuing, write cqf here"},

	// Configs.
	{words: "level", fields: "severity"},
	{words: "ignore skip", fields: "exclude"},
	{words: "files specs", fields: "include paths"},
	{words: "checks linters", fields: "rules"},
	{words: "threshold limit", fields: "max"},
}

// unitSuffixes are the ends of keys such as period_ms, and the units that they state.
var unitSuffixes = map[string]string{
	"ns": "ns", "us": "us", "ms": "ms", "s": "s", "bytes": "B", "bits": "bit",
	"bps": "bps", "kbps": "kbps", "mbps": "Mbps", "gbps": "Gbps",
}
