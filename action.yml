name: upkeep
description: Finds the dependencies that nobody looks after any more, and keeps new ones out.
branding:
  icon: package
  color: green

inputs:
  targets:
    description: Folders, files or packages to scan, one a line. By default the working directory.
  working-directory:
    description: Where to run.
    default: .
  since:
    description: Gate only on what is new since this git ref. "auto" is a pull request's base; "none" gates on all.
    default: auto
  fail-on:
    description: The findings that fail the run, separated by commas, or "none". They replace the default list.
  fail-under:
    description: Fail on a score under this, of 100.
  scope:
    description: Which packages are gated, "direct" or "all".
  profile:
    description: The weights to score by.
  baseline:
    description: A file from `upkeep baseline`, whose violations pass.
  config:
    description: A file to use in place of upkeep.toml.
  prod:
    description: With "true", scan only what ships.
  allow-incomplete:
    description: With "true", pass when a look-up failed.
  sarif:
    description: Also write a SARIF report to this file.
  args:
    description: Further arguments, one a line, such as --output=report.html. No shell reads them.
  token:
    description: A token for github.com. It needs no permissions.
    default: ${{ github.server_url == 'https://github.com' && github.token || '' }}
  cache:
    description: With "false", do not keep fetched facts between runs.
    default: "true"
  executable:
    description: An installed upkeep to run. By default the action runs from its own files, which needs Node and npm.

outputs:
  outcome:
    description: passed, failed or incomplete. Empty if no scan took place.
    value: ${{ steps.scan.outputs.outcome }}
  exit-code:
    description: 0 passed, 1 policy broken, 2 bad usage or input, 3 incomplete.
    value: ${{ steps.scan.outputs.exit-code }}
  violations:
    description: How many findings break the policy.
    value: ${{ steps.scan.outputs.violations }}
  packages:
    description: How many packages are in the report.
    value: ${{ steps.scan.outputs.packages }}
  retired:
    description: How many of them their maintainers have ended.
    value: ${{ steps.scan.outputs.retired }}
  unchecked:
    description: How many gated packages could not be checked.
    value: ${{ steps.scan.outputs.unchecked }}

runs:
  using: composite
  steps:
    # A key is written only once, so each run has its own and restores the newest.
    - if: inputs.cache == 'true'
      id: restore
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/upkeep-cache
        key: upkeep-${{ runner.os }}-${{ github.job }}-${{ github.run_id }}-${{ github.run_attempt }}
        restore-keys: |
          upkeep-${{ runner.os }}-${{ github.job }}-
          upkeep-${{ runner.os }}-

    - id: scan
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: node "$GITHUB_ACTION_PATH/ci/action.mjs"
      env:
        INPUT_TARGETS: ${{ inputs.targets }}
        INPUT_SINCE: ${{ inputs.since }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_FAIL_UNDER: ${{ inputs.fail-under }}
        INPUT_SCOPE: ${{ inputs.scope }}
        INPUT_PROFILE: ${{ inputs.profile }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_PROD: ${{ inputs.prod }}
        INPUT_ALLOW_INCOMPLETE: ${{ inputs.allow-incomplete }}
        INPUT_SARIF: ${{ inputs.sarif }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_EXECUTABLE: ${{ inputs.executable }}
        # Only to recognise it: on Enterprise Server it must never go to github.com.
        JOB_TOKEN: ${{ github.token }}
        UPKEEP_CACHE_DIR: ${{ runner.temp }}/upkeep-cache

    # The facts are as good when the gate fails.
    - if: always() && inputs.cache == 'true' && steps.scan.outputs.outcome != '' && steps.restore.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/upkeep-cache
        key: ${{ steps.restore.outputs.cache-primary-key }}
