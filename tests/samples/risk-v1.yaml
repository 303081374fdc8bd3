version: 1
risk_bound: 1%
horizon: 3
agents:
  - id: Tanker One
    A: [[1, 1], [0, 1]]
    B: [[0.5], [1]]
    x0: [0.5, 0]
    noise_covariance: [[0.01, 0], [0, 0]]
    u_min: -2
    u_max: 2
    ground: [0, null, null]
    altitude_cost: [1, 0, 0]
  - id: rover
    A: [[1, 0], [0, 1]]
    B: [[1, 0], [0, 1]]
    x0: [0, 0]
    x0_covariance: [[0.005, 0], [0, 0.005]]
    noise_covariance: [[0, 0], [0, 0]]
    u_min: [-1, -1]
    u_max: [1, 1]
    state_cost: [[0, 0], [0, 0], [-1, -1]]
    constraints:
      - {normal: [1, 1], at_most: [null, null, 2]}
