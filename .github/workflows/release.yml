# Started by hand, on main. If publishing or attaching fails, run that job again: the tag stays.
name: Release

on: workflow_dispatch

concurrency: release

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    if: github.ref == 'refs/heads/main'
    uses: ./.github/workflows/test.yml

  bump:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    outputs:
      tag: ${{ steps.bump.outputs.tag }}
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - id: bump
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          release=$(deno task wharf bump --commit --tag --push --output json --summary "$GITHUB_STEP_SUMMARY")
          tag=$(jq -r '.git.tags[0] // ""' <<<"$release")
          echo "tag=$tag" >>"$GITHUB_OUTPUT"

  jsr:
    needs: bump
    if: needs.bump.outputs.tag != ''
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # JSR takes this token from the repository that the package's settings name.
      id-token: write
    steps:
      - uses: actions/checkout@v6
        with:
          ref: ${{ needs.bump.outputs.tag }}
          persist-credentials: false
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno publish

  binaries:
    needs: bump
    if: needs.bump.outputs.tag != ''
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
        with:
          ref: ${{ needs.bump.outputs.tag }}
          fetch-depth: 0
          persist-credentials: false
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: |
          deno task compile \
            x86_64-unknown-linux-gnu aarch64-unknown-linux-gnu \
            x86_64-apple-darwin aarch64-apple-darwin \
            x86_64-pc-windows-msvc
      - env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ needs.bump.outputs.tag }}
        run: |
          (cd dist && sha256sum wharf-* >SHA256SUMS)
          deno task wharf release-notes --tag "$TAG" >dist/notes.md
          gh release create "$TAG" --verify-tag --notes-file dist/notes.md dist/wharf-* dist/SHA256SUMS
