version: 1
title: Three rules for newcomers
description: The same latecomer starts at zero, at the lowest pass, and at the global pass.
policy: [stride:join=zero, stride:join=min, stride:join=global]
duration: 160
jobs:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 50 }
  - { name: C, tickets: 250 }
  - { name: D, tickets: 100, arrive: 80 }
notes:
  - at: 110
    text: From zero, D's longest run is 20 ms. From the lowest pass it is 1 ms, and so it is from the global pass, which tracks everyone's progress.
    mark: [D.max run]
