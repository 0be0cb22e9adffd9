version: 1
title: A renice
description: A new weight changes the shares from now on, and leaves the past alone.
policy: cfs
duration: 288
jobs:
  - { name: A }
  - { name: B }
events:
  - { at: 48, job: B, nice: 5 }
notes:
  - at: 144
    text: At 48 ms B went to nice 5. It kept its vruntime, but its slices fell from 24 ms to 12.
