# .github/workflows/release.yml
# Releases on each push to main. A push made with the job's token starts no workflow, so build and
# publish in this one: `jq '.bumps[].artifacts[]' <<<"$release"` lists what the config declares.
name: Release

on:
  push:
    branches: [main]

# One at a time. If main has moved on, the push is refused whole and the next run releases.
concurrency: release

permissions:
  contents: write

defaults:
  run:
    shell: bash

jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          # wharf reads history and tags, and the default is one commit.
          fetch-depth: 0
      - uses: denoland/setup-deno@v2
      - run: deno install --global --allow-all --name wharf jsr:@wharf/wharf@0.1/cli

      - name: Release
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          wharf validate --strict
          release=$(wharf bump --commit --tag --push --output json --summary "$GITHUB_STEP_SUMMARY")

          jq -r '.git.tags[]?' <<<"$release" | while read -r tag; do
            notes=$(wharf release-notes --tag "$tag")
            gh release create "$tag" --verify-tag --notes-file - <<<"$notes"
          done
