version: 1
kind: wildfire
map: park
minutes: 3
base: [1568, 1014]
risk_bound: 1%
flying: {step_seconds: 20}
hills:
  - {at: ridge, height: 40, radius: 300}
team:
  tanker: {passes: [ridge]}
  scout: {role: scout, passes: [ridge]}
sites:
  ridge: {at: [1370, 1292], worth: 2}
  bank: {at: [1588, 1530]}
