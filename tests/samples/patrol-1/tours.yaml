version: 1
kind: tours
map: city
shifts: 2
units: 1
reserves: 1
targets_file: targets.csv
tours_file: tours.csv
