# Fails on purpose: the camera's bursts hold up the control flow.
name: camera
servers:
  s1: {rate: 100Mbps, latency: 16us}
  s2: {rate: 100Mbps, latency: 16us}
flows:
  camera: {path: [s1, s2], rate: 8Mbps, burst: 12kB}
  control:
    path: [s2]
    rate: 1Mbps
    burst: 128B
    budget: {delay: 1ms}
