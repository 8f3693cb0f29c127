format: 1
waivers:
  - kind: branch
    file: common/polar_fifo.sv
    source: "assign read_d = clear_i"
    point: cond_then
    reason: clear_i is tied low, since only a reset drops results. The top `srlist` covers it.
