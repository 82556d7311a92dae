# Add to .gitlab-ci.yml, and set the CI/CD variable NCLINT_REPOSITORY to the
# address that nclint is cloned from.
nclint:
  image: golang:1.26
  variables:
    GOTOOLCHAIN: auto
  before_script:
    - source_folder=$(mktemp -d)
    - git clone --depth 1 "$NCLINT_REPOSITORY" "$source_folder"
    - go install -C "$source_folder" ./cmd/nclint
  script:
    - nclint check --format gitlab --output gl-code-quality-report.json
  artifacts:
    when: always
    reports:
      codequality: gl-code-quality-report.json
