#!/bin/sh
# A 1 Gbps port of sw1. Control (priority 7) goes first, video (priority 5) is
# shaped to 150 Mbps, and all else is best effort. The device serves its highest
# class first.
set -e

DEV=eth2

tc qdisc del dev "$DEV" root 2>/dev/null || true

# Class 2 is control, class 1 video and class 0 the rest.
tc qdisc add dev "$DEV" parent root handle 100: mqprio \
    num_tc 3 \
    map 0 0 0 0 0 1 0 2 0 0 0 0 0 0 0 0 \
    queues 1@0 1@1 1@2 \
    hw 0

# 100:2 is the second queue. Slopes are in kbit/s, and credits in bytes.
tc qdisc replace dev "$DEV" parent 100:2 cbs \
    idleslope 150000 sendslope -850000 hicredit 1000 locredit -1320 \
    offload 1
