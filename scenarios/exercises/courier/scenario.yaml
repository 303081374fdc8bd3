# The paper's mail robots, on one floor of a university department.

version: 1
kind: courier
title: Mail robots
description: Robots are offered deliveries with deadlines, and promise only those that they can make.
map: floor
minutes: 30
base: mail_room
ground_seed: 5

team: 3
confidence: 80%
requests: {count: 28, deadline: 2.5-7.5, handling: 0.1}

# People stand about in some corridors all day, and get in the way of some trips more than others.
roads: {slowdown: 1-2, pace: 0.7-1.4}
link: {delay_seconds: 0.2, loss: 2%, retry_seconds: 1}

sites:
  mail_room: {at: Mail room}
  reception: {at: Reception}
  deans_office: {at: Dean's office}
  accounts: {at: Accounts}
  cafeteria: {at: Cafeteria}
  stores: {at: Stores}
  workshop: {at: Workshop}
  library: {at: Library}
  reading_room: {at: Reading room}
  archive: {at: Archive}
  print_room: {at: Print room}
  seminar_room: {at: Seminar room}
  server_room: {at: Server room}
  vision_lab: {at: Vision lab}
  electronics_lab: {at: Electronics lab}
  robotics_lab: {at: Robotics lab}
