# Operations at an invented airport. The attacker pays to circumvent whichever he expects to meet.

version: 1
kind: operations
title: Operations at the airport
description: Four teams, 18 operations, and an attacker who can pay to get round any of them.
map: airport
base: [1000, 340]

shifts: 30
units: 4
reserves: 3
attacker: watchful

sites:
  check_in: {title: Check-in, at: [1000, 720], value: 16, gain: 14, reward: 2, penalty: 5}
  gates: {at: [1000, 1020], value: 20, gain: 20, reward: 4, penalty: 8}
  car_park: {at: [1000, 530], value: 8, gain: 6, reward: 1, penalty: 3}
  cargo: {at: [1780, 530], value: 9, gain: 10, reward: 2, penalty: 4}
  fuel_farm: {at: [240, 530], value: 14, gain: 11, reward: 2, penalty: 6}
  station: {at: [1280, 160], value: 10, gain: 9, reward: 1, penalty: 3}
  tower: {at: [1720, 980], value: 12, gain: 8, reward: 3, penalty: 6}

operations:
  bag_search_1: {protects: {check_in: {protection: 70%, cost: 6}}}
  bag_search_2: {protects: {check_in: {protection: 70%, cost: 6}}}
  spotters: {protects: {check_in: {protection: 50%, cost: 8}, gates: {protection: 50%, cost: 9}}}
  gate_search_1: {protects: {gates: {protection: 80%, cost: 9}}}
  gate_search_2: {protects: {gates: {protection: 80%, cost: 9}}}
  staff_screening: {protects: {gates: {protection: 60%, cost: 8}, tower: {protection: 60%, cost: 5}}}
  dogs: {protects: {check_in: {protection: 80%, cost: 9}, car_park: {protection: 60%, cost: 5}}}
  vehicle_check: {protects: {car_park: {protection: 90%, cost: 5}}}
  plate_readers: {protects: {car_park: {protection: 40%, cost: 2}}}
  cargo_scan: {protects: {cargo: {protection: 90%, cost: 6}}}
  manifest_audit: {protects: {cargo: {protection: 50%, cost: 3}}}
  fuel_guard: {protects: {fuel_farm: {protection: 90%, cost: 8}}}
  tanker_check: {protects: {fuel_farm: {protection: 60%, cost: 5}}}
  fence_patrol: {protects: {cargo: {protection: 40%, cost: 3}, tower: {protection: 50%, cost: 5}}}
  tower_guard: {protects: {tower: {protection: 90%, cost: 6}}}
  platform_patrol: {protects: {station: {protection: 70%, cost: 6}}}
  ticket_check: {protects: {station: {protection: 40%, cost: 2}}}
  plain_clothes: {protects: {station: {protection: 40%, cost: 6}, check_in: {protection: 30%, cost: 8}}}
