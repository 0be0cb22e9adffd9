version: 1
title: A latecomer
description: D arrives with pass 0 and keeps the CPU until it has caught up.
policy: stride:join=zero
duration: 160
jobs:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 50 }
  - { name: C, tickets: 250 }
  - { name: D, tickets: 100, arrive: 80 }
notes:
  - at: 100
    text: D joined at zero, and had to climb to the others' pass of 2000 in strides of 100. So it ran for 20 ms while they starved.
    mark: [pass, D.stride, D.max run]
