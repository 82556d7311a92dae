# The paper's toy network: four servers, and flows that close two cycles.
# The paper gives its shape; the numbers are ours.
name: toy
servers:
  s1: {rate: 10Mbps, latency: 100us}
  s2: {rate: 20Mbps, latency: 100us}
  s3: {rate: 20Mbps, latency: 100us}
  s4: {rate: 15Mbps, latency: 100us}
flows:
  f1: {path: [s3, s4, s2], rate: 2Mbps, burst: 1500B, budget: {delay: 10ms}}
  f2: {path: [s4, s2, s3], rate: 2Mbps, burst: 1500B}
  f3: {path: [s2, s1, s3], rate: 3Mbps, burst: 3kB}
  f4: {path: [s2, s3, s4], rate: 1Mbps, burst: 500B}
analysis:
  cuts: [[s4, s2], [s2, s1]] # the paper's; without them, nclint chooses
