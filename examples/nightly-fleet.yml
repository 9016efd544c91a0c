# A sketch of a GitHub Actions workflow that scans many repositories each night and merges their reports.
# It needs runners that have `upkeep` and `gh` and can reach Redis, and a repositories.txt with one owner/name a line.
# Keep each night's `reports` folder, to give to `upkeep fleet --previous`.
on:
  schedule: [{ cron: "17 1 * * *" }]
jobs:
  scan:
    runs-on: self-hosted
    strategy:
      fail-fast: false
      max-parallel: 2
      matrix: { shard: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] }
    env:
      GITHUB_TOKEN: ${{ secrets.FLEET_TOKEN }}
      UPKEEP_CACHE_URL: ${{ secrets.UPKEEP_CACHE_URL }}
    steps:
      - uses: actions/checkout@v4
      - run: |
          for repo in $(awk 'NR % 10 == ${{ matrix.shard }}' repositories.txt); do
            # A failed clone or scan leaves an empty file, which fleet names.
            mkdir -p "reports/${repo%/*}" && : > "reports/$repo.json"
            gh repo clone "$repo" "work/$repo" -- --depth 1 --quiet &&
              upkeep "work/$repo" --allow-empty --timeout 600 --output "reports/$repo.json" || true
            rm -rf work
          done
      - uses: actions/upload-artifact@v4
        with: { name: "reports-${{ matrix.shard }}", path: reports }
  merge:
    needs: scan
    if: always()
    runs-on: self-hosted
    steps:
      - run: rm -rf reports
      - uses: actions/download-artifact@v4
        with: { pattern: "reports-*", path: reports, merge-multiple: true }
      - run: upkeep fleet reports --format table --format html --output fleet.html
      - uses: actions/upload-artifact@v4
        if: always()
        with: { name: fleet, path: fleet.html }
