version: 1
edges:
  - [North Gate, Market]
  - [North Gate, Market]
  - [North Gate, Market]
  - [Market, Town Hall]
  - [North Gate, Café]
  - [Café, Town Hall]
sources: [North Gate]
targets:
  - {id: Market, loss: 1}
  - {id: Town Hall, loss: 2}
checkpoints: 3
pinned:
  - [Café, Town Hall]
forbidden:
  - [North Gate, Café]
