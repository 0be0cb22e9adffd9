version: 1
title: Stride scheduling
description: The book's three jobs get exactly their shares, with no dice.
policy: stride
jobs:
  - { name: A, tickets: 100 }
  - { name: B, tickets: 50 }
  - { name: C, tickets: 250 }
notes:
  - at: 0
    text: Stride needs no luck. The lowest pass runs, then grows by its stride. More tickets make a shorter stride, 40 for C against 200 for B.
    mark: [B.stride, C.stride]
  - at: 8
    text: After 8 ms every pass is 200 and nobody is owed anything. A had 2 turns, B 1 and C 5, in proportion to their tickets.
    mark: [time, pass, cpu]
