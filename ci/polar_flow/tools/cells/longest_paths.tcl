# Prints the longest path to each of the worst 30 groups of endpoints.
# A group is a name less its last number.
proc analyse {} {
  read_liberty cells.lib
  read_verilog netlist.v
  link_design top
  set_cmd_units -time ns
  foreach command {set_false_path set_multicycle_path set_max_delay set_disable_timing
                   set_case_analysis set_clock_groups set_logic_zero set_logic_one set_logic_dc} {
    proc ::$command args "error {$command is refused, since every path counts}"
  }
  uplevel #0 [read [open top.sdc]]
  if {[llength [all_clocks]] != 1} {error "the SDC file has to create one clock"}
  check_setup -no_input_delay -no_output_delay -no_clock -loops
  if {[llength [all_registers -fall_clock [all_clocks]]]} {
    error "a flip-flop takes the clock's falling edge, and paths of half a cycle are not measured"
  }
  # A port may have been given only a least delay.
  set inputs [delete_from_list [all_inputs] [get_ports -quiet clk_i]]
  set_input_delay -add_delay -max 0 -clock [all_clocks] $inputs
  set_output_delay -add_delay -max 0 -clock [all_clocks] [all_outputs]
  puts "period [get_property [all_clocks] period]"
  set worst {}
  foreach end [find_timing_paths -group_count 1000000 -sort_by_slack] {
    set pin [[$end vertex] pin]
    regsub {\d+(/.*|\])$} [get_full_name $pin] {} group
    if {![dict exists $worst $group]} {dict set worst $group $pin}
  }
  foreach pin [lrange [dict values $worst] 0 29] {report_checks -to $pin -digits 5}
}
if {[catch analyse problem]} {puts "Error: $problem"} else {puts done}
