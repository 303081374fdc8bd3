# The paper's flood on the park's roads: ten crews, and more work than they have time for.

version: 1
kind: flood
title: Flood in the park
description: Calls for help keep coming, and most need several crews before the water wins.
map: park
minutes: 90
base: site_27
ground_seed: 4

team:
  crew_1: {at: site_07}
  crew_2: {at: site_41}
  crew_3: {at: site_20}
  crew_4: {at: site_36}
  crew_5: {at: site_10}
  crew_6: {at: site_38}
  crew_7: {at: site_30}
  crew_8: {at: site_43}
  crew_9: {at: site_31}
  crew_10: {at: site_03}
reserves: 4

tasks: {at_start: 12, later: 28, every: 2.15, workload: 5-50, deadline: 10-35, points: 1}

link: {delay_seconds: 0.2, loss: 2%, retry_seconds: 2}
dead_zones:
  - {at: Quarry, radius: 200}

sites:
  site_01: {title: Ring Road, at: [2072, 2005]}
  site_02: {title: Ring Road, at: [1221, 1977]}
  site_03: {title: Ring Road, at: [1410, 1950]}
  site_04: {title: Summit Drive, at: [2907, 1942]}
  site_05: {title: North Gate, at: [1682, 1914]}
  site_06: {title: Beacon Road, at: [1021, 1914]}
  site_07: {title: Ridge Road, at: [2523, 1865]}
  site_08: {title: Campsite, at: [2295, 1864]}
  site_09: {title: Quarry, at: [713, 1855]}
  site_10: {title: Lookout Drive, at: [375, 1835]}
  site_11: {title: Ring Road, at: [2793, 1807]}
  site_12: {title: Nursery Lane, at: [1407, 1665]}
  site_13: {title: Beacon Road, at: [1073, 1555]}
  site_14: {title: East Bank, at: [2422, 1538]}
  site_15: {title: West Bank, at: [1588, 1530]}
  site_16: {title: Ring Road, at: [274, 1497]}
  site_17: {title: Upland Road, at: [640, 1480]}
  site_18: {title: Ring Road, at: [2978, 1472]}
  site_19: {title: Pinewood, at: [2659, 1419]}
  site_20: {title: Nursery Lane, at: [1370, 1292]}
  site_21: {title: Park Avenue, at: [2915, 1145]}
  site_22: {title: Park Avenue, at: [957, 1132]}
  site_23: {title: Quarry Road, at: [449, 1096]}
  site_24: {title: Park Avenue, at: [2635, 1087]}
  site_25: {title: Park Avenue, at: [1977, 1073]}
  site_26: {title: Park Avenue, at: [2259, 1047]}
  site_27: {title: Park Centre, at: [1568, 1014]}
  site_28: {title: Ring Road, at: [2984, 886]}
  site_29: {title: Arboretum Loop, at: [1205, 871]}
  site_30: {title: Mill Lane, at: [2719, 859]}
  site_31: {title: Meadow Road, at: [321, 813]}
  site_32: {title: Meadow Road, at: [598, 802]}
  site_33: {title: Meadow Road, at: [1538, 676]}
  site_34: {title: Cider Way, at: [843, 636]}
  site_35: {title: Ring Road, at: [298, 588]}
  site_36: {title: Marsh Lane, at: [2245, 575]}
  site_37: {title: Ridge Road, at: [2723, 552]}
  site_38: {title: Orchard Lane, at: [1206, 492]}
  site_39: {title: Orchard, at: [983, 469]}
  site_40: {title: East Bank, at: [2093, 449]}
  site_41: {title: Ring Road, at: [2711, 393]}
  site_42: {title: West Bank, at: [1628, 377]}
  site_43: {title: Ring Road, at: [478, 365]}
  site_44: {title: Arboretum South, at: [1374, 359]}
  site_45: {title: Farm Drive, at: [2931, 355]}
  site_46: {title: Lime Kiln, at: [260, 329]}
  site_47: {title: Ring Road, at: [2454, 268]}
  site_48: {title: Ring Road, at: [2073, 233]}
  site_49: {title: Ring Road, at: [738, 232]}
  site_50: {title: Ring Road, at: [1028, 207]}
