version: 1
policies:
  - max-hops.cue
  - control-delay.cue
  - buffer-headroom.cue
rules:
  missing-budget: warning
  utilization: {severity: error, max: 80%}
