# RANGER's game in an invented city: four units can't close seven ways in, nor ring every target.

version: 1
kind: checkpoints
title: Checkpoints in the city
description: Four checkpoints, seven ways in, and an attacker who knows your habits.
map: city
base: [935, 926]

shifts: 30
units: 4
reserves: 3
attacker: watchful

entries: [coast_gate, moor_gate, north_gate, ferry, east_gate, hill_gate, docks]

sites:
  parliament: {at: [696, 956], value: 10}
  exchange: {at: [981, 707], value: 7}
  cathedral: {at: [427, 1203], value: 4}
  central_station: {title: Central Station, at: [1767, 888], value: 8}
  university: {at: [2127, 1405], value: 3}
  power_station: {title: Power Station, at: [2291, 433], value: 5}
  opera: {at: [1186, 1126], value: 5}
  coast_gate: {title: Coast Gate, at: [-255, 431]}
  moor_gate: {title: Moor Gate, at: [-375, 1614]}
  north_gate: {title: North Gate, at: [705, 1874]}
  ferry: {title: Ferry, at: [446, -201]}
  east_gate: {title: East Gate, at: [2889, 1002]}
  hill_gate: {title: Hill Gate, at: [2283, 1907]}
  docks: {title: Docks, at: [2258, -292]}
