# Copy to .github/workflows/guiderail.yml in a project that has guiderail in its package.json.
name: Guiderail
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci
      - run: npx --no-install guiderail check . --format github
