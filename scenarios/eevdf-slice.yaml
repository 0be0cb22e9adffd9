version: 1
title: A short slice
description: Under EEVDF a short slice buys shorter waits, but no more CPU.
policy: eevdf
duration: 288
speed: 24
jobs:
  - { name: A, slice: 24 }
  - { name: B, slice: 24 }
  - { name: C, slice: 24 }
  - { name: D, slice: 2 }
notes:
  - at: 287
    text: D asks for 2 ms slices and the others for 24, so its deadlines come sooner, though the timer stretches its turns. It waits at most 24 ms against their 72, but still gets just 25% of the CPU.
    mark: [slice, max wait, D.got]
