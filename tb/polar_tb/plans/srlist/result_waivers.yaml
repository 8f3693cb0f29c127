# Waivers of the decoders of 8 paths that check one RNTI and send results from polar_result_port.
format: 1
owner: model-labelled
waivers:
  - &one_rnti
    kind: toggle
    file: common/polar_select.sv
    source: other_rntis_i =
    reason: Only nr_core checks several RNTIs.
  - {<<: *one_rnti, file: common/polar_message.sv}
  - kind: toggle
    file: common/polar_result_port.sv
    source: "header_i,"
    point: ["*.path[3]*", "*.path[4]*", "*.path[5]*", "*.path[6]*", "*.path[7]*",
            "*.metric[8]*", "*.metric[9]*", "*.metric[10]*", "*.metric[11]*"]
    reason: The result's fields have room for more than 8 paths, and for metrics of over 8 bits.
