# Copy to .github/workflows/panels.yml. Findings show as annotations on the pull request.
# Set the repository variable PANELSCOPE_REPOSITORY to the Git address of panelscope.
name: panels
on: [push, pull_request]

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - name: Install panelscope
        run: cargo install --locked --git "$PANELSCOPE_REPOSITORY" panelscope
        env:
          PANELSCOPE_REPOSITORY: ${{ vars.PANELSCOPE_REPOSITORY }}
      # Create the baseline once: panelscope check edid/ --write-baseline edid-baseline.json
      - name: Fail on new findings in the EDIDs
        run: panelscope check edid/ --strict --baseline edid-baseline.json --format github
      # Copy check-pull-request.sh to ci/.
      - name: Fail on changes to the EDIDs that are not agreed
        if: github.event_name == 'pull_request'
        run: ci/check-pull-request.sh "origin/$GITHUB_BASE_REF" edid --format github
      - name: Check the board's timing against the datasheet
        run: panelscope timing-check --panel panel.toml --board board.dts --strict --format github
