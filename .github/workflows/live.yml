# The tests meet only stand-ins. This asks the real services, to learn when one has changed.
name: Live services
on:
  schedule:
    - cron: "43 5 * * 2"
  workflow_dispatch:
permissions:
  contents: read

jobs:
  doctor:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: npm start -- doctor --all --timeout 120 --format table --format json --output doctor.json
        env:
          GITHUB_TOKEN: ${{ github.token }}
      # A source that knows nothing of a well-known package is a warning to a user, and a fault of ours.
      - run: jq --exit-status 'all(.hosts[]; .status == "ok")' doctor.json
