version: 1
title: Four jobs under CFS
description: Slices grow as jobs finish, so a round always takes the same time.
policy: cfs
duration: 200
jobs:
  - { name: A }
  - { name: B }
  - { name: C, work: 24 }
  - { name: D, work: 24 }
notes:
  - at: 50
    text: CFS runs the lowest vruntime, which is CPU time scaled by weight. It splits a latency of 48 ms among the jobs, so these four get 12 ms each.
    mark: [why, slice]
  - at: 146
    text: With C and D finished, the same 48 ms make slices of 24.
    mark: [why, A.slice, B.slice]
