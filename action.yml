name: Set up eqfree
description: Builds eqfree from this source, and puts it on the PATH of the steps that follow.

runs:
  using: composite
  steps:
    - uses: actions/setup-dotnet@v4
      with:
        dotnet-version: 10.0.x
    - shell: bash
      run: bash "$GITHUB_ACTION_PATH/.ci/publish" "$RUNNER_TEMP/eqfree" && echo "$RUNNER_TEMP/eqfree" >>"$GITHUB_PATH"
