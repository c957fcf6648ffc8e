# What the stateful mock starts with. It is checked against the contract.
version: 1
collections:
  /tasks:
    - id: 3f2b8c1e-6a4d-4e0b-9c57-1d8e2f7a9b01
      title: Write the contract
      done: true
    - id: 8d4e1a7c-2b9f-4c63-a0d5-6e3b7c9f1a02
      title: Write the handlers
      done: false
