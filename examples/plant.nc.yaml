# A packaging line: four cabinets on a 100 Mbps ring, and an uplink to the
# control room. Nothing is assumed of the schedulers.
name: plant
servers:
  infeed: &cabinet {rate: 100Mbps, latency: 130us, buffer: 128KiB}
  filler: *cabinet
  capper: *cabinet
  palletizer: *cabinet
  uplink: {rate: 1Gbps, latency: 20us, buffer: 256KiB}
flows:
  ctl-filler:
    path: [infeed, filler]
    rate: 1Mbps
    burst: 256B
    budget: {delay: 5ms}
  ctl-palletizer:
    path: [infeed, filler, capper, palletizer]
    rate: 1Mbps
    burst: 256B
    budget: {delay: 8ms}
  interlock:
    path: [palletizer, infeed, filler]
    rate: 250kbps
    burst: 128B
    budget: {delay: 8ms}
  fill-camera:
    path: [filler, capper, palletizer, uplink]
    rate: 12Mbps
    burst: 16kB
    budget: {backlog: 32kB, delay: 10ms}
  cap-camera:
    path: [capper, palletizer, uplink]
    rate: 12Mbps
    burst: 16kB
    budget: {backlog: 32kB, delay: 10ms}
  recipes:
    path: [palletizer, infeed, filler, capper]
    rate: 2Mbps
    burst: 4kB
groups:
  video: {at: uplink, flows: [fill-camera, cap-camera], budget: {backlog: 48kB}}
