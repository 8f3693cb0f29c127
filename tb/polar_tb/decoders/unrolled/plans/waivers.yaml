format: 1
owner: model-labelled
waivers:
  - kind: branch
    file: common/polar_fifo.sv
    source: "= clear_i ? write_q"
    point: cond_then
    reason: clear_i is tied low, since only a reset drops results. The top `srlist` covers it.
