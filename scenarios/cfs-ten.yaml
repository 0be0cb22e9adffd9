version: 1
title: Ten jobs under CFS
description: The minimum granularity keeps slices from getting too short.
policy: cfs
duration: 180
jobs:
  - { name: A }
  - { name: B }
  - { name: C }
  - { name: D }
  - { name: E }
  - { name: F }
  - { name: G }
  - { name: H }
  - { name: I }
  - { name: J }
notes:
  - at: 60
    text: Ten jobs would get 4.8 ms each, and switching is not free. The granularity holds slices at 6 ms, so a round outlasts the latency.
    mark: [why, slice]
