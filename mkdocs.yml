# `make docs` builds the manual into out/site. A broken link or anchor fails the build.
site_name: polar-dv
site_dir: out/site
strict: true
use_directory_urls: false  # So that the site also works when it is opened as files.
theme: {name: readthedocs, highlightjs: false}
hooks: [ci/mkdocs_hooks.py]
validation: {omitted_files: warn, absolute_links: warn, unrecognized_links: warn, anchors: warn}
nav:
  - README.md
  - tutorial.md
  - How-to guides:
      - debugging.md
      - regression.md
      - extending.md
      - own-decoder.md
      - adapters.md
      - captures.md
      - error-rates.md
      - dpi.md
      - other-flows.md
      - integration.md
      - cluster.md
      - upgrading.md
  - Sign-off: [signoff.md, faults.md, formal.md, unknowns.md, timing.md]
  - Reference:
      - commands.md
      - testbench.md
      - checking.md
      - ports.md
      - arithmetic.md
      - channels.md
      - files.md
      - glossary.md
  - Design notes:
      - architecture.md
      - srlist.md
      - interleaved.md
      - tascl.md
      - fastssc.md
      - unrolled.md
      - nr_core.md
      - claims.md
