version: 1
title: A latecomer under CFS
description: CFS would have the new-job problem too, if newcomers started at zero.
policy: [cfs:join=zero, cfs:join=min]
duration: 200
jobs:
  - { name: A }
  - { name: B, arrive: 48 }
notes:
  - at: 108
    text: If B starts at a vruntime of zero, A waits 48 ms. So CFS starts it at the lowest vruntime, and A waits just 24.
    mark: [A.max wait]
