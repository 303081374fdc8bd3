version: 1
targets:
  - {id: Gare Nord, defender_covered: 1, defender_uncovered: -5, attacker_covered: -1, attacker_uncovered: 5}
  - {id: Opéra, defender_covered: 1, defender_uncovered: -5, attacker_covered: -1, attacker_uncovered: 5}
  - {id: Harbour, defender_covered: 1, defender_uncovered: -5, attacker_covered: -1, attacker_uncovered: 5}
  - {id: Depot, defender_covered: 0, defender_uncovered: -0.5, attacker_covered: -1, attacker_uncovered: 0.5}
resources:
  - id: Police
    count: 2
    schedules:
      - [Gare Nord, Opéra]
      - [Opéra, Harbour]
      - [Harbour, Gare Nord]
      - [Depot]
pinned:
  - {resource: Police, schedule: [Depot]}
forbidden: []
