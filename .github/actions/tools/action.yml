name: tools
description: Python, micromamba to install the tools with, and the cache of tools and builds.
runs:
  using: composite
  steps:
    - uses: actions/setup-python@v5
      with:
        python-version: "3.11"
        cache: pip
    - uses: mamba-org/setup-micromamba@v2
      with:
        init-shell: none
    - uses: actions/cache@v4
      with:
        path: ~/.cache/polar-dv
        key: polar-dv-${{ github.job }}-${{ hashFiles('requirements.txt', 'rtl/**', 'models/**') }}
        restore-keys: polar-dv-${{ github.job }}-
