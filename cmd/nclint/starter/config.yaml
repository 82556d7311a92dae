# Settings for the specs in this folder and below. Paths are relative to this file.
version: 1

# off, info, warning or error. `nclint rules` lists them all.
rules:
  utilization: {severity: warning, max: 90%}
  missing-budget: "off"

# include: ["networks/*.xml"]
# exclude: [drafts]
# policies: [policies/max-hops.cue]
# overrides:
#   - paths: [lab]
#     rules: {utilization: "off"}
