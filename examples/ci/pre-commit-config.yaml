# Save as .pre-commit-config.yaml. This form needs nclint on the PATH, and no clone.
repos:
  - repo: local
    hooks:
      - id: nclint
        name: nclint
        entry: nclint check --changed
        language: system
        files: (?i)\.(ya?ml|json|cue|xml)$
        require_serial: true
