name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npx keelson check "$SPEC"
      - run: npx keelson gen "$SPEC" --out openapi/generated --check
      - run: npx tsc
      - run: npm test
      # A pull request is checked out as a merge, whose first parent is the branch that it goes into.
      - name: Look for breaking changes
        if: github.event_name == 'pull_request'
        shell: bash
        run: |
          if git cat-file -e "HEAD^:./$SPEC"; then
            npx keelson diff "HEAD^:$SPEC" "$SPEC" --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
          fi
    env:
      SPEC: openapi/openapi.yaml
