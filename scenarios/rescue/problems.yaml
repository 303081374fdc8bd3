# The standard problems. A scenario's own `problems` section is written in the same way.
# A minor skill solves most substation problems, but more slowly or less surely than a specialist.
# Main stations want their specialist, and often a second pair of hands.

gas_substation:
  leaking_valve:
    reseat: {skill: gas_major, minutes: 1.5-2.5, failure: 5%}
    tighten: {skill: gas_minor, minutes: 2-4, failure: 25%}
  cracked_pipe:
    weld: {skill: gas_major, minutes: 3-4, failure: 10%}
    patch:
      sequence:
        - {skill: gas_minor, minutes: 1-2}
        - {skill: gas_minor, minutes: 3-4, failure: 30%}
    fit_sleeve: {skill: gas_minor, minutes: 1-2, kit: yes}
  stuck_regulator:
    rebuild: {skill: gas_major, minutes: 3-5, failure: 10%}
    free_and_reset:
      together:
        - {skill: gas_minor, minutes: 1.5-2.5, failure: 10%}
        - {skill: gas_minor, minutes: 1.5-2.5}
    work_loose: {skill: gas_minor, minutes: 4-6, failure: 35%}
  dead_sensor:
    recalibrate: {skill: gas_minor, minutes: 2-4, failure: 30%}
    rewire:
      any_order:
        - {skill: gas_minor, minutes: 1-2, failure: 5%}
        - {skill: power_minor, minutes: 1-2, failure: 5%}

gas_main:
  ruptured_line:
    weld: {skill: gas_major, minutes: 6-9, failure: 25%}
    brace_and_weld:
      together:
        - {skill: gas_major, minutes: 3-5, failure: 10%}
        - {skill: gas_minor, minutes: 3-5}
    fit_section: {skill: gas_minor, minutes: 2-3, kit: yes}
  failed_compressor:
    overhaul:
      sequence:
        - {skill: gas_minor, minutes: 2-3}
        - {skill: gas_major, minutes: 4-6, failure: 20%}
    swap_head: {skill: gas_major, minutes: 2-3, kit: yes}
  jammed_shutoff:
    strip_down: {skill: gas_major, minutes: 5-7, failure: 20%}
    drive_open:
      together:
        - {skill: gas_minor, minutes: 2-3, failure: 15%}
        - {skill: power_minor, minutes: 2-3}

power_substation:
  tripped_breaker:
    test_and_reset: {skill: power_major, minutes: 1-2, failure: 5%}
    reset: {skill: power_minor, minutes: 2-3, failure: 25%}
  burnt_cable:
    splice: {skill: power_major, minutes: 3-4, failure: 10%}
    bypass:
      any_order:
        - {skill: power_minor, minutes: 2-3, failure: 15%}
        - {skill: power_minor, minutes: 2-3, failure: 15%}
    fit_cable: {skill: power_minor, minutes: 1-2, kit: yes}
  fallen_line:
    winch_up: {skill: power_minor, minutes: 5-7, failure: 25%}
    restring:
      together:
        - {skill: power_minor, minutes: 2-3, failure: 10%}
        - {skill: power_minor, minutes: 2-3}
  flooded_switchgear:
    dry_out: {skill: power_major, minutes: 4-6, failure: 15%}
    pump_and_dry:
      sequence:
        - {skill: water_minor, minutes: 1-2}
        - {skill: power_minor, minutes: 2-3, failure: 15%}

power_main:
  burnt_transformer:
    rewind: {skill: power_major, minutes: 7-10, failure: 25%}
    swap_core: {skill: power_minor, minutes: 2-4, kit: yes}
  broken_busbar:
    bridge: {skill: power_major, minutes: 5-8, failure: 25%}
    lift_and_bolt:
      together:
        - {skill: power_major, minutes: 3-4, failure: 10%}
        - {skill: power_minor, minutes: 3-4}
    fit_busbar: {skill: power_major, minutes: 2-3, kit: yes}
  lost_cooling:
    derate: {skill: power_major, minutes: 5-7, failure: 20%}
    refill_and_restart:
      sequence:
        - {skill: water_minor, minutes: 1-2}
        - {skill: power_minor, minutes: 2-3, failure: 15%}

water_substation:
  clogged_filter:
    backflush: {skill: water_major, minutes: 1-2, failure: 5%}
    scrub: {skill: water_minor, minutes: 2-4, failure: 15%}
  burst_pipe:
    replace_joint: {skill: water_major, minutes: 3-4, failure: 10%}
    wrap: {skill: water_minor, minutes: 4-6, failure: 30%}
    fit_clamp: {skill: water_minor, minutes: 1-2, kit: yes}
  airlock:
    purge: {skill: water_major, minutes: 2-4, failure: 15%}
    bleed_both_ends:
      together:
        - {skill: water_minor, minutes: 1-2, failure: 10%}
        - {skill: water_minor, minutes: 1-2}
    bleed_in_turn:
      any_order:
        - {skill: water_minor, minutes: 2-3, failure: 20%}
        - {skill: water_minor, minutes: 2-3, failure: 20%}
  stalled_pump:
    strip_down: {skill: water_major, minutes: 4-6, failure: 15%}
    prime_and_start:
      sequence:
        - {skill: water_minor, minutes: 1-2}
        - {skill: power_minor, minutes: 1.5-2.5, failure: 20%}

water_main:
  broken_impeller:
    rebuild: {skill: water_major, minutes: 6-9, failure: 25%}
    fit_impeller: {skill: water_minor, minutes: 2-3, kit: yes}
  split_trunk_pipe:
    reline: {skill: water_major, minutes: 6-8, failure: 25%}
    hold_and_collar:
      together:
        - {skill: water_major, minutes: 3-4, failure: 10%}
        - {skill: water_minor, minutes: 3-4}
    fit_collar: {skill: water_major, minutes: 2-3, kit: yes}
  fouled_tank:
    flush_and_dose:
      any_order:
        - {skill: water_minor, minutes: 2-4, failure: 10%}
        - {skill: water_major, minutes: 2-4, failure: 10%}
