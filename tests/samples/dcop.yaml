name: three posts
objective: min

domains:
  channels:
    values: [red, green, 'deep blue']
  power:
    values: [1 .. 4]
  switch:
    values: [true, false]

variables:
  north: {domain: channels}
  south: {domain: channels}
  watts:
    domain: power
    cost_function: 0.5 * watts
  spare:
    domain: power
    cost_function: abs(spare - 3)

external_variables:
  storm:
    domain: switch
    initial_value: true

constraints:
  apart:
    type: intention
    function: float('inf') if north == south else 0
  reach:
    type: intention
    function: |
      needed = 3 if storm else 1
      if north == 'red':
          needed -= 1
      return 10 * max(0, needed - watts)
  licence:
    type: extensional
    variables: [north, south]
    default: 4
    values:
      1.25: red 'deep blue' | green red
      2: red green

agents: [a1, a2]
