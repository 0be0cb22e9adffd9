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
  - at: 0
    text: CFS, Linux's Completely Fair Scheduler, is much like stride. Tickets are called weight, the pass is vruntime, and a turn is a slice.
  - at: 48
    text: The lowest vruntime runs for a whole slice. CFS splits its latency, 48 ms, among the jobs, so these four get 12 ms each.
    mark: [why, slice]
  - at: 144
    text: With C and D finished, the same 48 ms make slices of 24.
    mark: [why, A.slice, B.slice]
