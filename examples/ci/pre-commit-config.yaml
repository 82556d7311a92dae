# Save as .pre-commit-config.yaml. This form needs nclint on the PATH, and no clone.
repos:
  - repo: local
    hooks:
      - id: nclint
        name: nclint
        entry: nclint check --changed
        language: system
        types: []
        types_or: [file, symlink]
        always_run: true
        require_serial: true
