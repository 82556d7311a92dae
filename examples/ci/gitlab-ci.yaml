# Add to .gitlab-ci.yml, and set the CI/CD variable NCLINT_REPOSITORY to the
# address that nclint is cloned from.
nclint:
  image: golang:1.26
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_OPEN_MERGE_REQUESTS == null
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

# What a merge request does to the bounds, as a file that its page links to.
nclint-diff:
  extends: nclint
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0
  script:
    - nclint diff --base "$CI_MERGE_REQUEST_DIFF_BASE_SHA" --format markdown > nclint-diff.md
  artifacts:
    expose_as: Network bounds
    paths: [nclint-diff.md]
    reports: null
