# .gitlab-ci.yml
# Plans and tests merge requests, and releases the default branch. For the push, turn on
# Settings > CI/CD > Job token permissions > "Allow Git push requests to the repository".
# Such a push starts no pipeline, so build and publish in this one, from release.json.

variables:
  # wharf reads history and tags, and the default is a shallow clone.
  GIT_DEPTH: "0"

default:
  image: node:24
  before_script:
    - npm install --global deno
    - deno install --global --root /usr/local --allow-all --name wharf jsr:@wharf/wharf@0.1/cli

plan:
  stage: test
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - |
        printf '%s\n' "${CI_MERGE_REQUEST_TITLE#Draft: }" | wharf check -
        wharf validate --strict
        wharf plan --summary plan.md
    - |
        changed=$(wharf changed --since "$CI_MERGE_REQUEST_DIFF_BASE_SHA")
        for component in $changed; do
          make "test-$component" # Put your own command here.
        done
  artifacts:
    expose_as: Release plan
    paths: [plan.md]

release:
  stage: deploy
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  # One at a time. If the branch has moved on, the push is refused whole and the next job releases.
  resource_group: release
  variables:
    # A runner's earlier clone may hold tags that the remote does not.
    GIT_STRATEGY: clone
  script:
    - |
        # The runner leaves HEAD detached, and wharf pushes a branch.
        git checkout -B "$CI_COMMIT_BRANCH"
        git remote set-url --push origin "$CI_REPOSITORY_URL"
        git config user.name "$GITLAB_USER_NAME"
        git config user.email "$GITLAB_USER_EMAIL"
        wharf validate --strict
        wharf bump --commit --tag --push --output json >release.json
  artifacts:
    paths: [release.json]
