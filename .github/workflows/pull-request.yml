name: Pull request
on: pull_request
permissions:
  contents: read
jobs:
  test-and-audit:
    runs-on: ubuntu-latest
    container: buildpack-deps:bookworm-scm  # Debian 12 with git, which the checkout needs
    steps:
      - uses: actions/checkout@v4
        with: {fetch-depth: 0}
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run
      # A change that was accepted is no failure: the test audit.baseline is the gate.
      # HEAD is the merge commit. Its first parent is the base as merged, which base.sha can lag behind.
      - if: ${{ !cancelled() }}
        run: ci/audit 'HEAD^1' >>"$GITHUB_STEP_SUMMARY" || test $? = 1
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with: {name: audit, path: build/audit/change.png, if-no-files-found: ignore}
