# Both hooks get every changed file and symbolic link, since a spec can link to
# a file of any name. With --changed, nclint works out which specs that affects.
# They always run, as pre-commit names no deleted file and no submodule.
- id: nclint
  name: nclint
  description: Prove that real-time network specs are stable and meet their budgets.
  entry: nclint check --changed
  language: golang
  types: []
  types_or: [file, symlink]
  always_run: true
  require_serial: true

- id: nclint-system
  name: nclint
  description: The same, with the nclint that is already on the PATH.
  entry: nclint check --changed
  language: system
  types: []
  types_or: [file, symlink]
  always_run: true
  require_serial: true
