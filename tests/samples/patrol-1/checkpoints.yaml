version: 1
kind: checkpoints
map: city
shifts: 2
units: 1
reserves: 1
targets_file: targets.csv
entries: [gate]
sites:
  gate: {at: [0, 0]}
