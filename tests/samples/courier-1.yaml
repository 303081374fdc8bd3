version: 1
kind: courier
map: floor
minutes: 10
team: {pip: {}, squeak: {at: library}}
confidence: 70
target: 90%
requests: {count: 4, deadline: 3-6, handling: 0.1}
sites:
  mail_room: {at: Mail room}
  library: {at: Library}
  stores: {at: Stores}
