# SPDX-License-Identifier: MIT
# Timing constraints for nr_core.
# There is one clock, and no false or multicycle path. The reset is synchronous.
# Set the period and the ports' delays for your chip; `make timing` finds the shortest period.
create_clock -name clk -period 10 [get_ports clk_i]
set_input_delay 0 -clock clk [get_ports {rst_ni cfg_*_i llr_*_i res_*_i}]
set_output_delay 0 -clock clk [all_outputs]
