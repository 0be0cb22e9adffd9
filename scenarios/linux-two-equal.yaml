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
    text: Now the real Linux. The slice is 12 ms, but the timer looks only every 4 ms, and wants more than a slice used. So turns last 16.
    mark: [why, slice, max run]
