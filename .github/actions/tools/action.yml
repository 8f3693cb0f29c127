name: tools
description: Python, and the cache of installed tools and builds. The runner's conda installs them.
runs:
  using: composite
  steps:
    - uses: actions/setup-python@v5
      with:
        python-version: "3.11"
        cache: pip
    - uses: actions/cache@v4
      with:
        path: ~/.cache/polar-dv
        key: polar-dv-${{ github.job }}-${{ hashFiles('requirements.txt', 'rtl/**', 'models/**') }}
        restore-keys: polar-dv-${{ github.job }}-
