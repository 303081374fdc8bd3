# The paper's tanker and reconnaissance aircraft, three of each, over the park's woods.

version: 1
kind: wildfire
title: Wildfire in the park
description: Lower passes do more and risk more, and the whole team shares one bound on losing an aircraft.
map: park
minutes: 7
base: [1568, 1014]
ground_seed: 3

risk_bound: 0.1%
relief: 70

team:
  tanker_1: {role: tanker, passes: [site_04, site_02, site_01, site_05]}
  tanker_2: {role: tanker, passes: [site_07, site_09, site_10]}
  tanker_3: {role: tanker, passes: [site_11, site_12]}
  tanker_4: {role: tanker, passes: [site_14], reserve: yes}
  scout_1: {role: scout, passes: [site_06, site_03, site_02, site_05]}
  scout_2: {role: scout, passes: [site_10, site_08, site_07]}
  scout_3: {role: scout, passes: [site_14, site_13, site_11]}

link: {delay_seconds: 0.2, loss: 2%, retry_seconds: 2}
dead_zones:
  - {at: Quarry, radius: 250}

sites:
  site_01: {title: Lookout Drive, at: [375, 1835], worth: 2}
  site_02: {title: Beacon Road, at: [1021, 1914], worth: 4}
  site_03: {title: North Gate, at: [1682, 1914], worth: 1}
  site_04: {title: Nursery Lane, at: [1370, 1292], worth: 1}
  site_05: {title: Upland Road, at: [640, 1480], worth: 2}
  site_06: {title: West Bank, at: [1588, 1530], worth: 2}
  site_07: {title: Campsite, at: [2295, 1864], worth: 4}
  site_08: {title: Summit Drive, at: [2907, 1942], worth: 2}
  site_09: {title: Pinewood, at: [2659, 1419], worth: 2}
  site_10: {title: Park Avenue, at: [2635, 1087], worth: 1}
  site_11: {title: Orchard, at: [983, 469], worth: 1}
  site_12: {title: Meadow Road, at: [598, 802], worth: 0.5}
  site_13: {title: Arboretum South, at: [1374, 359], worth: 0.5}
  site_14: {title: Marsh Lane, at: [2245, 575], worth: 1}
