version: 1
title: Why 16 and not 12
description: The real CFS ends turns only on timer ticks, so slices run long.
policy: linux-cfs
duration: 160
jobs:
  - { name: A }
  - { name: B }
notes:
  - at: 62
    text: Now the real kernel, which has a shorter latency. A slice is 12 ms, but a timer looks only every 4, and ends a turn only if the slice is exceeded. So turns last 16. The line ┃ is min_vruntime, the queue's lowest.
    mark: [why, slice, max run]
