# Add to .gitlab-ci.yml, and set the CI/CD variable NCLINT_REPOSITORY to the
# address that nclint is cloned from.
#
# These jobs have no rules, so they join the pipelines that your project has. A
# rule for merge requests would start a pipeline of these jobs alone, whose
# success could allow a merge while your own jobs fail. If all your jobs have
# rules, give the job nclint the same.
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

# What a branch does to the bounds, as a file that its merge request links to.
# A branch pipeline knows no target, and compares with the default branch.
nclint-diff:
  extends: nclint
  variables:
    GIT_DEPTH: 0
  script:
    - test -n "$CI_MERGE_REQUEST_DIFF_BASE_SHA" || git fetch origin "$CI_DEFAULT_BRANCH"
    - nclint diff --base "${CI_MERGE_REQUEST_DIFF_BASE_SHA:-$(git merge-base FETCH_HEAD HEAD)}" --format markdown > nclint-diff.md
  artifacts:
    expose_as: Network bounds
    paths: [nclint-diff.md]
    reports: null
