# ASPEN's game on four tram lines. Police ride three stops of a line, and dog teams sweep a pair of stations.

version: 1
kind: tours
title: Tours on the tramway
description: Police and dog teams ride 22 stations, and no habit may leave one bare.
map: city
base: old_bridge

shifts: 30
units: {police: 3, dogs: 1}
reserves: 1
attacker: watchful

sites:
  west_gate: {title: West Gate, at: [-4, 991], value: 5, gain: 6, reward: 1, penalty: 3}
  abbey: {at: [460, 981], value: 9, gain: 8, reward: 2, penalty: 3}
  parliament: {at: [696, 956], value: 18, gain: 20, reward: 3, penalty: 6}
  old_bridge: {title: Old Bridge, at: [1178, 900], value: 10, gain: 12, reward: 2, penalty: 4}
  central: {at: [1767, 888], value: 20, gain: 18, reward: 3, penalty: 5}
  union_square: {title: Union Square, at: [2024, 905], value: 12, gain: 10, reward: 2, penalty: 4}
  east_gate: {title: East Gate, at: [2549, 962], value: 6, gain: 7, reward: 1, penalty: 3}
  ferry: {at: [536, 49], value: 7, gain: 9, reward: 1, penalty: 3}
  rope_walk: {title: Rope Walk, at: [825, 286], value: 4, gain: 4, reward: 1, penalty: 2}
  market: {at: [749, 736], value: 14, gain: 12, reward: 2, penalty: 4}
  castle: {at: [700, 1393], value: 8, gain: 11, reward: 2, penalty: 4}
  north_gate: {title: North Gate, at: [755, 1614], value: 3, gain: 4, reward: 1, penalty: 2}
  docks: {at: [2158, -52], value: 9, gain: 7, reward: 2, penalty: 3}
  foundry: {at: [1882, 188], value: 5, gain: 5, reward: 1, penalty: 3}
  stadium: {at: [2057, 417], value: 16, gain: 17, reward: 3, penalty: 5}
  university: {at: [2127, 1405], value: 11, gain: 13, reward: 2, penalty: 4}
  hill_gate: {title: Hill Gate, at: [2163, 1657], value: 3, gain: 3, reward: 1, penalty: 2}
  tannery: {at: [322, 520], value: 3, gain: 4, reward: 1, penalty: 2}
  corn_hall: {title: Corn Hall, at: [1039, 488], value: 6, gain: 5, reward: 1, penalty: 3}
  opera: {at: [1233, 1356], value: 13, gain: 10, reward: 2, penalty: 4}
  hospital: {at: [179, 1449], value: 10, gain: 6, reward: 2, penalty: 3}
  linden: {at: [2338, 1184], value: 4, gain: 6, reward: 1, penalty: 3}

tours:
  red_1: {by: police, stops: [west_gate, abbey, parliament]}
  red_2: {by: police, stops: [abbey, parliament, old_bridge]}
  red_3: {by: police, stops: [parliament, old_bridge, central]}
  red_4: {by: police, stops: [old_bridge, central, union_square]}
  red_5: {by: police, stops: [central, union_square, east_gate]}
  blue_1: {by: police, stops: [ferry, rope_walk, market]}
  blue_2: {by: police, stops: [rope_walk, market, parliament]}
  blue_3: {by: police, stops: [market, parliament, castle]}
  blue_4: {by: police, stops: [parliament, castle, north_gate]}
  green_1: {by: police, stops: [docks, foundry, stadium]}
  green_2: {by: police, stops: [foundry, stadium, central]}
  green_3: {by: police, stops: [stadium, central, university]}
  green_4: {by: police, stops: [central, university, hill_gate]}
  circle_1: {by: police, stops: [tannery, corn_hall, foundry]}
  circle_2: {by: police, stops: [corn_hall, foundry, stadium]}
  circle_3: {by: police, stops: [foundry, stadium, linden]}
  circle_4: {by: police, stops: [stadium, linden, university]}
  circle_5: {by: police, stops: [linden, university, opera]}
  circle_6: {by: police, stops: [university, opera, castle]}
  circle_7: {by: police, stops: [opera, castle, hospital]}
  sweep_1: {by: dogs, stops: [parliament, market]}
  sweep_2: {by: dogs, stops: [central, union_square]}
  sweep_3: {by: dogs, stops: [stadium, docks]}
  sweep_4: {by: dogs, stops: [opera, old_bridge]}
  sweep_5: {by: dogs, stops: [abbey, hospital]}
  sweep_6: {by: dogs, stops: [university, central]}
