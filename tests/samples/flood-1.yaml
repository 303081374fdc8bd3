version: 1
kind: flood
title: A small flood
map: park
minutes: 12
team:
  crew_1: {at: site_1}
  crew_2:
reserves: 1
tasks: {at_start: 2, later: 1, every: 3, workload: 4, deadline: 8-9, points: 2}
sites:
  site_1: {at: Park Centre}
  site_2: {at: Pavilion}
  site_3: {at: Market}
