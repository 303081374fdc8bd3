version: 1
areas:
  - {id: Départs, defender_defended: 0, defender_attacked: -1, attacker_defended: 0, attacker_attacked: 10}
operations:
  - {id: Dogs, protects: {Départs: 1.0}, circumvention_cost: {Départs: 6}}
  - {id: Bag Checks, protects: {Départs: 1.0}, circumvention_cost: {Départs: 6}}
  - {id: Patrol, protects: {Départs: 0.5}, circumvention_cost: {Départs: 2.5}}
resources: 1
pinned: []
forbidden: [Patrol]
