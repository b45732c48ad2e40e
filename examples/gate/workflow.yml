# A GitHub Actions workflow that gates a repository on its claims.toml. Save it as .github/workflows/claims.yml,
# and set the repository variable NONSPLIT_GIT to the address that you cloned nonsplit from.
name: claims
on: [push, pull_request]
jobs:
  verify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: cargo install --locked --git "${{ vars.NONSPLIT_GIT }}" nonsplit
      # Exit code 3, for a budget that ran out, fails the job too.
      - run: nonsplit verify --claims claims.toml --junit nonsplit-out/junit.xml --time-limit 600
      # The evidence is valid, and the report answers exactly these claims.
      - run: nonsplit check nonsplit-out --claims claims.toml
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: evidence
          path: nonsplit-out
