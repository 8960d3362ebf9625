name: Benchmarks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: benchmarks-${{ github.event.pull_request.number || github.sha }}
  cancel-in-progress: true

jobs:
  compare:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0
          persist-credentials: false
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - name: Compare with the base
        env:
          BEFORE: ${{ github.event.before }}
        run: |
          # A pull request is checked out merged into its base, which is then the first parent.
          base=HEAD^
          if [[ $GITHUB_EVENT_NAME == push ]] && git cat-file -e "$BEFORE^{commit}" 2>/dev/null; then
            base=$BEFORE
          fi
          cargo xtask bench-track --base "$base" --summary "$GITHUB_STEP_SUMMARY" --history record.jsonl
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: benchmark-record
          path: record.jsonl

  # Only this job may write, and it runs none of the repository's code.
  history:
    needs: compare
    if: ${{ !cancelled() && github.event_name == 'push' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v7
        with:
          name: benchmark-record
          path: ${{ runner.temp }}
      - name: Append the record to the branch benchmark-history
        run: |
          [[ -s $RUNNER_TEMP/record.jsonl ]] || exit 0
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          # A run for another commit may push first.
          for attempt in 1 2 3; do
            if git fetch --depth 1 origin benchmark-history; then
              git switch --detach FETCH_HEAD
            else
              git switch --orphan "history-$attempt"
            fi
            cat "$RUNNER_TEMP/record.jsonl" >> history.jsonl
            git add history.jsonl
            git commit --message "Record the benchmarks of ${GITHUB_SHA::10}"
            git push origin HEAD:refs/heads/benchmark-history && exit 0
          done
          exit 1
