# The figures that sign-off asks for. `make signoff THRESHOLDS=mine.yaml` lays those of your file
# over them, and the report shows each that differs. Coverage is in percent.
format: 1
thresholds:
  confirmed_codes: 100    # Item 4: distinct codes that two other encoders confirm.
  loss_db: 0.1            # Item 7: of fixed point against floating point.
  own_loss_db: 0.2        # The most for a top that states its own limit. A loss_db sets this too.
  closed: 100             # Items 9 and 12: lines, branches, FSMs and cover points, after waivers.
  raw: 95                 # The same before waivers, and toggles in total.
  toggles_by_module: 90   # Item 9, after waivers.
  expressions: 90         # Item 9, after waivers.
  functional: 100         # Item 10: legal bins that are hit often enough, which is
  bin_hits: 10            # so many times,
  bin_seeds: 2            # and with so many seeds.
