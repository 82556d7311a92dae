# Save as .github/workflows/nclint.yaml, and set the repository variable
# NCLINT_REPOSITORY to the address that nclint is cloned from.
name: nclint
on: [push, pull_request]

permissions:
  contents: read
  # For the upload to code scanning. Only a private repository needs the second.
  security-events: write
  actions: read
  # For the comment on a pull request.
  pull-requests: write

jobs:
  nclint:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: {fetch-depth: 2}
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

      # A pull request is checked out as a merge, whose first parent is its target.
      - name: Compare with the target branch
        if: ${{ !cancelled() && github.event_name == 'pull_request' }}
        shell: bash
        run: nclint diff --base HEAD^1 --format markdown | tee nclint-diff.md >> "$GITHUB_STEP_SUMMARY"
      # All workflows comment as one user, so a mark tells which comment is ours.
      - name: Comment on the pull request
        if: ${{ !cancelled() && github.event.pull_request.head.repo.full_name == github.repository }}
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        shell: bash
        run: |
          test -s nclint-diff.md || exit 0
          mark='<!-- nclint diff -->'
          body=$(echo "$mark"; cat nclint-diff.md)
          issues="repos/$GITHUB_REPOSITORY/issues"
          ours=".[] | select(.user.login == \"github-actions[bot]\" and (.body | startswith(\"$mark\"))) | .id"
          id=$(gh api "$issues/$NUMBER/comments" --paginate --jq "$ours" | tail -n 1)
          if [ -n "$id" ]; then
            gh api "$issues/comments/$id" --method PATCH --raw-field body="$body" --silent
          else
            gh api "$issues/$NUMBER/comments" --method POST --raw-field body="$body" --silent
          fi

      # The last two steps are for code scanning. Drop them if you do not use it.
      - name: Write SARIF
        if: ${{ !cancelled() }}
        run: nclint check --format sarif --output nclint.sarif
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() }}
        with: {sarif_file: nclint.sarif}
