version: 1
kind: operations
map: city
shifts: 2
units: 1
reserves: 1
targets_file: targets.csv
operations_file: operations.csv
