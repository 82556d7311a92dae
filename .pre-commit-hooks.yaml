# Both hooks get every changed file that could be a spec, a config, a policy or
# an import. With --changed, nclint works out which specs that affects.
- id: nclint
  name: nclint
  description: Prove that real-time network specs are stable and meet their budgets.
  entry: nclint check --changed
  language: golang
  files: (?i)\.(ya?ml|json|cue|xml)$
  require_serial: true

- id: nclint-system
  name: nclint
  description: The same, with the nclint that is already on the PATH.
  entry: nclint check --changed
  language: system
  files: (?i)\.(ya?ml|json|cue|xml)$
  require_serial: true
