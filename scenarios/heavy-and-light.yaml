version: 1
title: One heavy, a hundred light
description: Stride is exact over each cycle, yet bursty within it.
policy: stride
duration: 400
speed: 16
jobs:
  - { name: H, tickets: 100 }
  - { name: w, tickets: 1, count: 100 }
notes:
  - at: 101
    text: H holds half the tickets, yet it has just waited 100 ms while every light job took its turn.
    mark: [H.max wait]
  - at: 200
    text: Then H ran 99 ms in a row. The cycle comes out exact, 100 ms for H and 1 for each of the rest, but in lumps.
    mark: [H.max run, H.cpu, w1.cpu]
