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
    text: From zero, D's longest run is 20 ms. From the lowest pass it is 1 ms. So it is from the global pass, a kind of average. That rule places the first jobs too, so its row differs all along.
    mark: [D.max run]
