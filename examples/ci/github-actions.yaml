# Save as .github/workflows/nclint.yaml, and set the repository variable
# NCLINT_REPOSITORY to the address that nclint is cloned from.
name: nclint
on: [push, pull_request]

permissions:
  contents: read
  # For the upload to code scanning. Only a private repository needs the second.
  security-events: write
  actions: read

jobs:
  nclint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with: {go-version: stable, cache: false}

      - name: Install nclint
        env:
          NCLINT_REPOSITORY: ${{ vars.NCLINT_REPOSITORY }}
        run: |
          git clone --depth 1 "$NCLINT_REPOSITORY" "$RUNNER_TEMP/nclint"
          go install -C "$RUNNER_TEMP/nclint" ./cmd/nclint

      - name: Check, with annotations
        run: nclint check --format github

      # The last two steps are for code scanning. Drop them if you do not use it.
      - name: Write SARIF
        if: ${{ !cancelled() }}
        run: nclint check --format sarif --output nclint.sarif
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() }}
        with: {sarif_file: nclint.sarif}
